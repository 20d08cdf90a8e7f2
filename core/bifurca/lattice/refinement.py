"""Dividing rigidly joined members until the answer has converged."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from bifurca.arrays import Floats
from bifurca.lattice.description import LatticeModel
from bifurca.lattice.geometry import Frame
from bifurca.lattice.limits import weakest_bending
from bifurca.lattice.system import LatticeSystem, Offsets, unknowns_of
from bifurca.progress import Progress
from bifurca.results.words import unconverged_warnings

Answer = TypeVar("Answer")

_MOST_DIVISIONS = 128
_AFFORDABLE_UNKNOWNS = 150_000
_FEW_MEMBERS = 12
# Bending converges as h⁴, but stretching waves, shear and lumped weight only as h².
GAIN = 3.0
PRECISION = 1e-6  # Of roots and eigenvalues, whatever the mesh.


@dataclass(frozen=True, eq=False)
class Job:
    """A model that has passed its checks."""

    model: LatticeModel
    frame: Frame
    offsets: Offsets | None = None

    @property
    def first_divisions(self) -> int:
        if self.model.structure.joints == "pinned":
            return 1
        if self.model.structure.mesh:
            return self.model.structure.mesh.divisions
        if len(self.frame.members) <= _FEW_MEMBERS:
            return 4
        return 2 if unknowns_of(self.frame, 4) <= _AFFORDABLE_UNKNOWNS else 1

    def system(self, divisions: int | None = None) -> LatticeSystem:
        return LatticeSystem(self.model, self.frame, divisions or self.first_divisions, self.offsets)


@dataclass(frozen=True, eq=False)
class Refined(Generic[Answer]):
    system: LatticeSystem
    answer: Answer
    error: float | None  # None on a mesh that the user fixed.
    warnings: tuple[str, ...] = ()


def refined(
    job: Job,
    tolerance: float,
    solve: Callable[[LatticeSystem, Progress], Answer],
    difference: Callable[[LatticeSystem, Answer, Answer], float],
    progress: Progress,
    is_final: Callable[[Answer], bool] = lambda _: False,
) -> Refined[Answer]:
    """`difference` is given the finer system, the coarser answer and the finer one."""
    system = job.system()
    if not system.rigid or job.model.structure.mesh:
        return Refined(system, solve(system, progress), None if system.rigid else PRECISION)
    answer, error, done = solve(system, progress.within(0, 0.3)), None, 0.3
    while not is_final(answer) and (error is None or error > tolerance):
        divisions = 2 * system.parts.divisions
        if error is not None and (
            divisions > _MOST_DIVISIONS or unknowns_of(job.frame, divisions) > _AFFORDABLE_UNKNOWNS
        ):
            break
        system, coarser = job.system(divisions), answer
        answer = solve(system, progress.within(done, 0.7 + 0.3 * done))
        done = 0.7 + 0.3 * done
        error = None if is_final(answer) else max(difference(system, coarser, answer) / GAIN, PRECISION)
    return Refined(system, answer, error, unconverged_warnings(error or 0.0, tolerance))


def relative_change(coarser: Floats, finer: Floats) -> float:
    """Of two lists of loads or frequencies. One that the coarser mesh lacks is wholly in doubt."""
    if len(coarser) != len(finer):
        return 1.0
    return float(np.abs(coarser / finer - 1).max(initial=0))


def wave_change(system: LatticeSystem, tensions: Floats) -> float:
    """The change that a cubic's error on the buckling wave of the most compressed element stands for.

    A clamped member's buckling load hardly changes from two elements to four, and is still 0.75 % high.
    """
    waves = np.maximum(-tensions, 0) / weakest_bending(system) * system.elements.lengths**2
    return float(GAIN * waves.max() ** 2 / 720)


def elements_in_words(system: LatticeSystem) -> str:
    count = len(system.frame.members)
    if not system.rigid:
        return f"{count} pin-jointed bars, which stay straight, with engineering strain."
    shear = "with" if system.model.structure.shear_deformation else "without"
    return (
        f"{count} rigidly joined members, each of {system.parts.divisions} cubic corotational beams, "
        f"{shear} shear deformation and without warping."
    )

"""Where a cap with n waves gives way to a less symmetric pattern, as when one dimple outgrows the rest.

The waves couple a harmonic k only with those that differ from ±k by a multiple of n. So each k up to n/2
stands for a family of its own, and the stiffness of the whole shell falls apart into one matrix for each.
"""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.cap.bifurcations import Stretch
from bifurca.cap.harmonics import Disturbance
from bifurca.cap.series import FourierSeries, midpoints
from bifurca.cap.shell import Deformation, Shell
from bifurca.cap.stations import Critical, in_stations, station
from bifurca.numerics.factors import Factors
from bifurca.progress import Progress
from bifurca.stability.corrector import factors_at
from bifurca.stability.perturbation import critical_point
from bifurca.stability.records import CriticalKind, Path, Point


class Sidebands:
    def __init__(self, shell: Shell, progress: Progress) -> None:
        self.shell, self.progress, waves = shell, progress, shell.waves
        self.angles = midpoints(2 * shell.harmonics[-1] + 1, np.pi)
        self.moduli = lru_cache(1)(lambda point: shell.moduli(point.state, self.angles))
        self.families = [_Family(self, first) for first in range(1, waves // 2 + 1)]
        if waves % 2 == 0:  # Every other family has the same roots when turned by a quarter of a wave.
            self.families.append(_Family(self, waves // 2, turned=True))

    def negative_pivots(self, point: Point) -> int:
        return sum(family.copies * family.factors(point).negative_pivots for family in self.families)

    def until_unstable(self, path: Path) -> Path:
        """The path in stations, as far as its first critical point of any symmetry."""
        whole = in_stations(self.shell, path)
        step = next((i for i, point in enumerate(path.points[1:]) if self.negative_pivots(point)), None)
        if step is None:
            return whole
        stretch = Stretch(self.shell, path, step, self.progress)
        roots = [(share, family) for family in self.families for share, _ in stretch.roots(family)]
        share, family = min(roots, key=lambda root: root[0])
        point = stretch.at(share)
        place, mode = station(self.shell, point, family.copies), family.mode(point)
        modes = (mode, family.twin(mode))[: family.copies]
        kind = self._kind(point, family.turned)
        critical = Critical(place, kind, np.eye(len(modes)), harmonic=mode.waves, deformations=modes)
        return Path([*whole.points[: step + 1], place], [critical], ending="goal")

    def _kind(self, point: Point, turned: bool) -> CriticalKind:
        shell, state = self.shell, self.shell.deformation(point.state)
        if turned:  # Seen from half a wave further round, the mode is one of cosines.
            flaw = shell.imperfection and _half_a_wave_on(shell.imperfection, shell.waves)
            shell = Shell(shell.model, shell.meridian, shell.waves, len(shell.harmonics) - 1, flaw)
            state = _half_a_wave_on(state, shell.waves)
            return Sidebands(shell, self.progress)._kind(replace(point, state=shell.state_of(state)), False)
        whole, own = (
            shell.coupled(1, shell.harmonics[-1]),
            factors_at(shell, np.append(point.state, point.load_factor)),
        )
        parts = [(shell.series, own)] + [
            (each.series, each.factors(point)) for each in self.families if not each.turned
        ]
        heading = whole.state_of(shell.deformation(own.solve(shell.load(point.state))))
        factors, place = _FamilyFactors(whole.series, parts), replace(point, state=whole.state_of(state))
        return critical_point(whole, place, 1, np.append(heading, 1.0), factors, self.progress).kind


class _Family(Disturbance):
    def __init__(self, sidebands: Sidebands, first: int, *, turned: bool = False) -> None:
        shell, self._sidebands, self._first, self.turned = sidebands.shell, sidebands, first, turned
        sidebands.progress.check()
        harmonics = tuple(
            k for k in range(shell.harmonics[-1]) if k % shell.waves in (first, shell.waves - first)
        )
        self.series = FourierSeries(shell.wall, shell.meridian, harmonics, sidebands.angles, turned)
        self.copies = 1 if 2 * first == shell.waves else 2

    def stiffness(self, point: Point) -> Any:
        self._sidebands.progress.check()
        return self.series.stiffness(
            self._sidebands.moduli(point), point.load_factor * self._sidebands.shell.pressure
        )

    def deformation(self, vector: Floats) -> Deformation:
        return Deformation(self.series.harmonics, self.series.coefficients(vector), self.turned)

    def twin(self, mode: Deformation) -> Deformation:
        signs = np.where(np.array(mode.harmonics) % self._sidebands.shell.waves == self._first, 1, -1)
        return Deformation(mode.harmonics, signs[:, None] * mode.coefficients, turned=True)


class _FamilyFactors:
    """The factors of the whole shell, from those of its families."""

    def __init__(self, whole: FourierSeries, parts: list[tuple[FourierSeries, Factors]]) -> None:
        self.negative_pivots = sum(factors.negative_pivots for _, factors in parts)
        self._parts = []
        for series, factors in parts:
            places = np.zeros(series.assembly.size + 1, int)  # What is held lands in the last entry.
            places[series.numbers] = whole.numbers[:, series.harmonics]
            self._parts.append((places[:-1], factors))

    def solve(self, right_side: Floats, /) -> Floats:
        solution = np.zeros_like(right_side)
        for places, factors in self._parts:
            solution[places] = factors.solve(right_side[places])
        return solution


def _half_a_wave_on(deformation: Deformation, waves: int) -> Deformation:
    signs = (-1) ** (np.array(deformation.harmonics) // waves)
    return replace(deformation, coefficients=signs[:, None] * deformation.coefficients)

"""A cap's strength: the axisymmetric limit load, and the first bifurcation of each harmonic below it."""

import math
from dataclasses import dataclass

from bifurca.cap.bifurcations import Bifurcation, Scan
from bifurca.cap.description import CapModel
from bifurca.cap.shell import Shell
from bifurca.errors import ModelError, SolveError, Stopped
from bifurca.progress import Progress
from bifurca.stability.engine import trace
from bifurca.stability.records import CriticalPoint, Path, Plan, Point

# Of the rise: by this deflection of its crown a cap is inside out, and only stiffens.
_INSIDE_OUT = 2.2


@dataclass(frozen=True, eq=False)
class Survey:
    shell: Shell
    path: Path  # Up to the first limit point.
    scan: Scan
    bifurcations: list[Bifurcation]

    @property
    def limit(self) -> CriticalPoint | None:
        return next(iter(self.path.critical_points), None)

    @property
    def load_factors(self) -> list[float | None]:
        """By harmonic, from 0."""
        firsts = [self.first(n) for n in range(1, self.scan.counts.shape[1] + 1)]
        return [each.point.load_factor if each else None for each in (self.limit, *firsts)]

    @property
    def governing(self) -> int | None:
        """The harmonic that is critical first."""
        if self.bifurcations:
            return self.bifurcations[0].harmonic
        return 0 if self.limit else None

    @property
    def strongest(self) -> Point:
        """The first critical point, or else the end of the path."""
        return self.bifurcations[0].point if self.bifurcations else self.path.points[-1]

    def first(self, harmonic: int) -> Bifurcation | None:
        return next((each for each in self.bifurcations if each.harmonic == harmonic), None)

    def chosen(self, harmonic: int) -> Bifurcation:
        """The bifurcation that the user asked for."""
        if found := self.first(harmonic):
            return found
        others = ", ".join(map(str, sorted({each.harmonic for each in self.bifurcations})))
        advice = f"Choose one of {others}, or leave" if others else "None does: leave"
        raise ModelError(
            f"Harmonic {harmonic} doesn't bifurcate below the limit load. {advice} “harmonic” empty."
        )

    def difference(self, other: "Survey") -> float:
        """A harmonic that doesn't bifurcate counts as doing so at the limit, where it would first appear."""
        ours, theirs = self.load_factors, other.load_factors
        count, ends = (
            max(len(ours), len(theirs)),
            [each.path.points[-1].load_factor for each in (self, other)],
        )
        pairs = zip(*(each + [None] * (count - len(each)) for each in (ours, theirs)), strict=True)
        return max((abs((b or ends[1]) / (a or ends[0]) - 1) for a, b in pairs if a or b), default=0.0)


def surveyed(shell: Shell, progress: Progress, in_full: float = math.inf) -> Survey:
    """Once it has found `in_full` bifurcations, it passes over the later ones of harmonics that have one."""
    path = traced(shell, plan_to_limit(shell), progress.within(0, 0.3))
    if not path.complete:
        raise SolveError(path.reason)
    scan = Scan(shell, path, progress.within(0.3, 0.6))
    found: list[Bifurcation] = []
    for step in range(len(path.points) - 1):
        progress.report(0.6 + 0.4 * step / len(path.points), "Closing in on the bifurcations")
        found += scan.bifurcations(step, {each.harmonic for each in found} if len(found) >= in_full else ())
    return Survey(shell, path, scan, found)


def traced(shell: Shell, plan: Plan, progress: Progress) -> Path:
    path = trace(shell, plan, progress)
    if path.ending == "stopped":
        raise Stopped
    return path


def plan_to_limit(shell: Shell) -> Plan:
    """Pressure from inside meets no limit, and is followed as far as the classical pressure's size."""
    scale = load_scale(shell.model)
    return Plan(
        shell.crown,
        scale,
        until_limit=True,
        displacement=inside_out(shell.model),
        load_factor=scale if shell.pressure < 0 else None,
    )


def inside_out(model: CapModel) -> float:
    """The crown's deflection at which a path ends by itself."""
    return max(_INSIDE_OUT * model.structure.rise, model.structure.thickness)


def load_scale(model: CapModel) -> float:
    """The classical load factor, or for a cap that is all but a plate, one that bends it noticeably."""
    cap = model.structure
    plate = model.material.E * (cap.thickness / cap.base_radius) ** 4
    return max(model.classical_pressure, plate) / abs(model.pressure)

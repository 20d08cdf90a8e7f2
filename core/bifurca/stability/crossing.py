"""Finding where the count of negative pivots changes.

A step may change the count only if it is a tiny hop. So the tracer closes in on every singular point along
the path itself, and a path that merely swerves near one is followed round its bend. The point is then
interpolated inside the hop: nearer than that, round-off would be amplified into the mode.
"""

from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats
from bifurca.numerics.factors import SingularMatrix
from bifurca.progress import Progress
from bifurca.stability.corrector import Footing, Metric, between, factors_at
from bifurca.stability.perturbation import critical_point
from bifurca.stability.records import CriticalPoint, Point
from bifurca.stability.spectrum import WATCHED, Spectrum, nearest_zero
from bifurca.stability.system import System

HOP = 2e-4  # Relative to the position. Interpolation errs by its square.
_SAME_POINT = 5e-3  # Of a hop: roots that agree to six digits are one multiple point.
_OFF_PATH = 0.35  # A point seen this far to the side, in radians, lies on another path.
_MAX_MULTIPLICITY = 200


@dataclass(frozen=True, eq=False)
class _Sighting:
    position: Floats
    spectrum: Spectrum


class Lookout:
    """Estimates how far ahead the next singular point is, from the eigenvalues nearest zero."""

    def __init__(self) -> None:
        self._recent: list[_Sighting] = []
        self._beyond: _Sighting | None = None
        self._gaps: list[float] = []

    def note(self, footing: Footing, *, beyond: bool = False) -> None:
        assert footing.spectrum is not None
        sighting = _Sighting(footing.position, footing.spectrum)
        self._recent = [*self._recent[-1:], sighting]
        if beyond:
            self._beyond = sighting

    @property
    def has_bracket(self) -> bool:
        return self._beyond is not None

    def forget_bracket(self) -> None:
        self._beyond, self._gaps = None, []

    def distance(self, metric: Metric, here: Footing, hop: float) -> float:
        if here.spectrum is None or len(self._recent) < 2:
            return np.inf
        heading = metric.unit(here.heading)

        def root(first: _Sighting, second: _Sighting, rank: int) -> float:
            start, end = (metric.dot(each.position - here.position, heading) for each in (first, second))
            before, after = first.spectrum.at(rank), second.spectrum.at(rank)
            if before is None or after is None or before == after:
                return np.inf
            found = start + (end - start) * before / (before - after)
            return found if found > 0 else np.inf

        if self._beyond is not None:
            chord = self._beyond.position - here.position
            gap = metric.dot(chord, heading)
            if gap > np.cos(_OFF_PATH) * metric.norm(chord):
                rank = here.count - (self._beyond.spectrum.negative_pivots < here.count)
                self._gaps.append(gap)
                stalled = len(self._gaps) > 4 and gap > 0.5 * self._gaps[-4] and gap > 4 * hop
                ends = _Sighting(here.position, here.spectrum), self._beyond
                estimates = root(self._recent[0], self._recent[1], rank), root(*ends, rank)
                return gap / 2 if stalled else next((each for each in estimates if each < gap), gap / 2)
            self.forget_bracket()
        return min(root(self._recent[0], self._recent[1], rank) for rank in (here.count, here.count - 1))


def critical_points_in(
    system: System, metric: Metric, start: Footing, end: Footing, progress: Progress
) -> list[CriticalPoint]:
    """Those inside a hop that changed the count, in their order."""
    sense = 1 if end.count > start.count else -1
    ranks = list(range(min(start.count, end.count), max(start.count, end.count)))[::sense]
    wanted = min(len(ranks), _MAX_MULTIPLICITY) + WATCHED
    sides = [nearest_zero(each.factors, system.weights, wanted, each.spectrum) for each in (start, end)]
    values = [[side.at(rank) for side in sides] for rank in ranks]
    shares = np.array([0.5 if a is None or b is None else a / (a - b) for a, b in values])
    length = metric.norm(end.position - start.position) / metric.norm(end.position)
    groups = np.split(np.arange(len(ranks)), np.flatnonzero(np.diff(shares) * length > _SAME_POINT * HOP) + 1)
    leaving, arriving = metric.unit(start.heading), metric.unit(end.heading)
    # Where the load turns, it is the same throughout the hop: all its roots are one multiple limit point.
    is_limit = leaving[-1] * arriving[-1] < 0
    if is_limit:
        groups = [np.arange(len(ranks))]
    found = []
    for group in groups:
        progress.check()
        share = float(shares[group].mean())
        position = between(metric, start, end, share)
        try:
            factors = factors_at(system, position)
        except SingularMatrix:  # It was hit to the last digit.
            factors = factors_at(system, between(metric, start, end, share + 1e-4))
        point = Point(position[:-1], float(position[-1]), start.count + sense * int(group[-1] + 1))
        heading = None if is_limit else (1 - share) * leaving + share * arriving
        multiplicity = min(len(group), _MAX_MULTIPLICITY)
        found.append(critical_point(system, point, multiplicity, heading, factors, progress))
    return found

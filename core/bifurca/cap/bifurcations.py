"""Where along an axisymmetric path each harmonic bifurcates.

Every harmonic's negative pivots are counted at every point. A change is then pinned down between two points.
"""

import math
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev
from scipy.optimize import brentq

from bifurca.arrays import Indices
from bifurca.cap.harmonics import Disturbance, Harmonics
from bifurca.cap.shell import Deformation, Shell
from bifurca.errors import SolveError
from bifurca.progress import Progress
from bifurca.stability.corrector import Metric, corrected, factors_at
from bifurca.stability.records import Path, Point

_BATCH = 16
_SPARE = 2  # The range of harmonics ends with this many that stay stable.
_ROOT_TOLERANCE = 1e-8  # Of a step.
_LARGEST_EXPONENT = 300.0
# A step turns so little that a polynomial through these points of it is good to eight digits.
_SHARES = (1 - np.cos(np.linspace(0, np.pi, 7))) / 2


@dataclass(frozen=True, eq=False)
class Bifurcation:
    harmonic: int
    point: Point  # Its count is of the axisymmetric modes only.
    step: int  # It lies after the path's point of this index,
    share: float  # by this share of the way to the next.
    change: int  # 1 where a mode becomes unstable, −1 where one recovers.
    mode: Deformation


class Scan:
    def __init__(self, shell: Shell, path: Path, progress: Progress) -> None:
        self.shell, self.path, self.progress = shell, path, progress
        self._alone = cache(lambda harmonic: Harmonics(shell, [harmonic]))
        self.counts = self._counted()  # By (point, harmonic − 1).

    def bifurcations(self, step: int, besides: Container[int] = ()) -> list[Bifurcation]:
        """Those after the point of this index and before the next, in their order.

        The harmonics in `besides` are passed over.
        """
        changed = (np.flatnonzero(self.counts[step] != self.counts[step + 1]) + 1).tolist()
        changed = [harmonic for harmonic in changed if harmonic not in besides]
        if not changed:
            return []
        stretch = Stretch(self.shell, self.path, step, self.progress)
        found = []
        for harmonic in changed:
            alone = self._alone(harmonic)
            for share, change in stretch.roots(alone):
                point = stretch.at(share)
                found.append(Bifurcation(harmonic, point, step, share, change, alone.mode(point)))
        return sorted(found, key=lambda each: each.share)

    def _counted(self) -> Indices:
        # A wave shorter than the whole sphere's buckles, n > λ, is the harder to form the shorter it is.
        least = round(self.shell.model.geometric_parameter) + _SPARE + 1
        counts = np.zeros((len(self.path.points), 0), int)
        while (done := counts.shape[1]) < least or counts[:, -_SPARE:].any():
            more = min(_BATCH, max(least - done, _SPARE + done // 8))
            batch, rows = Harmonics(self.shell, range(done + 1, done + more + 1)), []
            for point in self.path.points:
                self.progress.report(done / (least + more), f"Checking harmonics {done + 1} to {done + more}")
                rows.append(batch.counts(point))
            counts = np.hstack([counts, rows])
        return counts


class Stretch:
    """The states of equilibrium between two neighbouring points of a path, as a polynomial through a few."""

    def __init__(self, shell: Shell, path: Path, step: int, progress: Progress) -> None:
        self._progress = progress
        self._first, self._last = path.points[step : step + 2]
        start, end = _position(self._first), _position(self._last)
        loads = max(abs(point.load_factor) for point in path.points[: step + 2])
        metric = Metric(shell.weights, float(np.linalg.norm(shell.weights * self._last.state)), loads)
        chord, factors, positions = end - start, factors_at(shell, (start + end) / 2), []
        for share in _SHARES[1:-1]:
            guess, length = start + share * chord, metric.norm(chord)
            found = corrected(shell, metric, guess, metric.normal(chord), length, factors, progress)
            if found is None:
                raise SolveError("No equilibrium was found while closing in on a bifurcation.")
            positions.append(found)
        self._terms = chebyshev.chebfit(2 * _SHARES - 1, [start, *positions, end], len(_SHARES) - 1)

    def at(self, share: float) -> Point:
        self._progress.check()
        if share in (0, 1):
            return self._last if share else self._first
        position = np.asarray(chebyshev.chebval(2 * share - 1, self._terms))
        return replace(self._first, state=position[:-1], load_factor=float(position[-1]))

    def roots(self, disturbance: Disturbance) -> Iterator[tuple[float, int]]:
        """Halves the stretch until each part holds one root, which the determinant's sign then brackets."""
        measured = cache(lambda share: disturbance.determinant(self.at(share)))
        reference = measured(0.0)[1]

        def determinant(share: float) -> float:
            count, size = measured(share)
            return (-1) ** count * math.exp(np.clip(size - reference, -_LARGEST_EXPONENT, _LARGEST_EXPONENT))

        parts = [(0.0, 1.0)]
        while parts:
            low, high = parts.pop()
            change, middle = measured(high)[0] - measured(low)[0], (low + high) / 2
            if abs(change) == 1:
                yield brentq(determinant, low, high, xtol=_ROOT_TOLERANCE), change
            elif high - low < _ROOT_TOLERANCE:
                yield from [(middle, int(np.sign(change)))] * abs(change)
            elif change:
                parts += [(low, middle), (middle, high)]


def _position(point: Point) -> np.ndarray:
    return np.append(point.state, point.load_factor)

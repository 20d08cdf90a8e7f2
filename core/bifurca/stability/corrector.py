"""Steps to equilibrium. A position is a state with its load factor appended."""

from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats
from bifurca.numerics.factors import Factors, SingularMatrix
from bifurca.progress import Progress
from bifurca.stability.records import Point
from bifurca.stability.spectrum import Spectrum
from bifurca.stability.system import System

TOLERANCE = 1e-10  # Of a correction, relative to the position.
_ROUND_OFF = 1e-7  # Corrections under this that no longer shrink are noise.
_REUSE = 0.15  # Old factors serve while each correction is this share of the last, or less.
_MAX_FACTORINGS = 9
_PATIENCE = 4  # Slender beams take a few iterations to begin converging.
_MAX_ITERATIONS = 40


class Metric:
    """Lengths along a path. Displacements and load each count relative to the largest so far."""

    def __init__(self, weights: Floats, reach: float, load: float) -> None:
        self._weights, self._reach, self._load = weights, reach, load
        self.scales = np.append(weights / reach, 1 / load)

    def including(self, position: Floats) -> "Metric":
        reach = float(np.linalg.norm(self._weights * position[:-1]))
        return Metric(self._weights, max(self._reach, reach), max(self._load, abs(position[-1])))

    def dot(self, first: Floats, second: Floats) -> float:
        return float((self.scales * first) @ (self.scales * second))

    def norm(self, vector: Floats) -> float:
        return float(np.linalg.norm(self.scales * vector))

    def unit(self, vector: Floats) -> Floats:
        return vector / self.norm(vector)

    def normal(self, vector: Floats) -> Floats:
        """The normal of the planes that are square to this direction."""
        return self.scales**2 * vector

    def angle(self, first: Floats, second: Floats) -> float:
        """Between two directions, or between their most different displacements if that is more.

        One node that starts to snap hardly turns the direction of a large dome as a whole.
        """
        ahead = self.scales * self.unit(first)
        change = self.scales * self.unit(second) - ahead
        local = np.abs(change[:-1]).max() / max(np.abs(ahead[:-1]).max(), 1e-300)
        return float(max(np.linalg.norm(change), min(0.3 * local, 30 * np.linalg.norm(change))))


@dataclass(eq=False)
class Footing:
    """A point of equilibrium, with what is needed to step on from it."""

    position: Floats
    heading: Floats  # Along the path, at any length.
    factors: Factors
    spectrum: Spectrum | None = None

    @property
    def count(self) -> int:
        return self.factors.negative_pivots

    def point(self) -> Point:
        return Point(self.position[:-1], float(self.position[-1]), self.count)


def factors_at(system: System, position: Floats) -> Factors:
    return system.factor(system.tangent(position[:-1], position[-1]))


def footing_at(system: System, position: Floats, onwards: Floats) -> Footing:
    """The heading spans the null space of [K, −f], and has a positive product with `onwards`."""
    factors = factors_at(system, position)
    heading = np.append(factors.solve(system.load(position[:-1])), 1.0)
    return Footing(position, heading if heading @ onwards >= 0 else -heading, factors)


def corrected(
    system: System,
    metric: Metric,
    guess: Floats,
    normal: Floats | None,
    stride: float,
    factors: Factors | None,
    progress: Progress,
) -> Floats | None:
    """Newton's method within the plane through `guess` with this normal, or None if it fails.

    With no normal, each correction is the shortest one: that of the generalized inverse of [K, −f].
    """
    position, last, factorings = guess, 0.3 * stride, 0
    size = max(metric.norm(guess), stride)

    def correction(using: Factors, residual: Floats) -> Floats:
        solved = using.solve(np.column_stack([-residual, system.load(position[:-1])]))
        balance, along = np.append(solved[:, 0], 0.0), np.append(solved[:, 1], 1.0)
        across = metric.normal(along) if normal is None else normal
        return balance - (across @ balance) / (across @ along) * along

    with np.errstate(all="ignore"):
        for _ in range(_MAX_ITERATIONS):
            progress.check()
            residual = system.residual(position[:-1], position[-1])
            if not np.isfinite(residual).all():
                return None
            change = correction(factors, residual) if factors else None
            if change is None or not metric.norm(change) <= max(_REUSE * last, TOLERANCE * size):
                if factorings == _MAX_FACTORINGS:
                    return None
                try:
                    factors, factorings = factors_at(system, position), factorings + 1
                except SingularMatrix:
                    return None
                change = correction(factors, residual)
                if factorings > 1 and 0.5 * last < metric.norm(change) < min(
                    _ROUND_OFF * size, 1e-2 * stride
                ):
                    return position
                if factorings > _PATIENCE and metric.norm(change) > last:
                    return None
            position, last = position + change, metric.norm(change)
            if last <= TOLERANCE * size:
                return position
            if not metric.norm(position - guess) < 2 * stride:
                return None
    return None


def between(metric: Metric, start: Footing, end: Footing, share: float) -> Floats:
    """On the cubic that joins two footings along their headings."""
    chord = end.position - start.position
    length = metric.norm(chord)
    leaving, arriving = (length * metric.unit(each.heading) - chord for each in (start, end))
    return start.position + share * chord + share * (1 - share) * ((1 - share) * leaving - share * arriving)

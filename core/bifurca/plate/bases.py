"""Functions of one coordinate from 0 to 1: B-splines, and the vibration modes of a beam."""

from functools import cache, cached_property
from typing import Protocol

import numpy as np
from scipy.interpolate import BSpline

from bifurca.arrays import Flags, Floats
from bifurca.plate.description import HELD, Support

# The derivatives of a beam's mode that vanish at each kind of end.
_VANISHING = {"simple": (0, 2), "clamped": (0, 1), "free": (2, 3)}
# Each end shifts the beam's wave numbers from the multiples of π by about this much of π.
_PHASE = {"simple": 0.0, "clamped": 0.25, "free": -0.75}
_RIGID_REACH = 14  # In splines: by then the intervals have grown long.


class Basis(Protocol):
    breaks: Floats  # Between these, `gauss_points` points integrate its products.
    gauss_points: int
    coupled: Flags  # Which pairs of its functions overlap.

    def values(self, points: Floats, derivative: int) -> Floats:
        """A row for each point, and a column for each function."""
        ...


class Splines:
    """With `graded`, two of those at a free end are replaced by functions that are 1 and linear near it.

    They span the same space, but a rigid motion of the tiny intervals there is then no longer the
    difference of huge stiffnesses.
    """

    def __init__(
        self, breaks: Floats, degree: int, ends: tuple[Support, Support], graded: bool = False
    ) -> None:
        self.breaks = breaks
        self.degree = degree
        self.gauss_points = degree + 2
        self.knots = np.concatenate([np.zeros(degree), breaks, np.ones(degree)])
        count = len(breaks) - 1 + degree
        self._centres = np.convolve(self.knots[1:-1], np.ones(degree) / degree, "valid")
        mix = np.eye(count)
        for end in (end for end in (0, 1) if graded and ends[end] == "free"):
            near = np.arange(count)[:: 1 - 2 * end][: min(count // 2, _RIGID_REACH)]
            mix[near, near[0]], mix[near, near[1]] = 1, np.abs(self._centres[near] - end)
        mix = mix[:, HELD[ends[0]] : count - HELD[ends[1]]]
        overlapping = np.abs(np.subtract.outer(np.arange(count), np.arange(count))) <= degree
        self.coupled: Flags = mix.T @ overlapping @ mix > 0
        self._spline = BSpline(self.knots, mix, degree)

    def values(self, points: Floats, derivative: int) -> Floats:
        return self._spline(points, derivative)

    def fade(self, end: int, reach: float) -> BSpline:
        """A spline on the same knots that falls smoothly from 1 at this end to 0 at `reach` from it."""
        distances = np.abs(self._centres - end)
        heights = np.clip(1 - (distances / reach) ** 3, 0, 1) ** 3
        heights[np.argsort(distances)[-2:]] = 0
        return BSpline(self.knots, heights, self.degree)


class BeamFunctions:
    """Its rigid motions come first. Decaying exponentials stand in for cosh and sinh, which cancel."""

    gauss_points = 10

    def __init__(self, terms: int, ends: tuple[Support, Support]) -> None:
        self.breaks: Floats = np.linspace(0, 1, terms + 2)
        self.coupled: Flags = np.ones((terms, terms), bool)
        lines = {
            ("free", "free"): [(1, 0), (-1, 2)],
            ("simple", "free"): [(0, 1)],
            ("free", "simple"): [(1, -1)],
        }
        rigid = lines.get(ends, [])
        self._lines = np.array(rigid[:terms], float).reshape(-1, 2)
        self._modes = [_beam_mode(number, ends) for number in range(len(rigid) + 1, terms + 1)]

    def values(self, points: Floats, derivative: int) -> Floats:
        zero = np.zeros_like(points)
        line = [(zero + 1, points), (zero, zero + 1), (zero, zero)][derivative]
        waves = [wave**derivative * mix @ _waves(wave, points, derivative) for wave, mix in self._modes]
        return np.array([*(self._lines @ np.array(line)), *waves]).T


def _waves(wave: float, points: Floats, derivative: int) -> Floats:
    angle = wave * points + derivative * np.pi / 2
    decays = (-1) ** derivative * np.exp(-wave * points), np.exp(wave * (points - 1))
    return np.array([np.sin(angle), np.cos(angle), *decays])


@cache
def _beam_mode(number: int, ends: tuple[Support, Support]) -> tuple[float, Floats]:
    from scipy.optimize import brentq

    def conditions(wave: float) -> Floats:
        rows = [_waves(wave, np.array(float(at)), order) for at in (0, 1) for order in _VANISHING[ends[at]]]
        return np.array(rows)

    near = np.pi * (number + _PHASE[ends[0]] + _PHASE[ends[1]])
    wave = brentq(lambda each: np.linalg.det(conditions(each)), near - 0.7, near + 0.7, xtol=1e-14)
    return wave, np.linalg.svd(conditions(wave))[2][-1]


@cache
def _legendre_rule(count: int) -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(count)


def gauss_rule(breaks: Floats, count: int) -> tuple[Floats, Floats]:
    """Points and weights: `count` of them in each interval."""
    points, weights = _legendre_rule(count)
    halves = np.diff(breaks)[:, None] / 2
    return (breaks[:-1, None] + halves * (points + 1)).ravel(), (halves * weights).ravel()


class Samples:
    """A basis at some points, with the weights that make an integral of them."""

    def __init__(self, basis: Basis, points: Floats, weights: Floats | None = None) -> None:
        self.basis = basis
        self.points = points
        self.weights = np.ones_like(points) if weights is None else weights

    @classmethod
    def over(cls, basis: Basis, start: float = 0.0, end: float = 1.0) -> "Samples":
        return cls(basis, *gauss_rule(np.unique(np.clip(basis.breaks, start, end)), basis.gauss_points))

    @classmethod
    def at(cls, basis: Basis, point: float) -> "Samples":
        return cls(basis, np.array([float(point)]))

    @cached_property
    def values(self) -> list[Floats]:
        """By the order of the derivative."""
        return [self.basis.values(self.points, derivative) for derivative in range(3)]

    def gram(self, left: int, right: int) -> Floats:
        return self.values[left].T @ (self.weights[:, None] * self.values[right])

"""Static perturbation at a critical point: its kind, and the slope and curvature of its branches.

A branch is X(ξ) = Xc + ξ·X₁ + ξ²·X₂, where X is the state with the load factor. The residual's terms in ξ²
must be square to the modes, which gives X₁; those in ξ³ give X₂.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np
from scipy.linalg import qr
from scipy.optimize import brentq

from bifurca.arrays import Floats
from bifurca.numerics.factors import Factors
from bifurca.progress import UNWATCHED, Progress
from bifurca.stability.records import CriticalKind, CriticalPoint, Direction, Point
from bifurca.stability.spectrum import nearest_zero
from bifurca.stability.system import System

_PROBE = 0.02  # The weighted size of the movements that sample the residual.
_SAMPLES = np.cos(np.pi * (np.arange(8) + 0.5) / 8)
_TAYLOR = np.linalg.inv(np.vander(_SAMPLES, increasing=True))[2:4]
# A slope is real if it shifts the branch's turning point by more than this share of the load.
_ASYMMETRY = 1e-8
_ISOTROPY = 1e-4
_LARGE_MOVEMENT = 0.5
_MAX_MODES = 6  # The work grows with the square of their number; more are classified by the first six.
_MAX_DIRECTIONS = 4


def critical_point(
    system: System,
    point: Point,
    multiplicity: int,
    heading: Floats | None,
    factors: Factors,
    progress: Progress = UNWATCHED,
) -> CriticalPoint:
    """`heading` is the path's own direction, as a state and a load factor, or None at a limit point.

    `factors` are those of the all but singular tangent there.
    """
    spectrum = nearest_zero(factors, system.weights, multiplicity + 1)
    scale = system.weights[:, None]
    null = np.linalg.qr(scale * factors.solve(scale * spectrum.vectors[:, :multiplicity]))[0]
    # Of all bases of a multiple point, the one whose modes are most local is the easiest to read.
    null = null @ qr(null.T, mode="economic", pivoting=True)[0]
    null *= np.sign(null[np.abs(null).argmax(axis=0), np.arange(multiplicity)])
    modes = null / scale
    shown = modes / [system.amplitude(mode) for mode in modes.T]
    if heading is None:
        return CriticalPoint(point, "limit", shown)
    kind, directions = _Expansion(system, point, modes, heading, factors, progress).branches()
    return CriticalPoint(point, kind, shown, directions)


class _Expansion:
    def __init__(
        self,
        system: System,
        point: Point,
        null: Floats,
        heading: Floats,
        factors: Factors,
        progress: Progress,
    ) -> None:
        self.system, self.factors, self.progress, self.null = system, factors, progress, null
        self.origin = point.position
        self.modes = null[:, :_MAX_MODES]
        self.count = count = self.modes.shape[1]
        along = heading / np.linalg.norm(system.weights * heading[:-1])
        self.basis = np.column_stack([np.vstack([self.modes, np.zeros(count)]), along])
        # The residual's quadratic terms on the modes and the path's own direction, by polarisation.
        self.quadratic = np.empty((count + 1, count + 1, len(point.state)))
        for i in range(count + 1):
            self.quadratic[i, i] = self._taylor(self.basis[:, i])[0]
        for i, j in combinations(range(count + 1), 2):
            both = self._taylor(self.basis[:, i] + self.basis[:, j])[0]
            mixed = (both - self.quadratic[i, i] - self.quadratic[j, j]) / 2
            self.quadratic[i, j] = self.quadratic[j, i] = mixed
        self.reduced = self.quadratic @ self.modes
        self.cubic, self.softening = self.reduced[:count, :count], 2 * self.reduced[:count, count]

    def branches(self) -> tuple[CriticalKind, tuple[Direction, ...]]:
        steepest = self._steepest()
        trial = self._direction(steepest, sloping=True)[0]
        load, size = abs(self.origin[-1]), self._size(trial.mode)
        if trial.slope**2 > _ASYMMETRY * load * max(2 * abs(trial.curvature), load * size**2 * 1e-4):
            mixes = self._stationary(lambda a: self.cubic @ a @ a) if self.count == 2 else []
            found = [self._direction(mix, sloping=True)[0] for mix in mixes] or [trial, _reversed(trial)]
            return "asymmetric", _distinct(found)
        pairs = [self._direction(mix, sloping=False) for mix in self._symmetric_mixes()]
        stable = all(quartic > 0 for _, quartic in pairs)
        return "stable-symmetric" if stable else "unstable-symmetric", _distinct([each for each, _ in pairs])

    def _size(self, state: Floats) -> float:
        return float(np.abs(self.system.weights * state).max())

    def _residual(self, change: Floats) -> Floats:
        self.progress.check()
        position = self.origin + change
        return self.system.residual(position[:-1], position[-1])

    def _taylor(self, first: Floats, second: Floats | None = None) -> Floats:
        """The residual's terms in ξ² and ξ³ along Xc + ξ·first + ξ²·second."""
        second = np.zeros_like(first) if second is None else second
        reach = _PROBE / max(self._size(first[:-1]), np.sqrt(_PROBE * self._size(second[:-1])))
        samples = [self._residual(xi * first + xi**2 * second) for xi in reach * _SAMPLES]
        return _TAYLOR @ np.array(samples) / np.array([[reach**2], [reach**3]])

    def _balancing(self, forces: Floats) -> Floats:
        """The state, free of the modes, that balances what the modes don't take of these forces."""
        images = self.system.weights[:, None] ** 2 * self.null
        state = self.factors.solve(images @ (self.null.T @ forces) - forces)
        return np.append(state - self.null @ (images.T @ state), 0.0)

    def _third_order(self, mix: Floats) -> tuple[Floats, Floats]:
        second = self._balancing(np.einsum("i,j,ijn->n", mix, mix, self.quadratic))
        return second, self._taylor(self.basis @ mix, second)[1] @ self.modes

    def _direction(self, mix: Floats, *, sloping: bool) -> tuple[Direction, float]:
        """The branch that starts in this mix of the modes, and the energy's quartic term along it."""
        mix = mix / self.system.amplitude(self.modes @ mix)
        advance = -(self.cubic @ mix @ mix @ mix) / (mix @ self.softening @ mix) if sloping else 0.0
        start = np.append(mix, advance)
        second, unbalanced = self._third_order(start)
        # X₂ may go along the path, and where cubic terms resist it, into the other modes.
        freedom = np.eye(self.count + 1)[:, -1:]
        if sloping:
            others = np.linalg.svd(mix[None, :])[2][1:].T
            freedom = np.hstack([freedom, np.vstack([others, np.zeros(self.count - 1)])])
        coupling = 2 * np.einsum("i,ijk->kj", start, self.reduced) @ freedom
        second = second + self.basis @ freedom @ np.linalg.lstsq(coupling, -unbalanced)[0]
        first = self.basis @ start
        direction = Direction(self.modes @ mix, first[:-1], 2 * second[:-1], first[-1] + 0.0, 2 * second[-1])
        return direction, float(unbalanced @ mix)

    def _steepest(self) -> Floats:
        """The mix of modes with the largest cubic term, by shifted power iteration."""
        mixes = np.random.default_rng(0).standard_normal((12, self.count))
        shift = 2 * np.linalg.norm(self.cubic) + 1e-300
        for _ in range(300 if self.count > 1 else 1):
            mixes /= np.linalg.norm(mixes, axis=1, keepdims=True)
            mixes = mixes + np.einsum("ijk,si,sj->sk", self.cubic, mixes, mixes) / shift
        return mixes[np.linalg.norm(mixes, axis=1).argmax()]

    def _symmetric_mixes(self) -> list[Floats]:
        simple: list[Floats] = list(np.eye(self.count))
        if self.count != 2:
            return simple + [np.ones(self.count)] * (self.count > 2)
        angles = np.pi * np.arange(4) / 4
        gradients = np.array([self._third_order(np.append(_mix(angle), 0.0))[1] for angle in angles])
        terms = np.linalg.solve([_cubics(_mix(angle)) for angle in angles], gradients)
        twists = [self._twist(_mix(angle), _cubics(_mix(angle)) @ terms) for angle in np.arange(7.0)]
        if np.abs(twists).max() > _ISOTROPY:
            return self._stationary(lambda mix: _cubics(mix) @ terms) or simple
        # All directions are alike to fourth order. Branches lie in the mirror planes, and there
        # a movement of any size meets no force across itself.
        reach = _LARGE_MOVEMENT / self._size(self.modes[:, 0])
        return (
            self._stationary(lambda mix: self._residual(reach * self.basis[:, :2] @ mix) @ self.modes)
            or simple
        )

    def _twist(self, mix: Floats, force: Floats) -> float:
        """The sine of the angle between a force on two modes and the softening that must balance it."""
        softening = self.softening @ mix
        cross = force[0] * softening[1] - force[1] * softening[0]
        return float(cross / (np.linalg.norm(force) * np.linalg.norm(softening) + 1e-300))

    def _stationary(self, force: Callable[[Floats], Floats]) -> list[Floats]:
        """The mixes of two modes that meet no force across themselves."""

        def twist(angle: float) -> float:
            return self._twist(_mix(angle), force(_mix(angle)))

        angles = 0.01 + np.linspace(0, 2 * np.pi, 38)
        signs = np.sign([twist(angle) for angle in angles])
        changes = np.flatnonzero(signs[:-1] != signs[1:])[: 2 * _MAX_DIRECTIONS]
        return [_mix(brentq(twist, angles[i], angles[i + 1], xtol=1e-12, disp=False)) for i in changes]


def _mix(angle: float) -> Floats:
    return np.array([np.cos(angle), np.sin(angle)])


def _cubics(mix: Floats) -> Floats:
    return mix[0] ** np.arange(4) * mix[1] ** np.arange(4)[::-1]


def _reversed(direction: Direction) -> Direction:
    return Direction(
        -direction.mode, -direction.first, direction.second, -direction.slope, direction.curvature
    )


def _distinct(directions: list[Direction]) -> tuple[Direction, ...]:
    """Branches that a symmetry maps onto each other have the same slope and curvature. Lowest first."""
    kept: list[Direction] = []
    for each in sorted(directions, key=lambda each: (each.slope, each.curvature)):
        if not any(
            np.allclose((each.slope, each.curvature), (other.slope, other.curvature), rtol=1e-3, atol=0)
            for other in kept
        ):
            kept.append(each)
    return tuple(kept[:_MAX_DIRECTIONS])

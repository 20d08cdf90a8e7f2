"""The parallelogram of a flat panel, and places on it as fractions of its sides."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bifurca.arrays import Floats
from bifurca.model.panel import EDGES, EdgeName
from bifurca_gui.scene.picking import REACH
from bifurca_gui.tools.pointing import Pointer, round_to

UP = np.array([0.0, 0.0, 1.0])
_EDGE_REACH = 4 * REACH  # Pixels: wide enough to take in the symbols of its support.


@dataclass(frozen=True)
class Outline:
    """It lies on the top face, at z = 0, where it is pointed at."""

    a: float
    b: float
    skew: float = 0.0

    @property
    def sides(self) -> Floats:
        turn = math.radians(self.skew)
        return np.array([[self.a, 0, 0], [self.b * math.sin(turn), self.b * math.cos(turn), 0]])

    @property
    def symbol(self) -> float:
        """The size of a support's symbol; arrows are a few times as long."""
        return 0.022 * float(np.linalg.norm(np.ptp(self.corners(), axis=0)))

    def at(self, fractions: ArrayLike) -> Floats:
        return np.asarray(fractions, float) @ self.sides

    def corners(self, start: ArrayLike = (0, 0), end: ArrayLike = (1, 1)) -> Floats:
        """Anticlockwise, of the whole or of a part."""
        return self.at(np.where([[0, 0], [1, 0], [1, 1], [0, 1]], end, start))

    def line(self, axis: int, fraction: float, shares: ArrayLike = (0, 1)) -> Floats:
        """Points on the line where one coordinate has this value."""
        return self.at(np.insert(np.reshape(shares, (-1, 1)).astype(float), axis, fraction, axis=1))

    def spread(self, axis: int, gap: float) -> Floats:
        """Fractions of one side, about `gap` symbols apart."""
        count = max(2, round((self.a, self.b)[axis] / (gap * self.symbol)))
        return (np.arange(count) + 0.5) / count

    def along_edge(self, edge: EdgeName, gap: float) -> Floats:
        axis, end = EDGES[edge]
        return self.line(axis, end, self.spread(1 - axis, gap))

    def outward(self, edge: EdgeName) -> Floats:
        axis, end = EDGES[edge]
        normal = np.cross(self.sides[1 - axis], UP) * (1 - 2 * axis) * (2 * end - 1)
        return normal / np.linalg.norm(normal)

    def fractions(self, point: Floats) -> Floats:
        return np.linalg.solve(self.sides[:, :2].T, point[:2])

    def under(self, pointer: Pointer, anywhere: bool = False) -> tuple[float, float] | None:
        """The snapped fractions under the pointer. Off the panel there are none, or else the nearest."""
        point = pointer.on_plane((0, 0, 0), UP)
        if point is None:
            return None
        exact = self.fractions(point)
        inside = np.clip(exact, 0, 1)
        if not anywhere and np.linalg.norm(self.at(exact - inside)) > 2 * REACH * pointer.pixel:
            return None
        first, second = (
            _snapped(share, side, pointer) for share, side in zip(inside, (self.a, self.b), strict=True)
        )
        return first, second

    def edge_under(self, pointer: Pointer) -> EdgeName | None:
        point = pointer.on_plane((0, 0, 0), UP)
        if point is None:
            return None

        def distance(edge: EdgeName) -> float:
            start, end = self.line(*EDGES[edge])
            share = np.clip((point - start) @ (end - start) / np.sum((end - start) ** 2), 0, 1)
            return float(np.linalg.norm(start + share * (end - start) - point))

        nearest = min(EDGES, key=distance)
        return nearest if distance(nearest) < max(_EDGE_REACH * pointer.pixel, 1.5 * self.symbol) else None


def _snapped(share: float, side: float, pointer: Pointer) -> float:
    grain = pointer.pixel / side
    quarter = round(4 * share) / 4
    if not pointer.free and abs(quarter - share) < REACH * grain:
        return quarter
    return min(round_to(share, grain / 10 if pointer.free else 2 * grain), 1.0)

"""A model as pieces of geometry that can be drawn, pointed at and selected."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from bifurca.arrays import Flags, Floats, Indices
from bifurca.errors import Place
from bifurca.results import Mesh

Role = Literal[
    "wall", "core", "stiffener", "diaphragm", "transverse", "bar", "node", "support", "load", "handle"
]
Selection = tuple[Place, ...]
SYMBOLS = ("support", "load", "handle")  # The cut-away leaves these whole.


@dataclass(frozen=True, eq=False)
class Piece:
    """Its mesh is drawn as surfaces, bars and thin edges, or as dots if it has only points.

    `place` may go on past the model's own keys, to tell apart the stiffeners of one group, say. The tree
    and the form then show the part that it starts with.
    """

    place: Place
    role: Role
    mesh: Mesh
    name: str = ""  # Shown while the pointer is over it.
    each: bool = False  # Every bar or dot is selected by itself, as `place` with its index added.

    @property
    def is_dots(self) -> bool:
        return not (len(self.mesh.quads) or len(self.mesh.bars) or len(self.mesh.edges))

    def selected(self, selection: Selection, count: int) -> Flags:
        """Which of its `count` cells are selected. Selecting a whole structure marks nothing."""
        depth = len(self.place)
        if any(len(place) > 1 and self.place[: len(place)] == place for place in selection):
            return np.ones(count, bool)
        flags = np.zeros(count, bool)
        if self.each:
            items = (place[-1] for place in selection if place[:-1] == self.place and len(place) > depth)
            flags[[item for item in items if isinstance(item, int) and item < count]] = True
        return flags


def joined(meshes: Iterable[Mesh]) -> Mesh:
    parts = [Mesh(np.empty((0, 3))), *meshes]
    starts = np.cumsum([0] + [len(part.points) for part in parts[:-1]])

    def cells(name: str) -> Indices:
        return np.vstack([getattr(part, name) + start for part, start in zip(parts, starts, strict=True)])

    return Mesh(np.vstack([part.points for part in parts]), cells("quads"), cells("bars"), cells("edges"))


def sheet(corners: ArrayLike) -> Mesh:
    """A flat convex polygon with its outline."""
    points = np.asarray(corners, float)
    last = len(points) - 1
    quads = [[0, i, i + 1, min(i + 2, last)] for i in range(1, last, 2)]
    return Mesh(points, np.array(quads), edges=_links(len(points), closed=True))


def polyline(points: ArrayLike, *, closed: bool = False, thick: bool = True) -> Mesh:
    corners = np.asarray(points, float)
    links = _links(len(corners), closed)
    return Mesh(corners, bars=links) if thick else Mesh(corners, edges=links)


def surface(grid: Floats) -> Mesh:
    """A curved surface from a (rows, columns, 3) array of points."""
    index = np.arange(grid.shape[0] * grid.shape[1]).reshape(grid.shape[:2])
    quads = np.stack([index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]], axis=-1)
    return Mesh(grid.reshape(-1, 3), quads.reshape(-1, 4))


def all_points(pieces: Sequence[Piece]) -> Floats:
    return np.vstack([np.empty((0, 3)), *(piece.mesh.points for piece in pieces)])


def _links(count: int, closed: bool) -> Indices:
    starts = np.arange(count if closed else count - 1)
    return np.column_stack([starts, (starts + 1) % count])

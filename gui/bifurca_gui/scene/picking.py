"""What is under the pointer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.errors import Place
from bifurca.results import Mesh
from bifurca_gui.scene.camera import Pixels
from bifurca_gui.scene.cuts import Cutaway, triangles
from bifurca_gui.scene.drawing import SYMBOLS, Piece, Selection

REACH = 7  # Pixels within which a line or a dot is hit.
_SUNK = 3 * REACH  # Pixels by which it may lie behind a surface, as it does on one seen at a slant.

Projection = Callable[[Floats], Floats]


@dataclass(frozen=True, eq=False)
class Spot:
    """A place on a mesh, as a weighted mean of some of its points."""

    cell: int
    corners: Indices
    weights: Floats
    nearness: float
    miss: float = 0.0  # Pixels from the pointer.

    def of(self, values: Floats) -> Floats:
        return self.weights @ values[self.corners]

    @property
    def nearest_point(self) -> int:
        return int(self.corners[self.weights.argmax()])


@dataclass(frozen=True, eq=False)
class Hit:
    piece: Piece
    place: Place
    point: Floats


def hits(pieces: Sequence[Piece], project: Projection, at: Pixels, cut: Cutaway | None) -> list[Hit]:
    """Everything under the pointer, the likeliest first: dots, then lines, then surfaces from the front."""
    dots, lines, faces = [], [], []
    for piece in pieces:
        mesh = piece.mesh
        seen = project(mesh.points)
        if not len(seen) or (seen[:, :2].min(0) > np.add(at, REACH)).any():
            continue
        if (seen[:, :2].max(0) < np.subtract(at, REACH)).any():
            continue
        if piece.is_dots:
            dots.append((piece, on_lines(np.arange(len(seen)).repeat(2).reshape(-1, 2), seen, at)))
        # The seam of an inner part shows on the wall, and is the way to reach that part from outside.
        seams = mesh.edges if piece.role != "wall" else mesh.edges[:0]
        lines.append((piece, on_lines(np.vstack([mesh.bars, seams]), seen, at)))
        faces.append((piece, on_surface(mesh, seen, at, cut)))
    surfaces = sorted(_found(faces), key=lambda each: -each[1].nearness)
    front = next((spot.nearness - _SUNK for piece, spot in surfaces if piece.role not in SYMBOLS), -np.inf)
    thin = [each for found in (dots, lines) for each in sorted(_found(found), key=lambda each: each[1].miss)]
    return [
        Hit(piece, (*piece.place, spot.cell) if piece.each else piece.place, spot.of(piece.mesh.points))
        for piece, spot in [*(each for each in thin if each[1].nearness >= front), *surfaces]
    ]


def _found(candidates: Sequence[tuple[Piece, Spot | None]]) -> list[tuple[Piece, Spot]]:
    return [(piece, spot) for piece, spot in candidates if spot]


def on_lines(lines: Indices, seen: Floats, at: Pixels) -> Spot | None:
    if not len(lines):
        return None
    start, span = seen[lines[:, 0]], seen[lines[:, 1]] - seen[lines[:, 0]]
    lengths = np.maximum((span[:, :2] ** 2).sum(axis=1), 1e-12)
    share = np.clip(((at - start[:, :2]) * span[:, :2]).sum(axis=1) / lengths, 0, 1)
    closest = start + share[:, None] * span
    miss = np.linalg.norm(closest[:, :2] - at, axis=1)
    if miss.min() > REACH:
        return None
    best = int(np.where(miss <= miss.min() + 1, closest[:, 2], -np.inf).argmax())
    return Spot(best, lines[best], np.array([1 - share[best], share[best]]), closest[best, 2], miss[best])


def on_surface(mesh: Mesh, seen: Floats, at: Pixels, cut: Cutaway | None) -> Spot | None:
    corners = triangles(mesh)
    x, y = (seen[corners, :2] - at).transpose(2, 0, 1)
    areas = np.roll(x, -1, 1) * np.roll(y, -2, 1) - np.roll(y, -1, 1) * np.roll(x, -2, 1)
    total = areas.sum(axis=1)
    inside = np.flatnonzero((np.abs(total) > 1e-6) & (areas * total[:, None] >= 0).all(axis=1))
    spots = []
    for cell in inside:
        weights = areas[cell] / total[cell]
        spots.append(Spot(int(cell), corners[cell], weights, float(weights @ seen[corners[cell], 2])))
    visible = (spot for spot in spots if cut is None or cut.keeps(spot.of(mesh.points)))
    return max(visible, key=lambda spot: spot.nearness, default=None)


def boxed(pieces: Sequence[Piece], project: Projection, corner: Pixels, opposite: Pixels) -> Selection:
    """The dots and bars, of pieces that are selected one by one, that lie wholly in a rectangle."""
    low, high = np.minimum(corner, opposite), np.maximum(corner, opposite)
    places: list[Place] = []
    for piece in (piece for piece in pieces if piece.each):
        seen = project(piece.mesh.points)[:, :2]
        inside = np.asarray(((seen >= low) & (seen <= high)).all(axis=1))
        items = inside if piece.is_dots else inside[piece.mesh.bars].all(axis=1)
        places += [(*piece.place, int(item)) for item in np.flatnonzero(items)]
    return tuple(places)

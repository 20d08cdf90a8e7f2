"""Where a surface crosses a level: contour lines, cross-sections and the cut-away."""

from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Flags, Floats, Indices
from bifurca.results import Field, Mesh
from bifurca_gui.scene.camera import Camera


@dataclass(frozen=True, eq=False)
class Crossings:
    """Segments whose ends lie between points of a mesh, so that they follow it as it deforms."""

    first: Indices  # (segments, 2)
    second: Indices
    share: Floats

    def of(self, values: Floats) -> Floats:
        """Values given at the mesh's points, at both ends of every segment."""
        share = self.share.reshape(self.share.shape + (1,) * (values.ndim - 1))
        return values[self.first] * (1 - share) + values[self.second] * share


def triangles(mesh: Mesh) -> Indices:
    halves = np.vstack([mesh.quads[:, [0, 1, 2]], mesh.quads[:, [0, 2, 3]]])
    return halves[(halves != np.roll(halves, 1, axis=1)).all(axis=1)]


def crossings(mesh: Mesh, values: Floats, levels: list[float]) -> Crossings:
    corners = triangles(mesh)
    corners = corners[np.isfinite(values[corners]).all(axis=1)]
    following = np.roll(corners, -1, axis=1)
    first, second, share = [np.empty(0, int)], [np.empty(0, int)], [np.empty(0)]
    for level in levels:
        crossed = (values[corners] > level) != (values[following] > level)  # None or two in a triangle.
        first.append(corners[crossed])
        second.append(following[crossed])
        share.append((level - values[first[-1]]) / (values[second[-1]] - values[first[-1]]))
    starts, ends = (np.concatenate(each).reshape(-1, 2) for each in (first, second))
    return Crossings(starts, ends, np.concatenate(share).reshape(-1, 2))


def contour_lines(mesh: Mesh, field: Field, limits: tuple[float, float]) -> Crossings:
    if field.contours != 1:
        return crossings(mesh, field.values, list(np.linspace(*limits, field.contours + 2)[1:-1]))
    # On a held edge the value is zero give or take round-off, and that is not a nodal line.
    noise = 1e-6 * np.nanmax(np.abs(field.values))
    return crossings(mesh, np.where(np.abs(field.values) < noise, 0, field.values), [-noise / 2])


@dataclass(frozen=True)
class Cutaway:
    """Hides whatever lies beyond a plane across one axis."""

    axis: int
    side: float  # +1 or -1: the direction of what is hidden.
    position: float

    def keeps(self, points: Floats) -> Flags:
        return self.side * (points[..., self.axis] - self.position) <= 0


def cutaway(points: Floats, camera: Camera, depth: float) -> Cutaway | None:
    """Opens the face that the camera sees most of, to this share of the way through."""
    if depth <= 0 or not len(points):
        return None
    low, extent = points.min(axis=0), np.ptp(points, axis=0)
    towards = camera.axes[2]
    face_areas = np.roll(extent, 1) * np.roll(extent, 2) * (extent > 1e-9 * extent.max())
    axis = int(np.argmax(np.abs(towards) * face_areas))
    side = 1.0 if towards[axis] > 0 else -1.0
    return Cutaway(axis, side, float(low[axis] + extent[axis] * (1 - depth if side > 0 else depth)))

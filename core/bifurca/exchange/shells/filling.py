"""The elements that fill a diaphragm or a transverse stiffener."""

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.errors import ModelError, SolveError
from bifurca.member import planar
from bifurca.member.mesh.triangulation import triangulate
from bifurca.member.planar import Polygon

_SKEWEST = 0.6  # The largest cosine at a corner of a quadrilateral.


def triangulated(
    polygons: tuple[Polygon, ...], walls: Floats, size: float
) -> tuple[Floats, Indices, Indices]:
    """Points, triangles, and the edges along walls and borders."""
    try:
        return triangulate(polygons, walls, np.full(len(walls), np.inf), rings=0, spacing=size)
    except SolveError as error:
        raise ModelError(str(error)) from None


def paired(points: Floats, triangles: Indices, fixed: Indices) -> list[list[int]]:
    """Joins neighbouring triangles into quadrilaterals, the squarest first, but never across a weld."""
    sides = {
        (a, b): (index, c)
        for index, row in enumerate(triangles.tolist())
        for a, b, c in (row, row[1:] + row[:1], row[2:] + row[:2])
    }
    welds = {frozenset(edge) for edge in fixed.tolist()}
    options = []
    for (a, b), (one, c) in sides.items():
        if a < b and (b, a) in sides and frozenset((a, b)) not in welds:
            other, d = sides[b, a]
            ways = np.diff(points[[a, d, b, c, a]], axis=0)
            ways /= np.linalg.norm(ways, axis=1, keepdims=True)
            following = np.roll(ways, -1, axis=0)
            if (planar.cross(ways, following) > 0).all():
                options.append((np.abs((ways * following).sum(axis=1)).max(), one, other, [a, d, b, c]))
    alone, quads = set(range(len(triangles))), []
    for skew, one, other, quad in sorted(options):
        if skew < _SKEWEST and {one, other} <= alone:
            alone -= {one, other}
            quads.append(quad)
    return quads + triangles[sorted(alone)].tolist()

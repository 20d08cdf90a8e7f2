"""The elements that fill a diaphragm or a transverse stiffener."""

import numpy as np
from scipy.spatial import Delaunay

from bifurca.arrays import Floats, Indices
from bifurca.errors import ModelError, SolveError
from bifurca.member import planar
from bifurca.member.mesh.triangulation import triangulate
from bifurca.member.planar import Polygon

_SKEWEST = 0.6  # The largest cosine at a corner of a quadrilateral.
_CLEARANCE = 0.3  # Of the size, between an inner point and any edge.


def triangulated(
    polygons: tuple[Polygon, ...], walls: Floats, size: float
) -> tuple[Floats, Indices, Indices]:
    """Points, triangles, and the edges along walls and borders."""
    try:
        points, coarse, edges = triangulate(polygons, walls, np.full(len(walls), np.inf), 0)
    except SolveError as error:
        raise ModelError(str(error)) from None
    # Those suit the solver's elements of high order. Ordinary shells need more points inside.
    kept, numbers = np.unique(edges, return_inverse=True)
    rim, sides = points[kept], numbers.reshape(-1, 2)
    low, extent = rim.min(axis=0), np.ptp(rim, axis=0)
    shares = np.meshgrid(*(np.linspace(0, 1, int(np.ceil(span / size - 1e-6)) + 1) for span in extent))
    grid = low + extent * np.stack(shares, axis=-1).reshape(-1, 2)
    clear = planar.inside_any(grid, polygons) & (
        planar.projections(grid, rim[sides])[1].min(axis=1) > _CLEARANCE * size
    )
    frame = low + 5 * extent.max() * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    fine = np.vstack([rim, grid[clear], frame])
    triangles = Delaunay(np.round((fine - low) / extent.max(), 10)).simplices
    triangles = triangles[
        planar.inside_any(fine[triangles].mean(axis=1), polygons) & (triangles.max(axis=1) < len(fine) - 4)
    ]
    present = {frozenset((row[i - 1], row[i])) for row in triangles.tolist() for i in range(3)}
    if all(frozenset(side) in present for side in sides.tolist()):
        return fine, triangles, sides
    return points, coarse, edges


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

"""Triangles that fill a diaphragm, with edges along every wall and stiffener that it meets."""

import numpy as np
from scipy.spatial import Delaunay

from bifurca.arrays import Floats, Indices
from bifurca.errors import SolveError
from bifurca.member import planar
from bifurca.member.planar import TOUCHING, Polygon

_RECOVERY_ROUNDS = 14
_FIRST_RING, _RING = 0.45, 0.3  # Of the room about a tip, and then of the ring before.
_CLEARANCE = 0.55  # Of the spacing, between an inner point and any edge.


def triangulate(
    polygons: tuple[Polygon, ...], strips: Floats, longest: Floats, rings: int = 0, *, spacing: float = np.inf
) -> tuple[Floats, Indices, Indices]:
    """Points, triangles, and the edges that must be there. Along a strip, none is over its `longest`.

    Where a weld ends, the moments are singular, and the mesh shrinks towards it in `rings`.
    """
    borders = np.concatenate([planar.sides(polygon) for polygon in polygons])
    corners = borders[:, 0]
    size = np.ptp(corners, axis=0).max()
    slack = 3 * TOUCHING * size
    area = sum(abs(planar.area(polygon)) for polygon in polygons)
    spacing = min(spacing, size / 3, 5 * area / np.linalg.norm(borders[:, 1] - corners, axis=1).sum())
    lines = _arrangement(np.concatenate([strips, borders]), polygons, slack)
    _, distances = planar.projections(lines.mean(axis=1), strips)
    limits = np.minimum(np.where(distances <= slack, longest, np.inf).min(axis=1), spacing)
    pieces = []
    for (start, end), limit in zip(lines, limits, strict=True):
        chain = np.linspace(start, end, int(np.ceil(np.linalg.norm(end - start) / limit - 1e-6)) + 1)
        pieces.append(np.stack([chain[:-1], chain[1:]], axis=1))
    points, edges = _merged(np.concatenate(pieces), slack)
    # Far corners keep collinear points off the hull, where Qhull would leave slivers.
    far = corners.mean(axis=0) + 3 * size * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    points = np.vstack([points, _inner_points(polygons, lines, spacing), far])
    points, edges = _ringed(points, edges, strips, rings, slack)
    for _ in range(_RECOVERY_ROUNDS):
        triangles = Delaunay(np.round((points - corners[0]) / size, 10)).simplices
        sides = np.sort(triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1)
        missing = ~np.isin(np.sort(edges, axis=1) @ [len(points), 1], sides @ [len(points), 1])
        if not missing.any():
            return points, triangles[planar.inside_any(points[triangles].mean(axis=1), polygons)], edges
        middles = len(points) + np.arange(missing.sum())
        points = np.vstack([points, points[edges[missing]].mean(axis=1)])
        edges = np.vstack([edges[~missing], *(np.column_stack([ends, middles]) for ends in edges[missing].T)])
    raise SolveError("A diaphragm or transverse stiffener has a corner too sharp to be meshed.")


def _ringed(
    points: Floats, edges: Indices, strips: Floats, rings: int, slack: float
) -> tuple[Floats, Indices]:
    welded = planar.projections(points[edges].mean(axis=1), strips)[1].min(axis=1) <= slack
    for tip in np.flatnonzero(np.bincount(edges[welded].ravel()) == 1) if rings else ():
        mine = (edges == tip).any(axis=1)
        feet = edges[mine].sum(axis=1) - tip
        steps = (points[feet] - points[tip]) @ [1, 1j]
        clear = planar.projections(points[[tip]], points[edges[~mine]])[1].min()
        radii = min(clear, abs(steps).min()) * _FIRST_RING * _RING ** np.arange(rings)
        rays = steps / abs(steps) * (1j ** np.arange(4) if len(feet) == 1 else 1)
        added = np.outer(rays, radii).ravel()
        chains = np.column_stack(
            [feet, len(points) + np.arange(len(feet) * rings).reshape(-1, rings), 0 * feet + tip]
        )
        points = np.vstack([points, points[tip] + np.column_stack([added.real, added.imag])])
        edges = np.vstack([edges[~mine], np.column_stack([chains[:, :-1].ravel(), chains[:, 1:].ravel()])])
    return points, edges


def _arrangement(segments: Floats, polygons: tuple[Polygon, ...], slack: float) -> Floats:
    """The segments, cut wherever they meet, without repeats or the parts outside the polygons."""
    crossed, crossing_shares = planar.crossings(segments, slack)
    shares, distances = planar.projections(segments.reshape(-1, 2), segments)
    pieces = []
    for index, (start, end) in enumerate(segments):
        cuts = np.sort(
            [*crossing_shares[index, crossed[index]], *shares[distances[:, index] <= slack, index]]
        )
        chain = start + cuts[:, None] * (end - start)
        pieces.append(np.stack([chain[:-1], chain[1:]], axis=1))
    points, edges = _merged(np.concatenate(pieces), slack)
    lines = points[np.unique(np.sort(edges[edges[:, 0] != edges[:, 1]], axis=1), axis=0)]
    aside = (lines[:, 1] - lines[:, 0])[:, ::-1] * [1, -1]
    aside *= 2 * slack / np.linalg.norm(aside, axis=1, keepdims=True)
    middles = lines.mean(axis=1)
    return lines[planar.inside_any(middles + aside, polygons) | planar.inside_any(middles - aside, polygons)]


def _merged(segments: Floats, slack: float) -> tuple[Floats, Indices]:
    ends, repeats = np.unique(segments.reshape(-1, 2) @ [1, 1j], return_inverse=True)
    kept, numbers = np.unique((abs(ends[:, None] - ends) <= slack).argmax(axis=1), return_inverse=True)
    return np.column_stack([ends[kept].real, ends[kept].imag]), numbers[repeats].reshape(-1, 2)


def _inner_points(polygons: tuple[Polygon, ...], lines: Floats, spacing: float) -> Floats:
    low, high = lines.min(axis=(0, 1)), lines.max(axis=(0, 1))
    axes = [
        np.linspace(a, b, int(np.ceil((b - a) / spacing - 1e-6)) + 1) for a, b in zip(low, high, strict=True)
    ]
    grid = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    grid = grid[planar.inside_any(grid, polygons)]
    return grid[planar.projections(grid, lines)[1].min(axis=1) > _CLEARANCE * spacing]

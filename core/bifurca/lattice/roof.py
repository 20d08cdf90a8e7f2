"""The area in plan that each node of a roof carries: all that is nearer to it than to any other."""

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError

_SAME_PLACE = 9  # Decimals of the roof's size.
_ON_THE_RIM = 1e-6


def tributary_lengths(points: Floats, side: float | None) -> Floats:
    """Along x, for a plane frame. `side` is the angle of the loaded half, in radians, or None for all."""
    top = _uppermost(points)
    top = top[np.argsort(points[top, 0])]
    x = points[top, 0]
    borders = np.concatenate([x[:1], (x[1:] + x[:-1]) / 2, x[-1:]])
    if side is not None:
        borders = (np.maximum if np.cos(side) > -1e-9 else np.minimum)(borders, (x[0] + x[-1]) / 2)
    lengths = np.zeros(len(points))
    lengths[top] = np.diff(borders)
    return lengths


def tributary_areas(points: Floats, side: float | None, opening: float) -> Floats:
    """The roof is the nodes' convex outline, less the outline of those within a central `opening`."""
    from scipy.spatial import ConvexHull, QhullError, Voronoi  # It is slow to load, and only snow needs it.

    top = _uppermost(points)
    try:
        plan = points[top, :2] - points[top[ConvexHull(points[top, :2]).vertices], :2].mean(axis=0)
        size = np.abs(plan).max()
        plan = plan / size
        outlines = [(1.0, ConvexHull(plan).equations)]
        rim = np.linalg.norm(plan, axis=1) <= opening / 2 / size * (1 + _ON_THE_RIM)
        if np.count_nonzero(rim) > 2:
            outlines.append((-1.0, ConvexHull(plan[rim]).equations))
    except (QhullError, ValueError):
        raise ModelError("These nodes cover no area in plan, so no snow can lie on them.") from None
    # Four distant sites close every cell, and are too far to claim any of the roof.
    diagram = Voronoi(np.vstack([plan, 10.0 * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])]))
    half = np.empty((0, 3)) if side is None else np.array([[-np.cos(side), -np.sin(side), 0.0]])
    sites, corners = diagram.ridge_points, np.array(diagram.ridge_vertices)
    widths, gaps = (
        np.linalg.norm(each[:, 1] - each[:, 0], axis=1)
        for each in (diagram.vertices[corners], diagram.points[sites])
    )
    whole = np.bincount(sites.ravel(), np.repeat(widths * gaps / 4, 2))
    areas = np.zeros(len(points))
    for sign, edges in outlines:
        bounds = np.vstack([edges, half])
        # Only the cells that an edge of the loaded area passes through need clipping.
        inside, outside = np.ones(len(whole), bool), np.zeros(len(whole), bool)
        for bound in bounds:
            first, second = (diagram.vertices @ bound[:2] + bound[2] > 0)[corners.T]
            inside[sites[first | second]] = False
            outside |= np.bincount(sites[~(first & second)].ravel(), minlength=len(whole)) == 0
        shares = np.where(inside, whole, 0.0)[: len(top)]
        for site in np.flatnonzero(~(inside | outside)[: len(top)]):
            cell = diagram.vertices[diagram.regions[diagram.point_region[site]]]
            offsets = cell - cell.mean(axis=0)
            shares[site] = _area(_clipped(cell[np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))], bounds))
        areas[top] += sign * size**2 * shares
    return np.maximum(areas, 0.0)


def _uppermost(points: Floats) -> np.ndarray:
    """Of nodes that stand one above another, the top one takes the snow."""
    order = np.argsort(-points[:, 2], kind="stable")
    plan = np.round(points[order, :2] / (np.ptp(points, axis=0).max() or 1.0), _SAME_PLACE) + 0.0
    return order[np.unique(plan, axis=0, return_index=True)[1]]


def _clipped(cell: Floats, bounds: Floats) -> Floats:
    """The part of a convex polygon where a·x + b·y + c ≤ 0, for every row of bounds."""
    while len(cell):
        excess = cell @ bounds[:, :2].T + bounds[:, 2]
        beyond = excess[:, excess.max(axis=0).argmax()]
        if beyond.max() < 1e-13:
            break
        kept = []
        for i in range(len(cell)):
            if (beyond[i - 1] > 0) != (beyond[i] > 0):
                kept.append(cell[i] + (cell[i - 1] - cell[i]) * beyond[i] / (beyond[i] - beyond[i - 1]))
            if beyond[i] <= 0:
                kept.append(cell[i])
        cell = np.array(kept).reshape(-1, 2)
    return cell


def _area(cell: Floats) -> float:
    x, y = (cell[1:] - cell[:1]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2

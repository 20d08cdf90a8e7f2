"""Where an imported lattice is likely to stand, and whether it can with pinned joints."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from scipy.spatial import ConvexHull, QhullError

from bifurca.arrays import Flags, Floats, Indices

_LEVEL = 0.01  # Of its height.
_NEAR_THE_GROUND = 0.15  # A lower layer may hang this far below the rim that carries it.
_ON_THE_OUTLINE = 1e-3  # Of its width.
_MOST_CORNERS = 2000
_SHIFT = 1e-13  # Keeps a singular matrix factorable.
_SMALLEST_PIVOT = 1e-8  # Every bar has a stiffness of 1.
_MOST_FILL = 4e7  # Unknowns times their mean distance apart: past this, only the count of bars is used.


def likely_supports(points: Floats, members: Indices, planar: bool) -> Indices:
    """The foot of its rim. If the rim is high, the feet of its columns or the edge of its lowest layer."""
    used = np.unique(members)
    heights, rim = points[:, 2] - points[used, 2].min(), _outline(points, used, planar)
    tall = heights[used].max()
    if heights[rim].min() <= _NEAR_THE_GROUND * tall:
        feet = rim[heights[rim] <= heights[rim].min() + _LEVEL * tall]
    else:
        feet = used[heights[used] <= _LEVEL * tall]
        feet = _outline(points, feet, planar) if np.isin(members, feet).all(axis=1).any() else feet
    return feet if len(feet) >= (2 if planar else 3) else rim


def _outline(points: Floats, nodes: Indices, planar: bool) -> Indices:
    """Those on the convex outline in plan."""
    plan = points[nodes, :2] - points[nodes, :2].mean(axis=0)
    plan /= np.ptp(plan, axis=0).max() or 1.0
    try:
        sides = (
            np.array([[1, 0, -plan[:, 0].max()], [-1, 0, plan[:, 0].min()]])
            if planar
            else ConvexHull(plan).equations
        )
    except (QhullError, ValueError):  # They are in one line.
        along = plan[:, np.ptp(plan, axis=0).argmax()]
        return nodes[(along <= along.min() + _ON_THE_OUTLINE) | (along >= along.max() - _ON_THE_OUTLINE)]
    on_it = np.zeros(len(nodes), bool)
    for side in sides[:: len(sides) // _MOST_CORNERS + 1]:
        on_it |= plan @ side[:2] + side[2] > -_ON_THE_OUTLINE
    return nodes[on_it]


def is_mechanism(points: Floats, members: Indices, held: Flags) -> bool:
    chords = points[members[:, 1]] - points[members[:, 0]]
    ways = chords / np.maximum(np.linalg.norm(chords, axis=1, keepdims=True), 1e-300)
    free = np.flatnonzero(~held & np.isin(np.arange(len(points)), members)[:, None])
    if len(members) < len(free) or not len(free):
        return len(free) > 0
    columns = (3 * members[:, :, None] + np.arange(3)).ravel()
    entries = (np.hstack([-ways, ways]).ravel(), (np.arange(len(members)).repeat(6), columns))
    stretching = sparse.csc_array(entries, shape=(len(members), points.size))[:, free]
    stiffness = (stretching.T @ stretching + _SHIFT * sparse.eye_array(len(free))).tocsc()
    order = sparse.csgraph.reverse_cuthill_mckee(stiffness, symmetric_mode=True).argsort()
    rows, across = stiffness.nonzero()
    if len(free) * np.abs(order[rows] - order[across]).mean() > _MOST_FILL:
        return False
    try:
        factors = splu(stiffness, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError:
        return True
    return bool(np.abs(factors.U.diagonal()).min() < _SMALLEST_PIVOT)

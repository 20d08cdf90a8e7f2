"""Short strokes, such as principal directions, carried along by a deforming surface."""

import numpy as np

from bifurca.arrays import Floats

_LIFT = 2e-3  # Of the structure's size: clear of the surface between its points.


def riding_on(strokes: Floats, before: Floats, after: Floats) -> Floats:
    """Each end moves as the nearest point of the mesh does."""
    from scipy.spatial import KDTree  # It takes longer to import than the window takes to open.

    nearest = KDTree(before).query(strokes)[1]
    return strokes + (after - before)[nearest] + [0, 0, _LIFT * np.linalg.norm(np.ptp(before, axis=0))]

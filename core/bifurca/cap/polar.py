"""A surface of revolution as a mesh to draw."""

import numpy as np

from bifurca.arrays import Floats
from bifurca.results import Mesh


def polar_mesh(radii: Floats, heights: Floats, sectors: int) -> Mesh:
    """Rings round a single point at the crown, whose place comes first in `radii` and `heights`."""
    angles = 2 * np.pi * np.arange(sectors) / sectors
    grid = np.broadcast_arrays(
        np.outer(radii, np.cos(angles)), np.outer(radii, np.sin(angles)), heights[:, None]
    )
    index = np.vstack(
        [np.zeros(sectors, int), 1 + np.arange((len(radii) - 1) * sectors).reshape(-1, sectors)]
    )
    onward = np.roll(index, -1, axis=1)
    quads = np.stack([index[1:], onward[1:], onward[:-1], index[:-1]], axis=-1).reshape(-1, 4)
    return Mesh(by_point(np.stack(grid, axis=-1)), quads, edges=np.column_stack([index[-1], onward[-1]]))


def by_point(grid: Floats) -> Floats:
    """Values by (ring, sector, …) in the order of the mesh's points."""
    return np.concatenate([grid[0, :1], grid[1:].reshape(-1, *grid.shape[2:])]).astype(np.float32)

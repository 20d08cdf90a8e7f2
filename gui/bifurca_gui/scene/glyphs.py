"""The symbols for loads and supports, so that they look the same on every structure."""

import numpy as np
from numpy.typing import ArrayLike

from bifurca.arrays import Floats
from bifurca.results import Mesh
from bifurca_gui.scene.drawing import surface


def arrows(tips: ArrayLike, directions: ArrayLike, length: float) -> Mesh:
    """Arrows that point along `directions` and end at `tips`."""
    return _turned([(0, 0), (0.32, 0.12), (0.32, 0.035), (1, 0.035), (1, 0)], 6, tips, directions, length)


def pins(points: ArrayLike, directions: ArrayLike, size: float) -> Mesh:
    """Pyramids that point along `directions` and touch at `points`: a support that lets it rotate."""
    return _turned([(0, 0), (1, 0.65), (1, 0)], 4, points, directions, size)


def clamps(points: ArrayLike, directions: ArrayLike, size: float) -> Mesh:
    """Blocks that press along `directions` on `points`: a support that holds rotation too."""
    return _turned([(0, 0), (0, 0.8), (0.7, 0.8), (0.7, 0)], 4, points, directions, size)


def springs(points: ArrayLike, directions: ArrayLike, size: float) -> Mesh:
    """Bellows that press along `directions` on `points`: an elastic support."""
    folds = [(0.2 * i, 0.45 if i % 2 else 0.12) for i in range(8)]
    return _turned([*folds, (1.4, 0)], 6, points, directions, size)


def _turned(
    profile: list[tuple[float, float]], sides: int, points: ArrayLike, directions: ArrayLike, size: float
) -> Mesh:
    """Copies of a solid of revolution, whose profile is (distance behind the point, radius)."""
    behind, radius = size * np.array(profile, float).T[:, :, None]
    angles = (np.arange(sides + 1) + 0.5) * 2 * np.pi / sides
    local = np.broadcast_arrays(-behind, radius * np.cos(angles), radius * np.sin(angles))
    template = surface(np.stack(local, axis=-1))
    origins = np.asarray(points, float).reshape(-1, 3)
    frames = _frames(np.broadcast_to(np.asarray(directions, float), origins.shape))
    placed = origins[:, None] + template.points @ frames
    quads = template.quads + len(template.points) * np.arange(len(origins))[:, None, None]
    return Mesh(placed.reshape(-1, 3), quads.reshape(-1, 4))


def _frames(directions: Floats) -> Floats:
    along = _unit(directions)
    across = _unit(np.cross(along, np.eye(3)[np.abs(along).argmin(axis=1)]))
    return np.stack([along, across, np.cross(along, across)], axis=1)


def _unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-300)

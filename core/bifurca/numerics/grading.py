"""Divisions of a line that are fine near chosen points and grow smoothly away from them."""

from collections.abc import Iterable, Sequence

import numpy as np

from bifurca.arrays import Floats


def graded_points(
    largest: float,
    growth: float,
    foci: Sequence[tuple[float, float]],
    fixed: Iterable[float] = (),
    parts: int = 1,
) -> Floats:
    """Points from 0 to 1, `fixed` among them.

    Each focus is a position and the spacing there; the spacing rises by `growth` times the distance, up to
    `largest`. Each interval is then cut into `parts` along the same smooth map, so that the meshes for
    several `parts` are one family, whose results can be extrapolated.
    """
    ends = np.unique([0.0, 1.0, *fixed])
    near = [at + side * np.geomspace(size / 50, 1, 120) for at, size in foci for side in (-1, 1)]
    samples = np.unique(np.clip(np.concatenate([np.linspace(0, 1, 101), ends, *near]), 0, 1))
    spacing = np.full_like(samples, largest)
    for at, size in foci:
        spacing = np.minimum(spacing, size + growth * np.abs(samples - at))
    steps = np.diff(samples) * (1 / spacing[1:] + 1 / spacing[:-1]) / 2
    counted = np.concatenate([[0], np.cumsum(steps)])
    marks = np.interp(ends, samples, counted)
    points = [ends[:1]]
    for start, end, last in zip(marks, marks[1:], ends[1:], strict=False):
        count = parts * max(1, int(np.ceil(end - start - 1e-6)))
        points += [np.interp(np.linspace(start, end, count + 1)[1:-1], counted, samples), np.array([last])]
    return np.concatenate(points)

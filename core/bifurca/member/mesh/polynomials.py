"""Hierarchical polynomials on [0, 1]: the two straight lines, then integrated Legendre polynomials."""

from functools import cache

import numpy as np
from numpy.polynomial import legendre

from bifurca.arrays import Floats


@cache
def gauss(count: int) -> tuple[Floats, Floats]:
    points, weights = legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


def hierarchy(degree: int, points: Floats) -> tuple[Floats, Floats]:
    """Values and slopes, a row for each point. All but the first two functions vanish at both ends."""
    table = legendre.legvander(2 * points - 1, degree)
    scale = np.sqrt(2 * np.arange(2, degree + 1) - 1)
    ones = np.ones_like(points)
    values = np.column_stack([1 - points, points, (table[:, 2:] - table[:, :-2]) / (2 * scale)])
    return values, np.column_stack([-ones, ones, table[:, 1:-1] * scale])

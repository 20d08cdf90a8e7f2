"""The functions along a member: blocks between stations, with polynomial terms inside each."""

from functools import cache, cached_property
from typing import Any

import numpy as np
from scipy import sparse

from bifurca.arrays import Floats, Indices
from bifurca.member.mesh.polynomials import gauss, hierarchy


@cache
def block_table(degree: int) -> Floats:
    """Values and slopes at a unit block's quadrature points: of its start, its terms, then its end."""
    return _in_order(degree, gauss(degree + 1)[0])


def _in_order(degree: int, shares: Floats) -> Floats:
    return np.array(hierarchy(degree, shares))[..., [0, *range(2, degree + 1), 1]]


class Along:
    def __init__(self, stations: Floats, degrees: Indices) -> None:
        self.stations, self.degrees = stations, degrees
        self.lengths = np.diff(stations)
        self.first = np.cumsum([0, *degrees])  # For each station, the number of its function.
        self.size = int(self.first[-1]) + 1
        self.first_point = np.cumsum([0, *(degrees + 1)])
        rules = [gauss(degree + 1) for degree in degrees]
        self.points = np.concatenate(
            [x + h * at for x, h, (at, _) in zip(stations, self.lengths, rules, strict=False)]
        )
        self.weights = np.concatenate(
            [h * weights for h, (_, weights) in zip(self.lengths, rules, strict=True)]
        )

    def station_at(self, x: float) -> int:
        return int(abs(self.stations - x).argmin())

    def sample(self, x: Floats) -> tuple[Any, Any]:
        """The operators of the value and the slope at these places."""
        blocks = np.clip(np.searchsorted(self.stations, x, "right") - 1, 0, len(self.lengths) - 1)
        rows, columns, entries = [], [], []
        for degree in np.unique(self.degrees[blocks]):
            chosen = np.flatnonzero(self.degrees[blocks] == degree)
            block = blocks[chosen]
            table = _in_order(degree, (x[chosen] - self.stations[block]) / self.lengths[block])
            table[1] /= self.lengths[block, None]
            rows.append(np.repeat(chosen, degree + 1))
            columns.append((self.first[block, None] + np.arange(degree + 1)).ravel())
            entries.append(table.reshape(2, -1))
        places = np.concatenate(rows), np.concatenate(columns)
        values, slopes = (
            sparse.csr_array((each, places), (len(x), self.size)) for each in np.hstack(entries)
        )
        return values, slopes

    @cached_property
    def quadrature(self) -> tuple[Any, Any]:
        return self.sample(self.points)

    @cached_property
    def products(self) -> tuple[Any, Any, Any]:
        """The integrals of value·value, value·slope and slope·slope."""
        values, slopes = self.quadrature
        found = []
        for left, right in ((values, values), (values, slopes), (slopes, slopes)):
            matrix = (left.T @ (right * self.weights[:, None])).tocsr()
            # Most pairs are orthogonal, and leave only round-off.
            largest = np.repeat(abs(matrix).max(axis=1).toarray().ravel(), np.diff(matrix.indptr))
            matrix.data[abs(matrix.data) < 1e-13 * largest] = 0
            matrix.eliminate_zeros()
            found.append(matrix)
        return found[0], found[1], found[2]

    def mean_over(self, start: float, end: float) -> Floats:
        """The mean of each function over a stretch."""
        ends = np.array([start, *self.stations[(self.stations > start) & (self.stations < end)], end])
        points, weights = gauss(int(self.degrees.max()) // 2 + 1)
        spans = np.diff(ends)[:, None]
        return (
            (spans * weights).ravel()
            / (end - start)
            @ self.sample((ends[:-1, None] + spans * points).ravel())[0]
        )

    def linear(self, ends: Floats) -> Floats:
        """The coefficients of what varies linearly between the two ends."""
        coefficients = np.zeros((self.size, *ends.shape[1:]))
        shares = self.stations / self.stations[-1]
        coefficients[self.first] = np.tensordot(np.column_stack([1 - shares, shares]), ends, 1)
        return coefficients

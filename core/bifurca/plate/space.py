"""The deflections that a Ritz solution can take, and integrals of them over the plate."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from bifurca.arrays import Floats, Indices
from bifurca.plate.bases import Basis, Samples
from bifurca.plate.corners import CornerFunctions
from bifurca.plate.geometry import ORDERS

# A corner function may be very nearly a spline. Adding this much of its own energy keeps the two
# apart, so that the slight errors of its integrals can't be magnified.
_INDEPENDENCE = 1e-7


class Space:
    """Products of a function of ξ and a function of η, followed by the corner functions."""

    def __init__(
        self,
        across: Basis,
        along: Basis,
        corners: Sequence[CornerFunctions] = (),
        sides_on_springs: bool = False,
    ) -> None:
        self.sides_on_springs = (
            sides_on_springs  # The functions themselves ignore the left and right supports.
        )
        self.across, self.along, self.corners = across, along, corners
        self.shape = len(across.coupled), len(along.coupled)
        self.products = self.shape[0] * self.shape[1]
        self.size = self.products + sum(corner.count for corner in corners)

    @cached_property
    def whole(self) -> "Grid":
        return Grid(self, Samples.over(self.across), Samples.over(self.along))

    def grid(self, xi: Floats, eta: Floats) -> "Grid":
        return Grid(self, Samples(self.across, xi), Samples(self.along, eta))

    def edge(self, axis: int, end: int) -> "Grid":
        if axis == 0:
            return Grid(self, Samples.at(self.across, end), self.whole.along)
        return Grid(self, self.whole.across, Samples.at(self.along, end))

    def at_points(self, vector: Floats, xi: Floats, eta: Floats) -> Floats:
        """(`ORDERS`, points) of one deflection."""
        table = vector[: self.products].reshape(self.shape)
        across, along = Samples(self.across, xi).values, Samples(self.along, eta).values
        values = np.array([np.sum(across[p] @ table * along[q], axis=1) for p, q in ORDERS])
        if self.corners:
            functions = np.concatenate([corner.values(xi, eta) for corner in self.corners])
            values += np.tensordot(vector[self.products :], functions, 1)
        return values

    def bending_matrix(self, form: Floats) -> Any:
        """`Grid.matrix` over the plate for a form in the curvatures, which are unbounded at corners."""
        border = self.whole.border(form)
        for corner in self.corners:
            u, v, weights = corner.correction()
            functions = np.concatenate([each.values(u, v, corner.ends) for each in self.corners])
            across = Samples(self.across, np.abs(corner.ends[0] - u)).values
            along = Samples(self.along, np.abs(corner.ends[1] - v)).values
            for column, loads in zip(border.T, form @ functions * weights, strict=True):
                products = sum(across[p].T * loads[k] @ along[q] for k, (p, q) in enumerate(ORDERS) if k > 2)
                column += np.concatenate([np.ravel(products), np.tensordot(functions, loads, 2)])
        border[self.products :] *= 1 + _INDEPENDENCE * np.eye(border.shape[1])
        return self.bordered(self.whole.product_entries(form), border)

    def bordered(self, entries: Floats, border: Floats) -> Any:
        values = np.concatenate([entries.ravel(), border.ravel(), border[: self.products].ravel()])
        order, columns, starts = self._layout
        return sparse.csc_array((values[order], columns, starts), shape=(self.size, self.size))

    @cached_property
    def _layout(self) -> tuple[Indices, Indices, Indices]:
        """Where the entries go. It is the same for every matrix, so they are sorted only once."""
        pairs = zip(np.nonzero(self.across.coupled), np.nonzero(self.along.coupled), strict=True)
        rows, columns = ((first[:, None] * self.shape[1] + second).ravel() for first, second in pairs)
        long, short = (each.ravel() for each in np.mgrid[: self.size, self.products : self.size])
        beside = long < self.products
        places = np.concatenate([rows, long, short[beside]]), np.concatenate([columns, short, long[beside]])
        numbered = sparse.csc_array((np.arange(len(places[0])), places), shape=(self.size, self.size))
        return numbered.data, numbered.indices, numbered.indptr


class Grid:
    """A space at every pair of a sample across and a sample along: an area, an edge or a point."""

    def __init__(self, space: Space, across: Samples, along: Samples) -> None:
        self.space, self.across, self.along = space, across, along

    @cached_property
    def _reached(self) -> list[Indices]:
        """The samples, across and along, that any corner function reaches. On a long plate they are few."""
        return [
            np.flatnonzero(
                sum(corner.fades[axis](samples.points) for corner in self.space.corners) + _on_edge(samples)
            )
            for axis, samples in enumerate((self.across, self.along))
        ]

    @cached_property
    def _corner_values(self) -> Floats:
        rows, columns = self._reached
        xi, eta = self.across.points[rows, None], self.along.points[None, columns]
        return np.concatenate([corner.values(xi, eta) for corner in self.space.corners])

    def matrix(self, form: Floats) -> Any:
        """The integral of dᵀ·form·d, where d holds the derivatives in `ORDERS`."""
        return self.space.bordered(self.product_entries(form), self.border(form))

    def product_entries(self, form: Floats) -> Floats:
        """A sum of Kronecker products, as one matrix product over the entries that can be non-zero."""
        terms = [(form[i, j], ORDERS[i], ORDERS[j]) for i, j in zip(*np.nonzero(form), strict=True)]
        across = [size * self.across.gram(p, r)[self.across.basis.coupled] for size, (p, _), (r, _) in terms]
        along = [self.along.gram(q, s)[self.along.basis.coupled] for _, (_, q), (_, s) in terms]
        return np.array(across).T @ np.array(along)

    def border(self, form: Floats) -> Floats:
        """The columns of the corner functions."""
        border = np.zeros((self.space.size, self.space.size - self.space.products))
        if not self.space.corners:
            return border
        rows, columns = self._reached
        used = np.flatnonzero(form.any(axis=0))
        functions = self._corner_values[:, used]
        weights = np.outer(self.across.weights[rows], self.along.weights[columns])
        for column, function in zip(border.T, functions, strict=True):
            loads = np.tensordot(form[np.ix_(used, used)], function, 1) * weights
            products = sum(
                self.across.values[p][rows].T @ load @ self.along.values[q][columns]
                for load, (p, q) in zip(loads, np.array(ORDERS)[used], strict=True)
            )
            column += np.concatenate([np.ravel(products), np.tensordot(functions, loads, 3)])
        return border

    def vector(self) -> Floats:
        """The integral of each function."""
        across, along = self.across, self.along
        products = np.outer(across.weights @ across.values[0], along.weights @ along.values[0]).ravel()
        if not self.space.corners:
            return products
        rows, columns = self._reached
        corners = self._corner_values[:, 0] @ along.weights[columns] @ across.weights[rows]
        return np.concatenate([products, corners])

    def derivative(self, vector: Floats, order: int = 0) -> Floats:
        """(across, along) of one deflection, by its place in `ORDERS`."""
        p, q = ORDERS[order]
        table = vector[: self.space.products].reshape(self.space.shape)
        values = self.across.values[p] @ table @ self.along.values[q].T
        if self.space.corners:
            amounts = vector[self.space.products :]
            values[np.ix_(*self._reached)] += np.tensordot(amounts, self._corner_values[:, order], 1)
        return values


def _on_edge(samples: Samples) -> Any:
    """A fade is zero at the far edge, but its curvature may not be."""
    return (samples.points == 0) | (samples.points == 1)

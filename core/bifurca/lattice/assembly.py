"""From elements to sparse matrices, with the unknowns numbered once so that factors stay sparse."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from bifurca.arrays import Flags, Floats, Indices


class Assembly:
    def __init__(self, ends: Indices, free: Flags) -> None:
        """`free` has a row for each node, and a column for each of its freedoms."""
        self._shape = free.shape
        order = _elimination_order(ends[np.all(free[ends].any(axis=2), axis=1)], len(free))
        self._places = np.arange(free.size).reshape(free.shape)[order][free[order]]
        self.size = size = len(self._places)
        numbers = np.full(free.size, size)  # Held freedoms all go to one spare place.
        numbers[self._places] = np.arange(size)
        self._unknowns = unknowns = numbers.reshape(free.shape)[ends].reshape(len(ends), -1)
        columns, rows = unknowns[:, None, :].astype(np.int64), unknowns[:, :, None]
        keys = np.where((rows < size) & (columns < size), columns * size + rows, size**2).ravel()
        entries, self._slots = np.unique(keys, return_inverse=True)
        entries = entries[entries < size**2]
        self._rows = (entries % max(size, 1)).astype(np.int32)
        self._starts = np.searchsorted(entries, size * np.arange(size + 1)).astype(np.int32)

    def spread(self, state: Floats) -> Floats:
        """A state as a row for each node."""
        movement = np.zeros(self._shape[0] * self._shape[1])
        movement[self._places] = state
        return movement.reshape(self._shape)

    def gathered(self, by_node: Floats) -> Floats:
        return by_node.ravel()[self._places]

    def vector(self, by_element: Floats) -> Floats:
        return np.asarray(np.bincount(self._unknowns.ravel(), by_element.ravel(), self.size + 1)[:-1], float)

    def matrix(self, by_element: Floats) -> Any:
        values = np.bincount(self._slots, by_element.ravel())[: len(self._rows)]
        matrix = sparse.csc_array((values, self._rows, self._starts), shape=(self.size, self.size))
        matrix.has_canonical_format = True
        return matrix


def _elimination_order(ends: Indices, count: int) -> Indices:
    """Minimum degree on the graph of the nodes. SciPy offers it only as part of a factorisation."""
    links = sparse.coo_array((np.ones(len(ends)), tuple(ends.T)), shape=(count, count))
    links = links + links.T
    dominant = sparse.csc_array(sparse.diags_array(links.sum(axis=0) + 1.0) - links)
    factors = splu(dominant, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return np.argsort(factors.perm_c)

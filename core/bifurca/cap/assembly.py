"""Which unknowns are free, and how element matrices add up to a sparse one."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy import sparse

from bifurca.arrays import Floats, Indices
from bifurca.cap.frusta import AROUND, INNER, PER_NODE, RADIAL, ROTATION, VERTICAL, Meridian
from bifurca.numerics.factors import SparseFactors

HELD = -1
_FREE_AT_CROWN = {0: [VERTICAL], 1: [RADIAL, ROTATION]}


def numbered(meridian: Meridian, harmonics: Sequence[int], *, torsion: bool = False) -> Indices:
    """The number of each unknown, by (element, harmonic, unknown of the element).

    They run from the crown outwards, an element's inner ones before its node's: that order needs no fill.
    """
    free = np.ones((meridian.elements + 1, len(harmonics), INNER + PER_NODE), bool)
    inner, nodal = free[..., :INNER], free[..., INNER:]
    inner[-1], nodal[0], nodal[-1] = False, False, False
    nodal[-1, :, ROTATION] = meridian.cap.edge == "pinned"
    for index, harmonic in enumerate(harmonics):
        nodal[0, index, _FREE_AT_CROWN.get(harmonic, [])] = True
        if harmonic == 0 and not torsion:
            nodal[:, index, AROUND], inner[:, index, 4:8] = False, False
    rows = np.hstack([part.reshape(len(free), -1) for part in (inner, nodal)])
    numbers = np.where(rows, np.cumsum(rows).reshape(rows.shape) - 1, HELD)
    inners, nodes = (
        part.reshape(len(free), len(harmonics), -1) for part in np.hsplit(numbers, [inner[0].size])
    )
    return np.concatenate([nodes[:-1], nodes[1:], inners[:-1]], axis=-1)


class Assembly:
    """Adds up blocks whose rows belong to the unknowns `numbers[block]`."""

    def __init__(self, numbers: Indices) -> None:
        self.numbers, self.size = numbers.astype(np.int64), int(numbers.max()) + 1

    def matrix(self, blocks: Floats) -> Any:
        kept, slots, rows, starts = self._pattern
        return sparse.csc_array(
            (np.bincount(slots, blocks.ravel()[kept]), rows, starts), (self.size, self.size)
        )

    @cached_property
    def _pattern(self) -> tuple[Indices, Indices, Indices, Indices]:
        return _pattern_of(self.numbers.tobytes(), self.numbers.shape[1], self.size)

    def vector(self, blocks: Floats) -> Floats:
        return np.bincount(self.numbers.ravel() + 1, blocks.ravel(), self.size + 1)[1:].astype(float)

    def blocks(self, vector: Floats) -> Floats:
        return np.append(vector, 0.0)[self.numbers]


@lru_cache(4)  # All harmonics above 1 are numbered alike, so the same few patterns come up again and again.
def _pattern_of(numbering: bytes, width: int, size: int) -> tuple[Indices, Indices, Indices, Indices]:
    """Which entries of the blocks count, where each goes, and the matrix's rows and column starts."""
    numbers = np.frombuffer(numbering, np.int64).reshape(-1, width)
    rows, columns = np.broadcast_arrays(numbers[:, :, None], numbers[:, None, :])
    kept = np.flatnonzero((rows != HELD) & (columns != HELD))
    entries, slots = np.unique((columns * size + rows).ravel()[kept], return_inverse=True)
    starts = np.searchsorted(entries, size * np.arange(size + 1))
    return kept, slots, (entries % size).astype(np.int32), starts.astype(np.int32)


def factored(matrix: Any) -> SparseFactors:
    return SparseFactors(matrix, "NATURAL")


def integral(left: Floats, right: Floats) -> Floats:
    """Σ leftᵀ·right over the Gauss points and the components, which are the two axes before the last."""
    flat = (*left.shape[:-3], -1, left.shape[-1])
    return left.reshape(flat).swapaxes(-1, -2) @ right.reshape(flat)

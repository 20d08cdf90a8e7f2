"""The transfer matrix method in Riccati form.

A strip's stiffness [[K₁₁, K₁₂], [K₂₁, K₂₂]] relates the states, displacement d and force F, on its two
nodal lines. Multiplying such transfer matrices loses every digit within a few dozen strips, because they
hold both growing and decaying solutions. Carrying the relation F = R·d from line to line doesn't:

    R′ = K₂₂ − K₂₁·(R + K₁₁)⁻¹·K₁₂

The matrices R + K₁₁ are the pivots of a block L·D·Lᵀ, so their negative eigenvalues are those of the whole.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from bifurca.arrays import Floats, Indices
from bifurca.numerics.eigen import MatrixPencil
from bifurca.numerics.factors import SingularMatrix
from bifurca.progress import UNWATCHED, Progress


class RiccatiFactors:
    """Of a matrix whose unknowns are numbered line by line; `starts` has the first of each, then the size."""

    def __init__(self, matrix: Any, starts: Indices, progress: Progress = UNWATCHED) -> None:
        self._lines = [slice(start, end) for start, end in pairwise(starts) if end > start]
        self._flexibilities: list[Floats] = []
        self._transfers: list[Floats] = []  # From the displacements of the next line back to this one's.
        self.negative_pivots = 0
        rows = sparse.csr_array(matrix)
        relief: Floats | float = 0.0
        for line, following in zip(
            self._lines, [*self._lines[1:], slice(starts[-1], starts[-1])], strict=True
        ):
            progress.check()
            own, coupling = np.hsplit(
                _block(rows, line, slice(line.start, following.stop)), [line.stop - line.start]
            )
            flexibility = self._inverted(own + relief)
            transfer = -flexibility @ coupling
            relief = coupling.T @ transfer
            relief = (relief + relief.T) / 2
            self._flexibilities.append(flexibility)
            self._transfers.append(transfer)

    def _inverted(self, pivot: Floats) -> Floats:
        # Deflections and rotations differ in size by any power of the unit of length.
        scale = 1 / np.sqrt(np.maximum(np.abs(pivot.diagonal()), 1e-300))
        scales = np.outer(scale, scale)
        scaled = pivot * scales
        try:
            np.linalg.cholesky(scaled)
        except np.linalg.LinAlgError:
            self.negative_pivots += int(np.count_nonzero(np.linalg.eigvalsh(scaled) < 0))
        try:
            return np.linalg.inv(scaled) * scales
        except np.linalg.LinAlgError:
            raise SingularMatrix("The stiffness matrix is singular.") from None

    def solve(self, right_side: Floats, /) -> Floats:
        forces, carried = [], np.zeros_like(right_side[self._lines[0]])
        for line, transfer in zip(self._lines, self._transfers, strict=True):
            forces.append(right_side[line] + carried)
            carried = transfer.T @ forces[-1]
        solution = np.empty_like(right_side)
        for index in reversed(range(len(self._lines))):
            carried = self._flexibilities[index] @ forces[index] + self._transfers[index] @ carried
            solution[self._lines[index]] = carried
        return solution


def _block(matrix: Any, rows: slice, columns: slice) -> Floats:
    """Dense, from rows that have nothing beyond these columns. SciPy's own slicing is ten times slower."""
    starts = matrix.indptr[rows.start : rows.stop + 1]
    entries = slice(starts[0], starts[-1])
    # What lies to the left belongs to the line before; it lands in a spare last column.
    places = np.maximum(matrix.indices[entries] - columns.start, -1)
    block = np.zeros((len(starts) - 1, columns.stop - columns.start + 1))
    block[np.repeat(np.arange(len(block)), np.diff(starts)), places] = matrix.data[entries]
    return block[:, :-1]


@dataclass(frozen=True)
class TransferPencil(MatrixPencil):
    starts: Indices
    progress: Progress = UNWATCHED

    def factor(self, shift: float, /) -> RiccatiFactors:
        return RiccatiFactors(self.stiffness_matrix - shift * self.weight_matrix, self.starts, self.progress)

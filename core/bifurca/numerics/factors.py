"""Factorisations of symmetric matrices that also count their negative eigenvalues."""

from typing import Any, Protocol

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from bifurca.arrays import Floats
from bifurca.errors import SolveError


class SingularMatrix(SolveError):
    """A pivot was zero, so the matrix gives neither a solution nor a count."""


class Factors(Protocol):
    negative_pivots: int

    def solve(self, right_side: Floats, /) -> Floats: ...


class SparseFactors:
    """Without pivoting off the diagonal, LU is L·D·Lᵀ, and Sylvester's law gives the count from D."""

    def __init__(self, matrix: Any, ordering: str = "MMD_AT_PLUS_A") -> None:
        try:
            self._lu = splu(
                sparse.csc_array(matrix),
                permc_spec=ordering,
                diag_pivot_thresh=0,
                options={"SymmetricMode": True},
            )
        except RuntimeError:
            raise SingularMatrix("The stiffness matrix is singular.") from None
        if not np.array_equal(self._lu.perm_r, self._lu.perm_c):
            raise SingularMatrix("The stiffness matrix has a zero pivot.")
        self.pivots: Floats = self._lu.U.diagonal()[self._lu.perm_c]  # In the order of the unknowns.
        self.negative_pivots = int(np.count_nonzero(self.pivots < 0))

    def solve(self, right_side: Floats, /) -> Floats:
        return self._lu.solve(right_side)

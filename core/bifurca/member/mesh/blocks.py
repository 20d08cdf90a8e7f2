"""The matrices of one strip in one block: Kronecker products of small ones along and across."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from bifurca.arrays import Floats, Indices
from bifurca.member.mesh.across import Across, PlacedStrip
from bifurca.member.mesh.along import block_table
from bifurca.member.mesh.polynomials import gauss
from bifurca.member.mesh.strip import A, B, U, V, W

Terms = tuple[tuple[int, int], ...]  # Pairs of derivatives: 0 is the value, 1 and 2 are the two slopes.
STRESS_TERMS: Terms = ((1, 1), (2, 2), (1, 2))  # Nx, Ns and Nxs: 1 is the slope along, and 2 across.
MASS_TERMS: Terms = ((0, 0),)


@dataclass(frozen=True, eq=False)
class StripHalf:
    """The stretching of a flat strip, or its bending. They meet only at its edges."""

    stiffness: Floats  # Indexed by the derivative along of each side, then by two unknowns.
    products: Floats  # Indexed by the derivative across of each side, the quadrature point, and two unknowns.

    def matrix(
        self, length: float, degree: int, terms: Terms = (), coefficients: Floats | None = None
    ) -> Floats:
        """K, less the G that has these coefficients at the quadrature points along and across."""
        table = block_table(degree) / np.array([1, length])[:, None, None]
        pairs = np.einsum("q,aqi,bqj->abqij", gauss(degree + 1)[1] * length, table, table)
        size = self.stiffness.shape[-1]
        along, across = [pairs.sum(axis=2).reshape(4, -1)], [self.stiffness.reshape(4, -1)]
        for term, coefficient in zip(terms, () if coefficients is None else coefficients, strict=True):
            for left, right in {term, term[::-1]}:
                along.append(pairs[int(left == 1), int(right == 1)].reshape(degree + 1, -1))
                across.append(-coefficient @ self.products[left // 2, right // 2].reshape(-1, size**2))
        total = (np.vstack(along).T @ np.vstack(across)).reshape(degree + 1, degree + 1, size, size)
        return total.transpose(0, 2, 1, 3).reshape((degree + 1) * size, -1)


def halves_of(across: Across) -> list[tuple[int | None, list[tuple[StripHalf, Indices]]]]:
    """For each strip, its halves with their unknowns; equal strips share them. Springs come last."""
    made: dict[tuple, list[tuple[StripHalf, Indices]]] = {}
    found: list[tuple[int | None, list[tuple[StripHalf, Indices]]]] = []
    for index, placed in enumerate(across.strips):
        key = placed.strip, placed.gather.tobytes()
        if key not in made:
            made[key] = [_half(placed, 0, [U, V]), _half(placed, 1, [W, A, B])]
        found.append((index, [(half, placed.unknowns[used]) for half, used in made[key] if len(used)]))
    springs = across.springs()
    for first in range(0, springs.shape[0], 4):
        rows = springs[first : first + 4]
        if (used := np.unique(rows.indices)).size:
            stiffness = np.zeros((2, 2, len(used), len(used)))
            stiffness[0, 0] = (rows.T @ rows)[used][:, used].toarray()
            found.append((None, [(StripHalf(stiffness, np.empty(0)), used)]))
    return found


def _half(placed: PlacedStrip, which: int, fields: list[int]) -> tuple[StripHalf, Indices]:
    strip = placed.strip
    strains = strip.strains[which] @ placed.gather
    used = np.flatnonzero(strains.any(axis=(0, 1)))
    strains = strains[..., used]
    shapes = (strip.at_quadrature[:, fields] @ placed.gather[:, used]) * field_roots(strip.thickness)[
        fields, None, None
    ]
    products = np.einsum("afqi,bfqj->abqij", shapes * strip.quadrature[1][:, None], shapes)
    return StripHalf(strains.swapaxes(1, 2)[:, None] @ strains[None], products), used


def field_roots(thickness: float | Floats) -> Floats:
    """The root mean square of the displacement through the thickness, for one unit of each field."""
    one = np.ones_like(thickness)
    return np.array([one, one, one, thickness / np.sqrt(12), thickness / np.sqrt(12)])


def scattered(parts: Iterable[tuple[Floats, Indices]], size: int) -> Any:
    """The sparse sum of dense matrices, each given with its unknowns."""
    entries: list[tuple] = [(np.empty(0), np.empty(0, np.int32), np.empty(0, np.int32))]
    for dense, numbers in parts:
        rows, columns = np.nonzero(dense)
        entries.append(
            (dense[rows, columns], numbers.astype(np.int32)[rows], numbers.astype(np.int32)[columns])
        )
    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    return sparse.csr_array((values, (rows, columns)), (size, size))

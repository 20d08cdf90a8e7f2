"""The eigenvalues of a tangent stiffness that are nearest zero, from its factors."""

from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats
from bifurca.numerics.factors import Factors

WATCHED = 4
_BLOCKS = 4


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Of K·x = μ·W²·x, where W holds the system's weights."""

    values: Floats  # Nearest zero first.
    vectors: Floats  # W·x, orthonormal.
    negative_pivots: int

    def at(self, rank: int) -> float | None:
        """The eigenvalue of this rank among all of them, from 0 for the lowest, if it is known."""
        above = rank - self.negative_pivots
        side = self.values[self.values > 0] if above >= 0 else self.values[self.values < 0]
        index = above if above >= 0 else -above - 1
        return float(side[index]) if index < len(side) else None


def nearest_zero(
    factors: Factors, weights: Floats, count: int = WATCHED, start: Spectrum | None = None
) -> Spectrum:
    """By block Krylov iteration on the inverse. A block finds repeated eigenvalues; one vector can't."""
    size, scale = len(weights), weights[:, None]

    def inverse(block: Floats) -> Floats:
        return scale * factors.solve(scale * block)

    if size <= 2 * _BLOCKS * count:
        basis = np.eye(size)
        images = inverse(basis)
    else:
        # The random part lets in modes of a symmetry that the last ones did not have.
        block = inverse(np.random.default_rng(0).standard_normal((size, count)))
        block /= np.linalg.norm(block, axis=0)
        if start is not None:
            known = start.vectors[:, :count]
            block[:, : known.shape[1]] = known + 0.1 * block[:, : known.shape[1]]
        basis, images = np.empty((size, 0)), np.empty((size, 0))
        for _ in range(_BLOCKS):
            for _ in range(2):
                block = np.linalg.qr(block - basis @ (basis.T @ block))[0]
            basis, block = np.hstack([basis, block]), inverse(block)
            images = np.hstack([images, block])
    projected = basis.T @ images
    inverses, mixes = np.linalg.eigh((projected + projected.T) / 2)
    order = np.argsort(-np.abs(inverses))[: 2 * count]
    order = order[inverses[order] != 0]
    return Spectrum(1 / inverses[order], basis @ mixes[:, order], factors.negative_pivots)

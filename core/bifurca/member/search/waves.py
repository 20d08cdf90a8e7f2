"""A section that deforms in a sine wave along an endless member, under stresses that don't vary along it.

What moves in the section's plane goes as sin kx, and what moves along the member as cos kx.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from bifurca.arrays import Floats
from bifurca.member.mesh.across import Across
from bifurca.member.mesh.blocks import MASS_TERMS, Terms, field_roots
from bifurca.member.mesh.strip import FIELDS

# In very long waves, bending is lost in the round-off of shear. This keeps the factorisation definite.
_LIFT = 2e-14
PROVED = 1e-4  # No mode lies lower than the one found by more than this share.
_ROUNDS = 25
_BLOCK = 4


class Waves:
    """`held` is a matrix of stiff springs to add to the section."""

    def __init__(self, across: Across, held: Any = None) -> None:
        self.across, self.size = across, across.size
        still, sloped = across.strains
        self.strains = still, (sloped * np.where(across.warping, -1.0, 1.0)).tocsr()
        self.discrete = across.springs("discrete")
        self._held = held
        touching = abs(still) + abs(sloped)
        pattern = touching.T @ touching + abs(self.discrete.T @ self.discrete)
        pattern = (pattern if held is None else pattern + abs(held)).tocsr()
        self._order = reverse_cuthill_mckee(pattern, symmetric_mode=True)
        self._rank = np.argsort(self._order)
        entries = pattern.tocoo()
        self._width = int(abs(self._rank[entries.row] - self._rank[entries.col]).max())

    def banded(self, matrix: Any) -> Floats:
        """Its lower band, in the order that keeps that narrow."""
        entries = matrix.tocoo()
        rows, columns = self._rank[entries.row], self._rank[entries.col]
        kept = (rows >= columns) & (rows - columns <= self._width)
        band = np.zeros((self._width + 1, self.size), order="F")
        band[(rows - columns)[kept], columns[kept]] = entries.data[kept]
        return band

    @cached_property
    def _stiffness_bands(self) -> list[Floats]:
        still, sloped = self.strains
        coupled, first = still.T @ sloped, still.T @ still
        first = first if self._held is None else first + self._held
        bands = [self.banded(each) for each in (first, coupled + coupled.T, sloped.T @ sloped)]
        return [*bands, self.banded(self.discrete.T @ self.discrete)]

    def stiffness_band(self, number: float) -> Floats:
        still, coupled, sloped, discrete = self._stiffness_bands
        band = still + number * (coupled + number * sloped)
        if self.discrete.shape[0]:
            band += 2 * number / np.pi * discrete
        band[0] *= 1 + _LIFT
        return band

    def strain(self, number: float, vectors: Floats) -> Floats:
        """Its square is the stiffness, with none of the cancellation that the matrix suffers."""
        strains = self.strains[0] @ vectors + number * (self.strains[1] @ vectors)
        if self.discrete.shape[0]:
            return np.vstack([strains, np.sqrt(2 * number / np.pi) * (self.discrete @ vectors)])
        return strains

    def solve(self, factor: Floats, forces: Floats) -> Floats:
        return lapack.dpbtrs(factor, forces[self._order], lower=True)[0][self._rank]


def band_factor(band: Floats) -> Floats | None:
    """None unless it is positive definite."""
    factor, failed = (lapack.zpbtrf if np.iscomplexobj(band) else lapack.dpbtrf)(
        band, lower=True, overwrite_ab=True
    )
    return None if failed else factor


def weight_matrices(across: Across, terms: Terms, coefficients: Floats) -> tuple[Any, Any, Any]:
    """The matrices of d·d, d·d′ and d′·d′ in G, for each term's coefficients at the quadrature points."""
    samples = across.quadrature
    scale = field_roots(samples.thicknesses).ravel() ** 2 * np.tile(coefficients * across.widths, FIELDS)

    def product(left: Any, right: Any, term: int) -> Any:
        return (left.T @ (sparse.diags_array(scale[term]) @ right)).tocsr()

    values, slopes = samples.values, samples.slopes
    if terms == MASS_TERMS:
        nothing = sparse.csr_array((across.size, across.size))
        return product(values, values, 0), nothing, nothing
    return product(slopes, slopes, 1), product(slopes, values, 2), product(values, values, 0)


@dataclass(frozen=True, eq=False)
class WaveModes:
    value: float  # The lowest; infinite if there is none.
    vectors: Floats  # Its mode, then the next few roughly.


class LoadedWaves:
    def __init__(self, waves: Waves, terms: Terms, coefficients: Floats) -> None:
        self.waves = waves
        self._still, skew, self._sloped = weight_matrices(waves.across, terms, coefficients)
        self._bands = waves.banded(self._still), waves.banded(self._sloped)
        # Shear slants the waves, which takes complex numbers.
        self._shear = waves.banded(skew - skew.T) if skew.count_nonzero() else None

    def weight(self, number: float, vectors: Floats) -> Floats:
        return self._still @ vectors + number**2 * (self._sloped @ vectors)

    def _weight_band(self, number: float) -> Floats:
        band = self._bands[0] + number**2 * self._bands[1]
        return band if self._shear is None else band + 1j * number * self._shear

    def factor(self, number: float, value: float) -> Floats | None:
        return band_factor(self.waves.stiffness_band(number) - value * self._weight_band(number))

    def is_stable(self, number: float, value: float) -> bool:
        return self.factor(number, value) is not None

    def ritz(self, number: float, basis: Floats) -> tuple[Floats, Floats]:
        """1/λ in descending order, and the modes, within this basis."""
        strains = self.waves.strain(number, basis)
        scale = 1 / np.maximum(np.linalg.norm(strains, axis=0), np.finfo(float).tiny ** 0.5)
        _, sizes, turns = np.linalg.svd(np.linalg.qr(strains * scale, mode="r"))
        kept = sizes > 1e-9
        basis = (basis * scale) @ (turns[: len(sizes)][kept].T / sizes[kept])
        inverses, mixes = np.linalg.eigh(basis.T @ self.weight(number, basis))
        return inverses[::-1], basis @ mixes[:, ::-1]

    def lowest(
        self, number: float, ceiling: float, near: WaveModes | None = None, block: int = _BLOCK
    ) -> WaveModes:
        """The first mode, without shear. A factorisation just under it proves that it is the first."""
        stiffness, weight = self.waves.stiffness_band(number), self._weight_band(number)
        random = np.random.default_rng(0)
        vectors = random.standard_normal((self.waves.size, block)) if near is None else near.vectors
        shift, value, trial = 0.0, np.inf, 0.0 if near is None else 0.85 * min(near.value, ceiling)
        for _ in range(_ROUNDS):
            factor = None
            for share in (1, 0.5, 0.1, 0):
                if (
                    factor := band_factor(stiffness - (tried := shift + share * (trial - shift)) * weight)
                ) is not None:
                    break
            if factor is None:
                break
            first = self.waves.solve(factor, self.weight(number, vectors))
            second = self.waves.solve(factor, self.weight(number, first))
            inverses, vectors = self.ritz(number, np.hstack([first, second]))
            before, value = value, 1 / inverses[0] if len(inverses) and inverses[0] > 0 else np.inf
            shift, bound = tried, min(value * (1 - PROVED), ceiling)
            lost_in_round_off = value < ceiling and abs(before / value - 1) < 1e-8
            if lost_in_round_off or band_factor(stiffness - bound * weight) is not None:
                return WaveModes(value if value < ceiling else np.inf, vectors[:, :block])
            vectors = np.hstack([vectors[:, :block], random.standard_normal((self.waves.size, 1))])
            trial = (
                shift + 0.9 * (bound - shift) if share > 0.1 else shift + 0.02 * (min(trial, bound) - shift)
            )
        return WaveModes(np.nan, vectors[:, :block])

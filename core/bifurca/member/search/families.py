"""A few shapes of the section for each kind of mode, from waves in an endless member."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from bifurca.arrays import Floats
from bifurca.member.mesh.across import Across
from bifurca.member.mesh.blocks import STRESS_TERMS
from bifurca.member.search.shares import KINDS, Classifier
from bifurca.member.search.waves import LoadedWaves, WaveModes, Waves, band_factor
from bifurca.numerics.factors import SparseFactors

_LOCAL_SHAPES, _DISTORTIONAL_SHAPES = 10, 4
_INSPECTED = 12  # Modes at each wavelength, among which distortional ones are looked for.
_MOST_FOLD_MOTIONS = 120
_NEW = 1e-5  # A shape adds nothing unless it differs from the rest by this much.


@dataclass(frozen=True, eq=False)
class Family:
    """Motions in the section's plane and along the member are apart, so that each can be held alone."""

    in_plane: Floats
    warping: Floats
    half_wave: float


class Families:
    """`compression` is a force Nx at each quadrature point that stands for the worst along the member."""

    def __init__(self, across: Across, compression: Floats, ceiling: float) -> None:
        self.across, self.ceiling = across, ceiling
        self.classifier = Classifier(across)
        self._forces = np.array([compression, 0 * compression, 0 * compression])
        self._loaded = LoadedWaves(Waves(across), STRESS_TERMS, self._forces)

    def local(self, widest: float, longest: float) -> Iterator[Family]:
        """The wavelength is found with the folds held. They are then let go, if the modes stay local."""
        if not self.classifier.fold_motions.shape[0]:
            return
        loaded = LoadedWaves(Waves(self.across, self.classifier.fold_springs), STRESS_TERMS, self._forces)
        found: list[WaveModes] = []
        lengths = np.geomspace(min(widest / 4, longest / 2), min(4 * widest, longest), 9)
        for length in lengths:
            found.append(loaded.lowest(np.pi / length, self.ceiling, found[-1] if found else None))
        values = np.nan_to_num([each.value for each in found], nan=np.inf, posinf=np.inf)
        if not np.isfinite(values.min()):
            return
        length = lengths[values.argmin()]
        for waves in (self._loaded, loaded):
            modes = _first_modes(waves, np.pi / length, values.min())
            mine = self.classifier.squares(modes).argmax(axis=0) == KINDS.index("local")
            if mine[: 1 if waves is self._loaded else None].any():
                yield self._split(modes[:, mine], length)

    def distortional(self, size: float, longest: float) -> Family | None:
        pushes = self.classifier.fold_motions.T.toarray()
        pushes = pushes[:, pushes.any(axis=0)]
        if pushes.shape[1] <= self.classifier.rigid.shape[1]:
            return None
        if pushes.shape[1] > _MOST_FOLD_MOTIONS:
            pushes = pushes @ np.random.default_rng(0).standard_normal((pushes.shape[1], _MOST_FOLD_MOTIONS))
        counts = np.geomspace(max(longest / size / 40, 1), max(4 * longest / size, 2), 10).round()
        found = {count: self._distortion(pushes, np.pi * count / longest) for count in np.unique(counts)}
        best = min(found, key=lambda count: found[count][0])
        # The shapes suit only their own wavelength, so the gaps beside the best one are tried too.
        below, above = counts[counts < best].max(initial=1), counts[counts > best].min(initial=2 * best)
        for count in {*np.sqrt([below * best, above * best]).round()} - {*found}:
            found[count] = self._distortion(pushes, np.pi * count / longest)
        best = min(found, key=lambda count: found[count][0])
        value, shapes = found[best]
        return self._split(shapes, longest / best) if value < self.ceiling else None

    def _distortion(self, pushes: Floats, number: float) -> tuple[float, Floats]:
        """The lowest distortional factor at this wave number, and the first few such shapes."""
        waves = self._loaded.waves
        if (factor := band_factor(waves.stiffness_band(number))) is None:
            return np.inf, pushes[:, :0]
        pushed = waves.solve(factor, pushes)
        inverses, modes = self._loaded.ritz(
            number, np.hstack([pushed, waves.solve(factor, self._loaded.weight(number, pushed))])
        )
        modes = modes[:, inverses > 1 / self.ceiling][:, : _INSPECTED + pushes.shape[1] // 2]
        mine = np.flatnonzero(self.classifier.squares(modes).argmax(axis=0) == KINDS.index("distortional"))
        return (1 / inverses[mine[0]] if len(mine) else np.inf), modes[:, mine[:_DISTORTIONAL_SHAPES]]

    def rigid(self, longest: float) -> Family | None:
        return self._split(self.classifier.rigid, longest) if self.classifier.rigid.size else None

    def _split(self, shapes: Floats, half_wave: float) -> Family:
        """Their motions in the plane, with the warping that follows those in longer and shorter waves."""
        warps = self.across.warping
        in_plane = _independent(shapes * ~warps[:, None], self.classifier.measure)
        still, coupled, sloped = self.across.stiffness
        pulls, warping = ((coupled.T - coupled) @ in_plane)[warps], []
        for number in np.pi / half_wave * np.array([1, 3]):
            warping.append(np.zeros_like(in_plane))
            warping[-1][warps] = SparseFactors((still + number**2 * sloped)[warps][:, warps]).solve(pulls)
        strains = self.across.strains
        measure = sparse.vstack([strains[0], np.pi / half_wave * strains[1]], "csr")
        return Family(in_plane, _independent(np.hstack(warping), measure), half_wave)


def _first_modes(loaded: LoadedWaves, number: float, roughly: float) -> Floats:
    vectors = np.random.default_rng(0).standard_normal((loaded.waves.size, _LOCAL_SHAPES + 4))
    factors = (loaded.factor(number, share * roughly) for share in (0.8, 0.4, 0))
    if (factor := next((each for each in factors if each is not None), None)) is None:
        return vectors[:, :0]
    for _ in range(6):
        vectors = np.linalg.qr(loaded.waves.solve(factor, loaded.weight(number, vectors)))[0]
    inverses, modes = loaded.ritz(number, vectors)
    return modes[:, inverses > 0][:, :_LOCAL_SHAPES]


def _independent(shapes: Floats, measure: sparse.csr_array) -> Floats:
    images = measure @ shapes
    scale = 1 / np.maximum(np.linalg.norm(images, axis=0), np.finfo(float).tiny ** 0.5)
    _, sizes, turns = np.linalg.svd(np.linalg.qr(images * scale, mode="r"))
    return shapes * scale @ (turns[sizes > _NEW].T / sizes[sizes > _NEW])

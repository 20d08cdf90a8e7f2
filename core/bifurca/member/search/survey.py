"""How short the waves of a mode can be, from place to place. The mesh is designed from this.

A pivot count speaks only for the mesh that it is made on, and one too coarse for the local waves hides them.
So the stresses of each cross-section are tried on an endless member, at every wavelength.
"""

from functools import cache

import numpy as np

from bifurca.arrays import Floats
from bifurca.member.mesh.assembly import Assembly
from bifurca.member.mesh.blocks import MASS_TERMS
from bifurca.member.mesh.weights import Weights, grouped
from bifurca.member.search.waves import LoadedWaves, Waves

# Waves count that would buckle under this many times the load: the modes contain some of them.
MARGIN = 1.2
_STEP = 1.17  # Between the wavelengths that are tried.
_ALIKE = 0.08  # Sections whose stresses differ by less than this share are tried once.
_SLIGHT_SHEAR = 0.03


class Survey:
    def __init__(self, assembly: Assembly, weights: Weights) -> None:
        self.progress, self.across, self.terms = assembly.progress, assembly.across, weights.terms
        along, self._length = assembly.along, assembly.model.structure.length
        first, last = along.first_point[:-1], along.first_point[1:] - 1
        picks = np.unique([first + (along.degrees > 3), (first + last) // 2, last - (along.degrees > 3)])
        self.places: Floats = along.points[picks]
        self.sections: Floats = weights.walls[:, picks].swapaxes(0, 1).copy()
        self.waves = Waves(self.across)
        self._leaders = grouped(list(self.sections), _ALIKE)
        material, thicknesses = assembly.model.material, self.across.quadrature.thicknesses
        self._rigidity = material.E * thicknesses**3 / (12 * (1 - material.nu**2))
        self._loaded = cache(self._load)

    def _load(self, index: int, sign: float, only_along: bool) -> LoadedWaves:
        section = sign * self.sections[index]
        if only_along:
            section[1:] = 0
        elif len(section) > 1 and abs(section[2]).max() < _SLIGHT_SHEAR * abs(section).max():
            section[2] = 0
        return LoadedWaves(self.waves, self.terms, section)

    def _numbers(self, index: int, value: float, longest: float) -> Floats:
        """Descending from the shortest wave that an endless plate could have."""
        section = value * self.sections[index] / self._rigidity
        if self.terms == MASS_TERMS:
            top = section.max() ** 0.25
        else:
            top = np.sqrt((np.maximum(section[:2], 0).max(axis=0) + abs(section[2])).max())
        top = min(1.3 * top, np.pi / self.across.quadrature.thicknesses.min())
        count = np.log(max(top * longest / np.pi, 0.5)) / np.log(_STEP)
        return np.pi / longest * _STEP ** np.arange(np.floor(count), -1, -1)

    def wave_numbers(self, value: float, longest: float) -> Floats:
        """At each place, the largest wave number with an eigenvalue under `value`; or 0."""
        found = np.zeros(len(self.places))
        for index in np.unique(self._leaders):
            self.progress.check()
            numbers = self._numbers(index, MARGIN * value, longest)
            loaded = self._loaded(index, np.sign(value), False) if len(numbers) else None
            unstable = (
                each for each in numbers if loaded and not loaded.is_stable(each, MARGIN * abs(value))
            )
            found[index] = next(unstable, 0.0) * np.sqrt(_STEP)
        return found[self._leaders]

    def across_numbers(self, value: float) -> Floats:
        """For each flat, the largest wave number across it that a plate could have under `value`."""
        sections = value * self.sections / self._rigidity
        if self.terms == MASS_TERMS:
            squares = np.sqrt(sections[:, 0])
        else:
            # The largest q² on (k² + q²)² = Nx·k² + Ns·q², and on (k² + q²)² = 2·Nxs·k·q.
            along, sideways = np.maximum(sections[:, :2], 0).swapaxes(0, 1)
            along = np.maximum(along, 2 * sideways)
            squares = along**2 / np.maximum(4 * (along - sideways), np.finfo(float).tiny) + 0.65 * abs(
                sections[:, 2]
            )
        shares = (
            self.across.parents[self.across.quadrature.strips][:, None] == np.unique(self.across.parents)
        ) * self.across.widths[:, None]
        return np.sqrt((squares @ shares / shares.sum(axis=0)).max(axis=0))

    def value_with(self, count: int) -> float:
        """A generous ω² under which the walls have this many modes, by Weyl's law for plates."""
        density = (
            self.across.widths @ np.sqrt(self.sections[0, 0] / self._rigidity) * self._length / (4 * np.pi)
        )
        return float((count + 3 * np.sqrt(count) + len(self.across.strips)) / density) ** 2

    def lowest(self, ceiling: float, longest: float) -> float:
        """Roughly the lowest factor at which Nx alone buckles some section; `ceiling` has the load's sign."""
        sign, value = np.sign(ceiling), abs(ceiling)
        leaders = np.unique(self._leaders)
        strongest = leaders[np.argsort(-(sign * self.sections[leaders, 0]).max(axis=1))[:3]]
        for index in strongest:
            self.progress.check()
            loaded = self._loaded(index, sign, True)
            for number in self._numbers(index, sign * value, longest)[::-1]:
                for step in (1.5, 1.1, 1.02):
                    while value > 1e-12 * abs(ceiling) and not loaded.is_stable(number, value / step):
                        value /= step
        return value

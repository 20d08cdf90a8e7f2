"""A cap for the path engine: the axisymmetric state alone, or coupled with n waves and their multiples."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.cap.assembly import HELD, factored
from bifurca.cap.description import CapModel
from bifurca.cap.frusta import PER_NODE, ROTATION, VERTICAL, Meridian
from bifurca.cap.series import FourierSeries, midpoints, times
from bifurca.cap.wall import Wall
from bifurca.numerics.factors import Factors
from bifurca.stability.system import System

# Radians. The theory takes ψ for sin ψ, which is 4 % out here.
LARGEST_ROTATION = 0.5
# Of the thickness: a deflection that changes the stiffness utterly.
_LARGE_DEFLECTION = 2.0


@dataclass(frozen=True, eq=False)
class Deformation:
    """A state or a mode, free of any numbering."""

    harmonics: tuple[int, ...]
    coefficients: Floats  # By (element, harmonic, unknown of the element).
    turned: bool = False  # By a quarter of a wave: sines take the place of cosines.

    def of(self, harmonics: tuple[int, ...]) -> Floats:
        """The coefficients of these harmonics, zero for those that it lacks."""
        return np.einsum("ejd,jk->ekd", self.coefficients, np.equal.outer(self.harmonics, harmonics))

    @property
    def waves(self) -> int:
        """The harmonic that moves most, leaving out the axisymmetric one unless it is alone."""
        sizes = np.abs(self.coefficients[..., VERTICAL]).max(axis=0)
        return self.harmonics[int(np.where(self.harmonics, sizes, -1).argmax())]

    def times(self, factor: float) -> "Deformation":
        return replace(self, coefficients=factor * self.coefficients)

    def twin(self) -> "Deformation":
        """The other mode of a double root."""
        return replace(self, turned=True)


class Shell(System):
    # A path ends where the last multiple's deflection passes this share of the waves' own.
    series_limit = np.inf

    def __init__(
        self,
        model: CapModel,
        meridian: Meridian,
        waves: int = 0,
        multiples: int = 0,
        imperfection: Deformation | None = None,
    ) -> None:
        self.model, self.meridian, self.imperfection = model, meridian, imperfection
        self.wall, self.waves, self.pressure = Wall(model), waves, model.pressure
        self.harmonics = tuple(waves * k for k in range(multiples + 1 if waves else 1))
        # The energy is quartic, so this many points in half a wave integrate it exactly.
        angles = midpoints(2 * len(self.harmonics) - 1, np.pi / max(waves, 1))
        self.series = series = FourierSeries(self.wall, meridian, self.harmonics, angles)
        self._flaw = self._flaw_at(None)
        self._swept = np.zeros(series.numbers.shape)
        self._swept[:, 0] = -np.einsum("eq,eqd->ed", meridian.areas, series.normal[:, 0])
        self.crown = np.zeros(series.assembly.size)  # Gives the crown's deflection, positive inwards.
        self.crown[series.numbers[0, 0, VERTICAL]] = -1
        self.weights = np.full(series.assembly.size, 1 / (_LARGE_DEFLECTION * self.wall.thickness))
        rotations = series.numbers[..., [ROTATION, PER_NODE + ROTATION]]
        self.weights[rotations[rotations != HELD]] *= meridian.length / 2

    def coupled(self, waves: int, multiples: int) -> "Shell":
        return Shell(self.model, self.meridian, waves, multiples, self.imperfection)

    def deformation(self, state: Floats) -> Deformation:
        return Deformation(self.harmonics, self.series.coefficients(state))

    def state_of(self, deformation: Deformation) -> Floats:
        state = np.zeros(len(self.weights) + 1)  # What is held lands in the last entry.
        state[self.series.numbers] = deformation.of(self.harmonics)
        return state[:-1]

    def swept_volume(self, state: Floats) -> float:
        coefficients = self.series.coefficients(state)
        return float(np.sum(coefficients * (self._swept - times(self.series.volume, coefficients) / 2)))

    def moduli(self, state: Floats, angles: Floats | None = None) -> Floats:
        """The wall's tangent moduli at each Gauss point, and at these angles or else the shell's own."""
        flaw = self._flaw if angles is None else self._flaw_at(angles)
        return self.wall.moduli(self.series.gradient(self.series.coefficients(state), angles), flaw)

    def residual(self, state: Floats, load_factor: float) -> Floats:
        series, coefficients = self.series, self.series.coefficients(state)
        membrane = series.forces(self.wall.stresses(series.gradient(coefficients), self._flaw))
        internal = membrane + times(series.bending, coefficients)
        return series.assembly.vector(internal - load_factor * self._load(coefficients))

    def load(self, state: Floats) -> Floats:
        return self.series.assembly.vector(self._load(self.series.coefficients(state)))

    def tangent(self, state: Floats, load_factor: float) -> Any:
        return self.series.stiffness(self.moduli(state), load_factor * self.pressure)

    def factor(self, tangent: Any) -> Factors:
        return factored(tangent)

    def amplitude(self, mode: Floats) -> float:
        return float(self._deflections(mode).sum(axis=1).max())

    def out_of_range(self, state: Floats) -> str:
        if np.abs(self.series.gradient(self.series.coefficients(state))[..., 3:]).max() > LARGEST_ROTATION:
            return f"The path ends at a rotation of {LARGEST_ROTATION} rad, the limit of the theory."
        sizes = self._deflections(state).max(axis=(0, 2))
        if self.waves and sizes[-1] / self.series_limit > sizes[1]:
            return f"It ends where harmonics beyond n = {self.harmonics[-1]} would start to matter."
        return ""

    def _deflections(self, state: Floats) -> Floats:
        return np.abs(times(self.series.normal, self.series.coefficients(state)))

    def _flaw_at(self, angles: Floats | None) -> Floats:
        if self.imperfection is None:
            return np.zeros(2)
        return self.series.gradient(self.imperfection.of(self.harmonics), angles)[..., 3:]

    def _load(self, coefficients: Floats) -> Floats:
        return self.pressure * (self._swept - times(self.series.volume, coefficients))

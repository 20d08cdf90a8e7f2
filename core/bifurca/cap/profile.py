"""Movements and stresses along the meridian."""

from functools import cache

import numpy as np
from scipy.interpolate import CubicSpline

from bifurca.arrays import Floats
from bifurca.cap.description import CapModel
from bifurca.cap.frusta import Meridian, Sample
from bifurca.cap.shell import Deformation
from bifurca.cap.wall import GRADIENT_SINES, MOTION_SINES, Wall, round_the_cap

_NEAR_CROWN = 1e-5  # Of an element. Strains at the crown itself are limits of 0/0.
_SINES = {"motion": MOTION_SINES, "gradient": GRADIENT_SINES, "bending": GRADIENT_SINES[:3]}


class Profile:
    """A deformation's values on rings from the crown to the edge, by (ring, angle, component)."""

    def __init__(self, model: CapModel, meridian: Meridian, rings: int) -> None:
        places = np.maximum(np.linspace(0, meridian.elements, rings + 1), _NEAR_CROWN)
        self.sample, self._wall = Sample(meridian, places), Wall(model)
        self.radii = np.append(0.0, self.sample.radii[1:])
        self._strained = self.sample if meridian.is_curved else meridian.calm
        self._operators = cache(Sample.operators)

    def motion(self, deformation: Deformation, angles: Floats) -> Floats:
        return self._summed(self.sample, "motion", deformation, angles)

    def forces(
        self, deformation: Deformation, angles: Floats, imperfection: Deformation | None = None
    ) -> Floats:
        """N_s, N_θ and N_sθ."""
        gradient = self._summed(self._strained, "gradient", deformation, angles)
        flaw: Floats = np.zeros(2)
        if imperfection:
            flaw = self._summed(self._strained, "gradient", imperfection, angles)[..., 3:]
        return self._on_rings(self._wall.forces(gradient, flaw))

    def largest_stress(self, axisymmetric: Deformation) -> float:
        """Von Mises', on either face."""
        angle, wall = np.zeros(1), self._wall
        moments = self._on_rings(self._summed(self._strained, "bending", axisymmetric, angle)) @ wall.bending
        faces = self.forces(axisymmetric, angle) + np.array([[6], [-6]]) * moments / wall.thickness
        along, around = faces[..., 0] / wall.thickness, faces[..., 1] / wall.thickness
        return float(np.sqrt(along**2 - along * around + around**2).max())

    def _on_rings(self, values: Floats) -> Floats:
        if self._strained is self.sample:
            return values
        return CubicSpline(self._strained.places, values)(self.sample.places)

    def _summed(self, sample: Sample, name: str, deformation: Deformation, angles: Floats) -> Floats:
        operators = np.stack(
            [getattr(self._operators(sample, n), name) for n in deformation.harmonics], axis=1
        )
        amplitudes = (operators @ deformation.coefficients[sample.elements][..., None])[..., 0]
        waves = round_the_cap(deformation.harmonics, angles, _SINES[name], deformation.turned)
        return np.einsum("rja,tja->rta", amplitudes, waves)

"""Frustum elements: Sanders' strains of a shell of revolution, for one harmonic at a time.

The arc s runs from the crown, φ is the normal's angle from the axis, and w is positive outwards.
With n waves, u and w vary as cos nθ and v as sin nθ. A node's unknowns are radial, vertical, v and rotation.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.polynomial import Legendre, Polynomial

from bifurca.arrays import Floats, Indices
from bifurca.cap.description import Cap

RADIAL, VERTICAL, AROUND, ROTATION = range(4)
PER_NODE, INNER = 4, 10
PER_ELEMENT = 2 * PER_NODE + INNER
GAUSS_POINTS, GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(8)
_CALM_POINTS = np.polynomial.legendre.leggauss(2)[0]


@cache
def _polynomials() -> Floats:
    """Coefficients by (derivative, function, power): six quintics for u and v, then six for w."""
    x = Polynomial([0, 1])
    bubbles = [(Legendre.basis(k) - Legendre.basis(k - 2)).convert(kind=Polynomial) for k in range(2, 6)]
    stretching = [(1 - x) / 2, (1 + x) / 2, *bubbles]
    hermite = [(1 - x) ** 2 * (2 + x), (1 + x) ** 2 * (2 - x), (1 - x) ** 2 * (1 + x), (1 + x) ** 2 * (x - 1)]
    bending = [*(each / 4 for each in hermite), (1 - x**2) ** 2, 3 * x * (1 - x**2) ** 2]
    table = np.zeros((3, 12, 6))
    for order, index in np.ndindex(3, 12):
        coefficients = (stretching + bending)[index].deriv(order).coef
        table[order, index, : len(coefficients)] = coefficients
    return table


@dataclass(frozen=True, eq=False)
class Operators:
    """Each gives amplitudes at points of the meridian from an element's unknowns, along its last axis."""

    motion: Floats  # u, v, w
    gradient: Floats  # The linear strains e_s, e_θ, e_sθ, and the rotations ψ_s, ψ_θ.
    bending: Floats  # κ_s, κ_θ, 2κ_sθ


class Meridian:
    """Equal frusta from the crown to the edge."""

    def __init__(self, cap: Cap, elements: int, *, curved: bool = False) -> None:
        self.cap, self.elements, self.is_curved = cap, elements, curved
        self.turn = cap.half_angle / elements
        self.length = cap.radius * (self.turn if self.is_curved else 2 * np.sin(self.turn / 2))

    @cached_property
    def gauss(self) -> "Sample":
        return Sample(self, np.arange(self.elements)[:, None] + (1 + GAUSS_POINTS) / 2)

    @cached_property
    def calm(self) -> "Sample":
        """A cone strays from the sphere between its nodes. At these points, that leaves no false stress."""
        return Sample(self, (np.arange(self.elements)[:, None] + (1 + _CALM_POINTS) / 2).ravel())

    @cached_property
    def areas(self) -> Floats:
        """What each Gauss point stands for, all the way round."""
        return np.pi * self.gauss.radii * GAUSS_WEIGHTS * self.length


class Sample:
    """Points of a meridian, at places counted in elements from the crown. None may be the crown itself."""

    def __init__(self, meridian: Meridian, places: Floats) -> None:
        self.places = places
        self.elements: Indices = np.minimum(places.astype(int), meridian.elements - 1)
        share, sphere, turn = places - self.elements, meridian.cap.radius, meridian.turn
        ends = turn * (self.elements[..., None] + np.arange(2))
        if meridian.is_curved:
            self.angles, self._curvature, end_angles = turn * places, 1 / sphere, ends
            self.radii, drop = sphere * np.sin(self.angles), 2 * sphere * np.sin(self.angles / 2) ** 2
        else:
            self.angles, self._curvature = ends.mean(axis=-1), 0.0
            end_angles = np.stack([self.angles, self.angles], axis=-1)
            along = share * meridian.length
            self.radii = sphere * np.sin(ends[..., 0]) + along * np.cos(self.angles)
            drop = 2 * sphere * np.sin(ends[..., 0] / 2) ** 2 + along * np.sin(self.angles)
        self._folding = 1 / sphere - self._curvature
        self.heights = meridian.cap.rise - drop
        self._shapes = self._shape_functions(2 * share - 1, end_angles, meridian.length / 2)

    def _shape_functions(self, local: Floats, end_angles: Floats, half: float) -> Floats:
        """Of u, v and w, by (component, derivative, point…, unknown)."""
        basis = np.einsum("dfp,...p->d...f", _polynomials(), local[..., None] ** np.arange(6))
        basis /= (half ** np.arange(3)).reshape(-1, *[1] * (basis.ndim - 1))
        shapes = np.zeros((3, *basis.shape[:-1], PER_ELEMENT))
        u, v, w = shapes
        for end in range(2):
            cos, sin, first = np.cos(end_angles[..., end]), np.sin(end_angles[..., end]), end * PER_NODE
            line, value, slope = basis[..., end], basis[..., 6 + end], half * basis[..., 8 + end]
            for unknown, along, normal in ((RADIAL, cos, sin), (VERTICAL, -sin, cos)):
                u[..., first + unknown] = along * line
                w[..., first + unknown] = normal * value + self._curvature * along * slope
            v[..., first + AROUND], w[..., first + ROTATION] = line, -slope
        u[..., 8:12], v[..., 12:16], w[..., 16:] = basis[..., 2:6], basis[..., 2:6], basis[..., 10:]
        return shapes

    def operators(self, harmonic: int) -> Operators:
        shapes = self._shapes
        if harmonic == 1:  # The crown moves sideways as one point, so there v is minus the radial movement.
            shapes = shapes.copy()
            shapes[..., RADIAL] -= (self.elements == 0) * shapes[..., AROUND]
        (u, du, _), (v, dv, _), (w, dw, ddw) = shapes
        radii, angles, k = self.radii[..., None], self.angles[..., None], self._curvature
        spread, hoop, waves = np.cos(angles) / radii, np.sin(angles) / radii, harmonic / radii
        tilt, roll, spin = k * u - dw, waves * w + hoop * v, (dv + spread * v + waves * u) / 2
        roll_rate = waves * (dw - spread * w) + hoop * dv + spread * (k - hoop) * v
        strains = du + k * w, waves * v + spread * u + hoop * w, dv - spread * v - waves * u
        twist = roll_rate - spread * roll - waves * tilt + (hoop - k) * spin
        # The folds between cones add this to the sphere's twist. Without it, both tend to the same shell.
        twist = twist - self._folding * strains[2] / 2
        return Operators(
            np.stack([u, v, w], axis=-2),
            np.stack([*strains, tilt, roll], axis=-2),
            np.stack([k * du - ddw, waves * roll + spread * tilt, twist], axis=-2),
        )

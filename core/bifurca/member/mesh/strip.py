"""One Mindlin strip, across its width.

Its fields are u along x, v across it, w along its normal, and the tilts a and b of that normal towards x
and across. Its unknowns are the six motions of each edge, then for each field the terms that vanish there.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.member.mesh.polynomials import gauss, hierarchy

U, V, W, A, B = range(5)
FIELDS = 5
NODE = 6  # x, y, z, and the rotations about them.
SHEAR_FACTOR = 5 / 6
# Where plates meet, the drilling rotation of each is tied to the slope of their common line, by a spring of
# this many G·t² along it. Unlike a modulus spread over the strip, that doesn't fade as the mesh is refined.
JOINT = 10.0
# At a free edge the twisting moment dies away within about a thickness, which no polynomial follows.
# A cubic that reaches this many thicknesses has within 1.4 % of the energy of the true exponential.
_LAYER = 1.12


def elasticity_root(modulus: float, nu: float, shear_modulus: float) -> Floats:
    """R, such that |R·ε|² is twice the plane-stress energy of the strains (εx, εs, γ)."""
    direct = modulus / (1 - nu**2)
    return np.linalg.cholesky([[direct, nu * direct, 0], [nu * direct, direct, 0], [0, 0, shear_modulus]]).T


@dataclass(frozen=True)
class Strip:
    width: float
    thickness: float
    degree: int
    free: tuple[bool, bool]
    modulus: float
    shear_modulus: float
    nu: float
    membrane_nu: float

    @cached_property
    def layers(self) -> list[int]:
        narrow = 3 * _LAYER * self.thickness > self.width or self.degree == 1
        return [] if narrow else [edge for edge in (0, 1) if self.free[edge]]

    @cached_property
    def inner_fields(self) -> Indices:
        return np.array([*np.repeat(range(FIELDS), self.degree - 1), *[A] * len(self.layers)], int)

    @cached_property
    def quadrature(self) -> tuple[Floats, Floats]:
        """Shares of the width, and the width that each stands for."""
        reach = _LAYER * self.thickness / self.width
        ends = np.array(sorted([0, 1, *(abs(edge - reach) for edge in self.layers)]))
        points, weights = gauss(max(self.degree + 1, 4 * bool(self.layers)))
        spans = np.diff(ends)[:, None]
        return (ends[:-1, None] + spans * points).ravel(), (spans * weights).ravel() * self.width

    def shapes(self, shares: Floats) -> Floats:
        """Indexed by derivative across (0 or 1), field, point and unknown."""
        table = np.array(hierarchy(self.degree, shares))
        inner = self.degree - 1
        shapes = np.zeros((2, FIELDS, len(shares), 2 * NODE + len(self.inner_fields)))
        for field in range(FIELDS):
            shapes[:, field, :, [field, NODE + field]] = table[..., :2].transpose(2, 0, 1)
            first = 2 * NODE + field * inner
            shapes[:, field, :, first : first + inner] = table[..., 2:]
        reach = _LAYER * self.thickness / self.width
        for column, edge in enumerate(self.layers, 2 * NODE + FIELDS * inner):
            away = abs(shares - edge)
            near = np.maximum(1 - away / reach, 0)
            shapes[:, A, :, column] = near**3 - (1 - away), (1 - 3 * near**2 / reach) * (1 - 2 * edge)
        shapes[1] /= self.width
        return shapes

    @cached_property
    def at_quadrature(self) -> Floats:
        return self.shapes(self.quadrature[0])

    @cached_property
    def strains(self) -> tuple[Floats, Floats]:
        """For stretching and for bending: S, with |S[0]·d + S[1]·d′|² twice the energy in a unit length."""
        (u, v, w, a, b), (us, vs, ws, a_s, bs) = self.at_quadrature
        none, t, roots = np.zeros_like(u), self.thickness, np.sqrt(self.quadrature[1])[:, None]
        stretch = elasticity_root(self.modulus, self.membrane_nu, self.shear_modulus) * np.sqrt(t)
        bend = elasticity_root(self.modulus, self.nu, self.shear_modulus) * np.sqrt(t**3 / 12)
        stretching = np.einsum("ij,djqn->diqn", stretch, np.array([[none, vs, us], [u, none, v]])) * roots
        curving = np.einsum("ij,djqn->diqn", bend, np.array([[none, bs, a_s], [a, none, b]]))
        shearing = np.sqrt(SHEAR_FACTOR * self.shear_modulus * t) * np.array([[a, ws + b], [w, none]])
        joints = np.zeros((2, 2, u.shape[1]))
        for edge in (0, 1):
            joints[0, edge, NODE * edge + FIELDS], joints[1, edge, NODE * edge + V] = 1, -1
        joints *= np.sqrt(JOINT * self.shear_modulus) * t
        return (
            np.concatenate([stretching.reshape(2, -1, u.shape[1]), joints], axis=1),
            (np.concatenate([curving, shearing], axis=1) * roots).reshape(2, -1, u.shape[1]),
        )


@lru_cache(maxsize=512)
def shared(strip: Strip) -> Strip:
    """The one copy of equal strips, which holds their tables."""
    return strip


def to_strip_axes(direction: Floats) -> Floats:
    """From a node's motions to u, v, w, a, b and the drilling rotation."""
    y, z = direction
    return np.array(
        [
            [1, 0, 0, 0, 0, 0],
            [0, y, z, 0, 0, 0],
            [0, -z, y, 0, 0, 0],
            [0, 0, 0, 0, y, z],
            [0, 0, 0, -1, 0, 0],
            [0, 0, 0, 0, -z, y],
        ]
    )

"""The hybrid-stress rectangle, and the beam that stiffens it.

A node has w, φx and φy, with shear strains ∇w − φ. The nodes of a rectangle are in the order
(0, 0), (0, 1), (1, 0), (1, 1) of x and y. Every function takes arrays of sizes, and gives a matrix for each.
"""

import numpy as np

from bifurca.arrays import Floats
from bifurca.model.base import Material
from bifurca.sandwich.description import Stiffener
from bifurca.sandwich.section import Section

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_X, _Y = np.repeat(_POINTS, 3) / 2, np.tile(_POINTS, 3) / 2  # From −½ to ½.
_AREA = np.outer(_WEIGHTS, _WEIGHTS).ravel() / 4
_ONE, _ZERO = np.ones(9), np.zeros(9)
_SIDE_X, _SIDE_Y = np.array([-1, -1, 1, 1]), np.array([-1, 1, -1, 1])

# The complete quadratic, and its derivatives, at the Gauss points.
_TERMS = np.array([_ONE, _X, _Y, _X * _X, _X * _Y, _Y * _Y]).T
_TERMS_X = np.array([_ZERO, _ONE, _ZERO, 2 * _X, _Y, _ZERO]).T
_TERMS_Y = np.array([_ZERO, _ZERO, _ONE, _ZERO, _X, 2 * _Y]).T
_SHAPES = (0.5 + np.outer(_X, _SIDE_X)) * (0.5 + np.outer(_Y, _SIDE_Y))
_SHAPES_X = _SIDE_X * (0.5 + np.outer(_Y, _SIDE_Y))
_SHAPES_Y = _SIDE_Y * (0.5 + np.outer(_X, _SIDE_X))

_BAR_SLOPE = np.array([[1.0, -1.0], [-1.0, 1.0]])
_BAR_MASS = np.array([[2.0, 1.0], [1.0, 2.0]]) / 6
_ON_W = np.diag([1.0, 0.0, 0.0])
_SHEAR_AREA = 5 / 6


def stiffness(width: Floats, height: Floats, section: Section) -> Floats:
    """K = Gᵀ·H⁻¹·G, with H the complementary energy of the stresses and G their work on the edges."""
    stresses, strains = _stresses(width, height), _strains(width, height)
    flexibility = np.zeros((5, 5))
    nu = section.nu
    flexibility[:3, :3] = np.linalg.inv(
        section.bending * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])
    )
    flexibility[3:, 3:] = np.eye(2) / section.shear
    weighted = (stresses * _AREA[:, None, None]).reshape(len(width), 45, 17).mT
    energy = weighted @ (flexibility @ stresses).reshape(len(width), 45, 17)
    # The stresses are in equilibrium, so their work on the edges equals that on any strain inside.
    work = weighted @ strains.reshape(len(width), 45, 12)
    whitened = np.linalg.solve(np.linalg.cholesky(energy), work)
    return (width * height)[:, None, None] * (whitened.mT @ whitened)


def _stresses(width: Floats, height: Floats) -> Floats:
    """(elements, points, [mx, my, mxy, qx, qy], 17): quadratic moments, and shears from equilibrium."""
    by_x, by_y = _TERMS_X / width[:, None, None], _TERMS_Y / height[:, None, None]
    fields = np.zeros((len(width), 9, 5, 3, 6))
    for moment in range(3):
        fields[:, :, moment, moment] = _TERMS
    fields[:, :, 3, 0], fields[:, :, 3, 2] = by_x, by_y
    fields[:, :, 4, 1], fields[:, :, 4, 2] = by_y, by_x
    # With no lateral load, mx,xx + 2·mxy,xy + my,yy = 0 ties the xy term of mxy to two others.
    ratio = (height / width)[:, None, None]
    fields[..., 0, 3] -= ratio * fields[..., 2, 4]
    fields[..., 1, 5] -= fields[..., 2, 4] / ratio
    return np.delete(fields.reshape(len(width), 9, 5, 18), 2 * 6 + 4, axis=3)


def _strains(width: Floats, height: Floats) -> Floats:
    by_x, by_y = _SHAPES_X / width[:, None, None], _SHAPES_Y / height[:, None, None]
    strains = np.zeros((len(width), 9, 5, 4, 3))
    strains[:, :, 0, :, 1], strains[:, :, 1, :, 2] = -by_x, -by_y
    strains[:, :, 2, :, 1], strains[:, :, 2, :, 2] = -by_y, -by_x
    strains[:, :, 3, :, 0], strains[:, :, 3, :, 1] = by_x, -_SHAPES
    strains[:, :, 4, :, 0], strains[:, :, 4, :, 2] = by_y, -_SHAPES
    # Each edge also sags in the parabola that its end rotations imply, so its shear strain is constant.
    # With straight edges, pure bending would shear the element, and a stiff core would lock it.
    ratio = (height / width)[:, None, None]
    strains[:, :, 3, :, 1] += _X[:, None] * _SHAPES_X
    strains[:, :, 4, :, 2] += _Y[:, None] * _SHAPES_Y
    strains[:, :, 4, :, 1] += np.outer(_X * _X - 0.25, _SIDE_X * _SIDE_Y) / (2 * ratio)
    strains[:, :, 3, :, 2] += np.outer(_Y * _Y - 0.25, _SIDE_X * _SIDE_Y) * ratio / 2
    return strains


def geometric_stiffness(width: Floats, height: Floats, forces: Floats) -> Floats:
    """On the four deflections alone. Compression is positive."""
    nx, ny, nxy = forces
    xx, yy, xy = (
        _AREA * left.T @ right for left, right in ((_SHAPES_X,) * 2, (_SHAPES_Y,) * 2, (_SHAPES_X, _SHAPES_Y))
    )
    ratio = (height / width)[:, None, None]
    return nx * ratio * xx + ny / ratio * yy - nxy * (xy + xy.T)


def on_deflections(matrices: Floats) -> Floats:
    return np.kron(matrices, _ON_W)


def mass(width: Floats, height: Floats, per_area: float, rotary: float) -> Floats:
    unit = np.kron(_AREA * _SHAPES.T @ _SHAPES, np.diag([per_area, rotary, rotary]))
    return (width * height)[:, None, None] * unit


def beam_stiffness(length: Floats, bar: Stiffener, material: Material) -> Floats:
    """Timoshenko's beam, exact for end loads, with St Venant's torsion."""
    long, short = max(bar.height, bar.thickness), min(bar.height, bar.thickness)
    torsion = (
        material.shear_modulus
        * long
        * short**3
        * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
    )
    bending = material.E * bar.thickness * bar.height**3 / 12
    shear = 1 / (1 / (_SHEAR_AREA * material.shear_modulus * long * short) + length**2 / (12 * bending))
    slip = np.zeros((len(length), 2, 3))
    slip[:, :, 0], slip[:, :, 2 - bar.axis] = np.outer(1 / length, [-1, 1]), -0.5
    slip = slip.reshape(-1, 6, 1)
    turning = np.kron(_BAR_SLOPE, np.diag(_by_unknown(bar, 0, bending, torsion)))
    return (shear * length)[:, None, None] * (slip @ slip.mT) + turning / length[:, None, None]


def beam_geometric_stiffness(length: Floats, force: float) -> Floats:
    return on_deflections(force * _BAR_SLOPE / length[:, None, None])


def beam_mass(length: Floats, bar: Stiffener, density: float) -> Floats:
    inertias = _by_unknown(bar, 1, bar.height**2 / 12, (bar.height**2 + bar.thickness**2) / 12)
    return (
        density * bar.height * bar.thickness * length[:, None, None] * np.kron(_BAR_MASS, np.diag(inertias))
    )


def _by_unknown(bar: Stiffener, deflection: float, bending: float, twist: float) -> list[float]:
    return [deflection, bending, twist] if bar.along == "x" else [deflection, twist, bending]

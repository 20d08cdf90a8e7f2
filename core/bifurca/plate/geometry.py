"""The plate's stiffness, and the map from fractions (ξ, η) of its sides to Cartesian x and y."""

import numpy as np

from bifurca.arrays import Floats
from bifurca.plate.description import Plate, PlateModel

# The orders of derivative, by ξ and by η, in which every energy is a quadratic form.
ORDERS = ((0, 0), (1, 0), (0, 1), (2, 0), (0, 2), (1, 1))
DEFLECTION = np.eye(6)[:1]


def slopes(plate: Plate) -> Floats:
    """∂w/∂x and ∂w/∂y from the derivatives in `ORDERS`."""
    rows = np.zeros((2, 6))
    rows[:, 1:3] = [[1 / plate.a, 0], [-plate.lean / (plate.a * plate.height), 1 / plate.height]]
    return rows


def curvatures(plate: Plate) -> Floats:
    """∂²w/∂x², ∂²w/∂y² and 2·∂²w/∂x∂y from the derivatives in `ORDERS`."""
    rows = np.zeros((3, 6))
    rows[:, 3:] = curvatures_along(*slopes(plate)[:, 1:3]) * [1, 1, 2]
    return rows


def curvatures_along(first: Floats, second: Floats) -> Floats:
    """The matrix that turns curvatures (two direct, and twice the twist) into those along two vectors."""
    (p, q), (r, s) = first, second
    return np.array([[p * p, q * q, p * q], [r * r, s * s, r * s], [2 * p * r, 2 * q * s, p * s + q * r]])


def turned(angle: Floats) -> Floats:
    """`curvatures_along` the axes turned anticlockwise by this angle, or by each of these."""
    cos, sin = np.cos(angle), np.sin(angle)
    return curvatures_along(np.array([cos, sin]), np.array([-sin, cos]))


def reference_rigidity(model: PlateModel) -> float:
    """D, or an orthotropic plate's D₁₁ along its axis 1. The parameters μ and k refer to it."""
    material, plate = model.material, model.structure
    ratio = plate.orthotropy.E2 / material.E if plate.orthotropy else 1.0
    return material.E * plate.thickness**3 / (12 * (1 - material.nu**2 * ratio))


def rigidity(model: PlateModel) -> Floats:
    """The moments mx, my and mxy are minus this times the curvatures."""
    material, orthotropy = model.material, model.structure.orthotropy
    ratio = orthotropy.E2 / material.E if orthotropy else 1.0
    shear = orthotropy.G12 if orthotropy else material.shear_modulus
    own = reference_rigidity(model) * np.array(
        [[1, material.nu * ratio, 0], [material.nu * ratio, ratio, 0], [0, 0, 0]]
    )
    own[2, 2] = shear * model.structure.thickness**3 / 12
    axes = turned(np.radians(np.array(orthotropy.angle if orthotropy else 0.0)))
    return axes.T @ own @ axes


def position(plate: Plate, xi: Floats, eta: Floats) -> Floats:
    """Points (…, 3) in the plate's plane."""
    x, y = np.broadcast_arrays(plate.a * xi + plate.lean * eta, plate.height * eta)
    return np.stack([x, y, np.zeros_like(x)], axis=-1)

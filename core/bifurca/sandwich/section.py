"""The stiffness and inertia of a sandwich, and the failures that have closed forms."""

import math
from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError
from bifurca.model.panel import EDGES, principal_compressions
from bifurca.sandwich.description import SandwichModel

# Hoff and Mautner's theory gives 0.91; their design value allows for the waviness of real faces.
WRINKLING_COEFFICIENT = 0.5
FOAM_MODULUS_RATIO = 2.6  # E/G of an isotropic core with ν = 0.3.


@dataclass(frozen=True)
class Section:
    bending: float  # D
    shear: float  # S
    nu: float
    euler_force: float  # π²·D/b²

    @classmethod
    def of(cls, model: SandwichModel) -> "Section":
        panel, material = model.structure, model.material
        core = panel.core_thickness
        bending = material.E * (panel.depth**3 - core**3) / (12 * (1 - material.nu**2))
        depth = core if panel.shear_depth == "core" else (core + panel.face_thickness) ** 2 / core
        return cls(bending, panel.core_shear_modulus * depth, material.nu, math.pi**2 * bending / panel.b**2)

    @property
    def epsilon(self) -> float:
        return self.euler_force / self.shear


def inertia(model: SandwichModel) -> tuple[float, float]:
    """Mass per area, and rotary inertia per area."""
    panel, face = model.structure, model.mass_density()
    core = model.unit_system.mass_density(panel.core_density or 0)
    return (
        2 * face * panel.face_thickness + core * panel.core_thickness,
        (face * panel.depth**3 + (core - face) * panel.core_thickness**3) / 12,
    )


def membrane_forces(model: SandwichModel) -> Floats:
    """nx, ny and nxy."""
    forces = np.array([[load.nx, load.ny, load.nxy] for load in model.loads]).reshape(-1, 3).sum(axis=0)
    if not forces.any():
        raise ModelError("Buckling needs a membrane load. Add one with nx, ny or nxy.", ("loads",))
    return forces


def crimping_factor(section: Section, forces: Floats) -> float:
    """The core shears over, in waves of any shortness, when the larger principal compression reaches S."""
    compression = principal_compressions(*forces)[0]
    return float(section.shear / compression) if compression > 0 else math.inf


def wrinkling_factor(model: SandwichModel, forces: Floats) -> float:
    panel = model.structure
    modulus = panel.core_modulus or FOAM_MODULUS_RATIO * panel.core_shear_modulus
    stress = WRINKLING_COEFFICIENT * math.cbrt(model.material.E * modulus * panel.core_shear_modulus)
    compression = principal_compressions(*forces)[0]
    return 2 * panel.face_thickness * stress / compression if compression > 0 else math.inf


def closed_form_factor(model: SandwichModel, forces: Floats) -> float | None:
    """The buckling factor of a bare panel with four simple edges and no shear; None for any other."""
    panel, section = model.structure, Section.of(model)
    nx, ny, nxy = forces
    if nxy or panel.stiffeners or max(nx, ny) <= 0 or any(panel.support(edge) != "simple" for edge in EDGES):
        return None
    # The lowest mode has a single half-wave one way or the other.
    many, one = np.arange(1, 2001), np.ones(2000)
    x = (np.concatenate([many, one]) * math.pi / panel.a) ** 2
    y = (np.concatenate([one, many]) * math.pi / panel.b) ** 2
    flexibility = (nx * x + ny * y) * (1 / (section.bending * (x + y) ** 2) + 1 / (section.shear * (x + y)))
    return min(float(1 / flexibility.max()), crimping_factor(section, forces))

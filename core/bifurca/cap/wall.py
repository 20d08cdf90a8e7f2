"""The elastic wall of a cap, for small strains and moderate rotations."""

import numpy as np

from bifurca.arrays import Flags, Floats
from bifurca.cap.assembly import integral
from bifurca.cap.description import CapModel
from bifurca.cap.frusta import Operators

# Which components of the gradient and of the motion vary as sin nθ. The others vary as cos nθ.
GRADIENT_SINES = np.array([False, False, True, False, True])
MOTION_SINES = np.array([False, True, False])


class Wall:
    """On its last axis a `gradient` has e_s, e_θ, e_sθ, ψ_s, ψ_θ, and `flaw` an imperfection's ψ_s, ψ_θ."""

    def __init__(self, model: CapModel) -> None:
        nu, self.thickness = model.material.nu, model.structure.thickness
        plane_stress = np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]]) / (1 - nu**2)
        self.stretching = model.material.E * self.thickness * plane_stress
        self.bending = self.stretching * self.thickness**2 / 12

    def forces(self, gradient: Floats, flaw: Floats) -> Floats:
        """N_s, N_θ and N_sθ, with tension positive."""
        turned = gradient[..., 3:]
        mean = flaw + turned / 2
        strains = gradient[..., :3].copy()
        strains[..., :2] += turned * mean
        strains[..., 2] += turned[..., 0] * mean[..., 1] + turned[..., 1] * mean[..., 0]
        return strains @ self.stretching

    def stresses(self, gradient: Floats, flaw: Floats) -> Floats:
        """The membrane energy's derivative by the gradient."""
        forces, slopes = self.forces(gradient, flaw), gradient[..., 3:] + flaw
        return np.concatenate(
            [forces, forces[..., :2] * slopes + forces[..., 2:] * slopes[..., ::-1]], axis=-1
        )

    def moduli(self, gradient: Floats, flaw: Floats) -> Floats:
        """The membrane energy's second derivative by the gradient."""
        slopes = gradient[..., 3:] + flaw
        rates = np.zeros((*gradient.shape[:-1], 3, 5))
        rates[..., :3] = np.eye(3)
        rates[..., 0, 3] = rates[..., 2, 4] = slopes[..., 0]
        rates[..., 1, 4] = rates[..., 2, 3] = slopes[..., 1]
        moduli = rates.swapaxes(-1, -2) @ (self.stretching @ rates)
        moduli[..., 3:, 3:] += self.forces(gradient, flaw)[..., [[0, 2], [2, 1]]]
        return moduli

    def bending_stiffness(self, operators: Operators, areas: Floats) -> Floats:
        return integral(operators.bending, areas[..., None, None] * (self.bending @ operators.bending))


def volume_matrix(operators: Operators, areas: Floats) -> Floats:
    """The second derivative of the enclosed volume: by it, the pressure follows the shell as that turns."""
    gradient = operators.gradient
    partners = np.stack(
        [gradient[..., 3, :], gradient[..., 4, :], gradient[..., :2, :].sum(axis=-2)], axis=-2
    )
    product = integral(operators.motion, areas[..., None, None] * partners)
    return (product + product.swapaxes(-1, -2)) / 2


def round_the_cap(harmonics: tuple[int, ...], angles: Floats, sines: Flags, turned: bool = False) -> Floats:
    """cos nθ or sin nθ, by (angle, harmonic, component)."""
    phases = np.multiply.outer(angles, harmonics)[..., None] + turned * np.pi / 2
    return np.where(sines, np.sin(phases), np.cos(phases))

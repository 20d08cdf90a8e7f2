"""Natural frequencies and buckling loads of a plate, in one space."""

import math
from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError
from bifurca.model.panel import principal_compressions
from bifurca.numerics.eigen import REMOTE, MatrixPencil, Modes, lowest_positive, nearest_negative
from bifurca.numerics.spectra import Spectrum
from bifurca.plate import energy
from bifurca.plate.description import PlateModel
from bifurca.plate.geometry import reference_rigidity, rigidity, turned
from bifurca.plate.space import Space
from bifurca.progress import Progress


@dataclass(frozen=True, eq=False)
class PlateModes:
    space: Space
    spectrum: Spectrum
    vectors: Floats

    @property
    def headline(self) -> float:
        return float(next((each for each in self.spectrum.values if each), math.nan))

    def difference(self, other: "PlateModes") -> float:
        return self.spectrum.difference(other.spectrum)


def vibrate(model: PlateModel, space: Space, count: int, progress: Progress) -> PlateModes:
    plate = model.structure
    stiffness, mass = energy.stiffness(model, space), energy.mass(model, space)
    # Shifted by about the lowest eigenvalue that bending can have, even a free plate is positive definite.
    shift = 10 * reference_rigidity(model) / (energy.mass_per_area(model) * max(plate.a, plate.b) ** 4)
    modes = lowest_positive(MatrixPencil(stiffness + shift * mass, mass), count, progress)
    frequencies = np.sqrt(np.maximum(modes.values - shift, 0)) / (2 * math.pi)
    frequencies[: len(plate.rigid_motions())] = 0
    return PlateModes(space, Spectrum(frequencies), modes.vectors)


def corner_forces(model: PlateModel) -> Floats:
    """nx, ny and nxy at each corner, where their extremes are."""
    forces = np.array([energy.membrane_forces(model, xi, eta) for xi in (0, 1) for eta in (0, 1)])
    if not forces.any():
        raise ModelError("Buckling needs a membrane load. Add one with nx, ny or nxy.", ("loads",))
    return forces


def is_compressed(forces: Floats) -> bool:
    return any(principal_compressions(*row)[0] > 0 for row in forces)


def buckle(model: PlateModel, space: Space, count: int, progress: Progress) -> PlateModes:
    forces = corner_forces(model)
    pencil = MatrixPencil(energy.stiffness(model, space), energy.geometric_stiffness(model, space))
    modes = Modes(np.empty(0), np.empty((space.size, 0)))
    if is_compressed(forces):
        modes = lowest_positive(pencil, count, progress)
    reversed_factor = None
    if is_compressed(-forces):
        ceiling = REMOTE * modes.values.min(initial=np.inf)
        reversed_factor = next(iter(nearest_negative(pencil, ceiling, progress).values.tolist()), None)
    return PlateModes(space, Spectrum(modes.values, reversed_factor), modes.vectors)


def could_hide_modes(model: PlateModel, modes: PlateModes) -> bool:
    """Two coarse spaces can agree on a mode, and both pass over a lower one with shorter waves.

    Under a compression N, no buckle has half-waves shorter than π·√(D/N).
    """
    plate, space = model.structure, modes.space
    compression = max(principal_compressions(*row)[0] for row in corner_forces(model))
    directions = turned(np.linspace(0, math.pi, 36))[0] * [[1], [1], [2]]
    weakest = np.sum(directions * (rigidity(model) @ directions), axis=0).min()
    longest = max(plate.a * np.diff(space.across.breaks).max(), plate.b * np.diff(space.along.breaks).max())
    return bool(compression * modes.spectrum.values.max(initial=0) * longest**2 > math.pi**2 * weakest)

"""Natural frequencies and buckling loads of a panel on one mesh, and their limit as it is refined."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.numerics.eigen import REMOTE, Modes, lowest_positive
from bifurca.numerics.spectra import Spectrum
from bifurca.progress import Progress
from bifurca.sandwich import element
from bifurca.sandwich.description import SandwichModel
from bifurca.sandwich.grid import Grid, geometric_stiffness, mass, stiffness
from bifurca.sandwich.section import Section, crimping_factor, inertia, membrane_forces
from bifurca.sandwich.transfer import TransferPencil

# Countless modes crowd at the crimping load. Those within this much of it are taken to be crimping.
CRIMPING_BAND = 1e-3
# Modes can change places as the mesh is refined, so a few more are followed than were asked for.
SPARE_MODES = 2
_SAME_MODE = 0.5  # The share of a mode that must be found among those of the coarser mesh.
_TRACE = 0.05  # A smaller share is only the difference between the meshes.


@dataclass(frozen=True, eq=False)
class MeshModes:
    grid: Grid
    weight: Any  # The mass or the geometric stiffness, in which the modes are orthogonal.
    found: Modes  # Of ω², or of the load factor up to crimping.
    reversed_found: Modes | None = None  # Of the opposite load, where that compresses the panel.
    crimping: tuple[float, float] = (math.inf, math.inf)  # The factors on this load and on its opposite.
    blind: tuple[float, float] = (0.0, 0.0)  # How far under each this mesh's own crimping hides other modes.


def vibrate(
    model: SandwichModel, grid: Grid, count: int, coarser: MeshModes | None, progress: Progress
) -> MeshModes:
    section, span = Section.of(model), max(model.structure.sides)
    # Shifted by about the lowest eigenvalue that it can have, even a free panel is positive definite.
    shift = 1 / (span**4 / (10 * section.bending) + span**2 / section.shear) / inertia(model)[0]
    weight = mass(model, grid)
    elastic = stiffness(model, grid, element.stiffness(*grid.element_sizes[:2], section))
    guess = coarser.found.values[0] + shift if coarser else None
    pencil = TransferPencil(elastic + shift * weight, weight, grid.starts, progress)
    modes = lowest_positive(pencil, count, progress, guess=guess and 0.9 * guess)
    squares = np.maximum(modes.values - shift, 0)
    squares[: len(model.structure.rigid_motions())] = 0
    return MeshModes(grid, weight, Modes(squares, modes.vectors))


def buckle(
    model: SandwichModel, grid: Grid, count: int, coarser: MeshModes | None, progress: Progress
) -> MeshModes:
    section, forces = Section.of(model), membrane_forces(model)
    rectangles = element.stiffness(*grid.element_sizes[:2], section)
    elastic, weight = stiffness(model, grid, rectangles), geometric_stiffness(grid, forces)
    crimping = crimping_factor(section, forces), crimping_factor(section, -forces)
    ceilings = [
        min(limit, _mesh_crimping(grid, rectangles, sign * forces))
        for sign, limit in zip((1, -1), crimping, strict=True)
    ]

    def lowest(side: int, wanted: int, earlier: Modes | None) -> Modes:
        none = Modes(np.empty(0), np.empty((grid.size, 0)))
        if math.isinf(crimping[side]):
            return none
        pencil = TransferPencil(elastic, (1 - 2 * side) * weight, grid.starts, progress)
        ceiling = (1 - CRIMPING_BAND) * ceilings[side]
        known = earlier.values if earlier else none.values
        if len(known) < wanted or known[-1] > 0.8 * ceiling:
            wanted = min(wanted, pencil.factor(ceiling).negative_pivots)
        guess = 0.95 * known[0] if len(known) else None
        return lowest_positive(pencil, wanted, progress, guess=guess, ceiling=ceiling) if wanted else none

    found = lowest(0, count, coarser.found if coarser else None)
    is_relevant = crimping[1] < math.inf and crimping[1] / crimping[0] < REMOTE
    opposite = lowest(1, 1, coarser.reversed_found if coarser else None) if is_relevant else None
    blind = [
        1 - ceiling / limit if limit < math.inf else 0.0
        for ceiling, limit in zip(ceilings, crimping, strict=True)
    ]
    return MeshModes(grid, weight, found, opposite, crimping, (blind[0], blind[1]))


def _mesh_crimping(grid: Grid, rectangles: Floats, forces: Floats) -> float:
    """The least factor at which an element shears over with its nodes not turning.

    The elements are a little softer than the core, so from here upwards the mesh has modes of its own.
    """
    # With one corner held, the others' deflections have a positive definite stiffness.
    whitening = np.linalg.inv(np.linalg.cholesky(rectangles[:, 3::3, 3::3]))
    weights = element.geometric_stiffness(*grid.element_sizes[:2], forces)[:, 1:, 1:]
    largest = np.linalg.eigvalsh(whitening @ weights @ whitening.mT).max()
    return float(1 / largest) if largest > 0 else math.inf


def extrapolated(fine: MeshModes, coarse: MeshModes, ratio: float) -> tuple[Floats, Floats]:
    """The limits of the fine mesh's values and reversed values, whose errors go as the square of the size.

    Each fine mode is compared with the coarse modes that it resembles, not with the one of its number.
    """

    def limits(own: Modes | None, other: Modes | None) -> Floats:
        if own is None or other is None or not len(own.values) or not len(other.values):
            return own.values if own else np.empty(0)
        mine, theirs = coarse.grid.taken_from(fine.grid, own.vectors), other.vectors
        sizes = np.outer(*(np.sum(each * (coarse.weight @ each), axis=0) for each in (mine, theirs)))
        likeness = (mine.T @ (coarse.weight @ theirs)) ** 2 / np.where(sizes > 0, sizes, np.inf)
        likeness[likeness < _TRACE] = 0
        shares = likeness.sum(axis=1)
        before = np.where(
            shares > _SAME_MODE, likeness @ other.values / np.maximum(shares, 1e-300), own.values
        )
        usable = (own.values > 0) & (before > 0)
        return own.values * np.where(usable, own.values / np.where(usable, before, 1), 1) ** (
            1 / (ratio**2 - 1)
        )

    return limits(fine.found, coarse.found), limits(fine.reversed_found, coarse.reversed_found)


def spectrum_of(
    modes: MeshModes, values: Floats, opposite: Floats, count: int, is_vibration: bool
) -> Spectrum:
    """The values as they are reported: in order, in Hz or as load factors, and none beyond crimping."""
    if is_vibration:
        return Spectrum(np.sqrt(np.sort(values)[:count]) / (2 * math.pi))
    factors = np.sort([*values, *[modes.crimping[0]] * count])[:count]
    reversed_factor = None if modes.reversed_found is None else -float(min([*opposite, modes.crimping[1]]))
    return Spectrum(factors[np.isfinite(factors)], reversed_factor)

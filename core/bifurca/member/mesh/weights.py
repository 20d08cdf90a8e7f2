"""What G is made of: the membrane forces before buckling, or the mass."""

from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.member.mesh.across import Across, Samples
from bifurca.member.mesh.assembly import Assembly
from bifurca.member.mesh.blocks import MASS_TERMS, STRESS_TERMS, Terms
from bifurca.member.mesh.loading import beam_compression
from bifurca.member.mesh.strip import U, V


@dataclass(frozen=True, eq=False)
class Weights:
    terms: Terms
    walls: Floats  # Indexed by term, and by quadrature point along and across.
    bulkheads: list[Floats]  # Each indexed by term, element and quadrature point.

    def reversed(self) -> "Weights":
        return Weights(self.terms, -self.walls, [-each for each in self.bulkheads])


def mass_of(assembly: Assembly) -> Weights:
    density = assembly.model.mass_density()
    walls = np.tile(density * assembly.across.quadrature.thicknesses, (1, len(assembly.along.points), 1))
    plates = (each.bulkhead for each in assembly.bulkheads)
    return Weights(
        MASS_TERMS, walls, [density * each.thicknesses[None, :, None] + 0 * each.areas for each in plates]
    )


def beam_stresses(assembly: Assembly) -> Weights:
    forces = beam_compression(assembly.model, assembly.across, assembly.across.quadrature)
    walls = np.repeat(forces[:, None], len(assembly.along.points), axis=1)
    return Weights(
        STRESS_TERMS, walls, [np.zeros((3, *each.bulkhead.areas.shape)) for each in assembly.bulkheads]
    )


def solved_stresses(assembly: Assembly, state: Floats) -> Weights:
    walls = wall_compression(
        assembly.across, assembly.across.quadrature, assembly.along.quadrature, assembly.walls(state)
    )
    return Weights(
        STRESS_TERMS, walls, [each.bulkhead.compression(state[each.unknowns]) for each in assembly.bulkheads]
    )


def wall_compression(across: Across, samples: Samples, along: tuple, walls: Floats) -> Floats:
    """Nx, Ns and Nxs with the sign of a compression, by place along and across."""
    values, slopes = ((operator @ walls).T for operator in along)
    stretch, spread = samples.field(U) @ slopes, samples.field(V, slope=True) @ values
    shear = samples.field(U, slope=True) @ values + samples.field(V) @ slopes
    strips = [across.strips[index].strip for index in samples.strips]
    nu = np.array([[strip.membrane_nu] for strip in strips])
    direct = strips[0].modulus / (1 - nu**2)
    stresses = [
        direct * (stretch + nu * spread),
        direct * (spread + nu * stretch),
        strips[0].shear_modulus * shear,
    ]
    return -np.array(stresses).swapaxes(1, 2) * samples.thicknesses


def grouped(arrays: list[Floats], tolerance: float) -> Indices:
    """For each array, the first that it equals to within this share of its own largest entry."""
    rows = np.array([each.ravel() for each in arrays])
    leaders = np.full(len(rows), -1)
    reach = tolerance * abs(rows).max(axis=1)
    for index in range(len(rows)):
        if leaders[index] < 0:
            rest = np.flatnonzero((leaders < 0) & (abs(rows[:, 0] - rows[index, 0]) <= reach[index]))
            leaders[rest[abs(rows[rest] - rows[index]).max(axis=1) <= reach[index]]] = index
    return leaders


def evened(arrays: list[Floats], tolerance: float) -> Indices:
    """Overwrite nearly equal arrays by their mean, so that they can share their factors."""
    leaders = grouped(arrays, tolerance)
    for leader in np.flatnonzero(np.bincount(leaders) > 1):
        members = [arrays[index] for index in np.flatnonzero(leaders == leader)]
        mean = np.mean(members, axis=0)
        for member in members:
            member[...] = mean
    return leaders

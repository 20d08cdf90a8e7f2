"""Vectors of a mesh that come from elsewhere: a coarser mesh's modes, and rigid motions."""

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.member.mesh.across import Across
from bifurca.member.mesh.assembly import Assembly
from bifurca.member.mesh.strip import FIELDS


def transferred(coarse: Assembly, vectors: Floats, fine: Assembly) -> Floats | None:
    """A start for the iteration, if the meshes differ only in their degrees."""
    cuts = [[division.cuts for division in each.layout.divisions] for each in (coarse, fine)]
    if cuts[0] != cuts[1] or coarse.layout.stations != fine.layout.stations or not vectors.size:
        return None
    if (coarse.along.degrees > fine.along.degrees).any():
        return None
    rows = np.arange(coarse.along.size) + np.repeat(
        fine.along.first - coarse.along.first, [*coarse.along.degrees, 1]
    )
    result = np.zeros((fine.size, vectors.shape[1]))
    fine.walls(result)[np.ix_(rows, same_unknowns(coarse.across, fine.across))] = coarse.walls(vectors)
    nearest = {}
    for old, new in zip(coarse.bulkheads, fine.bulkheads, strict=True):
        if new.bulkhead not in nearest:
            nearest[new.bulkhead] = old.bulkhead.interpolation(new.bulkhead.points)
        nodes = (old.bulkhead.fields @ vectors[old.unknowns]).reshape(FIELDS, -1, vectors.shape[1])
        values = np.vstack([nearest[new.bulkhead] @ field for field in nodes])
        result[new.unknowns[fine.across.size :]] = values[new.bulkhead.own]
    return result


def same_unknowns(coarse: Across, fine: Across) -> Indices:
    """For each unknown of a section, its number where the same strips have higher degrees."""
    numbers = np.empty(coarse.size, int)
    numbers[coarse.numbers[coarse.numbers >= 0]] = fine.numbers[coarse.numbers >= 0]
    for old, new in zip(coarse.strips, fine.strips, strict=True):
        if count := len(old.strip.inner_fields):
            terms = (new.strip.degree - 1) * np.arange(FIELDS)[:, None] + np.arange(old.strip.degree - 1)
            layers = FIELDS * (new.strip.degree - 1) + np.arange(len(old.strip.layers))
            numbers[old.unknowns[-count:]] = new.unknowns[-len(new.strip.inner_fields) :][
                np.r_[terms.ravel(), layers]
            ]
    return numbers


def rigid_vectors(assembly: Assembly) -> Floats:
    """The rigid motions that the supports leave free."""
    loose = assembly.holding.loose
    vectors = np.zeros((assembly.size, loose.shape[-1]))
    assembly.walls(vectors)[:] = assembly.along.linear(loose)
    across = assembly.across
    node = across.frame.flats[0].start
    for placed in assembly.bulkheads:
        motion = (across.nodes @ vectors[assembly.at_station(placed.station)])[6 * node : 6 * node + 6]
        y, z = (placed.bulkhead.points - across.frame.points[node]).T[..., None]
        (ux, uy, uz, rx, ry, rz), one = motion, np.ones_like(y)
        fields = np.vstack([ux + ry * z - rz * y, uy - rx * z, uz + rx * y, rz * one, -ry * one])
        vectors[placed.unknowns[across.size :]] = fields[placed.bulkhead.own]
    return vectors

"""Loads as forces on the unknowns, and the stresses that beam theory gives for those on the ends."""

from collections.abc import Iterator

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError
from bifurca.member.description import MemberModel
from bifurca.member.geometry import geometry_of
from bifurca.member.loads import EndLoad, LineLoad, MembraneLoad, PatchLoad, PointStresses, Pressure
from bifurca.member.mesh.across import Across, Samples
from bifurca.member.mesh.along import Along
from bifurca.member.mesh.frame import locate
from bifurca.member.mesh.polynomials import gauss
from bifurca.member.planar import Point, projections
from bifurca.member.properties import properties_of
from bifurca.member.sections import General

Transverse = LineLoad | PatchLoad | Pressure


def footprint(model: MemberModel, load: Transverse) -> tuple[tuple[float, float], list[Point]]:
    """The stretch that a load covers, and its edges in the section.

    Under a true point load the stress has no limit, so none is shorter than its wall is thick.
    """
    geometry = geometry_of(model.structure)
    start, end = load.stretch(geometry.length)
    edges = [load.at] if isinstance(load, LineLoad) else []
    thickness = geometry.thicknesses[geometry.nearest(edges[0])[0]] if edges else 0.0
    if isinstance(load, PatchLoad):
        wall = geometry.walls[geometry.wall_indices((load.wall,))[0]]
        edges, thickness = (
            [wall.point_at(distance) for distance in load.across or (0, wall.width)],
            wall.thickness,
        )
    if end - start < (least := min(thickness, geometry.length)):
        start = min(max((start + end - least) / 2, 0), geometry.length - least)
        end = start + least
    return (max(start, 0.0), min(end, geometry.length)), edges


def transverse_loads(model: MemberModel) -> list[Transverse]:
    return [load for load in model.loads if isinstance(load, Transverse)]


def beam_compression(model: MemberModel, across: Across, samples: Samples) -> Floats:
    """Nx, Ns and Nxs from the end and membrane loads alone, with the sign of a compression."""
    geometry = geometry_of(model.structure)
    section = properties_of(geometry.segments, geometry.thicknesses, own_bending=False)
    inertia = np.array([[section.iz, section.iyz], [section.iyz, section.iy]])
    flats = [across.frame.flats[index] for index in samples.strips]
    forces = np.zeros((3, len(flats)))
    for index, load in enumerate(model.loads):
        if isinstance(load, EndLoad):
            moments = np.array([load.moment_z, load.moment_y])
            gradient = np.linalg.pinv(inertia, 1e-12) @ moments
            if np.linalg.norm(inertia @ gradient - moments) > 1e-6 * np.linalg.norm(moments):
                raise ModelError(
                    "A flat section can't carry a moment out of its plane by membrane stresses.",
                    ("loads", index),
                )
            stress = load.stress + load.axial / section.area + (samples.points - section.centroid) @ gradient
            forces[0] += stress * samples.thicknesses
        elif isinstance(load, MembraneLoad):
            forces += np.outer([load.nx, load.ny, -load.nxy], [flat.segment == 0 for flat in flats])
        elif isinstance(load, PointStresses) and isinstance(model.structure.section, General):
            ends = np.array(model.structure.section.walls)[[flat.wall for flat in flats], :2].astype(int) - 1
            start, end = np.array(model.structure.section.points)[ends].transpose(1, 0, 2)
            shares = ((samples.points - start) * (end - start)).sum(axis=1) / ((end - start) ** 2).sum(axis=1)
            first, last = np.array(load.values)[ends].T
            forces[0] += (first + shares * (last - first)) * samples.thicknesses
    return forces


def load_forces(model: MemberModel, across: Across, along: Along) -> Floats:
    """A row for each function along, and a column for each unknown across."""
    forces = np.zeros((along.size, across.size))
    samples = across.quadrature
    nx, _, nxy = beam_compression(model, across, samples) * across.widths
    on_end = nx @ samples.motion[0] + nxy @ samples.motion[1]
    forces[0], forces[-1] = on_end, -on_end
    for load in model.loads:
        if isinstance(load, MembraneLoad):
            x, y, _ = across.sample(
                *locate(across.frame, geometry_of(model.structure).segments[0])[:2]
            ).motion
            on_sides = np.array([1, -1]) @ (load.ny * y - load.nxy * x)
            forces += np.outer(along.weights @ along.quadrature[0], on_sides)
        elif isinstance(load, Transverse):
            stretch, edges = footprint(model, load)
            forces += np.outer(
                along.mean_over(*stretch), sum(_on_section(model, load, across, stretch, edges))
            )
    return forces


def _on_section(
    model: MemberModel, load: Transverse, across: Across, stretch: tuple[float, float], edges: list[Point]
) -> Iterator[Floats]:
    geometry = geometry_of(model.structure)
    if isinstance(load, Pressure):
        segments = np.array([flat.segment for flat in across.frame.flats])[across.quadrature.strips]
        for index in geometry.wall_indices(load.walls):
            pushes = load.value * (stretch[1] - stretch[0]) * across.widths * (segments == index)
            for share, motion in zip(geometry.walls[index].side, across.quadrature.motion[1:], strict=True):
                yield share * pushes @ motion
        return
    points: Floats = np.array(edges[:1])
    weights: Floats = np.ones(1)
    if len(set(edges)) > 1:
        shares, distances = projections(across.frame.points, np.array([edges]))
        cuts = np.unique([0, 1, *shares[distances < 1e-6 * geometry.outline.size]])
        at, parts = gauss(6)
        weights = np.outer(np.diff(cuts), parts).ravel()
        points = points + (cuts[:-1, None] + np.outer(np.diff(cuts), at)).reshape(-1, 1) * np.diff(
            edges, axis=0
        )
    for force, motion in zip(
        load.force, across.sample(*locate(across.frame, points)[:2]).motion, strict=True
    ):
        yield force * weights @ motion


def loose_load_warnings(model: MemberModel, across: Across, loose: Floats) -> tuple[str, ...]:
    """Say so if the loads push the member along a rigid motion that no support resists."""
    if not transverse_loads(model) or not loose.size:
        return ()
    along = Along(np.array([0, model.structure.length]), np.ones(1, int))
    works = load_forces(model, across, along)[..., None] * across.rigid_motions(model.structure.length)[0]
    if abs(works.sum(axis=(0, 1)) @ loose).max() <= 1e-6 * abs(works).max():
        return ()
    return ("No support resists the net load along the walls, so the section at x = 0 takes it, evenly.",)

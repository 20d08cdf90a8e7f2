"""A member's loads as consistent forces at the nodes of its shells. They keep their direction."""

import numpy as np

from bifurca.arrays import Flags, Floats, Indices
from bifurca.errors import ModelError
from bifurca.exchange.shells.mesh import Shells
from bifurca.member import planar
from bifurca.member.description import MemberModel
from bifurca.member.geometry import geometry_of
from bifurca.member.loads import EndLoad, MembraneLoad, PointStresses, Pressure
from bifurca.member.mesh.loading import footprint, transverse_loads
from bifurca.member.properties import properties_of
from bifurca.member.sections import General

_ON_A_SIDE = np.array([1, 4, 1]) / 6
_ON_A_FACE = np.array([-1, -1, -1, -1, 4, 4, 4, 4]) / 12


def line_shares(lengths: Floats) -> Floats:
    """The length that each node stands for, along elements of these lengths."""
    shares = np.zeros(2 * len(lengths) + 1)
    np.add.at(shares, 2 * np.arange(len(lengths))[:, None] + np.arange(3), np.outer(lengths, _ON_A_SIDE))
    return shares


def nodal_forces(model: MemberModel, shells: Shells, slides: bool) -> Floats:
    """If nothing holds it along x, a net force that way is taken by the whole first section."""
    forces = np.zeros(shells.points.shape)
    first, last = shells.section(0), shells.section(len(shells.walls))
    widths = np.outer(shells.widths, _ON_A_SIDE)
    areas = widths * shells.thicknesses[:, None]
    on_end = np.zeros((*first.shape, 3))
    on_end[..., 0] = areas * _end_stresses(model, shells, shells.points[first, 1:])
    on_plate = np.array([flat.segment == 0 for flat in shells.frame.flats])
    for load in model.loads:
        if isinstance(load, MembraneLoad):
            on_end[on_plate] += widths[on_plate, :, None] * [load.nx, -load.nxy, 0]
            on_side = np.outer(line_shares(np.diff(shells.stations)), [-load.nxy, load.ny, 0])
            forces[shells.lines[:, 0]] += on_side
            forces[shells.lines[:, 1]] -= on_side
    np.add.at(forces, first, on_end)
    np.add.at(forces, last, -on_end)
    _add_transverse(model, shells, forces)
    if slides:
        np.add.at(forces[:, 0], first, -forces[:, 0].sum() * areas / areas.sum())
    return forces


def _end_stresses(model: MemberModel, shells: Shells, points: Floats) -> Floats:
    geometry, shape = geometry_of(model.structure), model.structure.section
    section = properties_of(geometry.segments, geometry.thicknesses, own_bending=False)
    inertia = np.array([[section.iz, section.iyz], [section.iyz, section.iy]])
    stress = np.zeros(points.shape[:2])
    for index, load in enumerate(model.loads):
        if isinstance(load, EndLoad):
            moments = np.array([load.moment_z, load.moment_y])
            slope = np.linalg.lstsq(inertia, moments, rcond=1e-12)[0]
            if not np.allclose(inertia @ slope, moments, atol=1e-6 * np.abs(moments).max()):
                raise ModelError("End stresses can't bend a flat section out of its plane.", ("loads", index))
            stress += load.stress + load.axial / section.area + (points - section.centroid) @ slope
        elif isinstance(load, PointStresses) and isinstance(shape, General):
            for row, flat in enumerate(shells.frame.flats):
                ends = [number - 1 for number in shape.walls[flat.wall][:2]]
                shares = planar.projections(points[row], np.array(shape.points)[None, ends])[0][:, 0]
                stress[row] += np.interp(shares, (0, 1), np.array(load.values)[ends])
    return stress


def _add_transverse(model: MemberModel, shells: Shells, forces: Floats) -> None:
    geometry = geometry_of(model.structure)
    segments = np.array([flat.segment for flat in shells.frame.flats])
    for load in transverse_loads(model):
        stretch, edges = footprint(model, load)
        start, end = map(shells.station_at, stretch)
        lengths = np.zeros(len(shells.walls))
        lengths[start:end] = np.diff(shells.stations)[start:end]
        if isinstance(load, Pressure):
            for index in geometry.wall_indices(load.walls):
                nodes, areas = _faces(shells, lengths, segments == index)
                np.add.at(forces, nodes, load.value * areas[..., None] * [0, *geometry.walls[index].side])
            continue
        nodes, shares = shells.line_near(edges[0]), line_shares(lengths)
        if len(set(edges)) > 1:
            gaps = planar.projections(shells.frame.segments.mean(axis=1), np.array([edges]))[1][:, 0]
            if (under := gaps < planar.TOUCHING * geometry.outline.size).any():
                nodes, shares = _faces(shells, lengths, under)
        np.add.at(forces, nodes, (shares / shares.sum())[..., None] * load.force)


def _faces(shells: Shells, lengths: Floats, flats: Flags) -> tuple[Indices, Floats]:
    return shells.walls[:, flats], np.outer(lengths, shells.widths[flats])[..., None] * _ON_A_FACE

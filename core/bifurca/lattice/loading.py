"""A model's loads, as forces on its nodes."""

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError
from bifurca.lattice.actions import NodalLoad, SelfWeight, Snow, UnevenLoad
from bifurca.lattice.description import LatticeModel
from bifurca.lattice.geometry import Frame
from bifurca.lattice.roof import tributary_areas, tributary_lengths


def nodal_forces(model: LatticeModel, frame: Frame, index: int | None = None) -> Floats:
    """(nodes, 6): the forces and moments of all loads, or of one. Half a member's weight is at each end.

    Raises `ModelError` for a load that can't be worked out, such as self-weight with no density.
    """
    forces = np.zeros((len(frame.points), 6))
    for place in range(len(model.loads)) if index is None else [index]:
        load = model.loads[place]
        if isinstance(load, NodalLoad):
            forces[frame.indices(load.nodes)] += (*load.force, *(load.moment or (0, 0, 0)))
        elif isinstance(load, SelfWeight):
            np.subtract.at(forces[:, 2], frame.members, load.factor * _weights(model, frame)[:, None] / 2)
        else:
            try:
                forces[:, 2] -= load.value * _snow_areas(model, frame, load)
            except ModelError as error:
                raise ModelError(error.reason, ("loads", place, *error.place)) from None
    for each in model.structure.imperfections:
        if isinstance(each, UnevenLoad):
            forces[frame.indices(each.nodes)] *= each.factor
    return forces


def member_weights(model: LatticeModel, frame: Frame) -> Floats:
    """The part of the load that is spread along each member."""
    factor = sum(load.factor for load in model.loads if isinstance(load, SelfWeight))
    return factor * _weights(model, frame) if factor else np.zeros(len(frame.members))


def _weights(model: LatticeModel, frame: Frame) -> Floats:
    return model.mass_density() * model.unit_system.gravity * frame.by_member("area") * frame.lengths


def _snow_areas(model: LatticeModel, frame: Frame, snow: Snow) -> Floats:
    areas, nodes = np.zeros(len(frame.points)), frame.indices(snow.nodes)
    side = float(np.radians(snow.side)) if snow.over == "half" else None
    if not len(nodes):
        return areas
    if not frame.planar:
        opening = snow.opening or getattr(model.structure, "oculus", 0.0)
        areas[nodes] = tributary_areas(frame.points[nodes], side, opening)
    elif snow.width is None:
        raise ModelError("Snow on a plane structure needs the width of roof that it carries.", ("width",))
    else:
        areas[nodes] = snow.width * tributary_lengths(frame.points[nodes], side)
    return areas

"""Stiffness, mass, geometric stiffness and load of a Kirchhoff plate."""

from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.model.panel import EDGES, EdgeName
from bifurca.plate.bases import Samples
from bifurca.plate.description import Membrane, Patch, PlateModel, PointLoad, Pressure
from bifurca.plate.geometry import DEFLECTION, curvatures, reference_rigidity, rigidity, slopes
from bifurca.plate.space import Grid, Space

# Springs this many times stiffer than a strip stand for a rigid support at the side of a fixed mesh.
_RIGID = 1e7
# An edge spring beyond these, in D/width³ and D/width, gives way only over lengths far below any thickness.
_RIGID_TRANSLATION, _RIGID_ROTATION = 1e9, 1e6


def with_rigid_springs_as_supports(model: PlateModel) -> PlateModel:
    """People type 1e20 for "rigid", and that would leave no digits for the plate."""
    plate = model.structure
    if not plate.springs:
        return model
    per_width = reference_rigidity(model) / plate.least_width
    edges, springs = {}, []
    for edge in EDGES:
        translation, rotation = plate.spring_stiffness(edge)
        support = plate.support(edge)
        if support == "free" and translation > _RIGID_TRANSLATION * per_width / plate.least_width**2:
            support = "simple"
        edges[edge] = "clamped" if support == "simple" and rotation > _RIGID_ROTATION * per_width else support
        if edges[edge] != "clamped":
            springs.append(
                {
                    "edge": edge,
                    "translation": translation,
                    "rotation": min(rotation, _RIGID_ROTATION * per_width),
                }
            )
    return model.edited({"structure.edges": edges, "structure.springs": springs})


def stiffness(model: PlateModel, space: Space) -> Any:
    plate = model.structure
    bending = curvatures(plate)
    matrix = space.bending_matrix(plate.a * plate.height * bending.T @ rigidity(model) @ bending)
    for edge, (axis, end) in EDGES.items():
        translation, rotation = _springs(model, space, edge, space.sides_on_springs and axis == 0)
        if translation or rotation:
            normal = slopes(plate)[:, 1 + axis]
            tilt = normal @ slopes(plate) / np.linalg.norm(normal)
            form = translation * DEFLECTION.T @ DEFLECTION + rotation * np.outer(tilt, tilt)
            matrix = matrix + space.edge(axis, end).matrix((plate.b, plate.a)[axis] * form)
    return matrix


def _springs(model: PlateModel, space: Space, edge: EdgeName, held_by_springs: bool) -> tuple[float, float]:
    plate = model.structure
    translation, rotation = plate.spring_stiffness(edge)
    strip = min(plate.a * space.across.breaks[1], plate.b / space.shape[1]) * plate.height / plate.b
    rigid = _RIGID * rigidity(model).max() / strip if held_by_springs else 0.0
    return (
        translation if plate.support(edge) == "free" else rigid / strip**2,
        rigid if plate.support(edge) == "clamped" else rotation,
    )


def mass_per_area(model: PlateModel) -> float:
    return model.mass_density() * model.structure.thickness


def mass(model: PlateModel, space: Space) -> Any:
    area = model.structure.a * model.structure.height
    return space.whole.matrix(mass_per_area(model) * area * DEFLECTION.T @ DEFLECTION)


def membrane_forces(model: PlateModel, xi: float, eta: float) -> Floats:
    """nx, ny and nxy at a point."""
    parts = [load.forces_at(model.structure, xi, eta) for load in model.loads if isinstance(load, Membrane)]
    return np.reshape(parts, (-1, 3)).sum(axis=0)


def geometric_stiffness(model: PlateModel, space: Space) -> Any:
    plate, whole = model.structure, space.whole

    def form(forces: Floats) -> Floats:
        nx, ny, nxy = forces
        return plate.a * plate.height * slopes(plate).T @ np.array([[nx, -nxy], [-nxy, ny]]) @ slopes(plate)

    def ramp(samples: Samples) -> Samples:
        return Samples(samples.basis, samples.points, samples.weights * samples.points)

    origin = membrane_forces(model, 0, 0)
    parts = (
        (origin, whole),
        (membrane_forces(model, 1, 0) - origin, Grid(space, ramp(whole.across), whole.along)),
        (membrane_forces(model, 0, 1) - origin, Grid(space, whole.across, ramp(whole.along))),
    )
    return sum(grid.matrix(form(forces)) for forces, grid in parts if forces.any())


def lateral_load(model: PlateModel, space: Space) -> Floats:
    plate, bases = model.structure, (space.across, space.along)
    area = plate.a * plate.height
    vector = np.zeros(space.size)
    for load in model.loads:
        if isinstance(load, Pressure):
            vector += load.value * area * space.whole.vector()
        elif isinstance(load, Patch):
            samples = [Samples.over(basis, *load.extent(plate, axis)) for axis, basis in enumerate(bases)]
            vector += load.value * area * Grid(space, *samples).vector()
        elif isinstance(load, PointLoad) and not plate.is_held_at(*load.at):
            vector += load.force * Grid(space, *map(Samples.at, bases, load.at)).vector()
    return vector

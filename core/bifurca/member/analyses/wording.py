"""The loads at buckling, and the mesh, in an engineer's words."""

import numpy as np

from bifurca.member.description import MemberModel
from bifurca.member.geometry import geometry_of
from bifurca.member.loads import EndLoad, LineLoad, MembraneLoad, PatchLoad, PointStresses, Pressure
from bifurca.member.mesh.assembly import Assembly
from bifurca.model.units import FORCE, FORCE_PER_LENGTH, MOMENT, STRESS, Dimension, UnitSystem
from bifurca.results import words

Figure = tuple[str, float, Dimension]
_KILONEWTONS = UnitSystem("m", "kN")


def load_figures(model: MemberModel) -> list[Figure]:
    """What a load factor of 1 stands for, where the loads are simple enough to be put as a figure or two."""
    loads, geometry = model.loads, geometry_of(model.structure)
    if all(isinstance(load, EndLoad) for load in loads):
        ends = [load for load in loads if isinstance(load, EndLoad)]
        force = sum(load.axial + load.stress * geometry.properties.area for load in ends)
        moment = float(np.hypot(sum(load.moment_y for load in ends), sum(load.moment_z for load in ends)))
        if moment:
            return [("Force", force, FORCE)] * bool(force) + [("Moment", moment, MOMENT)]
        return [("Stress", force / geometry.properties.area, STRESS), ("Force", force, FORCE)]
    if all(isinstance(load, LineLoad | PatchLoad) for load in loads):
        total = np.sum([load.force for load in loads if isinstance(load, LineLoad | PatchLoad)], axis=0)
        return [("Total force", float(np.linalg.norm(total)), FORCE)] if total.any() else []
    load = loads[0] if len(loads) == 1 else None
    if isinstance(load, Pressure):
        return [("Pressure", load.value, STRESS)]
    if isinstance(load, PointStresses):
        return [("Largest compression", max(load.values), STRESS)]
    if isinstance(load, MembraneLoad) and np.count_nonzero(forces := (load.nx, load.ny, load.nxy)) == 1:
        return [
            ("Stress", sum(forces) / geometry.thicknesses[0], STRESS),
            ("Edge force", sum(forces), FORCE_PER_LENGTH),
        ]
    return []


def load_in_words(model: MemberModel, factor: float) -> str:
    """Such as "659 MPa (30.6 MN)"."""
    figures = load_figures(model)
    texts = [words.quantity(factor * value, dimension, model.unit_system) for _, value, dimension in figures]
    if len(texts) == 2:
        return f"{texts[0]} with {texts[1]}" if figures[1][2] == MOMENT else f"{texts[0]} ({texts[1]})"
    return texts[0] if texts else f"a load factor of {words.number(factor)}"


def _tabled(model: MemberModel) -> list[tuple[str, float]]:
    """The headings of a table of loads, and the figure under each for a load factor of 1."""
    units, columns = model.unit_system, [("Load factor", 1.0)]
    for name, value, dimension in load_figures(model):
        shown = _KILONEWTONS if units.force in ("N", "kN") and dimension in (FORCE, MOMENT) else units
        columns.append(
            (words.heading(name, shown.label(dimension)), shown.converted(value, dimension, units))
        )
    return columns


def load_columns(model: MemberModel) -> tuple[str, ...]:
    return tuple(heading for heading, _ in _tabled(model))


def load_cells(model: MemberModel, factor: float | None) -> tuple[float | None, ...]:
    return tuple(None if factor is None else float(factor * value) for _, value in _tabled(model))


def accuracy_in_words(error: float | None) -> str:
    return "accuracy unknown" if error is None else words.accuracy(error)


def convergence_warnings(error: float | None, tolerance: float) -> tuple[str, ...]:
    if error is None:
        return (
            "Not checked: a finer mesh would be past the limits, so the error of this result is unknown.",
        )
    return words.unconverged_warnings(error, tolerance)


def method_in_words(assembly: Assembly) -> str:
    def spread(values: list[int]) -> str:
        return str(min(values)) if min(values) == max(values) else f"{min(values)} to {max(values)}"

    across = spread([each.strip.degree for each in assembly.across.strips])
    text = (
        f"Node-strip method with Mindlin strips. Strips across the section: {len(assembly.across.strips)}, "
        f"of degree {across}. Blocks along the member: {len(assembly.along.lengths)}, "
        f"of degree {spread(assembly.along.degrees.tolist())}."
    )
    if assembly.bulkheads:
        count = sum(len(each.bulkhead.nodes) for each in assembly.bulkheads)
        degree = assembly.layout.bulkhead_degree
        text += f" Diaphragms and transverse stiffeners: {count} triangles of degree {degree}."
    return text + " The structure is elastic and perfect, and loads keep their direction."

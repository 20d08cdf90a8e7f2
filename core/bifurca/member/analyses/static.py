"""Displacements and stresses under the loads."""

from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError
from bifurca.member.analyses import wording
from bifurca.member.analyses.drawing import MemberDrawing
from bifurca.member.description import MemberModel, MemberStatic
from bifurca.member.geometry import geometry_of
from bifurca.member.mesh.across import Samples
from bifurca.member.mesh.assembly import Assembly, Layout, TooLarge
from bifurca.member.mesh.frame import locate
from bifurca.member.mesh.loading import loose_load_warnings
from bifurca.member.mesh.pencil import stiffness_factors
from bifurca.member.mesh.strip import A, B
from bifurca.member.mesh.supports import check_stands
from bifurca.member.mesh.weights import wall_compression
from bifurca.member.search.design import Designer
from bifurca.member.search.refinement import FINEST_LEVEL, error_from, forces_on
from bifurca.model.units import FORCE, LENGTH, STRESS
from bifurca.progress import Progress
from bifurca.results import Field, Measure, Result, Shape, Table, words

_GRID = 61  # Places along the member at which the displacements of two meshes are compared.
_ROUND_OFF = 1e-8  # Of the largest of its sort. A table shows a smaller reading as 0.
_PROBE_KEYS = ("ux", "uy", "uz", "w", "sx", "ss", "sxs", "m1", "m2")


@dataclass(frozen=True, eq=False)
class _State:
    assembly: Assembly
    vector: Floats
    grid: Floats  # The displacements at places that every mesh has.
    probes: Floats  # A row of `_PROBE_KEYS` for each probe.


def solve_static(model: MemberModel, analysis: MemberStatic, progress: Progress) -> Result:
    _check(model, analysis)
    designer = Designer(model, loaded=True)
    state, error = None, None
    for level in range(1, FINEST_LEVEL + 2):
        progress.report(1 - 0.6 ** (level - 1), f"Solving mesh {level}")
        try:
            state, coarser = _solved(model, analysis, designer, designer.layout(None, level), progress), state
        except TooLarge:
            if state is None and not model.structure.mesh:
                raise
            break
        if coarser and (error := error_from(_change(coarser, state))) <= analysis.tolerance:
            break
    if model.structure.mesh:
        best, state = (
            state,
            _solved(model, analysis, designer, designer.fixed(model.structure.mesh), progress),
        )
        error = error + _change(state, best) if best and error is not None else None
    assert state is not None
    return _result(model, analysis, state, error)


def _check(model: MemberModel, analysis: MemberStatic) -> None:
    if not model.loads:
        raise ModelError("A static analysis needs a load. Add one.", ("loads",))
    place = (
        ("analyses", model.analyses.index(analysis), "probes")
        if analysis in model.analyses
        else ("analyses",)
    )
    for index, (x, y, z) in enumerate(analysis.probes):
        geometry_of(model.structure).check_on_section((y, z), (*place, index))
        if not 0 <= x <= model.structure.length:
            raise ModelError(
                f"x = {x:g} is off the member, which ends at {model.structure.length:g}.", (*place, index)
            )


def _solved(
    model: MemberModel, analysis: MemberStatic, designer: Designer, layout: Layout, progress: Progress
) -> _State:
    assembly = Assembly(model, designer.frame, layout, progress)
    check_stands(model.structure, assembly.holding)
    vector = stiffness_factors(assembly).solve(forces_on(assembly))
    across, walls = assembly.across, assembly.walls(vector)
    points = np.linspace(designer.frame.segments[:, 0], designer.frame.segments[:, 1], 5).reshape(-1, 2)
    places = np.union1d(np.linspace(0, model.structure.length, _GRID), designer.graded_stations())
    sections = (assembly.along.sample(places)[0] @ walls).T
    grid = np.array([motion @ sections for motion in across.sample(*locate(across.frame, points)[:2]).motion])
    return _State(
        assembly, vector, grid, np.array([_probe(assembly, walls, each) for each in analysis.probes])
    )


def _probe(assembly: Assembly, walls: Floats, point: tuple[float, float, float]) -> Floats:
    across = assembly.across
    samples, along = (
        across.sample(*locate(across.frame, np.array([point[1:]]))[:2]),
        assembly.along.sample(np.array(point[:1])),
    )
    displacement = np.ravel([motion @ (along[0] @ walls)[0] for motion in samples.motion])
    side = geometry_of(assembly.model.structure).walls[across.frame.flats[samples.strips[0]].wall].side
    stresses = -wall_compression(across, samples, along, walls).ravel() / samples.thicknesses
    normal = samples.directions[0] @ np.array([[0, 1], [-1, 0]])
    mx, ms, twist = _moments(assembly, samples, along, walls).ravel() * (-1 if normal @ side < -0.5 else 1)
    principal = (mx + ms) / 2 + np.hypot((mx - ms) / 2, twist) * np.array([1, -1])
    return np.r_[displacement, displacement[1:] @ side, stresses, principal]


def _moments(assembly: Assembly, samples: Samples, along: tuple, walls: Floats) -> Floats:
    """Mx, Ms and Mxs by place along and across. A positive one stretches the face that the normal leaves."""
    values, slopes = ((operator @ walls).T for operator in along)
    bend, curl = samples.field(A) @ slopes, samples.field(B, slope=True) @ values
    twist = samples.field(A, slope=True) @ values + samples.field(B) @ slopes
    nu = np.array([[assembly.across.strips[index].strip.nu] for index in samples.strips])
    material = assembly.model.material
    direct = material.E / (1 - nu**2)
    moments = np.array(
        [direct * (bend + nu * curl), direct * (curl + nu * bend), material.shear_modulus * twist]
    )
    return moments.swapaxes(1, 2) * samples.thicknesses**3 / 12


def _change(coarse: _State, fine: _State) -> float:
    """Of the displacements, and of the stresses at the probes, each beside the largest of its sort."""
    tiny = np.finfo(float).tiny
    change = abs(coarse.grid - fine.grid).max() / max(abs(fine.grid).max(), tiny)
    if len(fine.probes):
        assembly = fine.assembly
        arguments = assembly.across.quadrature, assembly.along.quadrature, assembly.walls(fine.vector)
        thicknesses = assembly.across.quadrature.thicknesses
        membrane, bending = wall_compression(assembly.across, *arguments), _moments(assembly, *arguments)
        typical = np.quantile(
            abs(membrane).max(axis=0) / thicknesses + 6 * abs(bending).max(axis=0) / thicknesses**2, 0.9
        )
        scale = np.array([1, 1, 1, *[6 / thicknesses.min() ** 2] * 2])
        before, after = coarse.probes[:, 4:] * scale, fine.probes[:, 4:] * scale
        change = max(change, abs(before - after).max() / max(abs(after).max(), typical, tiny))
    return float(change)


def _von_mises(first: Floats, second: Floats, shear: Floats) -> Floats:
    return np.sqrt(first**2 - first * second + second**2 + 3 * shear**2)


def _fields(drawing: MemberDrawing, vector: Floats, displacement: Floats) -> tuple[Field, ...]:
    assembly, samples = drawing.assembly, drawing.section.samples
    arguments = samples, drawing.along, assembly.walls(vector)
    membrane = -wall_compression(assembly.across, *arguments) / samples.thicknesses
    bending = 6 * _moments(assembly, *arguments) / samples.thicknesses**2
    surface = np.maximum(_von_mises(*(membrane + bending)), _von_mises(*(membrane - bending)))
    plates = []
    for placed, nodes in zip(assembly.bulkheads, drawing.shown, strict=True):
        plates.append(_von_mises(*placed.bulkhead.nodal_stresses(vector[placed.unknowns]))[nodes])
    stress, length = (assembly.model.unit_system.label(each) for each in (STRESS, LENGTH))
    return (
        Field(
            "Membrane von Mises stress", drawing.on_walls(_von_mises(*membrane), plates), stress, signed=False
        ),
        Field("Stress along x (tension +)", drawing.on_walls(membrane[0]), stress),
        Field("Stress across (tension +)", drawing.on_walls(membrane[1]), stress),
        Field("Membrane shear stress", drawing.on_walls(membrane[2]), stress),
        Field("Surface von Mises stress", drawing.on_walls(surface), stress, signed=False),
        *(
            Field(f"Displacement along {axis}", each, length)
            for axis, each in zip("xyz", displacement.T, strict=True)
        ),
    )


def _result(model: MemberModel, analysis: MemberStatic, state: _State, error: float | None) -> Result:
    drawing, units = MemberDrawing(state.assembly), model.unit_system
    displacement = drawing.displacement(state.vector).astype(np.float32)
    fields = _fields(drawing, state.vector, displacement)
    largest = float(max(np.linalg.norm(displacement, axis=1).max(), np.linalg.norm(state.grid, axis=0).max()))
    membrane, surface = (float(np.nanmax(fields[index].values)) for index in (0, 4))
    stress, length = units.label(STRESS), units.label(LENGTH)
    peaks = (
        ("Displacement", largest, length),
        (fields[0].label, membrane, stress),
        (fields[4].label, surface, stress),
    )
    tables = [Table("Largest values", ("Quantity", "Value", "Unit"), peaks, (0, 0, 0))]
    if analysis.probes:
        moment = f"{units.label(FORCE)}·{length}/{length}"
        names = ("x", "y", "z", "ux", "uy", "uz", "w", "σx", "σs", "τ", "m1", "m2")
        columns = tuple(map(words.heading, names, [length] * 7 + [stress] * 3 + [moment] * 2))
        thinnest = state.assembly.across.quadrature.thicknesses.min()
        scales = np.array([largest] * 4 + [surface] * 3 + [surface * thinnest**2] * 2)
        readings = np.where(abs(state.probes) < _ROUND_OFF * scales, 0.0, state.probes).tolist()
        rows = tuple(
            (number, *point, *row)
            for number, (point, row) in enumerate(zip(analysis.probes, readings, strict=True), 1)
        )
        tables.insert(0, Table("Probes", ("Probe", *columns), rows))
    summary = f"The largest displacement is {words.quantity(largest, LENGTH, units)}, "
    summary += wording.accuracy_in_words(error)
    return Result(
        analysis.kind,
        summary,
        {
            "largest_displacement": largest,
            "largest_membrane_stress": membrane,
            "probes": [dict(zip(_PROBE_KEYS, row, strict=True)) for row in state.probes.tolist()],
        },
        state.assembly.size,
        error_estimate=error,
        warnings=wording.convergence_warnings(error, analysis.tolerance)
        + loose_load_warnings(model, state.assembly.across, state.assembly.holding.mixes)
        + words.displacement_warnings(largest, drawing.mesh.size)
        + words.yield_warnings(surface, model),
        method=wording.method_in_words(state.assembly)
        + " The error estimate covers displacements and probes. Peak stresses at supports, corners and narrow"
        " loads depend on the mesh.",
        measures={
            "displacement": Measure("Largest displacement", largest, length),
            "stress": Measure("Largest membrane stress", membrane, stress),
        },
        tables=tuple(tables),
        shapes=(
            Shape("Deflection", f"{summary}.", drawing.mesh, displacement, is_mode=False, fields=fields),
        ),
    )

"""Solving a panel: on ever finer meshes until their limit has settled, and on a fixed one if given."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.model.analyses import Buckling, Vibration
from bifurca.model.panel import EDGES, principal_compressions, refuse_rigid_motions
from bifurca.numerics.spectra import UNPROVEN_ERROR, Spectrum, until_converged
from bifurca.progress import Progress
from bifurca.results import Measure, Result, panels, words
from bifurca.sandwich.description import SandwichModel
from bifurca.sandwich.failures import with_local_failures
from bifurca.sandwich.grid import fixed_grid, refined_grids
from bifurca.sandwich.modes import SPARE_MODES, MeshModes, buckle, extrapolated, spectrum_of, vibrate
from bifurca.sandwich.section import Section, inertia, membrane_forces

# Thicker faces, as a share of the core, bend on their own enough to matter.
_THIN_FACES = 0.2
# The corners of a free edge are singular, and part of the error there is slow to fall.
_FREE_EDGE_MARGIN = 2
# Short waves just under crimping come out too stiff by several times the elements' own error in crimping.
_BLIND_MARGIN = 8
# Along an edge that is free to shear they are shorter still.
_LOOSE_BLIND_MARGIN = 40
_ELEMENTS_PER_HALF_WAVE = 3.5  # Of π·√(D/N), which is about half of the shortest that is likely.


@dataclass(frozen=True, eq=False)
class _Level:
    modes: MeshModes
    values: Floats  # For each mode that the mesh found, in its order.
    spectrum: Spectrum


def solve(model: SandwichModel, analysis: Buckling | Vibration, progress: Progress) -> Result:
    panel, section = model.structure, Section.of(model)
    if isinstance(analysis, Buckling):
        refuse_rigid_motions(panel.rigid_motions())
    history, error = until_converged(
        _levels(model, analysis, progress), partial(_error, model), analysis.tolerance
    )
    level, before = history[-1], history[-2]
    if panel.mesh:
        progress.report(0.9, "Solving the fixed mesh")
        find = vibrate if isinstance(analysis, Vibration) else buckle
        level = before = _unextrapolated(
            find(model, fixed_grid(panel, panel.mesh), analysis.modes, None, progress), analysis
        )
        error = min(history[-1].spectrum.difference(level.spectrum) + error, 1.0)
    result = _presented(model, analysis, level, error)
    doubts = words.unconverged_warnings(error, analysis.tolerance) or panels.reversal_warnings(
        history[-1].spectrum.reversed_difference(before.spectrum), analysis.tolerance
    )
    return replace(
        result,
        values={**result.values, "epsilon": section.epsilon},
        unknowns=level.modes.grid.size,
        warnings=(*doubts, *result.warnings, *_theory_warnings(model, analysis)),
        method=_method(model, level) + result.method,
        measures={
            **result.measures,
            "aspect": Measure("a/b", panel.a / panel.b),
            "epsilon": Measure("Shear flexibility ε", section.epsilon),
        },
    )


def _levels(model: SandwichModel, analysis: Buckling | Vibration, progress: Progress) -> Iterator[_Level]:
    is_vibration = isinstance(analysis, Vibration)
    coarser, coarser_parts = None, 0
    for index, (parts, grid) in enumerate(refined_grids(model, analysis.modes)):
        progress.report(1 - 0.7**index, f"Solving with {grid.size:,} unknowns")
        modes = (vibrate if is_vibration else buckle)(
            model, grid, analysis.modes + SPARE_MODES, coarser, progress
        )
        if coarser:
            values, opposite = extrapolated(modes, coarser, parts / coarser_parts)
            yield _Level(modes, values, spectrum_of(modes, values, opposite, analysis.modes, is_vibration))
        else:
            yield _unextrapolated(modes, analysis)
        coarser, coarser_parts = modes, parts


def _unextrapolated(modes: MeshModes, analysis: Buckling | Vibration) -> _Level:
    values, opposite = (
        modes.found.values,
        modes.reversed_found.values if modes.reversed_found else np.empty(0),
    )
    return _Level(
        modes, values, spectrum_of(modes, values, opposite, analysis.modes, isinstance(analysis, Vibration))
    )


def _error(model: SandwichModel, history: list[_Level]) -> float:
    """From the change between two extrapolations, unless the mesh can't yet vouch for every mode."""
    if len(history) < 3:
        return math.inf
    last, count = history[-1], len(history[-1].spectrum.values)
    error = last.spectrum.difference(history[-2].spectrum)
    if any(model.structure.support(edge) == "free" for edge in EDGES):
        error *= _FREE_EDGE_MARGIN
    if len(last.values) < count:
        is_loose = any(model.structure.support(edge) in ("free", "soft") for edge in EDGES)
        error = max(error, (_LOOSE_BLIND_MARGIN if is_loose else _BLIND_MARGIN) * last.modes.blind[0])
    reported = np.argsort(last.values)[:count]
    is_new = (last.values == last.modes.found.values) & (last.values > 0)
    return max(error, UNPROVEN_ERROR) if is_new[reported].any() or _could_hide_modes(model, last) else error


def _could_hide_modes(model: SandwichModel, level: _Level) -> bool:
    """Short waves are too stiff on a coarse mesh, and may lie beyond the modes that are followed."""
    if math.isinf(level.modes.crimping[0]):
        return False
    compression = level.spectrum.values[-1] * principal_compressions(*membrane_forces(model))[0]
    longest = max(np.diff(line).max() for line in level.modes.grid.lines)
    return bool(
        _ELEMENTS_PER_HALF_WAVE * longest > math.pi * math.sqrt(Section.of(model).bending / compression)
    )


def _presented(model: SandwichModel, analysis: Buckling | Vibration, level: _Level, error: float) -> Result:
    panel, section, spectrum, grid = model.structure, Section.of(model), level.spectrum, level.modes.grid
    fineness = max(32, min(len(line) for line in grid.lines))
    x, y = (
        np.linspace(0, side, count + 1)
        for side, count in zip(panel.sides, panels.display_divisions(panel.a, panel.b, fineness), strict=True)
    )
    mesh = panels.grid_mesh(np.stack(np.broadcast_arrays(x[:, None], y, 0.0), axis=-1))
    ranked = np.argsort(level.values)[: analysis.modes]
    vectors = level.modes.found.vectors[
        :, [index for index in ranked if level.values[index] < level.modes.crimping[0]]
    ]
    deflections = list(np.moveaxis(grid.interpolated(vectors, x, y)[:, :, 0], 2, 0))
    mesh = replace(mesh, edges=np.vstack([mesh.edges, _stiffener_lines(model, x, y)]))
    if isinstance(analysis, Vibration):
        mu_per_hertz = 2 * panel.a**2 * math.sqrt(inertia(model)[0] / section.bending) / math.pi
        return panels.vibration_result(
            spectrum.values, deflections, mesh, panel.rigid_motions(), mu_per_hertz, error
        )
    forces = membrane_forces(model)
    loading = panels.Loading.of(forces[None], 2 * panel.face_thickness, section.euler_force)
    overall = len(deflections)
    deflections += [_crimp(x, y, forces)] * (len(spectrum.values) - overall)
    result = panels.buckling_result(
        model, spectrum.values, spectrum.reversed_factor, deflections, mesh, loading, error
    )
    return with_local_failures(result, model, loading, overall)


def _stiffener_lines(model: SandwichModel, x: Floats, y: Floats) -> Indices:
    number = np.arange(len(x) * len(y)).reshape(len(x), len(y))
    lines = [
        np.moveaxis(number, bar.axis, 0)[np.argmin(np.abs((x, y)[bar.axis] - bar.at))]
        for bar in model.structure.stiffeners
    ]
    return np.concatenate(
        [np.empty((0, 2), int), *(np.column_stack([line[:-1], line[1:]]) for line in lines)]
    )


def _crimp(x: Floats, y: Floats, forces: Floats) -> Floats:
    """Crimping has no one shape. This is one of them: a narrow step across the larger compression."""
    nx, ny, nxy = forces
    angle = math.atan2(-2 * nxy, nx - ny) / 2
    distance = (x[:, None] - x[-1] / 2) * math.cos(angle) + (y - y[-1] / 2) * math.sin(angle)
    fade = np.outer(np.sin(np.pi * x / x[-1]), np.sin(np.pi * y / y[-1]))
    return np.clip(distance / x[1], -1, 1) * np.exp(-np.abs(distance) / (0.15 * min(x[-1], y[-1]))) * fade


def _theory_warnings(model: SandwichModel, analysis: Buckling | Vibration) -> Iterator[str]:
    panel = model.structure
    if panel.face_thickness > _THIN_FACES * panel.core_thickness:
        yield (
            f"The faces are over {_THIN_FACES:g} times as thick as the core. Sandwich theory leaves out that "
            "they bend on their own as the core shears, so the real panel is stiffer."
        )
    if isinstance(analysis, Vibration) and panel.core_density is None:
        yield "The core has no density, so only the faces have mass, and the frequencies are too high."


def _method(model: SandwichModel, level: _Level) -> str:
    x, y = level.modes.grid.lines
    error = (
        "The error is the difference from the limit of refined meshes."
        if model.structure.mesh
        else "Results are extrapolated to zero element size, and the error is the change in that limit."
    )
    return (
        "Linear elastic sandwich theory: thin faces, and a core that carries the shear. It is solved with "
        f"{len(x) - 1} × {len(y) - 1} four-node hybrid-stress elements, by transfer matrices in Riccati "
        f"form. {error} "
        "ε = π²·D/(b²·S), k = N·b²/(π²·D) and μ = ω·a²·√(m/D)/π²."
    )

"""Solving a plate: on its fixed mesh if it has one, and always on graded splines until converged."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from bifurca.model.panel import refuse_rigid_motions
from bifurca.numerics.spectra import UNPROVEN_ERROR, until_converged
from bifurca.plate import energy
from bifurca.plate.bending import Bending, Survey, bend
from bifurca.plate.bending_result import bending_result
from bifurca.plate.convergence import convergence_study
from bifurca.plate.corners import Corner, singular_corners
from bifurca.plate.description import Buckling, PlateModel, Static, Vibration
from bifurca.plate.discretise import DEGREE, graded_spaces, strip_space
from bifurca.plate.geometry import position, reference_rigidity
from bifurca.plate.modes import PlateModes, buckle, corner_forces, could_hide_modes, is_compressed, vibrate
from bifurca.plate.space import Space
from bifurca.progress import Progress
from bifurca.results import Measure, Result, panels, words

Analysis = Static | Vibration | Buckling

# At this thickness over width, shear deformation lowers a square plate's buckling load by 5 %.
_THIN_LIMIT = 0.1
# Modes of a load that is mostly tension have short waves, which the coarsest levels can't show at all.
_LEVELS_TO_FIND_MODES = 5
_TWO_LEVELS = 4  # Two more levels divide an error by at least this.


def solve(model: PlateModel, analysis: Analysis, progress: Progress) -> Result:
    model = energy.with_rigid_springs_as_supports(model)
    plate = model.structure
    if not isinstance(analysis, Vibration):
        refuse_rigid_motions(plate.rigid_motions())
    corners = singular_corners(model)
    solve_in = _solver(model, analysis, corners, progress)
    history, error = _refined(model, analysis, corners, solve_in, progress.within(0, 0.7))
    solution = converged = history[-1]
    if plate.mesh:
        progress.report(0.7, "Solving the fixed mesh")
        solution = solve_in(strip_space(plate, plate.mesh))
        error = min(converged.difference(solution) + error, 1.0)
    if isinstance(solution, Bending):
        result = bending_result(model, solution, error)
    else:
        result = _modes_result(model, analysis, solution, error)
        change = converged.spectrum.reversed_difference((solution if plate.mesh else history[-2]).spectrum)
        if error <= analysis.tolerance:
            result = replace(
                result, warnings=result.warnings + panels.reversal_warnings(change, analysis.tolerance)
            )
    if analysis.convergence:
        headline = next(iter(result.measures.values()))
        study, table = convergence_study(
            plate,
            lambda mesh: solve_in(strip_space(plate, mesh)).headline,
            converged.headline,
            words.heading(headline.label, headline.unit),
            progress.within(0.7, 1),
        )
        result = replace(result, charts=study, tables=(*result.tables, table))
    return replace(
        result,
        unknowns=solution.space.size,
        method=_method(model, solution.space),
        warnings=(
            *words.unconverged_warnings(error, analysis.tolerance),
            *_thickness_warnings(model),
            *result.warnings,
        ),
        measures={**result.measures, "aspect": Measure("a/b", plate.a / plate.b)},
    )


def _solver(
    model: PlateModel, analysis: Analysis, corners: list[Corner], progress: Progress
) -> Callable[[Space], Any]:
    if isinstance(analysis, Static):
        survey = Survey.of(model, analysis.probes, corners)
        return lambda space: bend(model, space, survey)
    find = vibrate if isinstance(analysis, Vibration) else buckle
    return lambda space: find(model, space, analysis.modes, progress)


def _refined(
    model: PlateModel,
    analysis: Analysis,
    corners: list[Corner],
    solve_in: Callable[[Space], Any],
    progress: Progress,
) -> tuple[list[Any], float]:
    modes = 0 if isinstance(analysis, Static) else analysis.modes
    expected = 0 if isinstance(analysis, Buckling) and not is_compressed(corner_forces(model)) else modes

    def solutions() -> Iterator[Any]:
        for level, space in enumerate(graded_spaces(model, corners, analysis)):
            progress.report(1 - 0.6**level, f"Solving with {space.size:,} unknowns")
            yield solve_in(space)

    def error_of(history: list[Any]) -> float:
        if expected and len(history[-1].spectrum.values) < expected and len(history) < _LEVELS_TO_FIND_MODES:
            return math.inf
        change = float(history[-1].difference(history[-2]))
        if isinstance(analysis, Static):
            # Moments don't converge from one side, so two levels can agree by chance.
            return (
                max(change, history[-1].difference(history[-3]) / _TWO_LEVELS)
                if len(history) > 2
                else math.inf
            )
        is_unproven = isinstance(analysis, Buckling) and could_hide_modes(model, history[-1])
        return max(change, UNPROVEN_ERROR) if is_unproven else change

    return until_converged(solutions(), error_of, analysis.tolerance)


def _modes_result(model: PlateModel, analysis: Analysis, modes: PlateModes, error: float) -> Result:
    plate, spectrum = model.structure, modes.spectrum
    fineness = 32 + 2 * round(math.sqrt(modes.space.size * min(plate.a, plate.b) / max(plate.a, plate.b)) / 4)
    xi, eta = (np.linspace(0, 1, count + 1) for count in panels.display_divisions(plate.a, plate.b, fineness))
    grid, mesh = modes.space.grid(xi, eta), panels.grid_mesh(position(plate, xi[:, None], eta))
    deflections = [grid.derivative(vector) for vector in modes.vectors.T]
    rigidity = reference_rigidity(model)
    if isinstance(analysis, Vibration):
        mu_per_hertz = 2 * plate.a**2 * math.sqrt(energy.mass_per_area(model) / rigidity) / math.pi
        return panels.vibration_result(
            spectrum.values, deflections, mesh, plate.rigid_motions(), mu_per_hertz, error
        )
    forces = corner_forces(model)
    loading = panels.Loading.of(forces, plate.thickness, math.pi**2 * rigidity / plate.b**2)
    result = panels.buckling_result(
        model, spectrum.values, spectrum.reversed_factor, deflections, mesh, loading, error
    )
    stress = modes.headline * panels.von_mises(forces) / plate.thickness if len(spectrum.values) else 0.0
    return replace(result, warnings=words.yield_warnings(stress, model))


def _thickness_warnings(model: PlateModel) -> tuple[str, ...]:
    ratio = model.structure.thickness / model.structure.least_width
    if ratio <= _THIN_LIMIT:
        return ()
    return (
        f"The plate is too thick for thin-plate theory: its thickness is {ratio:.2g} of its width, and the "
        f"theory holds up to about {_THIN_LIMIT:g}. Shear deformation makes the real plate more flexible.",
    )


def _method(model: PlateModel, space: Space) -> str:
    if mesh := model.structure.mesh:
        along = "beam functions" if mesh.along == "series" else "spline intervals"
        how = (
            f"the spline strip method, with {mesh.strips} strips of degree {mesh.degree} and {mesh.terms} "
            f"{along} along them. The error is the difference from a converged solution with graded splines"
        )
    else:
        added = space.size - space.products
        how = (
            f"the Ritz method, with {len(space.across.breaks) - 1} × {len(space.along.breaks) - 1} graded "
            f"intervals of splines of degree {DEGREE}"
            + (f" and {added} singular corner functions" if added else "")
            + ". The error is estimated from the change since coarser solutions"
        )
    return (
        f"Linear elastic thin-plate (Kirchhoff) theory in oblique coordinates, solved by {how}. "
        "Membrane loads act only in buckling, and lateral loads only in bending. "
        "μ = ω·a²·√(ρt/D)/π² and k = N·b²/(π²·D)."
    )

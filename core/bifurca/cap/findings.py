"""A cap's path as a result: the engine's, with the harmonics, the pressures and the swept volume added."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from bifurca.cap.description import CapModel
from bifurca.cap.display import Display
from bifurca.cap.harmonic_report import harmonic_charts, harmonic_shapes, harmonic_tables
from bifurca.cap.limits import depth_warnings, thickness_warnings
from bifurca.cap.refinement import Level
from bifurca.cap.stations import VOLUME, Station, harmonics_of
from bifurca.cap.survey import Survey
from bifurca.cap.view import CapView, in_pressure, pressure_words
from bifurca.model import units
from bifurca.results import Chart, Measure, Result, Table
from bifurca.results.words import accuracy, heading, number, unconverged_warnings, yield_warnings
from bifurca.stability.presentation import NAMES, path_result
from bifurca.stability.records import Path, Point

_NEVER_BUCKLES = 2.0  # No cap with λ under this has a limit point, whatever its edge.


def cap_path_result(
    survey: Survey, path: Path, level: Level, waves: int, error: float, tolerance: float
) -> Result:
    """`waves` is the harmonic of the branch, or 0 if there is none."""
    shell, model = survey.shell, survey.shell.model
    display = Display(model, shell.meridian, waves)
    view = CapView(display)
    result = path_result(path, view, error)
    shapes = list(result.shapes)
    by_harmonic = harmonic_shapes(survey, display, shapes, path)
    return replace(
        result,
        summary=_summary(survey, path, error),
        values=_values(result, survey, path, display),
        unknowns=len(shell.weights),
        warnings=(
            *result.warnings,
            *cautions(survey, display, error, tolerance),
        ),
        method=method_words(level, waves)
        + " The pivots of every harmonic are counted at each point of the path.",
        governing="no buckling" if survey.governing is None else f"n = {survey.governing}",
        measures=measures(survey),
        tables=harmonic_tables(survey, by_harmonic) + _with_harmonics(result.tables, path),
        charts=(*_path_charts(result.charts[0], path, view, waves), *harmonic_charts(survey, by_harmonic)),
        shapes=tuple(shapes),
    )


def cautions(survey: Survey, display: Display, error: float, tolerance: float) -> tuple[str, ...]:
    model, state = survey.shell.model, survey.shell.deformation(survey.strongest.state)
    return (
        *unconverged_warnings(error, tolerance),
        *thickness_warnings(model),
        *depth_warnings(model),
        *yield_warnings(display.along.largest_stress(state), model),
    )


def method_words(level: Level, waves: int) -> str:
    text = f"Sanders' thin-shell theory for moderate rotations, with {level}."
    if waves:
        coupled = ", ".join(str(waves * k) for k in range(level.multiples_of(waves) + 1))
        text += f" Once waves form, the harmonics {coupled} are coupled."
    return text


def measures(survey: Survey) -> dict[str, Measure]:
    model, loads = survey.shell.model, survey.load_factors
    critical = math.nan if survey.governing is None else loads[survey.governing] or math.nan
    unit, share = model.unit_system.label(units.STRESS), model.pressure / model.classical_pressure
    return {
        "critical_pressure": Measure("Critical pressure", critical * model.pressure, unit),
        "critical_load_factor": Measure("First critical load factor", critical),
        "critical_ratio": Measure("Critical / classical", critical * share),
        "limit_ratio": Measure("Limit / classical", (loads[0] or math.nan) * share),
        "classical_pressure": Measure("Classical pressure", model.classical_pressure, unit),
        "lambda": Measure("λ", model.geometric_parameter),
    }


def _summary(survey: Survey, path: Path, error: float) -> str:
    model, loads, governing = survey.shell.model, survey.load_factors, survey.governing
    if governing is None:
        return f"{_why_not(survey)} {_shown_to(model, path)}, {accuracy(error)}. {path.reason}".strip()
    load = loads[governing] or math.nan
    what = f"Bifurcation with n = {governing}" if governing else "Axisymmetric snap-through (n = 0)"
    if governing and path.critical_points:
        what += f" ({NAMES[path.critical_points[0].kind].removesuffix(' bifurcation')})"
    share = number(load * model.pressure / model.classical_pressure, 3)
    sentences = (
        f"{what} governs at {pressure_words(model, load)} (load factor {number(load)}), {accuracy(error)}: "
        f"{share} of the classical pressure.",
        "" if path.critical_points else f"{_shown_to(model, path)}.",
        path.reason,
    )
    return " ".join(filter(None, sentences))


def _why_not(survey: Survey) -> str:
    model = survey.shell.model
    if model.pressure < 0:
        return "The pressure is from inside, and the cap doesn't buckle."
    if survey.path.ending == "goal" or model.geometric_parameter < _NEVER_BUCKLES:
        slenderness = number(model.geometric_parameter, 3)
        return f"The cap is too shallow to buckle (λ = {slenderness}): it bends without a snap."
    return "There is no critical point within the range of the theory."


def _shown_to(model: CapModel, path: Path) -> str:
    return f"Its path is shown up to {pressure_words(model, path.points[-1].load_factor)}"


def _all_paths(path: Path) -> list[Path]:
    return [path, *(branch.path for branch in path.branches)]


def _values(result: Result, survey: Survey, path: Path, display: Display) -> dict[str, Any]:
    model, values = survey.shell.model, dict(result.values)
    for entries, each in zip([values, *values["branches"]], _all_paths(path), strict=True):
        for entry, harmonic in zip(entries["critical_points"], harmonics_of(each), strict=True):
            entry["harmonic"] = harmonic
        volumes = {(point.load_factor, point.state[0]): VOLUME @ point.state for point in each.points}
        listed = zip(entries["load_factors"], entries["displacements"], strict=True)
        entries["swept_volumes"] = [float(volumes[key]) for key in listed]
    for entry in values["branches"]:
        entry["harmonic"] = values["critical_points"][entry["critical_point"] - 1]["harmonic"]
    return values | {
        "harmonic_load_factors": survey.load_factors,
        "governing_harmonic": survey.governing,
        "geometric_parameter": model.geometric_parameter,
        "classical_pressure": model.classical_pressure,
        "meridian": _meridian(
            display, path.critical_points[0].point if path.critical_points else path.points[-1]
        ),
    }


def _meridian(display: Display, point: Point) -> dict[str, Any]:
    assert isinstance(point, Station)
    along, angle = display.along, np.zeros(1)
    forces = along.forces(point.deformation, angle)[:, 0]
    return {
        "load_factor": point.load_factor,
        "radii": along.radii.tolist(),
        "deflections": (-along.motion(point.deformation, angle)[:, 0, 2]).tolist(),
        "meridional_forces": forces[:, 0].tolist(),
        "hoop_forces": forces[:, 1].tolist(),
    }


def _path_charts(chart: Chart, path: Path, view: CapView, waves: int) -> Iterator[Chart]:
    """Critical points go without their numbers: those of neighbouring harmonics crowd together."""
    volume = heading("Swept volume", view.model.unit_system.label(units.VOLUME))
    view.monitor, view.monitor_label = VOLUME, volume
    charts = {"crown deflection": chart, "swept volume": path_result(path, view).charts[0]}
    names = {"Branch 1": f"Branch, n = {waves}"}
    for name, each in charts.items():
        series = tuple(
            replace(line, label=names.get(line.label, line.label), notes=()) for line in each.series
        )
        yield in_pressure(replace(each, title=f"Pressure against {name}", series=series), view.model)


def _with_harmonics(tables: tuple[Table, ...], path: Path) -> tuple[Table, ...]:
    harmonics = [n for each in _all_paths(path) for n in harmonics_of(each)]
    if not harmonics:
        return tables
    criticals = tables[0]
    rows = tuple((*row[:2], n, *row[2:]) for row, n in zip(criticals.rows, harmonics, strict=True))
    return (
        replace(criticals, columns=(*criticals.columns[:2], "n", *criticals.columns[2:]), rows=rows),
        *tables[1:],
    )

"""A cap's path as a result: the engine's, with the harmonics, the pressures and the swept volume added."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from bifurca.cap.description import CapModel
from bifurca.cap.display import Display
from bifurca.cap.limits import depth_warnings, thickness_warnings
from bifurca.cap.refinement import Level
from bifurca.cap.stations import VOLUME, Critical, Station
from bifurca.cap.stresses import largest_stress
from bifurca.cap.survey import Survey
from bifurca.cap.view import CapView, in_pressure, pressure_heading, pressure_words, waves_words
from bifurca.model import units
from bifurca.results import Chart, Measure, Result, Series, Shape, Table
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
    by_harmonic = _harmonic_shapes(survey, display, shapes, path)
    first = (survey.bifurcations or survey.path.critical_points or [None])[0]
    loaded = first.point if first else survey.path.points[-1]
    return replace(
        result,
        summary=_summary(survey, path, error),
        values=_values(result, survey, path, display),
        unknowns=len(shell.weights),
        warnings=(
            *result.warnings,
            *unconverged_warnings(error, tolerance),
            *thickness_warnings(model),
            *depth_warnings(model),
            *yield_warnings(largest_stress(shell, loaded.state), model),
        ),
        method=method_words(level, waves)
        + " The pivots of every harmonic are counted at each point of the path.",
        governing="no buckling" if survey.governing is None else f"n = {survey.governing}",
        measures=measures(survey),
        tables=_harmonic_tables(survey, by_harmonic) + _with_harmonics(result.tables, path),
        charts=_path_charts(result.charts[0], path, view) + _harmonic_charts(survey, by_harmonic),
        shapes=tuple(shapes),
    )


def method_words(level: Level, waves: int) -> str:
    text = f"Sanders' thin-shell theory for moderate rotations, with {level}."
    if waves:
        coupled = ", ".join(str(waves * k) for k in range(level.multiples + 1))
        text += f" Once waves form, the harmonics {coupled} are coupled."
    return text


def measures(survey: Survey) -> dict[str, Measure]:
    model, loads = survey.shell.model, survey.load_factors
    critical = math.nan if survey.governing is None else loads[survey.governing] or math.nan
    unit, share = model.unit_system.label(units.STRESS), model.pressure / model.classical_pressure
    return {
        "critical_pressure": Measure("Critical pressure", critical * model.pressure, unit),
        "critical_load_factor": Measure("First critical load factor", critical),
        "critical_ratio": Measure("Critical / classical pressure", critical * share),
        "limit_ratio": Measure("Axisymmetric limit / classical pressure", (loads[0] or math.nan) * share),
        "classical_pressure": Measure("Classical pressure", model.classical_pressure, unit),
        "lambda": Measure("λ", model.geometric_parameter),
    }


def _summary(survey: Survey, path: Path, error: float) -> str:
    model, loads, governing = survey.shell.model, survey.load_factors, survey.governing
    if governing is None:
        return f"{_why_not(survey)} {_shown_to(model, path)}, {accuracy(error)}. {path.reason}".strip()
    load = loads[governing] or math.nan
    what = f"Bifurcation into {waves_words(governing)}" if governing else "Axisymmetric snap-through (n = 0)"
    share = number(load * model.pressure / model.classical_pressure, 3)
    text = (
        f"{what} governs at {pressure_words(model, load)} (load factor {number(load)}), {accuracy(error)}: "
        f"{share} of the classical pressure."
    )
    if not path.critical_points:
        return f"{text} {_shown_to(model, path)}. {path.reason}".strip()
    if governing:
        text += f" It is {NAMES[path.critical_points[0].kind].removesuffix(' bifurcation')}."
    if governing and loads[0]:
        text += f" The axisymmetric limit point is at {pressure_words(model, loads[0])}."
    return f"{text} {path.reason}".strip()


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


def _harmonics(path: Path) -> list[int]:
    return [each.harmonic for each in path.critical_points if isinstance(each, Critical)]


def _values(result: Result, survey: Survey, path: Path, display: Display) -> dict[str, Any]:
    model, values = survey.shell.model, dict(result.values)
    for entries, each in zip([values, *values["branches"]], _all_paths(path), strict=True):
        for entry, harmonic in zip(entries["critical_points"], _harmonics(each), strict=True):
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
    forces = along.forces(point.deformation, angle, None)[:, 0]
    return {
        "load_factor": point.load_factor,
        "radii": along.radii.tolist(),
        "deflections": (-along.motion(point.deformation, angle)[:, 0, 2]).tolist(),
        "meridional_forces": forces[:, 0].tolist(),
        "hoop_forces": forces[:, 1].tolist(),
    }


def _path_charts(chart: Chart, path: Path, view: CapView) -> tuple[Chart, ...]:
    """Only the first critical point is lettered: those of neighbouring harmonics crowd together."""
    model = view.model
    volume_label = heading("Swept volume", model.unit_system.label(units.VOLUME))
    view.monitor, view.monitor_label = VOLUME, volume_label
    charts = {"crown deflection": chart, "swept volume": path_result(path, view).charts[0]}
    first = tuple(f"n = {n}" for n in _harmonics(path)[:1])
    return tuple(
        replace(
            in_pressure(each, model),
            title=f"Pressure against {name}",
            series=tuple(
                replace(series, notes=first if series.notes == ("1",) else ())
                for series in in_pressure(each, model).series
            ),
        )
        for name, each in charts.items()
    )


def _with_harmonics(tables: tuple[Table, ...], path: Path) -> tuple[Table, ...]:
    harmonics = [n for each in _all_paths(path) for n in _harmonics(each)]
    if not harmonics:
        return tables
    criticals = tables[0]
    rows = tuple((*row[:2], n, *row[2:]) for row, n in zip(criticals.rows, harmonics, strict=True))
    return (
        replace(criticals, columns=(*criticals.columns[:2], "n", *criticals.columns[2:]), rows=rows),
        *tables[1:],
    )


def _harmonic_shapes(survey: Survey, display: Display, shapes: list[Shape], path: Path) -> dict[int, int]:
    """The index of each harmonic's mode. Those beyond the end of the path are added to `shapes`."""
    shell, model, loads = survey.shell, survey.shell.model, survey.load_factors
    modes = {each.harmonic: each.mode for each in reversed(survey.bifurcations)}
    if survey.limit:
        modes[0] = shell.deformation(survey.limit.modes[:, 0])
    # The modes of the primary path come first among the shapes, in their order.
    starts = np.cumsum([0] + [each.multiplicity for each in path.critical_points])
    shown = dict(reversed(list(zip(_harmonics(path), starts.tolist(), strict=False))))
    for harmonic in sorted(modes.keys() - shown.keys()):
        shown[harmonic] = len(shapes)
        caption = (
            f"{waves_words(harmonic)}. Critical at {pressure_words(model, loads[harmonic] or math.nan)}."
        )
        shapes.append(display.mode(modes[harmonic], f"n = {harmonic}", caption))
    return {harmonic: shown[harmonic] for harmonic in sorted(modes)}


def _harmonic_tables(survey: Survey, shapes: dict[int, int]) -> tuple[Table, ...]:
    if not shapes:
        return ()
    model, loads = survey.shell.model, survey.load_factors
    listed = range(max(shapes) + 2)
    rows = []
    for n in listed:
        load = loads[n]
        pressure = None if load is None else load * model.pressure
        note = "limit point" if n == 0 and load else "" if load else "none below the limit"
        note = ", ".join(filter(None, ("governs" * (n == survey.governing), note)))
        rows.append((n, pressure, pressure and pressure / model.classical_pressure, load, note))
    columns = ("n", pressure_heading(model), "Of classical", "Load factor", "Note")
    return (Table("Harmonics", columns, tuple(rows), tuple(shapes.get(n) for n in listed)),)


def _harmonic_charts(survey: Survey, shapes: dict[int, int]) -> tuple[Chart, ...]:
    if survey.governing is None:
        return ()
    model, loads = survey.shell.model, np.array(survey.load_factors, float)
    waves, best = range(1, max(shapes) + 1), survey.governing
    series = []
    if waves:
        shown = tuple(shapes.get(n) for n in waves)
        series.append(Series("Bifurcation", np.array(waves, float), loads[waves], marker="dot", shapes=shown))
    if 0 in shapes:
        ends, level = np.array([0.0, max(len(waves), 1)]), np.full(2, loads[0])
        series.append(
            Series("Axisymmetric limit", ends, level, "dashed", colour=None, shapes=(shapes[0],) * 2)
        )
    star = Series(
        f"n = {best} governs", np.array([float(best)]), loads[[best]], "none", "star", 1, (shapes[best],)
    )
    chart = Chart("Harmonics", "Waves round the cap, n", "", (*series, star), whole_x=True)
    return (in_pressure(chart, model, "Critical pressure"),)

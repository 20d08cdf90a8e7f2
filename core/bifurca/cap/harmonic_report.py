"""The critical load of every harmonic, as modes, a table and a chart."""

import math

import numpy as np

from bifurca.cap.display import Display
from bifurca.cap.stations import harmonics_of
from bifurca.cap.survey import Survey
from bifurca.cap.view import in_pressure, pressure_heading, pressure_words, waves_words
from bifurca.results import Chart, Series, Shape, Table
from bifurca.stability.records import Path


def harmonic_shapes(survey: Survey, display: Display, shapes: list[Shape], path: Path) -> dict[int, int]:
    """The index of each harmonic's mode. Those beyond the end of the path are added to `shapes`."""
    shell, model, loads = survey.shell, survey.shell.model, survey.load_factors
    modes = {each.harmonic: each.mode for each in reversed(survey.bifurcations)}
    if survey.limit:
        modes[0] = shell.deformation(survey.limit.modes[:, 0])
    # The modes of the primary path come first among the shapes, in their order.
    starts = np.cumsum([0] + [each.multiplicity for each in path.critical_points])
    shown = dict(reversed(list(zip(harmonics_of(path), starts.tolist(), strict=False))))
    for harmonic in sorted(modes.keys() - shown.keys()):
        shown[harmonic] = len(shapes)
        caption = (
            f"{waves_words(harmonic)}. Critical at {pressure_words(model, loads[harmonic] or math.nan)}."
        )
        shapes.append(display.mode(modes[harmonic], f"n = {harmonic}", caption))
    return {harmonic: shown[harmonic] for harmonic in sorted(modes)}


def harmonic_tables(survey: Survey, shapes: dict[int, int]) -> tuple[Table, ...]:
    if not shapes:
        return ()
    model, loads = survey.shell.model, survey.load_factors
    listed = range(max(shapes) + 2)
    rows = []
    for n in listed:
        load = loads[n]
        pressure = None if load is None else load * model.pressure
        note = "governs" if n == survey.governing else "none" if not load else "" if n else "limit"
        rows.append((n, pressure, pressure and pressure / model.classical_pressure, load, note))
    columns = ("n", pressure_heading(model, "p"), "p / classical", "Load factor", "Note")
    return (Table("Harmonics", columns, tuple(rows), tuple(shapes.get(n) for n in listed)),)


def harmonic_charts(survey: Survey, shapes: dict[int, int]) -> tuple[Chart, ...]:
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

"""The results of a sweep's points, gathered into one result with a chart and a table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import cycle, pairwise
from typing import Any

import numpy as np

from bifurca.model.parameters import Parameter
from bifurca.model.sweep import Sweep
from bifurca.results import Chart, Measure, Result, Series, Shape, Table, words

_MARKERS: tuple[Any, ...] = ("circle", "square", "up", "diamond", "down", "star")
_MOST_WARNINGS = 8
_MOST_TURNS = 12


@dataclass(frozen=True)
class Curve:
    label: str
    results: list[Result | None]  # None for a point that has not been solved.


@dataclass(frozen=True)
class _Point:
    curve: str
    value: float
    name: str
    result: Result
    shape: int | None

    def measure(self, key: str | None) -> float:
        if key is None:
            return self.value
        return (
            self.result.measures[key].value
            if self.result.complete and key in self.result.measures
            else np.nan
        )


def sweep_result(
    sweep: Sweep, parameter: Parameter, values: Sequence[float], curves: Sequence[Curve]
) -> Result:
    points, shapes = _points(parameter, values, curves)
    good = [point for point in points if point.result.complete]
    measures = {key: each for point in good for key, each in point.result.measures.items()}
    unknown = [key for key in (sweep.x, *sweep.y) if key and key not in measures]
    x = sweep.x if sweep.x in measures else None
    ys = [key for key in sweep.y if key in measures] or list(measures)[:1]
    total = len(values) * len(curves)
    estimates = [point.result.error_estimate for point in good if point.result.error_estimate is not None]
    data: dict[str, Any] = {"values": list(values), "results": list(curves[0].results)}
    if sweep.variants:
        data["variants"] = [{"label": curve.label, "results": list(curve.results)} for curve in curves]
    unmeasured = [
        f"There is no measure “{key}”. These results have: {', '.join(measures)}." for key in unknown
    ]
    return Result(
        "sweep",
        _summary(points, total, parameter, measures, ys, x),
        data,
        unknowns=max((point.result.unknowns for point in points), default=0),
        error_estimate=max(estimates, default=None),
        warnings=(*(unmeasured if measures else ()), *_warnings(points)),
        complete=len(good) == total,
        method=f"One solve for each value. {good[0].result.method}" if good else "",
        tables=(_table(points, parameter, measures, [*filter(None, [x]), *ys], len(curves) > 1),),
        charts=(_chart(points, parameter, measures, x, ys, sweep.log),) if ys else (),
        shapes=tuple(shapes),
    )


def _points(
    parameter: Parameter, values: Sequence[float], curves: Sequence[Curve]
) -> tuple[list[_Point], list[Shape]]:
    points: list[_Point] = []
    shapes: list[Shape] = []
    for curve in curves:
        for value, result in zip(values, curve.results, strict=True):
            if result is None:
                continue
            name = ", ".join(
                filter(None, (curve.label, f"{parameter.label} = {value:g} {parameter.unit}".strip()))
            )
            points.append(_Point(curve.label, value, name, result, len(shapes) if result.shapes else None))
            shapes += [
                replace(each, label=name, caption=f"{name}. {each.caption}") for each in result.shapes[:1]
            ]
    return points, shapes


def _opening(text: str) -> str:
    """With a capital, unless it starts with a symbol, as "n = 3" does."""
    return text if text[1:2] == " " else text[:1].upper() + text[1:]


def _heading(measure: Measure) -> str:
    return words.heading(measure.label, measure.unit)


def _summary(
    points: list[_Point],
    total: int,
    parameter: Parameter,
    measures: dict[str, Measure],
    ys: list[str],
    x: str | None,
) -> str:
    failed = sum(not point.result.complete for point in points)
    sentences = [f"Stopped after {len(points)} of {total} points."] if len(points) < total else []
    sentences += [f"{failed} of {total} points failed."] if failed else []
    plotted = [point for point in points if ys and np.isfinite(point.measure(ys[0]))]
    if not plotted:
        return " ".join(sentences) or "No point has a figure to plot."
    measure, heights = measures[ys[0]], [point.measure(ys[0]) for point in plotted]
    low, high = (words.number(extreme(heights), 3) for extreme in (min, max))
    sentences.append(f"{measure.label} runs from {low} to {f'{high} {measure.unit}'.strip()}.")
    first = sorted(
        (each for each in plotted if each.curve == plotted[0].curve), key=lambda each: each.measure(x)
    )
    return " ".join([*sentences, *_changes(first, measures[x] if x else parameter, x)])


def _changes(points: list[_Point], axis: Measure | Parameter, x: str | None) -> list[str]:
    """Where along one curve something else begins to govern."""
    changes = [pair for pair in pairwise(points) if pair[0].result.governing != pair[1].result.governing]
    curve = f"{points[0].curve}: " if points[0].curve else ""
    if len(changes) > 2:
        turns = [points[0].result.governing, *(after.result.governing for _, after in changes)]
        return [f"{curve}As {axis.label} grows, what governs is {', then '.join(turns[:_MOST_TURNS])}."]
    return [
        f"{curve}{_opening(before.result.governing)} gives way to {after.result.governing} between "
        + f"{before.measure(x):.4g} and {after.measure(x):.4g} {axis.unit}".strip()
        + f" ({axis.label})."
        for before, after in changes
    ]


def _warnings(points: list[_Point]) -> list[str]:
    found = [f"At {point.name}: {warning}" for point in points for warning in point.result.warnings]
    more = len(found) - _MOST_WARNINGS
    return found[:_MOST_WARNINGS] + (
        [f"There are {more} more, with the points' own results."] if more > 0 else []
    )


def _table(
    points: list[_Point], parameter: Parameter, measures: dict[str, Measure], keys: list[str], labelled: bool
) -> Table:
    columns = (
        "Variant",
        parameter.heading,
        *(_heading(measures[key]) for key in keys),
        "Governs",
        "Error (%)",
    )
    rows = (
        (
            point.curve,
            point.value,
            *(point.measure(key) for key in keys),
            point.result.governing if point.result.complete else "failed",
            None
            if point.result.error_estimate is None
            else float(f"{100 * point.result.error_estimate:.1g}"),
        )
        for point in points
    )
    first = 0 if labelled else 1
    return Table(
        "Sweep", columns[first:], tuple(row[first:] for row in rows), tuple(each.shape for each in points)
    )


def _chart(
    points: list[_Point],
    parameter: Parameter,
    measures: dict[str, Measure],
    x: str | None,
    ys: list[str],
    log: bool,
) -> Chart:
    """One curve is coloured by what governs. Several are coloured by variant, and marked by what governs."""

    def series(label: str, chosen: list[_Point], key: str, **style: Any) -> Series:
        ordered = sorted(
            chosen, key=lambda point: point.value if np.isnan(point.measure(x)) else point.measure(x)
        )
        across, up = (np.array([point.measure(each) for point in ordered]) for each in (x, key))
        return Series(
            label, across, up, shapes=tuple(point.shape for point in ordered if key == ys[0]), **style
        )

    curves = {point.curve: [each for each in points if each.curve == point.curve] for point in points}
    kinds = dict.fromkeys(point.result.governing for point in points if point.result.complete)
    several = len(curves) > 1
    drawn = [
        series(label, chosen, ys[0], colour=number if several else None)
        for number, (label, chosen) in enumerate(curves.items())
    ]
    for number, (kind, marker) in enumerate(zip(kinds, cycle(_MARKERS))):
        label = _opening(kind) or measures[ys[0]].label
        if several:
            drawn.append(series(label, [], ys[0], line="none", marker=marker, colour=None))
        for curve, chosen in enumerate(curves.values()):
            marked = [point for point in chosen if point.result.governing == kind]
            colour = curve if several else number
            drawn.append(
                series("" if several else label, marked, ys[0], line="none", marker=marker, colour=colour)
            )
    # A comparison that is named like a kind shares its legend entry, so it takes its colour too.
    colours = {} if several else {_opening(kind): number for number, kind in enumerate(kinds)}
    for key, line in zip(ys[1:], cycle(("dashed", "dotted"))):
        label = measures[key].label
        drawn.append(series(label, points, key, line=line, colour=colours.get(label)))
    heights = np.array([point.measure(ys[0]) for point in points])
    positive = heights[heights > 0]
    # A curve for comparison, such as Euler's, may run far off the scale.
    y_range = (positive.min() / 1.5, positive.max() * 1.8) if log and len(positive) and ys[1:] else None
    across = _heading(measures[x]) if x else parameter.heading
    title = f"{measures[ys[0]].label} against {measures[x].label if x else parameter.label}"
    return Chart(
        title, across, _heading(measures[ys[0]]), tuple(drawn), log, log, parameter.whole and not x, y_range
    )

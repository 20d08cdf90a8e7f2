"""The signature curve: the lowest load factor of one sine wave, against its half-wavelength."""

from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError
from bifurca.member.analyses import modal, wording
from bifurca.member.analyses.drawing import SectionDrawing, unit_mode
from bifurca.member.description import MemberModel, Signature
from bifurca.member.geometry import geometry_of
from bifurca.member.mesh.frame import frame_of
from bifurca.member.mesh.loading import transverse_loads
from bifurca.member.search.shares import KINDS, Classifier, kind_of
from bifurca.member.search.signature import LONGEST, Level, WavePoint, minima_of, traced_curve
from bifurca.model.units import LENGTH
from bifurca.progress import Progress
from bifurca.results import Chart, Measure, Result, Series, Shape, Table, words

_DEFAULT_POINTS = 80
_DRAWN_STATIONS = 13
_LONGEST_DRAWN = 6.0  # Times the section's size.
_MOST_SHAPES = 250

_Kinds = dict[WavePoint, str]


def solve_signature(model: MemberModel, analysis: Signature, progress: Progress) -> Result:
    if loads := transverse_loads(model):
        raise ModelError(
            "A signature curve is for stresses that are the same all along the member. Use end loads only.",
            ("loads", model.loads.index(loads[0])),
        )
    geometry = geometry_of(model.structure)
    frame, size = frame_of(geometry, []), geometry.outline.size
    shortest = max(min(max(map(frame.width, frame.flats)) / 6, size / 8), 3 * geometry.thicknesses.min())
    lengths = analysis.half_wavelengths or tuple(np.geomspace(shortest, 120 * size, _DEFAULT_POINTS).tolist())
    level, points = traced_curve(model, frame, sorted(set(lengths)), analysis.tolerance, progress)
    by_length = {point.length: point for point in points}
    return _result(
        model, analysis, level, [by_length[length] for length in lengths], minima_of(level, points)
    )


def _result(
    model: MemberModel, analysis: Signature, level: Level, points: list[WavePoint], minima: list[WavePoint]
) -> Result:
    curve = [point for point in points if np.isfinite(point.modes.value)]
    factors = [point.modes.value if np.isfinite(point.modes.value) else None for point in points]
    values = {"half_wavelengths": [point.length for point in points], "load_factors": factors, "minima": []}
    if not (found := [*minima, *curve]):
        return Result(analysis.kind, "No buckling load was found at any of these half-wavelengths.", values)
    squares = Classifier(level.across).squares(np.column_stack([each.modes.vectors[:, 0] for each in found]))
    shares = dict(
        zip(found, (squares / np.maximum(squares.sum(axis=0), np.finfo(float).tiny)).T, strict=True)
    )
    kinds = {point: kind_of(share) for point, share in shares.items()}
    drawn = [*minima, *curve[:: len(found) // _MOST_SHAPES + 1]]
    drawing, numbers = SectionDrawing(level.across), {point: index for index, point in enumerate(drawn)}
    error, lowest = (
        max(point.error for point in found),
        min(minima or found, key=lambda each: each.modes.value),
    )
    values["minima"] = [
        {"half_wavelength": each.length, "load_factor": each.modes.value, "kind": kinds[each]}
        for each in minima
    ]
    values["mode_kinds"] = [kinds.get(point) for point in points]
    listed = {"Minima": minima, "Signature curve": curve}
    return Result(
        analysis.kind,
        f"{_in_words(model, minima, lowest, kinds)}, {words.accuracy(error)}",
        values,
        level.across.size,
        error_estimate=error,
        warnings=words.unconverged_warnings(error, analysis.tolerance)
        + _omissions(model, points)
        + words.yield_warnings(lowest.modes.value * model.material.E / level.ceiling, model),
        method=f"Finite strips: {len(level.across.strips)} Mindlin strips, one sine half-wave long, with the "
        "stresses of beam theory. A factorisation just under each point shows that it is the lowest.",
        governing=kinds[lowest],
        measures=_measures(model, minima, lowest, kinds),
        tables=tuple(_table(model, title, each, shares, numbers) for title, each in listed.items() if each),
        charts=(_chart(model, sorted(set(curve), key=lambda each: each.length), minima, kinds, numbers),),
        shapes=tuple(_shape(model, level, drawing, point, kinds[point]) for point in drawn),
    )


def _in_words(model: MemberModel, minima: list[WavePoint], lowest: WavePoint, kinds: _Kinds) -> str:
    described = (
        f"{kinds[point]} at {wording.load_in_words(model, point.modes.value)} in half-waves of "
        f"{words.quantity(point.length, LENGTH, model.unit_system)}"
        for point in minima[:3] or [lowest]
    )
    openings = {0: "The curve has no minimum; its lowest point is", 1: "The minimum is"}
    return f"{openings.get(len(minima), 'The minima are')} {', and '.join(described)}"


def _omissions(model: MemberModel, points: list[WavePoint]) -> tuple[str, ...]:
    geometry, found = geometry_of(model.structure), []
    if geometry.diaphragms or geometry.transverse_stiffeners or geometry.supports:
        found.append("A signature curve leaves out diaphragms, transverse stiffeners and supports.")
    if max(point.length for point in points) > LONGEST * geometry.outline.size:
        found.append(f"Half-wavelengths over {LONGEST:g} times the section's size are left out.")
    return tuple(found)


def _measures(
    model: MemberModel, minima: list[WavePoint], lowest: WavePoint, kinds: _Kinds
) -> dict[str, Measure]:
    measures = {
        "load_factor": Measure("Lowest minimum" if minima else "Lowest load factor", lowest.modes.value),
        "half_wavelength": Measure("Half-wavelength", lowest.length, model.unit_system.label(LENGTH)),
    }
    for point in sorted(minima, key=lambda point: -point.modes.value):
        measures[f"{kinds[point]}_factor"] = Measure(
            f"{kinds[point].capitalize()} minimum", point.modes.value
        )
    return measures


def _table(
    model: MemberModel,
    title: str,
    points: list[WavePoint],
    shares: dict[WavePoint, Floats],
    numbers: dict[WavePoint, int],
) -> Table:
    length = words.heading("Half-wavelength", model.unit_system.label(LENGTH))
    columns = (length, *wording.load_columns(model), "Kind", *modal.SHARE_COLUMNS)
    rows = tuple(
        (each.length, *wording.load_cells(model, each.modes.value), *modal.share_cells(shares[each]))
        for each in points
    )
    return Table(title, columns, rows, tuple(numbers.get(each) for each in points))


def _shape(model: MemberModel, level: Level, drawing: SectionDrawing, point: WavePoint, kind: str) -> Shape:
    size, phases = (
        float(np.ptp(drawing.samples.points, axis=0).max()),
        np.linspace(0, np.pi, _DRAWN_STATIONS)[:, None],
    )
    length, text = (
        min(point.length, _LONGEST_DRAWN * size),
        words.quantity(point.length, LENGTH, model.unit_system),
    )
    sections = np.where(level.across.warping, np.cos(phases), np.sin(phases)) * point.modes.vectors[:, 0]
    mesh = drawing.mesh(np.linspace(0, length, _DRAWN_STATIONS))
    load = wording.load_in_words(model, point.modes.value)
    caption = f"{kind.capitalize()} buckling at {load}, in a half-wave of {text}"
    caption += ", drawn shorter." if length < point.length else "."
    amplitude = min(
        modal.natural_amplitude(drawing.samples.points, 2 * mesh.size, kind), 0.25 * size, 0.15 * length
    )
    return Shape(
        text,
        caption,
        mesh,
        unit_mode(drawing.displacement(sections)),
        group=kind,
        natural_amplitude=amplitude,
    )


def _chart(
    model: MemberModel,
    points: list[WavePoint],
    minima: list[WavePoint],
    kinds: _Kinds,
    numbers: dict[WavePoint, int],
) -> Chart:
    def series(label: str, listed: list[WavePoint], **style: Any) -> Series:
        x, y = np.array([(each.length, each.modes.value) for each in listed]).T
        return Series(label, x, y, shapes=tuple(numbers.get(each) for each in listed), **style)

    parts = [series("", points, colour=None)]
    for colour, kind in enumerate(KINDS):
        if listed := [point for point in points if kinds[point] == kind]:
            parts.append(series(kind.capitalize(), listed, line="none", marker="dot", colour=colour))
    y_range = None
    if minima:
        notes = tuple(words.number(point.modes.value, 3) for point in minima)
        parts.append(series("Minima", minima, line="none", marker="circle", colour=len(KINDS), notes=notes))
        top = min(
            3 * max(each.modes.value for each in minima), 1.05 * max(each.modes.value for each in points)
        )
        y_range = (0.0, top)
    x_label = words.heading("Half-wavelength", model.unit_system.label(LENGTH))
    return Chart("Signature curve", x_label, "Load factor", tuple(parts), log_x=True, y_range=y_range)

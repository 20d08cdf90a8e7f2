"""The signature curve: the lowest load factor of one sine wave, against its half-wavelength."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError, SolveError
from bifurca.member.analyses import modal, wording
from bifurca.member.analyses.drawing import SectionDrawing, unit_mode
from bifurca.member.description import MemberModel, Signature
from bifurca.member.geometry import geometry_of
from bifurca.member.mesh.across import Across, Division
from bifurca.member.mesh.assembly import check_section_size
from bifurca.member.mesh.blocks import STRESS_TERMS
from bifurca.member.mesh.frame import Frame, frame_of
from bifurca.member.mesh.loading import beam_compression, transverse_loads
from bifurca.member.mesh.transfer import same_unknowns
from bifurca.member.search.design import LADDER
from bifurca.member.search.refinement import FINEST_LEVEL, error_from
from bifurca.member.search.shares import KINDS, Classifier, kind_of
from bifurca.member.search.waves import PROVED, LoadedWaves, WaveModes, Waves
from bifurca.model.units import LENGTH
from bifurca.progress import Progress
from bifurca.results import Chart, Measure, Result, Series, Shape, Table, words

_DEFAULT_POINTS = 80
_WIDTHS_FOR_RUNG = (0.13, 0.3)  # Of the section's size: the widest strips that start at the lowest degrees.
_DRAWN_STATIONS = 13
_LONGEST_DRAWN = 6.0  # Times the section's size.
_LONGEST = 1e4  # Times the section's size. In longer waves, round-off swamps the bending stiffness.
_MOST_SHAPES = 250


class _Level:
    def __init__(self, model: MemberModel, frame: Frame, level: int) -> None:
        size, mesh = geometry_of(model.structure).outline.size, model.structure.mesh
        rungs = np.searchsorted(_WIDTHS_FOR_RUNG, [frame.width(flat) / size for flat in frame.flats])
        divisions = [Division((), LADDER[rung + level]) for rung in rungs]
        if level < 0 and mesh:
            cuts = tuple(index / mesh.strips for index in range(1, mesh.strips))
            divisions = [Division(cuts if flat.foot is None else (), mesh.degree) for flat in frame.flats]
        check_section_size(divisions, limit=30_000)
        self.across = Across(frame, divisions, model.structure.section, model.material)
        forces = beam_compression(model, self.across, self.across.quadrature)
        if forces[2].any():
            raise ModelError(
                "Shear slants the waves, so it has no signature curve. Use a buckling analysis.", ("loads",)
            )
        if not forces.any():
            raise ModelError("A signature curve needs an end load. Add one.", ("loads",))
        self._longest = _LONGEST * size
        self.loaded = LoadedWaves(Waves(self.across), STRESS_TERMS, forces)
        self.ceiling = model.material.E / abs(forces / self.across.quadrature.thicknesses).max()

    def lowest(self, length: float, near: WaveModes | None) -> WaveModes:
        if length > self._longest:
            return WaveModes(np.inf, np.empty((self.across.size, 0)))
        found = self.loaded.lowest(np.pi / length, self.ceiling, near if near and near.vectors.size else None)
        if np.isnan(found.value):
            raise SolveError(f"The lowest mode at a half-wavelength of {length:g} could not be found.")
        return found

    def lifted(self, modes: WaveModes, numbers: np.ndarray) -> WaveModes:
        vectors = np.zeros((self.across.size, modes.vectors.shape[1]))
        vectors[numbers] = modes.vectors
        return WaveModes(modes.value * 1.15, vectors)


@dataclass(frozen=True, eq=False)
class _Point:
    length: float
    modes: WaveModes
    error: float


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
    level, points = _curve(model, frame, sorted(set(lengths)), analysis.tolerance, progress)
    minima = [
        _minimum(level, *three)
        for three in zip(points, points[1:], points[2:], strict=False)
        if _dips(*three)
    ]
    by_length = {point.length: point for point in points}
    return _result(model, analysis, level, [by_length[length] for length in lengths], minima)


def _curve(
    model: MemberModel, frame: Frame, lengths: list[float], tolerance: float, progress: Progress
) -> tuple[_Level, list[_Point]]:
    level, points = _Level(model, frame, 0), list[_Point]()
    for index, length in enumerate(lengths):
        progress.report(0.4 * index / len(lengths), "Tracing the curve")
        points.append(_Point(length, level.lowest(length, points[-1].modes if index else None), np.inf))
    for finer in range(1, FINEST_LEVEL + 1):
        coarse, level = level, _Level(model, frame, finer)
        numbers = same_unknowns(coarse.across, level.across)
        for index, point in enumerate(points):
            progress.report(
                0.4 + 0.5 * (finer == 1) * index / len(points) + 0.5 * (finer > 1), "Checking the curve"
            )
            modes = level.lifted(point.modes, numbers)
            if point.error > tolerance:
                modes = level.lowest(point.length, modes)
                points[index] = _Point(point.length, modes, error_from(_change(point.modes, modes)) + PROVED)
            else:
                points[index] = _Point(point.length, WaveModes(point.modes.value, modes.vectors), point.error)
        if all(point.error <= max(tolerance, 2 * PROVED) for point in points):
            break
    if model.structure.mesh:
        level = _Level(model, frame, -1)
        for index, point in enumerate(points):
            progress.check()
            modes = level.lowest(point.length, points[index - 1].modes if index else None)
            points[index] = _Point(point.length, modes, point.error + _change(modes, point.modes))
    return level, points


def _change(coarse: WaveModes, fine: WaveModes) -> float:
    return 0.0 if coarse.value == fine.value else min(abs(coarse.value / fine.value - 1), 1.0)


def _dips(before: _Point, point: _Point, after: _Point) -> bool:
    return bool(
        before.modes.value > point.modes.value * (1 + PROVED)
        and point.modes.value <= after.modes.value
        and np.isfinite(before.modes.value + after.modes.value)
    )


def _minimum(level: _Level, *three: _Point) -> _Point:
    """By parabolas through the three lowest points so far."""
    points = list(three)
    for _ in range(3):
        centre = np.log(points[1].length)
        curve = np.polyfit(
            [np.log(each.length) - centre for each in points],
            np.log([each.modes.value for each in points]),
            2,
        )
        if curve[0] <= 0 or abs(step := -curve[1] / (2 * curve[0])) < 3e-3:
            break
        length = float(np.clip(np.exp(centre + step), 1.001 * points[0].length, 0.999 * points[2].length))
        points = sorted(
            [*points, _Point(length, level.lowest(length, points[1].modes), points[1].error)],
            key=lambda each: each.length,
        )
        lowest = min((1, 2), key=lambda index: points[index].modes.value)
        points = points[lowest - 1 : lowest + 2]
    return points[1]


def _result(
    model: MemberModel, analysis: Signature, level: _Level, points: list[_Point], minima: list[_Point]
) -> Result:
    units = model.unit_system
    found = [point for point in (*minima, *points) if np.isfinite(point.modes.value)]
    factors = [point.modes.value if np.isfinite(point.modes.value) else None for point in points]
    values = {"half_wavelengths": [point.length for point in points], "load_factors": factors, "minima": []}
    if not found:
        return Result(analysis.kind, "No buckling load was found at any of these half-wavelengths.", values)
    squares = Classifier(level.across).squares(
        np.column_stack([point.modes.vectors[:, 0] for point in found])
    )
    shares = dict(
        zip(found, (squares / np.maximum(squares.sum(axis=0), np.finfo(float).tiny)).T, strict=True)
    )
    drawn = [*minima, *found[len(minima) :: len(found) // _MOST_SHAPES + 1]]
    drawing, numbers = SectionDrawing(level.across), {point: index for index, point in enumerate(drawn)}
    shapes = tuple(_shape(model, level, drawing, point, kind_of(shares[point])) for point in drawn)
    error = max(point.error for point in found)
    lowest = min(minima or found, key=lambda point: point.modes.value)
    peak = model.material.E / level.ceiling
    measures = {
        "load_factor": Measure("Lowest minimum" if minima else "Lowest load factor", lowest.modes.value)
    }
    measures["half_wavelength"] = Measure("Half-wavelength", lowest.length, units.label(LENGTH))
    for point in sorted(minima, key=lambda point: -point.modes.value):
        kind = kind_of(shares[point])
        measures[f"{kind}_factor"] = Measure(f"{kind.capitalize()} minimum", point.modes.value)

    def table(title: str, listed: list[_Point]) -> Table:
        columns = (
            words.heading("Half-wavelength", units.label(LENGTH)),
            *wording.load_columns(model),
            "Kind",
            *modal.SHARE_COLUMNS,
        )
        rows = tuple(
            (each.length, *wording.load_cells(model, each.modes.value), *modal.share_cells(shares[each]))
            for each in listed
        )
        return Table(title, columns, rows, tuple(numbers.get(each) for each in listed))

    curve = table("Signature curve", found[len(minima) :])
    described = [
        f"{kind_of(shares[point])} at {wording.load_in_words(model, point.modes.value)} in half-waves of "
        f"{words.quantity(point.length, LENGTH, units)}"
        for point in minima[:3] or [lowest]
    ]
    heading = {0: "The curve has no minimum; its lowest point is", 1: "The minimum is"}.get(
        len(minima), "The minima are"
    )
    values["minima"] = [
        {"half_wavelength": each.length, "load_factor": each.modes.value, "kind": kind_of(shares[each])}
        for each in minima
    ]
    values["mode_kinds"] = [kind_of(shares[point]) if point in shares else None for point in points]
    geometry = geometry_of(model.structure)
    too_long = max(point.length for point in points) > _LONGEST * geometry.outline.size
    ignored = geometry.diaphragms or geometry.transverse_stiffeners or geometry.supports
    return Result(
        analysis.kind,
        f"{heading} {', and '.join(described)}, {words.accuracy(error)}",
        values,
        level.across.size,
        error_estimate=error,
        warnings=words.unconverged_warnings(error, analysis.tolerance)
        + ("A signature curve leaves out diaphragms, transverse stiffeners and supports.",) * bool(ignored)
        + (f"Half-wavelengths over {_LONGEST:g} times the section's size are left out.",) * too_long
        + words.yield_warnings(lowest.modes.value * peak, model),
        method=f"Finite strips: {len(level.across.strips)} Mindlin strips, one sine half-wave long, with the "
        "stresses of beam theory. A factorisation just under each point shows that it is the lowest.",
        governing=kind_of(shares[lowest]),
        measures=measures,
        tables=(table("Minima", minima), curve) if minima else (curve,),
        charts=(
            _chart(
                model,
                sorted(set(found[len(minima) :]), key=lambda each: each.length),
                minima,
                shares,
                numbers,
            ),
        ),
        shapes=shapes,
    )


def _shape(model: MemberModel, level: _Level, drawing: SectionDrawing, point: _Point, kind: str) -> Shape:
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
    points: list[_Point],
    minima: list[_Point],
    shares: dict[_Point, Floats],
    numbers: dict[_Point, int],
) -> Chart:
    def series(label: str, listed: list[_Point], **style: Any) -> Series:
        x, y = np.array([(each.length, each.modes.value) for each in listed]).T
        return Series(label, x, y, shapes=tuple(numbers.get(each) for each in listed), **style)

    parts = [series("", points, colour=None)]
    for colour, kind in enumerate(KINDS):
        if listed := [point for point in points if kind_of(shares[point]) == kind]:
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

"""A member's section and its elevation, with dimensions."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bifurca.member.description import MemberModel
from bifurca.member.geometry import Geometry, geometry_of
from bifurca.member.loads import LineLoad, PatchLoad
from bifurca.member.properties import Properties
from bifurca.member.sections import General, Plate
from bifurca.results import words
from bifurca_gui.kinds.member.drawing import SECTION
from bifurca_gui.scene.sketch import Note, Sketch, Span, Stroke, figure

_MOST_LABELS = 24
_MOST_BAYS = 5


def properties_text(section: Properties, unit: str, separator: str = ", ") -> str:
    size = np.sqrt(section.area)
    y, z = (figure(float(f"{each:.4g}") if abs(each) > 1e-9 * size else 0) for each in section.centroid)
    iy, iz = (words.number(each, 3) for each in (section.iy, section.iz))
    area = f"A = {words.number(section.area)} {unit}²{separator}Centroid ({y}, {z})"
    return f"{area}\nIy = {iy} {unit}⁴{separator}Iz = {iz} {unit}⁴"


def section_sketch(model: MemberModel) -> Sketch:
    geometry = geometry_of(model.structure)
    strokes = [Stroke(ends, "stiffener") for ends in geometry.segments[len(geometry.walls) :]]
    strokes += [Stroke([wall.start, wall.end], "wall", 2.5) for wall in geometry.walls]
    notes = [*_section_notes(model, geometry), Note(geometry.properties.centroid, "+")]
    footer = properties_text(geometry.properties, model.units.length)
    spans = tuple(_section_spans(model, geometry))
    return Sketch(f"Section ({model.units.length})", tuple(strokes), spans, tuple(notes), footer)


def _section_spans(model: MemberModel, geometry: Geometry) -> Iterator[Span]:
    section, points = model.structure.section, np.array(geometry.outline.points)
    (left, bottom), (right, top) = points.min(axis=0), points.max(axis=0)
    first, last = left, right
    if not isinstance(section, General):
        level = next(wall for wall in geometry.walls if wall.name in ("top", "flange", "plate"))
        level = next((wall for wall in geometry.walls if wall.name == "bottom"), level)
        first, last = level.start[0], level.end[0]
    if last > first:
        yield Span((first, bottom), (last, bottom), figure(last - first), (*SECTION, "width"))
    if top > bottom:
        yield Span((left, top), (left, bottom), figure(top - bottom), (*SECTION, "depth"))


def _section_notes(model: MemberModel, geometry: Geometry) -> Iterator[Note]:
    section, walls = model.structure.section, geometry.walls
    if isinstance(section, General):
        for number, point in enumerate(section.points if len(section.points) <= _MOST_LABELS else (), 1):
            yield Note(point, str(number), (*SECTION, "points"), (4, 5))
    elif isinstance(section, Plate):
        yield Note(
            walls[0].point_at(0.1 * section.width),
            f"t = {figure(section.thickness)}",
            (*SECTION, "thickness"),
            (-6, 16),
        )
    else:
        flange, web = walls[0], next(wall for wall in walls if wall.name in ("right", "web"))
        yield Note(
            flange.point_at(0.8 * flange.width),
            f"t = {figure(section.flange)}",
            (*SECTION, "flange"),
            (10, 11),
        )
        yield Note(web.point_at(0.55 * web.width), f"t = {figure(section.web)}", (*SECTION, "web"), (12, 0))
        if lip := next((wall for wall in walls if wall.name in ("top_lip", "right_lip")), None):
            yield Note(lip.point_at(lip.width / 2), figure(lip.width), (*SECTION, "lip"), (12, -5))
    for index, group in enumerate(model.structure.stiffeners[:2]):
        if own := [each for each in geometry.stiffeners if each.group == index]:
            web_of = max(
                own, key=lambda each: (round(each.segments[0].end[0], 6), -each.segments[0].end[1])
            ).segments[0]
            text = f"{figure(group.height)} × {figure(group.thickness)}"
            offset = (10, 12 + 10 * index) if isinstance(section, Plate) else (22, -8 - 10 * index)
            yield Note(web_of.end, text, ("structure", "stiffeners", index), offset)


def elevation_sketch(model: MemberModel) -> Sketch:
    """Its depth is not to scale, so that a slender member can still be read."""
    member, geometry = model.structure, geometry_of(model.structure)
    length, depth = member.length, member.length / 6
    strokes = [Stroke([(0, 0), (length, 0), (length, depth), (0, depth), (0, 0)], "wall", 1.5, filled=True)]
    plates = (*geometry.diaphragms, *geometry.transverse_stiffeners)
    strokes += [Stroke([(each.x, 0), (each.x, depth)], "diaphragm") for each in plates]
    held = [each.x for each in geometry.supports] + [
        x for x, end in zip((0, length), member.ends, strict=True) if end == "pinned"
    ]
    pin = length / 45 * np.array([(0, 0), (-1, -1.6), (1, -1.6), (0, 0)])
    strokes += [Stroke(pin + np.array([x, 0]), "support", 1.2, filled=True) for x in held]
    clamped = (x for x, end in zip((0, length), member.ends, strict=True) if end == "clamped")
    strokes += [Stroke([(x, -0.25 * depth), (x, 1.25 * depth)], "support", 4) for x in clamped]
    for load in model.loads:
        if isinstance(load, LineLoad | PatchLoad):
            strokes.append(Stroke([(x, depth) for x in load.stretch(length)], "load", 4))
    cuts = sorted({0.0, length, *(each.x for each in plates), *(each.x for each in geometry.supports)})
    spans = [Span((0, 0), (length, 0), figure(length), ("structure", "length"), 1.8)]
    bays = np.diff(cuts)
    if len(bays) > 1 and np.allclose(bays, bays[0]):
        spans.append(Span((0, depth), (length, depth), f"{len(bays)} × {figure(bays[0])}", row=-1))
    elif 1 < len(bays) <= _MOST_BAYS:
        roomy = ((start, end) for start, end in pairwise(cuts) if end - start > length / 8)
        spans += [Span((start, depth), (end, depth), f"{end - start:.4g}", row=-1) for start, end in roomy]
    footer = f"L/r = {words.number(length / geometry.properties.radius_of_gyration, 3)}"
    return Sketch(f"Elevation ({model.units.length})", tuple(strokes), tuple(spans), footer=footer)

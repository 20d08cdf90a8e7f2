"""A lattice in elevation and in plan, and its pipes, with dimensions."""

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import Place
from bifurca.lattice.actions import Snow
from bifurca.lattice.description import LatticeModel
from bifurca.lattice.geometry import Frame
from bifurca.lattice.sections import Pipe
from bifurca.lattice.structures import Dome, Lattice
from bifurca.results import words
from bifurca_gui.kinds.lattice import places
from bifurca_gui.scene.sketch import Note, Sketch, Span, Stroke, figure

_MOST_LINES = 6000  # Past this they merge into a blot, and only the outline is drawn.
_MOST_LABELS = 16
_TURN = np.linspace(0, 2 * np.pi, 97)
_CIRCLE = np.column_stack([np.cos(_TURN), np.sin(_TURN)])


def elevation(model: LatticeModel) -> Sketch:
    frame, structure, unit = places.frame(model), model.structure, model.units.length
    seen = frame.points[:, [0, 2]]
    (left, bottom), (right, top) = seen.min(axis=0), seen.max(axis=0)
    footer, notes = _counts(frame, unit), _numbers(seen) if frame.planar else ()
    if isinstance(structure, Lattice):
        width, height = right - left, top - bottom
    else:
        width, height, top = structure.span, structure.rise, structure.rise
        left, right = -width / 2, width / 2
        radius = (width**2 / 4 + height**2) / (2 * height)
        footer += f"\nRadius {words.number(radius)} {unit}, span/rise {words.number(width / height, 3)}"
    spans = [
        Span((left, bottom), (right, bottom), figure(width), ("structure", "span"), 1.4),
        Span((right, bottom), (right, top), figure(height), ("structure", "rise")),
    ]
    if isinstance(structure, Dome) and (oculus := structure.oculus):
        level = seen[:, 1].max()
        spans.append(
            Span((-oculus / 2, level), (oculus / 2, level), figure(oculus), ("structure", "oculus"), -1)
        )
    held = seen[frame.fixed.any(axis=1)]
    pin = frame.size / 60 * np.array([(0, 0), (-1, -1.6), (1, -1.6), (0, 0)])
    ends = held[[held[:, 0].argmin(), held[:, 0].argmax()]] if len(held) else ()
    strokes = (_members(frame, seen), *(Stroke(pin + end, "support", 1.2, filled=True) for end in ends))
    return Sketch(f"Elevation ({unit})", strokes, tuple(spans), notes, footer)


def plan(model: LatticeModel) -> Sketch:
    frame, seen = places.frame(model), places.frame(model).points[:, :2]
    (left, bottom), (right, top) = seen.min(axis=0), seen.max(axis=0)
    snow = [_snow(load, frame) for load in model.loads if isinstance(load, Snow) and load.nodes]
    spans = [Span((left, bottom), (right, bottom), figure(right - left), ("structure", "span"))]
    if isinstance(model.structure, Lattice):
        spans.append(Span((right, bottom), (right, top), figure(top - bottom)))
    strokes = (*snow[:2], _members(frame, seen))
    title = f"Plan ({model.units.length})" + (", snow shaded" if snow else "")
    return Sketch(title, strokes, tuple(spans), _numbers(seen), _counts(frame, model.units.length))


def pipe(section: Pipe, place: Place, unit: str) -> Sketch:
    outer, inner = section.diameter / 2, section.diameter / 2 - section.thickness
    wall = Stroke(np.vstack([outer * _CIRCLE, inner * _CIRCLE[::-1]]), "wall", 0, filled=True)
    strokes = (wall, *(Stroke(radius * _CIRCLE, "wall", 1) for radius in (outer, inner)))
    span = Span((-outer, -outer), (outer, -outer), figure(section.diameter), (*place, "diameter"))
    note = Note(
        (0.7 * outer, 0.7 * outer), f"t = {figure(section.thickness)}", (*place, "thickness"), (12, 9)
    )
    area, inertia = words.number(section.area), words.number(section.Iy, 3)
    return Sketch(f"Pipe ({unit})", strokes, (span,), (note,), f"A = {area} {unit}², I = {inertia} {unit}⁴")


def _counts(frame: Frame, unit: str) -> str:
    text = f"{len(frame.points):,} nodes, {len(frame.members):,} members"
    return f"{text} up to {words.number(frame.lengths.max(), 3)} {unit}" if len(frame.members) else text


def _numbers(seen: Floats) -> tuple[Note, ...]:
    few = seen if len(seen) <= _MOST_LABELS else ()
    return tuple(
        Note((x, y), str(index + 1), (*places.NODES, index), (4, 5)) for index, (x, y) in enumerate(few)
    )


def _outline(seen: Floats) -> Floats:
    return seen[(seen @ _CIRCLE.T).argmax(axis=0)]


def _members(frame: Frame, seen: Floats) -> Stroke:
    count = len(frame.members)
    if not 0 < count <= _MOST_LINES:
        return Stroke(_outline(seen), "bar", 1, dashed=not count, filled=count > 0)
    lines = np.concatenate([seen[frame.members], np.full((count, 1, 2), np.nan)], axis=1)
    return Stroke(lines.reshape(-1, 2), "bar", float(np.clip(12 / np.sqrt(count), 0.15, 1.5)))


def _snow(snow: Snow, frame: Frame) -> Stroke:
    outline = _outline(frame.points[frame.indices(snow.nodes), :2])
    if snow.over == "half":
        side = np.array([np.cos(np.radians(snow.side)), np.sin(np.radians(snow.side))])
        beyond = (outline - (outline.min(axis=0) + outline.max(axis=0)) / 2) @ side
        outline = outline - np.minimum(beyond, 0)[:, None] * side
    return Stroke(outline, "load", 0, filled=True)

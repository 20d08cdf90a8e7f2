"""A sandwich panel in 3D, as a plan, and as a section through its thickness."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from bifurca.model.panel import UniformMembrane
from bifurca.model.units import FORCE_PER_LENGTH, MOMENT
from bifurca.results import Mesh, words
from bifurca.sandwich.description import SandwichModel, Stiffener
from bifurca.sandwich.section import Section
from bifurca_gui.kinds.flat import drawing
from bifurca_gui.kinds.flat.outline import Outline
from bifurca_gui.scene.drawing import Piece, Role
from bifurca_gui.scene.sketch import Note, Sketch, Span, Stroke, figure

_HINTS = {"a": "the length", "b": "the width", "size": "the size"}


def outline_of(model: SandwichModel) -> Outline:
    return Outline(model.structure.a, model.structure.b)


def pieces(model: SandwichModel) -> Iterator[Piece]:
    panel, outline = model.structure, outline_of(model)
    corners, face = outline.corners(), panel.face_thickness
    for top in (0, face - panel.depth):
        yield Piece(("structure",), "wall", drawing.slab(corners, top, top - face))
    core = drawing.slab(corners, -face, face - panel.depth)
    # Its top and bottom are hidden, and would show through a thin face.
    yield Piece(("structure",), "core", Mesh(core.points, core.quads[2:]))
    yield from drawing.edge_pieces(outline, panel.support, panel.depth)
    yield from drawing.handle_pieces(outline, _HINTS)
    for index, bar in enumerate(panel.stiffeners):
        yield Piece(
            ("structure", "stiffeners", index),
            "stiffener",
            stiffener_mesh(model, bar),
            f"Stiffener {index + 1}",
        )
    for index, load in enumerate(model.loads):
        yield drawing.membrane_piece(outline, ("loads", index), partial(_uniform_forces, load))


def _uniform_forces(load: UniformMembrane, xi: float, eta: float) -> tuple[float, float, float]:
    return load.nx, load.ny, load.nxy


def stiffener_mesh(model: SandwichModel, bar: Stiffener) -> Mesh:
    panel = model.structure
    start, end = (
        np.insert([limit], bar.axis, (bar.at + side * bar.thickness / 2) / panel.sides[bar.axis])
        for limit, side in ((0.0, -1), (1.0, 1))
    )
    # One that lies within the core is still drawn at the surface, or it couldn't be picked.
    half = max(bar.height, 1.05 * panel.depth) / 2
    return drawing.slab(
        outline_of(model).corners(start, end), half - panel.depth / 2, -half - panel.depth / 2
    )


def plan(model: SandwichModel, naming_edges: bool = False, measured: int | None = None) -> Sketch:
    """With the position of the stiffener `measured`."""
    panel, outline, section = model.structure, outline_of(model), Section.of(model)
    strokes = list(drawing.plan_strokes(outline, panel.support))
    strokes += [
        Stroke(outline.line(bar.axis, bar.at / panel.sides[bar.axis])[:, :2], "stiffener", 1.5)
        for bar in panel.stiffeners
    ]
    if naming_edges:
        return Sketch("Edges", tuple(strokes), notes=drawing.edge_notes(outline))
    spans = drawing.plan_spans(outline)
    if measured is not None:
        bar = panel.stiffeners[measured]
        start, end = ((0, 0), (0, bar.at)) if bar.along == "x" else ((0, panel.b), (bar.at, panel.b))
        spans += (Span(start, end, figure(bar.at), ("structure", "stiffeners", measured, "at"), row=-1),)
    footer = f"a/b = {panel.a / panel.b:.3g}, ε = {section.epsilon:.3g}"
    return Sketch(f"Plan ({model.units.length})", tuple(strokes), spans, footer=footer)


def layers(model: SandwichModel, stiffener: int | None = None) -> Sketch:
    panel, section, units = model.structure, Section.of(model), model.unit_system
    bar = None if stiffener is None else panel.stiffeners[stiffener]
    inner, outer = panel.core_thickness / 2, panel.depth / 2
    half = 1.1 * max(panel.depth, bar.height if bar else 0)

    def box(width: float, bottom: float, top: float, role: Role) -> Stroke:
        return Stroke(
            [(-width, bottom), (width, bottom), (width, top), (-width, top), (-width, bottom)],
            role,
            1,
            filled=True,
        )

    strokes = [
        box(half, -inner, inner, "core"),
        box(half, inner, outer, "wall"),
        box(half, -outer, -inner, "wall"),
    ]
    spans = [
        Span((half, -inner), (half, inner), figure(panel.core_thickness), ("structure", "core_thickness"))
    ]
    notes = [
        Note(
            (-half / 2, outer),
            f"faces {figure(panel.face_thickness)}",
            ("structure", "face_thickness"),
            (0, 8),
        )
    ]
    if bar and stiffener is not None:
        place, top = ("structure", "stiffeners", stiffener), bar.height / 2
        strokes.append(box(bar.thickness / 2, -top, top, "stiffener"))
        spans.append(Span((-half, top), (-half, -top), figure(bar.height), (*place, "height")))
        notes.append(Note((bar.thickness / 2, top), figure(bar.thickness), (*place, "thickness"), (10, 4)))
    footer = (
        f"D = {words.quantity(section.bending, MOMENT, units)}, "
        f"S = {words.quantity(section.shear, FORCE_PER_LENGTH, units)}, ε = {section.epsilon:.3g}"
    )
    return Sketch(f"Section ({model.units.length})", tuple(strokes), tuple(spans), tuple(notes), footer)

"""A skew plate in 3D, and as a dimensioned plan."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from bifurca.arrays import Floats
from bifurca.model.panel import EdgeName
from bifurca.model.units import FORCE, MOMENT, STRESS
from bifurca.plate.description import Membrane, Patch, PlateModel, PointLoad, Pressure, Static
from bifurca.plate.geometry import reference_rigidity
from bifurca.results import Mesh, words
from bifurca_gui.kinds.flat import drawing
from bifurca_gui.kinds.flat.outline import UP, Outline
from bifurca_gui.scene import glyphs
from bifurca_gui.scene.drawing import Piece, joined, polyline, sheet
from bifurca_gui.scene.sketch import Note, Sketch, Stroke, figure

_HINTS = {"a": "side a", "b": "the skew and side b", "size": "the size"}


def outline_of(model: PlateModel) -> Outline:
    return Outline(model.structure.a, model.structure.b, model.structure.skew)


def support_of(model: PlateModel, edge: EdgeName) -> str:
    plate = model.structure
    translation, rotation = plate.spring_stiffness(edge)
    acting = {"free": translation or rotation, "simple": rotation, "clamped": 0}[plate.support(edge)]
    return "elastic" if acting else plate.support(edge)


def pieces(model: PlateModel) -> Iterator[Piece]:
    plate, outline = model.structure, outline_of(model)
    yield Piece(("structure",), "wall", drawing.slab(outline.corners(), 0, -plate.thickness))
    yield from drawing.edge_pieces(outline, lambda edge: support_of(model, edge), plate.thickness)
    yield from drawing.handle_pieces(outline, _HINTS)
    for index, load in enumerate(model.loads):
        if isinstance(load, Membrane):
            yield drawing.membrane_piece(outline, ("loads", index), partial(load.forces_at, plate))
        else:
            size, dimension = (load.force, FORCE) if isinstance(load, PointLoad) else (load.value, STRESS)
            name = f"{load.noun}: {words.quantity(size, dimension, model.unit_system)}"
            yield Piece(("loads", index), "load", load_mesh(model, load), name)
    for index, analysis in enumerate(model.analyses):
        if isinstance(analysis, Static) and analysis.probes:
            yield Piece(
                ("analyses", index, "probes"), "node", Mesh(outline.at(analysis.probes)), "Probe", each=True
            )


def load_mesh(model: PlateModel, load: Pressure | Patch | PointLoad) -> Mesh:
    outline = outline_of(model)

    def arrows(points: Floats, size: float, symbols: float) -> Mesh:
        length = symbols * outline.symbol
        return glyphs.arrows(points + (size < 0) * length * UP, UP if size < 0 else -UP, length)

    if isinstance(load, PointLoad):
        return arrows(outline.at(load.at), load.force, 6)
    if isinstance(load, Pressure):
        grid = np.stack(np.meshgrid(outline.spread(0, 6.5), outline.spread(1, 6.5)), axis=-1)
        return arrows(outline.at(grid.reshape(-1, 2)), load.value, 2)
    corners = patch_corners(model, load)
    return joined(
        [
            sheet(corners + 0.05 * outline.symbol * UP),
            arrows(corners, load.value, 3),
            polyline(corners + 3 * outline.symbol * UP, closed=True, thick=False),
        ]
    )


def patch_corners(model: PlateModel, patch: Patch) -> Floats:
    start, end = zip(*(patch.extent(model.structure, axis) for axis in (0, 1)), strict=True)
    return outline_of(model).corners(start, end)


def plan(model: PlateModel, naming_edges: bool = False) -> Sketch:
    plate, outline = model.structure, outline_of(model)
    strokes = list(drawing.plan_strokes(outline, lambda edge: support_of(model, edge)))
    if naming_edges:
        return Sketch("Edges", tuple(strokes), notes=drawing.edge_notes(outline))
    notes = [
        Note(
            drawing.flat(outline.at((0.5, 1))),
            f"t = {figure(plate.thickness)}",
            ("structure", "thickness"),
            (0, 8),
        )
    ]
    if plate.skew:
        radius, turns = 0.55 * plate.height, np.radians(np.linspace(0, plate.skew, 17))
        arc = radius * np.column_stack([np.sin(turns), np.cos(turns)])
        strokes += [Stroke([(0, 0), (0, 0.8 * plate.height)], width=0.6, dashed=True), Stroke(arc, width=0.6)]
        notes.append(Note(drawing.flat(arc[8]), f"{figure(plate.skew)}°", ("structure", "skew"), (0, 6)))
    if plate.orthotropy:
        turn, centre = math.radians(plate.orthotropy.angle), outline.at((0.5, 0.5))[:2]
        arm = 0.3 * plate.least_width * np.array([math.cos(turn), math.sin(turn)])
        strokes.append(Stroke([centre - arm, centre + arm], "stiffener", 1.5))
        notes.append(Note(drawing.flat(centre), "axis 1", ("structure", "orthotropy"), (0, -8)))
    for load in model.loads:
        if isinstance(load, Patch):
            strokes.append(Stroke(patch_corners(model, load)[[0, 1, 2, 3, 0], :2], "load", 0.8, filled=True))
        elif isinstance(load, PointLoad):
            cross = outline.symbol * np.array([[-1, -1], [1, 1], [np.nan] * 2, [-1, 1], [1, -1]])
            strokes.append(Stroke(outline.at(load.at)[:2] + cross, "load", 1.2))
    rigidity = words.quantity(reference_rigidity(model), MOMENT, model.unit_system)
    footer = f"D = {rigidity}, a/b = {plate.a / plate.b:.3g}"
    return Sketch(
        f"Plan ({model.units.length})", tuple(strokes), drawing.plan_spans(outline), tuple(notes), footer
    )

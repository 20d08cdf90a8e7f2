"""What the window shows and offers for a sandwich panel."""

from collections.abc import Sequence
from functools import partial
from typing import Literal

import numpy as np

from bifurca.errors import Place
from bifurca.model.part import Part
from bifurca.sandwich.description import SandwichModel, Stiffener
from bifurca.sandwich.section import Section
from bifurca_gui.kinds.flat import editing
from bifurca_gui.kinds.flat.outline import UP
from bifurca_gui.kinds.flat.workbench import FlatWorkbench
from bifurca_gui.kinds.sandwich import drawing, typical
from bifurca_gui.scene.drawing import Piece, Selection
from bifurca_gui.scene.picking import Hit
from bifurca_gui.scene.sketch import Sketch, figure
from bifurca_gui.tools.pointing import Drag, Pointer, Proposal, Tool
from bifurca_gui.tools.workbench import Command, addition

Direction = Literal["x", "y"]

_STIFFENERS = ("structure", "stiffeners")
_SNAPS = np.array([0, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4, 1])
_LAYER_FIELDS = ("face_", "core_", "shear_", "material", "height", "thickness")


def _usual_membrane(model: SandwichModel) -> float:
    return Section.of(model).euler_force


def _new_stiffener(model: SandwichModel, along: Direction) -> Stiffener:
    """Like the last one, in the middle of the widest bay."""
    panel = model.structure
    lines = np.sort(
        [0, panel.b if along == "x" else panel.a, *(bar.at for bar in panel.stiffeners if bar.along == along)]
    )
    widest = int(np.diff(lines).argmax())
    height, thickness = editing.handy(3.5 * panel.depth), editing.handy(panel.depth / 6)
    if panel.stiffeners:
        height, thickness = panel.stiffeners[-1].height, panel.stiffeners[-1].thickness
    return Stiffener(
        along=along, at=float(lines[widest : widest + 2].mean()), height=height, thickness=thickness
    )


def _under(model: SandwichModel, bar: Stiffener, pointer: Pointer, level: float = 0) -> Stiffener | None:
    point, side = pointer.on_plane(level * UP, UP), model.structure.sides[bar.axis]
    if point is None:
        return None
    at = pointer.snapped(float(point[bar.axis]), [float(f"{each:.6g}") for each in side * _SNAPS])
    return bar.model_copy(update={"at": min(max(at, 0.0), side)})


def _where(model: SandwichModel, bar: Stiffener) -> str:
    return f"{'xy'[bar.axis]} = {figure(bar.at)} {model.units.length}"


def _propose_stiffener(
    along: Direction, model: SandwichModel, pointer: Pointer, selection: Selection
) -> Proposal | None:
    bar = _under(model, _new_stiffener(model, along), pointer)
    if bar is None or not drawing.outline_of(model).under(pointer):
        return None
    return Proposal(
        f"Add a stiffener at {_where(model, bar)}",
        lambda: model.with_item(_STIFFENERS, bar),
        ((*_STIFFENERS, len(model.structure.stiffeners)),),
        drawing.stiffener_mesh(model, bar),
    )


def _stiffener_dragged(model: SandwichModel, hit: Hit, pointer: Pointer) -> Proposal | None:
    if not (bar := _under(model, model.at(hit.place), pointer, hit.point[2])):
        return None
    text = f"Move the stiffener to {_where(model, bar)}"
    return Proposal(
        text, lambda: model.edited({hit.place: bar}), (hit.place,), drawing.stiffener_mesh(model, bar)
    )


def _corner_dragged(model: SandwichModel, handle: str | int, pointer: Pointer) -> Proposal | None:
    """Stiffeners keep their shares of the panel."""
    panel = model.structure
    if not (new := editing.resized(drawing.outline_of(model), handle, pointer)):
        return None
    moves: dict[Place, float] = {
        (*_STIFFENERS, index, "at"): float(
            f"{bar.at / panel.sides[bar.axis] * (new.a, new.b)[bar.axis]:.12g}"
        )
        for index, bar in enumerate(panel.stiffeners)
    }
    return editing.reshaping(model, new, moves)


def _stiffener_tool(along: Direction, icon: str) -> Tool:
    hint = f"Click on the panel to add a stiffener that runs along {along}."
    return Tool(f"Stiffener {along}", icon, along.upper(), hint, partial(_propose_stiffener, along))


_TOOLS = (
    editing.support_tool(
        drawing.outline_of,
        lambda model, edge: model.structure.support(edge),
        ("simple", "clamped", "free", "soft"),
        lambda model, edge, support: model.edited({("structure", "edges", edge): support}),
    ),
    _stiffener_tool("x", "mdi6.view-sequential-outline"),
    _stiffener_tool("y", "mdi6.view-parallel-outline"),
    editing.membrane_tool(drawing.outline_of, _usual_membrane),
)


class SandwichWorkbench(FlatWorkbench[SandwichModel]):
    def pieces(self, model: SandwichModel) -> Sequence[Piece]:
        return list(drawing.pieces(model))

    def sketches(self, model: SandwichModel) -> Sequence[Sketch]:
        return drawing.plan(model), drawing.layers(model, 0 if model.structure.stiffeners else None)

    def sketch_for(self, model: SandwichModel, place: Place) -> Sketch:
        index = place[2] if place[:2] == _STIFFENERS and len(place) > 2 else None
        stiffener = (
            index if index in range(len(model.structure.stiffeners)) and isinstance(index, int) else None
        )
        if place and str(place[-1]).startswith(_LAYER_FIELDS):
            return drawing.layers(model, stiffener)
        return drawing.plan(model, place[1:2] == ("edges",), stiffener)

    def tools(self, model: SandwichModel) -> Sequence[Tool]:
        return _TOOLS

    def commands(self, model: SandwichModel, selection: Selection) -> Sequence[Command]:
        membrane = {"kind": "membrane", "nx": editing.handy(_usual_membrane(model))}
        directions: tuple[Direction, ...] = ("x", "y")
        return (
            *typical.commands(model),
            *(
                addition(model, f"Add stiffener along {along}", _STIFFENERS, _new_stiffener(model, along))
                for along in directions
            ),
            editing.load_command(model, "Add membrane load", membrane, "buckling"),
            *editing.modal_commands(model),
        )

    def drag(self, model: SandwichModel, hit: Hit, selection: Selection) -> Drag | None:
        if hit.piece.role == "handle":
            return partial(_corner_dragged, model, hit.place[-1])
        return partial(_stiffener_dragged, model, hit) if hit.piece.role == "stiffener" else None

    def label(self, model: SandwichModel, place: Place, part: Part) -> str:
        if isinstance(part, Stiffener):
            return f"Stiffener at {'xy'[part.axis]} = {figure(part.at)}"
        return super().label(model, place, part)


WORKBENCH = SandwichWorkbench()

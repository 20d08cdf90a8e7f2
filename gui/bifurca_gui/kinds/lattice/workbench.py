"""Domes, arches and free lattices in the window."""

from collections.abc import Sequence
from typing import Any

from bifurca.errors import ModelError, Place
from bifurca.lattice.actions import Snow
from bifurca.lattice.description import LatticeModel
from bifurca.lattice.patterns import usual_sectors
from bifurca.lattice.sections import GeneralSection, Pipe
from bifurca.lattice.structures import Dome
from bifurca.results import Chart, Result
from bifurca_gui.kinds.lattice import commands, drawing, edits, places, placing, replotting, sketches
from bifurca_gui.kinds.lattice.places import MEMBERS, NODES, SECTIONS, chosen
from bifurca_gui.scene.camera import STANDARD_VIEWS
from bifurca_gui.scene.drawing import Piece, Selection
from bifurca_gui.scene.picking import Hit
from bifurca_gui.scene.sketch import Sketch
from bifurca_gui.tools.pointing import Drag, Tool
from bifurca_gui.tools.workbench import Command, Workbench

_PATTERN: Place = ("structure", "pattern")
_IN_PLAN = ("pattern", "rings", "sectors", "nodes", "members", "supports", "imperfections")
_PIPE_SLENDERNESS = 30  # Diameter over thickness, of a pipe that takes the place of a general section.


class LatticeWorkbench(Workbench[LatticeModel]):
    view = (-24.0, 34.0)  # High enough to see over the crown of a dome.
    own_nodes = ("section", "nodes", "members")

    def pieces(self, model: LatticeModel) -> Sequence[Piece]:
        return list(drawing.pieces(model))

    def sketches(self, model: LatticeModel) -> Sequence[Sketch]:
        frame = places.frame(model)
        if not len(frame.points):
            return ()
        return (
            (sketches.elevation(model),)
            if frame.planar
            else (sketches.elevation(model), sketches.plan(model))
        )

    def sketch_for(self, model: LatticeModel, place: Place) -> Sketch | None:
        field = str(place[1]) if len(place) > 1 and place[0] == "structure" else ""
        own = place[:3] if field == "sections" else place[:2]
        if "section" in field and isinstance(section := _found(model, own), Pipe):
            return sketches.pipe(section, own, model.units.length)
        frame = places.frame(model)
        if not len(frame.points):
            return None
        from_above = field in _IN_PLAN or place[:1] == ("loads",)
        return sketches.plan(model) if from_above and not frame.planar else sketches.elevation(model)

    def view_of(self, model: LatticeModel) -> tuple[float, float]:
        return STANDARD_VIEWS["Front"] if places.frame(model).planar else self.view

    def tools(self, model: LatticeModel) -> Sequence[Tool]:
        return placing.TOOLS

    def commands(self, model: LatticeModel, selection: Selection) -> Sequence[Command]:
        return list(commands.commands(model, selection))

    def drag(self, model: LatticeModel, hit: Hit, selection: Selection) -> Drag | None:
        return placing.drag_of(model, hit, selection)

    def deleted(self, model: LatticeModel, selection: Selection) -> LatticeModel:
        nodes, members = chosen(selection, NODES), chosen(selection, MEMBERS)
        if len(selection) == 1 and selection[0][:-1] == SECTIONS:
            return edits.without_section(model, str(selection[0][-1]))
        if any(place[1:2] in (("base",), ("ends",)) for place in selection):
            raise ModelError("Change this support in the form, or release nodes with the Support tool.")
        if not nodes and not members and not any(place and isinstance(place[-1], int) for place in selection):
            raise ModelError(
                "This can't be deleted. Select nodes, members, a load or another item of a list."
            )
        if items := tuple(place for place in selection if place[:2] not in (NODES, MEMBERS)):
            model = super().deleted(model, items)
        return edits.without(model, nodes, members) if nodes or members else model

    def edited(self, model: LatticeModel, place: Place, value: Any) -> LatticeModel:
        if place == NODES and (gone := _rows_taken_out(model.at(NODES), value)):
            return edits.without(model, gone)
        if place == NODES and len(value) < len(model.at(NODES)):  # A shorter table was pasted over it.
            model = edits.without(model, range(len(value), len(model.at(NODES))))
        if place == MEMBERS:
            return edits.with_members(model, value)
        if place == _PATTERN and isinstance(model.structure, Dome):
            return model.edited({place: value} | _suiting(model.structure, value))
        return model.edited({place: value})

    def switched(self, model: LatticeModel, place: Place, data: dict[str, Any]) -> LatticeModel:
        if not str(place[-1]).endswith("section"):
            return super().switched(model, place, data)
        return model.edited({place: _alike(model.at(place) or model.structure.section, data["shape"])})

    def label(self, model: LatticeModel, place: Place, part: Any) -> str:
        if isinstance(part, Snow):
            return "Snow on one half" if part.over == "half" else "Snow"
        if hasattr(part, "fix"):
            return f"{places.in_words('node', part.nodes).capitalize()}: {', '.join(part.fix) or 'free'}"
        if hasattr(part, "nodes"):
            return f"{part.noun}: {places.in_words('node', part.nodes)}"
        return part.noun

    def described(self, model: LatticeModel, selection: Selection) -> tuple[str, str] | None:
        return places.described(model, selection)

    def chart_at(self, model: LatticeModel, result: Result, shape: int, point: int) -> Chart | None:
        return replotting.path_of_node(model, result, shape, point)


def _found(model: LatticeModel, place: Place) -> Any:
    try:
        return model.at(place)
    except LookupError:
        return None


def _rows_taken_out(before: Sequence[Sequence[float]], after: Sequence[Sequence[Any]]) -> list[int]:
    """Empty unless that is all that happened to the table."""
    gone: list[int] = []
    for index, row in enumerate(before):
        position = index - len(gone)
        if position >= len(after) or tuple(after[position]) != row:
            gone.append(index)
    return gone if len(before) - len(gone) == len(after) else []


def _suiting(old: Dome, pattern: Any) -> dict[Place, Any]:
    """Six sectors suit a Kiewitt dome but not a ribbed one, which also can't stand with pinned joints."""
    changes: dict[Place, Any] = {("structure", "joints"): "rigid"} if pattern == "ribbed" else {}
    if usual_sectors(pattern) != usual_sectors(old.pattern):
        changes["structure", "sectors"] = usual_sectors(pattern)
    return changes


def _alike(section: GeneralSection | Pipe, shape: str) -> Any:
    """A section of this shape, with the same area."""
    if shape == section.shape:
        return section
    if isinstance(section, Pipe):
        return {name: float(f"{getattr(section, name):.4g}") for name in ("area", "Iy", "Iz", "J")}
    unit = Pipe.model_construct(diameter=_PIPE_SLENDERNESS, thickness=1)
    thickness = float(f"{(section.area / unit.area) ** 0.5:.3g}")
    return {
        "shape": "pipe",
        "diameter": float(f"{_PIPE_SLENDERNESS * thickness:.4g}"),
        "thickness": thickness,
    }


WORKBENCH = LatticeWorkbench()

"""What the window shows and offers for a skew plate."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from bifurca.errors import Place
from bifurca.model.panel import EDGES
from bifurca.model.part import Part
from bifurca.plate.description import Patch, PlateModel, PointLoad, Spring
from bifurca_gui.kinds.flat import editing
from bifurca_gui.kinds.flat.workbench import FlatWorkbench
from bifurca_gui.kinds.plate import drawing, tools
from bifurca_gui.scene.drawing import Piece, Selection
from bifurca_gui.scene.picking import Hit
from bifurca_gui.scene.sketch import Sketch
from bifurca_gui.tools.pointing import Drag, Tool
from bifurca_gui.tools.workbench import Command, addition

_CENTRE = (0.5, 0.5)


class PlateWorkbench(FlatWorkbench[PlateModel]):
    def pieces(self, model: PlateModel) -> Sequence[Piece]:
        return list(drawing.pieces(model))

    def sketches(self, model: PlateModel) -> Sequence[Sketch]:
        return (drawing.plan(model),)

    def sketch_for(self, model: PlateModel, place: Place) -> Sketch:
        return drawing.plan(model, naming_edges=place[1:2] in (("edges",), ("springs",)))

    def tools(self, model: PlateModel) -> Sequence[Tool]:
        return tools.TOOLS

    def commands(self, model: PlateModel, selection: Selection) -> Sequence[Command]:
        plate = model.structure
        # A spring does nothing on a clamped edge, and most on a free one.
        edge = min(
            EDGES,
            key=lambda each: ("free", "simple", "elastic", "clamped").index(drawing.support_of(model, each)),
        )
        pressure = editing.handy(3 * tools.usual_force(model) / min(plate.a, plate.b) ** 2)
        membrane = {"kind": "membrane", "nx": editing.handy(tools.usual_membrane(model))}
        return (
            addition(model, "Add edge spring", ("structure", "springs"), tools.usual_spring(model, edge)),
            editing.load_command(model, "Add pressure", {"kind": "pressure", "value": pressure}, "static"),
            editing.load_command(
                model, "Add patch load", tools.usual_patch(model, _CENTRE).to_data(), "static"
            ),
            editing.load_command(
                model, "Add point load", tools.usual_point(model, _CENTRE).to_data(), "static"
            ),
            editing.load_command(model, "Add membrane load", membrane, "buckling"),
            addition(model, "Add static analysis", ("analyses",), {"kind": "static"}),
            *editing.modal_commands(model),
        )

    def drag(self, model: PlateModel, hit: Hit, selection: Selection) -> Drag | None:
        if hit.piece.role == "handle":
            return partial(tools.corner_dragged, model, hit.place[-1])
        if hit.piece.role == "node":
            return partial(tools.probe_dragged, model, hit.place)
        if hit.piece.role == "load" and isinstance(model.at(hit.place), Patch | PointLoad):
            return partial(tools.load_dragged, model, hit.place)
        return None

    def switched(self, model: PlateModel, place: Place, data: dict[str, Any]) -> PlateModel:
        if place == ("structure", "orthotropy"):
            # It starts as the same plate, so that turning it on changes no result.
            data = {"E2": model.material.E, "G12": float(f"{model.material.shear_modulus:.5g}")}
        return super().switched(model, place, data)

    def label(self, model: PlateModel, place: Place, part: Part) -> str:
        if isinstance(part, Spring):
            return f"Spring on the {part.edge} edge"
        return super().label(model, place, part)


WORKBENCH = PlateWorkbench()

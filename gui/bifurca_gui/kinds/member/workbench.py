"""Thin-walled members in the window."""

from collections.abc import Iterator, Sequence
from typing import Any

from bifurca.errors import ModelError, Place
from bifurca.member.description import MemberModel
from bifurca.member.geometry import geometry_of
from bifurca.model.units import STRESS
from bifurca_gui.kinds.member import defaults, dragging, drawing, groups, placing, sketches
from bifurca_gui.kinds.member.drawing import SECTION
from bifurca_gui.kinds.member.reshaping import with_section
from bifurca_gui.scene.drawing import Piece, Selection
from bifurca_gui.scene.picking import Hit
from bifurca_gui.scene.sketch import Sketch, figure
from bifurca_gui.tools.pointing import Drag, Proposal, Tool
from bifurca_gui.tools.workbench import Command, Workbench, addition

_ALONG = ("length", "ends", "diaphragms", "transverse_stiffeners", "supports")
_SLENDERNESS = (10, 15, 22, 33, 50, 75, 100, 130, 160, 200, 260, 350)


class MemberWorkbench(Workbench[MemberModel]):
    own_nodes = ("section", "ends")
    has_sections = True

    def pieces(self, model: MemberModel) -> Sequence[Piece]:
        return list(drawing.pieces(model))

    def sketches(self, model: MemberModel) -> Sequence[Sketch]:
        return sketches.section_sketch(model), sketches.elevation_sketch(model)

    def sketch_for(self, model: MemberModel, place: Place) -> Sketch:
        along = len(place) > 1 and (place[1] in _ALONG or place[0] == "loads")
        return sketches.elevation_sketch(model) if along else sketches.section_sketch(model)

    def cutaway(self, model: MemberModel) -> float:
        return 0.2 if geometry_of(model.structure).outline.cells else 0.0

    def tools(self, model: MemberModel) -> Sequence[Tool]:
        return list(placing.tools(model))

    def commands(self, model: MemberModel, selection: Selection) -> Sequence[Command]:
        return [*_structure_commands(model), *_load_commands(model), *_analysis_commands(model)]

    def drag(self, model: MemberModel, hit: Hit, selection: Selection) -> Drag | None:
        return dragging.drag_of(model, hit)

    def deleted(self, model: MemberModel, selection: Selection) -> MemberModel:
        if any(place[:2] in (SECTION, ("structure", "ends")) for place in selection):
            raise ModelError("Walls and ends can't be deleted. Change them in the form on the right.")
        if singles := [place for place in selection if groups.is_single(place)]:
            model = groups.repositioned(model, dict.fromkeys(singles))
            selection = tuple(place for place in selection if place[0] == "loads")
        return super().deleted(model, selection) if selection else model

    def edited(self, model: MemberModel, place: Place, value: Any) -> MemberModel:
        rival = {"count": "at", "at": "count", "walls": "point", "point": "walls"}.get(str(place[-1]))
        if len(place) == 4 and place[1] in groups.KEYS and rival and value:
            return model.edited({place: value, (*place[:-1], rival): None})
        if place[:2] == SECTION and place[-1] in ("width", "depth"):
            return with_section(
                model, model.structure.section.to_data() | {str(place[-1]): value}, strict=True
            )
        return model.edited({place: value})

    def switched(self, model: MemberModel, place: Place, data: dict[str, Any]) -> MemberModel:
        if place == SECTION:
            same = data["shape"] == model.structure.section.shape
            return model if same else with_section(model, defaults.section(model, data["shape"]))
        return super().switched(model, place, data)

    def choices(self, model: MemberModel, place: Place) -> Sequence[Any] | None:
        if place[-1] in ("wall", "walls") and place[:2] != SECTION:
            return [(wall.name.replace("_", " "), wall.name) for wall in geometry_of(model.structure).walls]
        return None

    def label(self, model: MemberModel, place: Place, part: Any) -> str:
        if place[0] != "structure":
            return (
                "Strength curve"
                if getattr(part, "x", None) == "slenderness"
                else super().label(model, place, part)
            )
        count = len(part.positions(1.0))
        if place[1] == "supports":
            return f"{count} holding {', '.join(part.fix)}"
        if place[1] == "diaphragms":
            return f"{count} of thickness {figure(part.thickness)}"
        walls = ", ".join(part.walls) or "each wall"
        return f"{figure(part.height)} × {figure(part.thickness)}, {count} on {walls}"


def _structure_commands(model: MemberModel) -> Iterator[Command]:
    def draw() -> Proposal | None:
        from bifurca_gui.kinds.member.section_editor import drawn_section  # It needs widgets.

        edited = drawn_section(model)
        return Proposal("Draw the section", lambda: edited, (SECTION,)) if edited else None

    yield Command(
        "Draw the section…", "Draw any section, point by point.", draw, SECTION, "mdi6.vector-polyline"
    )
    wall, geometry = defaults.widest_wall(model), geometry_of(model.structure)
    walls = {} if geometry.outline.cells else {"walls": [wall.name]}
    bays = max(min(round(geometry.length / geometry.outline.size), 20), 2)
    for noun, key, item in (
        ("stiffeners", "stiffeners", defaults.stiffener(model, wall) | walls | {"count": 2}),
        ("diaphragms", "diaphragms", defaults.diaphragm(model) | {"count": bays - 1}),
        (
            "transverse stiffeners",
            "transverse_stiffeners",
            defaults.transverse_stiffener(model, wall) | walls | {"count": bays - 1},
        ),
        ("supports", "supports", {"count": 1}),
    ):
        yield addition(model, f"Add evenly spaced {noun}", ("structure", key), item)


def _load_commands(model: MemberModel) -> Iterator[Command]:
    geometry, wall = geometry_of(model.structure), defaults.widest_wall(model)
    top = max(geometry.walls, key=lambda each: each.start[1] + each.end[1])
    middle = {"x": [0.45 * geometry.length, 0.55 * geometry.length], "force": defaults.force(model)}
    for noun, load in (
        ("end load", {"kind": "end", "stress": defaults.usual(model, 1, STRESS)}),
        ("line load", {"kind": "line", "at": top.point_at(top.width / 2)} | middle),
        ("patch load", {"kind": "patch", "wall": top.name} | middle),
        ("pressure", {"kind": "pressure", "walls": [wall.name], "value": defaults.pressure(model)}),
    ):
        yield addition(model, f"Add {noun}", ("loads",), load)


def _analysis_commands(model: MemberModel) -> Iterator[Command]:
    radius = geometry_of(model.structure).properties.radius_of_gyration
    strength_curve = {
        "kind": "sweep",
        "parameter": "structure.length",
        "values": [float(f"{each * radius:.3g}") for each in _SLENDERNESS],
        "x": "slenderness",
        "y": ["critical_stress", "euler_stress"],
        "log": True,
    }
    for noun, analysis, hint in (
        ("buckling", "buckling", "The lowest buckling loads and their modes."),
        ("vibration", "vibration", "The lowest natural frequencies and their modes."),
        ("static analysis", "static", "Displacements and membrane stresses."),
        ("signature curve", "signature", "The load factor against the half-wavelength, with its minima."),
        ("strength curve", strength_curve, "The critical stress against L/r, beside Euler's curve."),
    ):
        yield addition(model, f"Add {noun}", ("analyses",), analysis, hint)


WORKBENCH = MemberWorkbench()

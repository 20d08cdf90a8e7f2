"""The tools that put a part or a load where the user clicks."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from bifurca.errors import ModelError
from bifurca.member.crosswise import bar_outline, diaphragm_outline
from bifurca.member.description import MemberModel
from bifurca.member.geometry import Geometry, geometry_of
from bifurca.member.sections import Plate, Wall
from bifurca.model.units import FORCE_PER_LENGTH
from bifurca.results import Mesh
from bifurca_gui.kinds.member import defaults, drawing, groups
from bifurca_gui.scene.drawing import Selection, joined
from bifurca_gui.tools.pointing import Pointer, Proposal, Tool, round_to

_SHARES = (1 / 2, 1 / 3, 2 / 3, 1 / 4, 3 / 4)


@dataclass(frozen=True)
class _Spot:
    """A snapped place on a wall."""

    number: int
    wall: Wall
    x: float
    distance: float


def marks_along(geometry: Geometry) -> list[float]:
    plates = (*geometry.diaphragms, *geometry.transverse_stiffeners)
    return [0, geometry.length, *(share * geometry.length for share in _SHARES), *(each.x for each in plates)]


def marks_across(wall: Wall) -> list[float]:
    return [share * wall.width for share in _SHARES]


def _spot(model: MemberModel, pointer: Pointer, edges: bool = False) -> _Spot | None:
    """With `edges`, it also snaps to the wall's edges."""
    if (hit := pointer.first("wall")) is None:
        return None
    geometry, number = geometry_of(model.structure), int(hit.place[2])
    wall = geometry.walls[number]
    marks = marks_across(wall) + ([0, wall.width] if edges else [])
    distance = pointer.snapped(float(np.linalg.norm(hit.point[1:] - wall.start)), marks)
    x = pointer.snapped(hit.point[0], marks_along(geometry))
    return _Spot(number, wall, min(max(x, 0), geometry.length), min(distance, wall.width))


def _adding(
    model: MemberModel, text: str, key: str, template: dict[str, Any], at: float, ghost: Mesh
) -> Proposal:
    place, change = groups.added(model, key, template, at)
    return Proposal(text, lambda: model.edited(change), (place,), ghost)


def _stiffener(model: MemberModel, pointer: Pointer, _: Selection) -> Proposal | None:
    if (spot := _spot(model, pointer)) is None:
        return None
    geometry, template = geometry_of(model.structure), defaults.stiffener(model, spot.wall)
    alike = [wall for wall in geometry.walls if np.isclose(wall.width, spot.wall.width)]
    walls = alike if pointer.adding else [spot.wall]
    if len(walls) < len(geometry.walls):
        template["walls"] = [wall.name for wall in walls]
    height = -template["height"] if template.get("flip") else template["height"]
    ghost = joined(
        drawing.strip(
            wall.point_at(spot.distance), wall.point_at(spot.distance, height), (0, geometry.length)
        )
        for wall in walls
    )
    text = f"Add a stiffener at {spot.distance:.5g} {model.units.length} of {spot.wall.width:.5g}"
    return _adding(model, text, "stiffeners", template, spot.distance, ghost)


def _where(model: MemberModel, x: float) -> str:
    return f"at x = {x:.5g} {model.units.length}"


def _diaphragm(model: MemberModel, pointer: Pointer, _: Selection) -> Proposal | None:
    if (spot := _spot(model, pointer)) is None:
        return None
    ghost = drawing.cross_plate(spot.x, diaphragm_outline(geometry_of(model.structure).outline))
    text = f"Add a diaphragm {_where(model, spot.x)}"
    return _adding(model, text, "diaphragms", defaults.diaphragm(model), spot.x, ghost)


def _transverse_stiffener(model: MemberModel, pointer: Pointer, _: Selection) -> Proposal | None:
    if (spot := _spot(model, pointer)) is None:
        return None
    template = defaults.transverse_stiffener(model, spot.wall)
    template["walls"] = [spot.wall.name]
    try:
        polygons = bar_outline(geometry_of(model.structure).outline, spot.number, template["height"])
    except ModelError as error:
        return Proposal(error.reason)
    text = f"Add a transverse stiffener {_where(model, spot.x)}"
    return _adding(
        model, text, "transverse_stiffeners", template, spot.x, drawing.cross_plate(spot.x, polygons)
    )


def _support(model: MemberModel, pointer: Pointer, _: Selection) -> Proposal | None:
    if (spot := _spot(model, pointer)) is None:
        return None
    geometry = geometry_of(model.structure)
    ghost = drawing.support_mesh(geometry, spot.x, range(len(geometry.walls)))
    return _adding(model, f"Add a support {_where(model, spot.x)}", "supports", {}, spot.x, ghost)


def _loading(model: MemberModel, text: str, load: dict[str, Any]) -> Proposal:
    loaded = model.with_item(("loads",), load)
    ghost = drawing.load_mesh(loaded.loads[-1], geometry_of(model.structure))
    return Proposal(text, lambda: loaded, (("loads", len(model.loads)),), ghost)


def _stretch(model: MemberModel, x: float) -> list[float]:
    length = model.structure.length
    half = round_to(length / 40, length / 200)
    return [max(x - half, 0), min(x + half, length)]


def _line_load(model: MemberModel, pointer: Pointer, _: Selection) -> Proposal | None:
    if (spot := _spot(model, pointer, edges=True)) is None:
        return None
    at = spot.wall.point_at(spot.distance)
    load = {"kind": "line", "at": at, "x": _stretch(model, spot.x), "force": defaults.force(model)}
    return _loading(model, f"Add a line load {_where(model, spot.x)}, y = {at[0]:.5g}, z = {at[1]:.5g}", load)


def _patch_load(model: MemberModel, pointer: Pointer, _: Selection) -> Proposal | None:
    if (spot := _spot(model, pointer)) is None:
        return None
    half = min(spot.wall.width / 2, model.structure.length / 20)
    middle = min(max(spot.distance, half), spot.wall.width - half)
    load = {
        "kind": "patch",
        "wall": spot.wall.name,
        "x": _stretch(model, spot.x),
        "force": defaults.force(model),
    }
    across = {"across": [middle - half, middle + half]}
    return _loading(model, f"Add a patch load {_where(model, spot.x)}", load | across)


def _pressure(model: MemberModel, pointer: Pointer, _: Selection) -> Proposal | None:
    if (spot := _spot(model, pointer)) is None:
        return None
    load = {"kind": "pressure", "walls": [spot.wall.name], "value": defaults.pressure(model)}
    return _loading(model, f"Add a pressure on wall “{spot.wall.name}”", load)


def _membrane_load(model: MemberModel, pointer: Pointer, _: Selection) -> Proposal | None:
    if (spot := _spot(model, pointer)) is None:
        return None
    along, across = abs(spot.x / model.structure.length - 0.5), abs(spot.distance / spot.wall.width - 0.5)
    key = "nxy" if max(along, across) < 0.3 else "nx" if along > across else "ny"
    load = {"kind": "membrane", key: defaults.usual(model, 10, FORCE_PER_LENGTH)}
    return _loading(model, f"Add a membrane load {key.capitalize()}", load)


def tools(model: MemberModel) -> Iterator[Tool]:
    outline, alt = geometry_of(model.structure).outline, "Alt turns snapping off."
    hint = f"Click a wall where the stiffener goes. Ctrl puts one on every like wall; {alt}"
    yield Tool("Stiffener", "mdi6.format-align-justify", "S", hint, _stiffener)
    if diaphragm_outline(outline):
        hint = f"Click where the diaphragm goes. {alt}"
        yield Tool("Diaphragm", "mdi6.view-week-outline", "D", hint, _diaphragm, bool(outline.cells))
    hint = f"Click a wall where the stiffener crosses it. {alt}"
    yield Tool(
        "Transverse stiffener",
        "mdi6.view-parallel-outline",
        "T",
        hint,
        _transverse_stiffener,
        not outline.cells,
    )
    yield Tool("Support", "mdi6.triangle-outline", "H", f"Click where the member is held. {alt}", _support)
    yield Tool("Line load", "mdi6.arrow-down-bold", "L", f"Click where the load stands. {alt}", _line_load)
    hint = f"Click the middle of the loaded patch. {alt}"
    yield Tool("Patch load", "mdi6.arrow-down-bold-box-outline", "P", hint, _patch_load, not outline.cells)
    yield Tool(
        "Pressure", "mdi6.waves-arrow-up", "U", "Click the wall that it acts on.", _pressure, on_toolbar=False
    )
    if isinstance(model.structure.section, Plate):
        hint = "Click near an end for Nx, near a side for Ny, or in the middle for shear."
        yield Tool("Membrane load", "mdi6.arrow-collapse-all", "M", hint, _membrane_load, on_toolbar=False)

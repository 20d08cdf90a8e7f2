"""Dragging a stiffener across its wall, and other parts and loads along the member."""

from dataclasses import replace

import numpy as np

from bifurca.member.description import MemberModel
from bifurca.member.geometry import geometry_of
from bifurca.member.loads import LineLoad, PatchLoad
from bifurca.results import Mesh
from bifurca_gui.kinds.member import drawing, groups
from bifurca_gui.kinds.member.placing import marks_across, marks_along
from bifurca_gui.scene.drawing import joined
from bifurca_gui.scene.picking import Hit
from bifurca_gui.tools.pointing import Drag, Pointer, Proposal

_X = np.array([1.0, 0, 0])


def drag_of(model: MemberModel, hit: Hit) -> Drag | None:
    if groups.is_single(hit.place):
        return _stiffener(model, hit) if hit.place[1] == "stiffeners" else _crosswise(model, hit)
    load = model.at(hit.place) if hit.place[0] == "loads" else None
    return _load(model, hit, load.x) if isinstance(load, LineLoad | PatchLoad) and load.x else None


def _shifted(mesh: Mesh, by: np.ndarray) -> Mesh:
    return replace(mesh, points=mesh.points + by)


def _crosswise(model: MemberModel, hit: Hit) -> Drag:
    geometry, group = geometry_of(model.structure), model.at(hit.place[:3])
    start = group.positions(geometry.length)[hit.place[4]]

    def propose(pointer: Pointer) -> Proposal | None:
        if (moved := pointer.along(hit.point, _X)) is None:
            return None
        x = min(max(pointer.snapped(start + moved, marks_along(geometry)), 0), geometry.length)
        text = f"Move to x = {x:.5g} {model.units.length}"
        ghost = _shifted(hit.piece.mesh, (x - start) * _X)
        return Proposal(text, lambda: groups.repositioned(model, {hit.place: x}), (hit.place,), ghost)

    return propose


def _stiffener(model: MemberModel, hit: Hit) -> Drag:
    member, geometry = model.structure, geometry_of(model.structure)
    moving = [each for each in geometry.stiffeners if groups.stiffener_place(member, each) == hit.place]
    held = min(moving, key=lambda each: np.linalg.norm(hit.point[1:] - each.segments[0].start))
    ways = {
        each.wall: drawing.at_x(0, np.subtract(wall.end, wall.start) / wall.width)[0]
        for each in moving
        for wall in [geometry.walls[each.wall]]
    }
    wall = geometry.walls[held.wall]

    def propose(pointer: Pointer) -> Proposal | None:
        point = pointer.on_plane(hit.point, drawing.at_x(0, wall.side)[0])
        moved = (
            pointer.along(hit.point, ways[held.wall])
            if point is None
            else (point - hit.point) @ ways[held.wall]
        )
        if moved is None:
            return None
        marks = [held.distance, *marks_across(wall)]
        distance = min(max(pointer.snapped(held.distance + moved, marks), 0), wall.width)
        ghost = joined(
            _shifted(
                drawing.stiffener_mesh(each, member.length), (distance - held.distance) * ways[each.wall]
            )
            for each in moving
        )
        text = f"Move to {distance:.5g} {model.units.length} of {wall.width:.5g}"
        return Proposal(text, lambda: groups.repositioned(model, {hit.place: distance}), (hit.place,), ghost)

    return propose


def _load(model: MemberModel, hit: Hit, span: tuple[float, float]) -> Drag:
    geometry, middle, half = geometry_of(model.structure), sum(span) / 2, (span[1] - span[0]) / 2

    def propose(pointer: Pointer) -> Proposal | None:
        if (moved := pointer.along(hit.point, _X)) is None:
            return None
        x = min(max(pointer.snapped(middle + moved, marks_along(geometry)), half), geometry.length - half)
        return Proposal(
            f"Move to x = {x:.5g} {model.units.length}",
            lambda: model.edited({(*hit.place, "x"): [x - half, x + half]}),
            (hit.place,),
            _shifted(hit.piece.mesh, (x - middle) * _X),
        )

    return propose

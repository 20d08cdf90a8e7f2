"""Edits of one stiffener, diaphragm or support within its group.

One of them has the place `("structure", key, group, wall, number)`. The stiffeners of a group that stand
alike on several walls share the first of those walls, and are moved and deleted together.
"""

from typing import Any

from bifurca.errors import Place
from bifurca.member.description import Member, MemberModel
from bifurca.member.geometry import geometry_of
from bifurca.member.stiffeners import Stiffener

KEYS = ("stiffeners", "diaphragms", "transverse_stiffeners", "supports")


def is_single(place: Place) -> bool:
    return len(place) == 5 and place[1] in KEYS


def walls_alike(member: Member, group: int) -> dict[tuple[float, ...], list[int]]:
    """The walls of a group of stiffeners, by the positions on them."""
    geometry, alike = geometry_of(member), dict[tuple[float, ...], list[int]]()
    for wall in geometry.wall_indices(member.stiffeners[group].walls):
        alike.setdefault(member.stiffeners[group].positions(geometry.walls[wall].width), []).append(wall)
    return alike


def stiffener_place(member: Member, stiffener: Stiffener) -> Place:
    alike = walls_alike(member, stiffener.group).items()
    positions, walls = next(each for each in alike if stiffener.wall in each[1])
    return "structure", "stiffeners", stiffener.group, walls[0], positions.index(stiffener.distance)


def repositioned(model: MemberModel, changes: dict[Place, float | None]) -> MemberModel:
    """Moves single ones, or with None removes them. An evenly spaced group becomes a list of positions."""
    member, edits = model.structure, dict[Place, Any]()
    for key in {str(place[1]) for place in changes}:
        groups = []
        for index, group in enumerate(getattr(member, key)):
            if not any(place[1:3] == (key, index) for place in changes):
                groups.append(group)
                continue
            alike = (
                walls_alike(member, index) if key == "stiffeners" else {group.positions(member.length): [0]}
            )
            for positions, walls in alike.items():
                places = (("structure", key, index, walls[0], number) for number in range(len(positions)))
                moved = (changes.get(place, at) for place, at in zip(places, positions, strict=True))
                data = {name: value for name, value in group.to_data().items() if name != "count"}
                if len(alike) > 1:
                    data["walls"] = [geometry_of(member).walls[wall].name for wall in walls]
                if kept := [at for at in moved if at is not None]:
                    groups.append(data | {"at": kept})
        edits["structure", key] = groups
    return model.edited(edits)


def added(
    model: MemberModel, key: str, template: dict[str, Any], at: float
) -> tuple[Place, dict[Place, Any]]:
    """Where a new one goes, and the change that puts it there.

    It joins a group that is placed by position and is otherwise the same, so that they share one form.
    """
    groups = getattr(model.structure, key)
    for index, group in reversed(list(enumerate(groups))):
        same_walls = list(getattr(group, "walls", ())) == template.get("walls", [])
        if group.at and same_walls and not getattr(group, "point", None):
            place = ("structure", key, index)
            return place, {(*place, "at"): sorted((*group.at, at))}
    return ("structure", key, len(groups)), {("structure", key): (*groups, template | {"at": [at]})}

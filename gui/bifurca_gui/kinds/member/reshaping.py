"""Gives a member another section, and takes along what stands on it."""

from typing import Any

import numpy as np

from bifurca.errors import ModelError, Place
from bifurca.member.description import MemberModel
from bifurca.member.geometry import Geometry, geometry_of
from bifurca.member.planar import Point
from bifurca_gui.kinds.member.groups import KEYS


def with_section(model: MemberModel, section: dict[str, Any], strict: bool = False) -> MemberModel:
    """Parts and loads move to the like place. One with none is dropped, or if `strict`, is an error."""
    folders: list[Place] = [*(("structure", key) for key in KEYS), ("loads",)]
    reshaped = model.edited({("structure", "section"): section} | dict.fromkeys(folders))
    old, new = geometry_of(model.structure), geometry_of(reshaped.structure)
    moved = {folder: [_moved(item.to_data(), old, new) for item in model.at(folder)] for folder in folders}
    if strict:
        return reshaped.edited(moved)
    for folder, items in moved.items():
        for item in items:
            try:
                reshaped = reshaped.with_item(folder, item)
            except ModelError:
                continue
    return reshaped


def _moved(item: dict[str, Any], old: Geometry, new: Geometry) -> dict[str, Any]:
    if "walls" in item:
        item["walls"] = list(dict.fromkeys(_like_wall(name, old, new) for name in item["walls"]))
    if "wall" in item:
        item["wall"] = _like_wall(item["wall"], old, new)
    point = "at" if item.get("kind") == "line" else "point"
    if point in item:
        item[point] = new.nearest(_like_point(item[point], old, new))[1]
    return item


def _like_point(point: Point, old: Geometry, new: Geometry) -> Point:
    """The same share of the way across and up the section."""
    before, after = np.array(old.outline.points), np.array(new.outline.points)
    extent = np.ptp(before, axis=0)
    share = np.where(extent > 0, (point - before.min(axis=0)) / np.where(extent > 0, extent, 1), 0.5)
    y, z = after.min(axis=0) + share * np.ptp(after, axis=0)
    return float(y), float(z)


def _like_wall(name: str, old: Geometry, new: Geometry) -> str:
    wall = old.walls[old.wall_indices((name,))[0]]
    if not wall.name.isdecimal() and any(each.name == wall.name for each in new.walls):
        return wall.name
    return new.walls[new.nearest(_like_point(wall.point_at(wall.width / 2), old, new))[0]].name

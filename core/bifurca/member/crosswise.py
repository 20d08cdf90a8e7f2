"""Each single diaphragm and transverse stiffener, in its place."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from bifurca.errors import ModelError
from bifurca.member import planar
from bifurca.member.attachments import MAX_ALONG
from bifurca.member.planar import TOUCHING, Polygon
from bifurca.member.walls import Outline, wall_indices

if TYPE_CHECKING:
    from bifurca.member.description import Member

# A transverse stiffener is cut to fit a wall that rises from its own with at least this sine.
_STEEP = 0.49


@dataclass(frozen=True)
class CrossPlate:
    group: int  # Its index in `Member.diaphragms`, or in `Member.transverse_stiffeners`.
    x: float
    thickness: float
    polygons: tuple[Polygon, ...]  # It is their union; they may overlap in corners, and need not be convex.
    walls: tuple[int, ...]


def cross_plates(member: Member, outline: Outline) -> tuple[tuple[CrossPlate, ...], tuple[CrossPlate, ...]]:
    """The diaphragms, and the transverse stiffeners."""
    filling = diaphragm_outline(outline)
    if member.diaphragms and not filling:
        raise ModelError(
            "A flat section has no inside to fill. Use transverse stiffeners.", ("diaphragms", 0)
        )
    every_wall = tuple(range(len(outline.walls)))
    diaphragms = tuple(
        CrossPlate(index, x, member.diaphragms[index].thickness, filling, every_wall)
        for index, x in positions_along(member, "diaphragms")
    )
    shapes = []
    for index, group in enumerate(member.transverse_stiffeners):
        walls = wall_indices(outline.walls, group.walls, ("transverse_stiffeners", index, "walls"))
        try:
            polygons = tuple(each for wall in walls for each in bar_outline(outline, wall, group.height))
        except ModelError as error:
            raise ModelError(error.reason, ("transverse_stiffeners", index, "height")) from None
        shapes.append((group.thickness, polygons, tuple(walls)))
    bars = tuple(
        CrossPlate(index, x, *shapes[index]) for index, x in positions_along(member, "transverse_stiffeners")
    )
    _check_apart(member, diaphragms, bars)
    return diaphragms, bars


def positions_along(member: Member, key: str) -> list[tuple[int, float]]:
    """The group and the x of each diaphragm, transverse stiffener or support."""
    found: list[tuple[int, float]] = []
    for index, group in enumerate(getattr(member, key)):
        for x in group.positions(member.length):
            if not -TOUCHING <= x / member.length <= 1 + TOUCHING:
                raise ModelError(
                    f"x = {x:g} is off the member. Keep it between 0 and {member.length:g}.",
                    (key, index, "at"),
                )
            found.append((index, min(max(x, 0.0), member.length)))
        if len(found) > MAX_ALONG:
            raise ModelError(f"A member can have at most {MAX_ALONG} of these.", (key, index))
    return found


def diaphragm_outline(outline: Outline) -> tuple[Polygon, ...]:
    """Empty for a flat section."""
    if outline.cells:
        return outline.cells
    hull = planar.convex_hull(outline.points[point] for joint in outline.joints for point in joint)
    return (hull,) if planar.area(hull) > 100 * TOUCHING * outline.size**2 else ()


def bar_outline(outline: Outline, number: int, height: float) -> tuple[Polygon, ...]:
    """A transverse stiffener on one wall, cut to fit the walls at its ends."""
    wall = outline.walls[number]
    if not 100 * TOUCHING < height / outline.size < 100:
        raise ModelError("This is out of all proportion to the section.")
    polygons = []
    for rise in (height, -height) if wall.two_sided else (height,):
        first, last = (_lean(outline, number, end, np.sign(rise)) * height for end in (0, -1))
        if first >= wall.width + last:
            raise ModelError(
                f"A stiffener this high doesn't fit between the neighbours of wall “{wall.name}”."
            )
        polygons.append(
            (wall.start, wall.end, wall.point_at(wall.width + last, rise), wall.point_at(first, rise))
        )
    for cell in outline.cells:
        foot, top = (wall.point_at(wall.width / 2, share * height) for share in (1e-3, 1 - 1e-3))
        if planar.inside(np.array([foot, top]), cell).tolist() == [True, False]:
            raise ModelError(
                f"A stiffener this high on wall “{wall.name}” would pass through the opposite wall."
            )
    return tuple(polygons)


def _lean(outline: Outline, number: int, end: int, sign: float) -> float:
    """How far the wall that meets this end runs along this one, for each unit that it rises."""
    wall, corner = outline.walls[number], outline.joints[number][end]
    along = (np.array(wall.end) - wall.start) / wall.width
    leans = []
    for joint in outline.joints:
        for other in {joint[0], joint[-1]} - {corner} if corner in joint else ():
            step = np.array(outline.points[other]) - outline.points[corner]
            if (rise := sign * step @ wall.side) > _STEEP * np.linalg.norm(step):
                leans.append(float(step @ along / rise))
    return (max if end == 0 else min)(leans, default=0.0)


def _check_apart(member: Member, diaphragms: tuple[CrossPlate, ...], bars: tuple[CrossPlate, ...]) -> None:
    plates = [("diaphragms", each) for each in diaphragms] + [
        ("transverse_stiffeners", each) for each in bars
    ]
    x, thickness = np.array([(each.x, each.thickness) for _, each in plates]).reshape(-1, 2).T
    reach = np.maximum((thickness[:, None] + thickness) / 2 * (1 - TOUCHING), TOUCHING * member.length)
    for later, earlier in np.argwhere(np.tril(abs(x[:, None] - x) < reach, -1)).tolist():
        (key, one), (other_key, other) = plates[later], plates[earlier]
        if not set(one.walls).isdisjoint(other.walls):
            noun = "diaphragm" if other_key == "diaphragms" else "transverse stiffener"
            raise ModelError(
                f"The one at x = {one.x:.6g} would overlap the {noun} at x = {other.x:.6g}. Move one.",
                (key, one.group, "at" if getattr(member, key)[one.group].at else "count"),
            )

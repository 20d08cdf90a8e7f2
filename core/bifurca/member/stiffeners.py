"""Each single longitudinal stiffener, in its place."""

from dataclasses import dataclass

import numpy as np

from bifurca.errors import ModelError
from bifurca.member import planar
from bifurca.member.attachments import MAX_STIFFENERS, Stiffeners
from bifurca.member.planar import TOUCHING, Point
from bifurca.member.sections import Wall
from bifurca.member.walls import Outline, wall_indices


@dataclass(frozen=True)
class Segment:
    start: Point
    end: Point
    thickness: float


@dataclass(frozen=True)
class Stiffener:
    group: int  # Its index in `Member.stiffeners`.
    wall: int
    distance: float  # From the start of its wall.
    segments: tuple[Segment, ...]  # The web, from its foot; then the flange's parts, from the web's tip.
    is_beam: bool


def stiffeners_of(groups: tuple[Stiffeners, ...], outline: Outline) -> tuple[Stiffener, ...]:
    found: list[Stiffener] = []
    slack = TOUCHING * outline.size
    for index, group in enumerate(groups):
        for key in ("height", "flange_width"):
            if not 20 * slack < (getattr(group, key) or group.height) < 100 * outline.size:
                raise ModelError("This is out of all proportion to the section.", ("stiffeners", index, key))
        for number in wall_indices(outline.walls, group.walls, ("stiffeners", index, "walls")):
            wall = outline.walls[number]
            for distance in group.positions(wall.width):
                if not -slack <= distance <= wall.width + slack:
                    raise ModelError(
                        f"A stiffener at {distance:g} is off wall “{wall.name}”. "
                        f"Keep it between 0 and {wall.width:g}.",
                        ("stiffeners", index, "at"),
                    )
                segments = _segments(group, wall, distance)
                found.append(Stiffener(index, number, distance, segments, group.model == "beam"))
            if len(found) > MAX_STIFFENERS:
                raise ModelError(
                    f"A member can have at most {MAX_STIFFENERS} stiffeners.", ("stiffeners", index)
                )
    if found:
        _check_clear(found, groups, outline)
    return tuple(found)


def _segments(group: Stiffeners, wall: Wall, distance: float) -> tuple[Segment, ...]:
    height = -group.height if group.flip else group.height
    width = group.flange_width or group.height / 2
    reaches = {"flat": (), "angle": (width,), "tee": (-width / 2, width / 2)}[group.shape]
    tip, thickness = wall.point_at(distance, height), group.flange_thickness or group.thickness
    flange = (Segment(tip, wall.point_at(distance + reach, height), thickness) for reach in reaches)
    return Segment(wall.point_at(distance), tip, group.thickness), *flange


def _check_clear(stiffeners: list[Stiffener], groups: tuple[Stiffeners, ...], outline: Outline) -> None:
    """A stiffener touches nothing but with its foot."""
    walls, slack = outline.walls, TOUCHING * outline.size
    parts = [(index, part) for index, each in enumerate(stiffeners) for part in each.segments]
    segments = np.array(
        [(wall.start, wall.end) for wall in walls] + [(part.start, part.end) for _, part in parts]
    )
    owners = np.array([-1] * len(walls) + [index for index, _ in parts])
    shares, distances = planar.projections(segments[:, 1], segments)
    touching = (distances <= slack) & (owners >= 0)[:, None]
    for end in (0, 1):
        shares, distances = planar.projections(segments[:, end], segments)
        touching |= ((distances <= slack) & (shares > 10 * TOUCHING) & (owners >= 0)).T
    clashes = (touching | planar.crossings(segments, slack)[0]) & (owners[:, None] > owners)
    clashes |= touching.T & (owners[:, None] > owners)
    for first, second in np.argwhere(clashes)[:1].tolist():
        one = stiffeners[owners[first]]
        if owners[second] < 0:
            obstacle = f"wall “{walls[second].name}”"
        else:
            other = stiffeners[owners[second]]
            obstacle = f"the one at {other.distance:.6g} on wall “{walls[other.wall].name}”"
        same_foot = planar.projections(np.array([one.segments[0].start]), segments[[second]])[1] <= slack
        spacing = "at" if groups[one.group].at else "count"
        raise ModelError(
            f"The stiffener at {one.distance:.6g} on wall “{walls[one.wall].name}” would hit {obstacle}. "
            + ("Move it." if same_foot else "Make it smaller, or move it."),
            ("stiffeners", one.group, spacing if same_foot else "height"),
        )

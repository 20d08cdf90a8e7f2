"""The walls of a section, and how they join."""

from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError, Place
from bifurca.member import planar
from bifurca.member.planar import TOUCHING, Point, Polygon
from bifurca.member.sections import General, Section, Wall
from bifurca.model.part import known_word

_WALLS: Place = ("section", "walls")


@dataclass(frozen=True)
class Outline:
    walls: tuple[Wall, ...]
    points: tuple[Point, ...]  # Of a general section, its own points in their order.
    joints: tuple[tuple[int, ...], ...]  # For each wall, the points on it from its start to its end.
    cells: tuple[Polygon, ...]  # The regions that the walls enclose.
    size: float  # The larger of its width and its depth.


def outline_of(section: Section) -> Outline:
    if isinstance(section, General):
        return _general(section)
    walls = section.outline()
    ends = np.array([(wall.start, wall.end) for wall in walls])
    size = float(np.ptp(ends.reshape(-1, 2), axis=0).max())
    if min(wall.width for wall in walls) < 10 * TOUCHING * size:
        raise ModelError("One wall is too narrow beside the others to be told from a line.", ("section",))
    corners = ends.reshape(-1, 2)
    same = (np.linalg.norm(corners[:, None] - corners, axis=-1) <= TOUCHING * size).argmax(axis=1)
    kept, numbers = np.unique(same, return_inverse=True)
    points = tuple((float(y), float(z)) for y, z in corners[kept])
    joints = _joints(np.array(points), numbers.reshape(-1, 2).tolist(), TOUCHING * size)
    return Outline(walls, points, joints, planar.cells(points, _edges(joints), TOUCHING * size), size)


def wall_indices(walls: tuple[Wall, ...], names: tuple[str, ...], place: Place) -> list[int]:
    """No names at all stand for every wall."""
    known = {wall.name: index for index, wall in enumerate(walls)}
    try:
        return sorted({known[known_word(name, known, "wall")] for name in names or known})
    except ModelError as error:
        if walls[0].name.isdecimal():
            raise ModelError(
                f"The walls of this section go by number, from 1 to {len(walls)}.", place
            ) from None
        raise ModelError(error.reason, place) from None


def _general(section: General) -> Outline:
    points = np.array(section.points)
    pairs = [(first - 1, second - 1) for first, second, _ in section.walls]
    size = float(np.ptp(points[np.ravel(pairs)], axis=0).max())
    slack = TOUCHING * size
    for index, (first, second) in enumerate(pairs):
        step = points[second] - points[first]
        if np.linalg.norm(step) < 10 * slack:
            raise ModelError("This wall has no width. Give it two different points.", (*_WALLS, index))
        if step[0 if abs(step[0]) > slack else 1] < 0:
            pairs[index] = second, first
    _check_crossing(points[pairs], slack)
    # The pieces of a built-up section may lie against each other without being welded.
    piece = np.array(planar.pieces(len(points), pairs))
    apart = piece[:, None] != piece if section.links else np.zeros((len(points),) * 2, bool)
    _check_repeated_points(points, pairs, apart, slack)
    joints = tuple(
        tuple(point for point in joint if not apart[pair[0], point])
        for joint, pair in zip(_joints(points, pairs, slack), pairs, strict=True)
    )
    _check_joined(joints, section)
    cells = planar.cells(section.points, _edges(joints), slack)
    widths = np.linalg.norm(np.diff(points[pairs], axis=1)[:, 0], axis=1)
    centre = np.average(points[pairs].mean(axis=1), axis=0, weights=widths)
    walls = tuple(
        Wall(
            str(index + 1),
            section.points[i],
            section.points[j],
            wall[2],
            _side(points[[i, j]], cells, centre, slack),
        )
        for index, ((i, j), wall) in enumerate(zip(pairs, section.walls, strict=True))
    )
    return Outline(walls, section.points, joints, cells, size)


def _joints(points: Floats, pairs: list, slack: float) -> tuple[tuple[int, ...], ...]:
    used = np.unique(pairs)
    shares, distances = planar.projections(points[used], points[np.array(pairs)])
    joints = []
    for index, (first, second) in enumerate(pairs):
        on = np.flatnonzero(distances[:, index] <= slack)
        between = [
            int(point) for point in used[on[np.argsort(shares[on, index])]] if point not in (first, second)
        ]
        joints.append((first, *between, second))
    return tuple(joints)


def _edges(joints: tuple[tuple[int, ...], ...]) -> list[tuple[int, int]]:
    return [(joint[step], joint[step + 1]) for joint in joints for step in range(len(joint) - 1)]


def _check_crossing(segments: Floats, slack: float) -> None:
    crossed, shares = planar.crossings(segments, slack)
    for first, second in np.argwhere(crossed)[:1].tolist():
        y, z = segments[first, 0] + shares[first, second] * (segments[first, 1] - segments[first, 0])
        raise ModelError(
            f"Wall {second + 1} crosses wall {first + 1} at y = {y:.6g}, z = {z:.6g}. "
            "Move one, or put a point there and end both on it.",
            (*_WALLS, second),
        )


def _check_repeated_points(points: Floats, pairs: list, apart: np.ndarray, slack: float) -> None:
    used = np.unique(pairs)
    near = np.linalg.norm(points[used, None] - points[used], axis=-1) <= slack
    for first, second in used[np.argwhere(np.triu(near & ~apart[np.ix_(used, used)], 1))][:1].tolist():
        raise ModelError(
            f"Point {second + 1} lies on point {first + 1}. To join the walls there, use one point for both; "
            "for a slit, leave a gap.",
            ("section", "points", second),
        )


def _check_joined(joints: tuple[tuple[int, ...], ...], section: General) -> None:
    owners: dict[frozenset[int], int] = {}
    for index, joint in enumerate(joints):
        for edge in _edges((joint,)):
            if (other := owners.setdefault(frozenset(edge), index)) != index:
                raise ModelError(f"Wall {index + 1} lies on wall {other + 1}. Remove one.", (*_WALLS, index))
    piece = planar.pieces(len(section.points), _edges(joints) + section.links)
    for index, joint in enumerate(joints):
        if piece[joint[0]] != piece[joints[0][0]]:
            raise ModelError(
                f"Wall {index + 1} is not connected to wall 1, so the section falls apart. Join them.",
                (*_WALLS, index),
            )


def _side(ends: Floats, cells: tuple[Polygon, ...], centre: Floats, slack: float) -> Point:
    """Into a cell, or else towards the middle of the section, or else to +z, or +y."""
    along, middle = ends[1] - ends[0], ends.mean(axis=0)
    normal = np.array([-along[1], along[0]]) / np.linalg.norm(along)
    if abs(along[0]) <= slack:
        normal = -normal
    probes = middle + 10 * slack * np.array([normal, -normal])
    ahead, behind = planar.inside_any(probes, cells)
    if behind if ahead != behind else normal @ (centre - middle) < -slack:
        normal = -normal
    return float(normal[0]) + 0.0, float(normal[1]) + 0.0

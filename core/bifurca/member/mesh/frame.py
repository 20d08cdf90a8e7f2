"""A section as flats between nodal lines, before it is divided into strips."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from bifurca.arrays import Floats
from bifurca.member import planar
from bifurca.member.geometry import Geometry
from bifurca.member.planar import TOUCHING, Point


@dataclass(frozen=True)
class Flat:
    start: int
    end: int
    thickness: float
    segment: int  # Its index in `Geometry.segments`, where the walls come first.
    wall: int  # The wall that it is part of, or that carries it.
    foot: int | None = None  # In a beam stiffener, the node whose motion in the section's plane it follows.
    is_stiffener: bool = False


@dataclass(frozen=True, eq=False)
class Frame:
    points: Floats  # The outline's own points come first.
    flats: tuple[Flat, ...]  # In the order of a walk along the section, so that neighbours stay together.

    def width(self, flat: Flat) -> float:
        return float(np.hypot(*(self.points[flat.end] - self.points[flat.start])))

    @property
    def segments(self) -> Floats:
        return self.points[[(flat.start, flat.end) for flat in self.flats]]


def frame_of(geometry: Geometry, marks: list[Point]) -> Frame:
    """There is a nodal line at each mark, unless another is within half a thickness of it."""
    points = [np.array(point) for point in geometry.outline.points]
    chains = [list(joint) for joint in geometry.outline.joints]
    owners: list[tuple[int, int | None]] = [(wall, None) for wall in range(len(chains))]

    def node_on(chain: list[int], point: Point, reach: float) -> int:
        distances = np.linalg.norm(np.array([points[node] for node in chain]) - point, axis=1)
        if distances.min() <= reach:
            return chain[distances.argmin()]
        points.append(np.array(point))
        chain.append(len(points) - 1)
        origin = points[chain[0]]
        chain.sort(key=lambda node: float(np.linalg.norm(points[node] - origin)))
        return len(points) - 1

    for stiffener in geometry.stiffeners:
        foot = node_on(
            chains[stiffener.wall], stiffener.segments[0].start, 10 * TOUCHING * geometry.outline.size
        )
        tip = len(points)
        for index, segment in enumerate(stiffener.segments):
            chains.append([tip if index else foot, len(points)])
            points.append(np.array(segment.end))
            owners.append((stiffener.wall, foot if stiffener.is_beam else None))
    for mark in marks:
        index, point, _ = geometry.nearest(mark)
        if owners[index][1] is None:
            node_on(chains[index], point, geometry.thicknesses[index] / 2)
    flats = [
        Flat(
            start,
            end,
            float(geometry.thicknesses[index]),
            index,
            *owners[index],
            index >= len(geometry.walls),
        )
        for index, chain in enumerate(chains)
        for start, end in pairwise(chain)
    ]
    return Frame(np.array(points), _walked(flats))


def divided(frame: Frame, cuts: list[tuple[float, ...]]) -> Frame:
    """Each flat cut at these shares of its width."""
    points, flats = list(frame.points), []
    for flat, shares in zip(frame.flats, cuts, strict=True):
        chain = [flat.start, *range(len(points), len(points) + len(shares)), flat.end]
        points += [(1 - share) * points[flat.start] + share * points[flat.end] for share in shares]
        flats += [replace(flat, start=start, end=end) for start, end in pairwise(chain)]
    return Frame(np.array(points), tuple(flats))


def locate(frame: Frame, points: Floats) -> tuple[np.ndarray, Floats, Floats]:
    """For each point: the nearest flat, the share of the way across it, and the distance from it."""
    shares, distances = planar.projections(points, frame.segments)
    nearest, rows = distances.argmin(axis=1), np.arange(len(points))
    return nearest, shares[rows, nearest], distances[rows, nearest]


def _walked(flats: list[Flat]) -> tuple[Flat, ...]:
    """Depth first. Stiffeners come last in `flats`, so each is taken off the stack as it is passed."""
    around: dict[int, list[Flat]] = {}
    for flat in flats:
        for node in (flat.start, flat.end):
            around.setdefault(node, []).append(flat)
    order: dict[Flat, None] = {}
    for origin in sorted(
        around, key=lambda node: len(around[node]) != 1 or around[node][0].segment != around[node][0].wall
    ):
        stack = [(flat, origin) for flat in around[origin]]
        while stack:
            flat, behind = stack.pop()
            if flat not in order:
                order[flat] = None
                ahead = flat.start + flat.end - behind
                stack += [(other, ahead) for other in around[ahead]]
    return tuple(order)

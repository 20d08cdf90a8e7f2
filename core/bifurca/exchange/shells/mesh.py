"""Eight-node quadrilaterals on the walls, and quadrilaterals with a few triangles in the cross plates."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.errors import ModelError
from bifurca.exchange.shells.filling import paired, triangulated
from bifurca.member import planar
from bifurca.member.description import MemberModel
from bifurca.member.geometry import Geometry, geometry_of
from bifurca.member.mesh.frame import Frame, divided, frame_of
from bifurca.member.mesh.loading import footprint, transverse_loads
from bifurca.member.planar import TOUCHING, Polygon

MAX_ELEMENTS = 300_000
_AFFORDABLE = 3000  # Elements. CalculiX takes some tens of seconds over this many.
_LEAST_ALONG, _LEAST_IN_BAY, _LEAST_ACROSS = 16, 4, 4
_STOCKY = 4  # A flat with a smaller width over thickness, such as part of a corner, gets one element.
_ROUNDS = 6


@dataclass(frozen=True, eq=False)
class Shells:
    """Nodes count from 0. An element lists its corners and then the middles of its sides."""

    frame: Frame  # One flat for each element across.
    stations: Floats  # The x of the elements' ends.
    points: Floats
    lines: Indices  # (2 · elements along + 1, points of the frame): the nodes along each.
    walls: Indices  # (elements along, flats, 8). The first side runs along x, and the last across.
    plates: list[tuple[float, list[int]]]  # The thickness and the nodes of each element of a cross plate.

    def section(self, station: int) -> Indices:
        """For each flat, the nodes at its start, its middle and its end."""
        return (
            self.walls[station][:, [0, 7, 3]] if station < len(self.walls) else self.walls[-1][:, [1, 5, 2]]
        )

    def station_at(self, x: float) -> int:
        return int(np.abs(self.stations - x).argmin())

    def line_near(self, point: tuple[float, float]) -> Indices:
        used = np.unique([(flat.start, flat.end) for flat in self.frame.flats])
        return self.lines[:, used[np.linalg.norm(self.frame.points[used] - point, axis=1).argmin()]]

    @property
    def widths(self) -> Floats:
        return np.array([self.frame.width(flat) for flat in self.frame.flats])

    @property
    def thicknesses(self) -> Floats:
        return np.array([flat.thickness for flat in self.frame.flats])


def shells_of(model: MemberModel, size: float | None) -> Shells:
    geometry = geometry_of(model.structure)
    prints = [footprint(model, load) for load in transverse_loads(model)]
    braces = [group.point for group in model.structure.supports if group.point]
    frame = frame_of(geometry, [*braces, *(edge for _, edges in prints for edge in edges)])
    plates = (*geometry.diaphragms, *geometry.transverse_stiffeners)
    bays = _distinct([each.x for each in plates] + [each.x for each in geometry.supports], geometry.length)
    cuts = _distinct([*bays, *(x for stretch, _ in prints for x in stretch)], geometry.length)
    size, across, along = _divisions(frame, bays, cuts, size)
    frame = divided(frame, [tuple(np.arange(1, count) / count) for count in across])
    frame, fillings = _filled(frame, {plate.polygons for plate in plates}, size, geometry)
    bits = (np.linspace(*ends, count + 1)[1:] for ends, count in zip(pairwise(cuts), along, strict=True))
    stations = np.concatenate([[0], *bits])
    count = len(frame.points)
    corners = [np.array([x, *point]) for x in stations for point in frame.points]
    middles: dict[tuple[int, int], int] = {}

    def middle(first: int, second: int) -> int:
        side = (min(first, second), max(first, second))
        if side not in middles:
            middles[side] = len(corners)
            corners.append((corners[first] + corners[second]) / 2)
        return middles[side]

    def element(*nodes: int) -> list[int]:
        return [*nodes, *(middle(*side) for side in pairwise((*nodes, nodes[0])))]

    firsts = range(0, count * (len(stations) - 1), count)
    walls = [
        [
            element(i + flat.start, i + count + flat.start, i + count + flat.end, i + flat.end)
            for flat in frame.flats
        ]
        for i in firsts
    ]
    lines = np.empty((2 * len(stations) - 1, count), int)
    lines[::2] = np.arange(count * len(stations)).reshape(-1, count)
    lines[1::2] = [[middle(i + point, i + count + point) for point in range(count)] for i in firsts]
    cross = []
    for plate in plates:
        points, cells = fillings[plate.polygons]
        station = int(np.abs(stations - plate.x).argmin())
        gaps = np.linalg.norm(points[:, None] - frame.points, axis=2)
        on_wall = gaps.min(axis=1) <= _slack(geometry)
        nodes = np.where(
            on_wall, count * station + gaps.argmin(axis=1), len(corners) + np.arange(len(points))
        )
        corners += [np.array([stations[station], *point]) for point in points]
        cross += [(plate.thickness, element(*nodes[cell].tolist())) for cell in cells]
    return Shells(frame, stations, np.array(corners), lines, np.array(walls), cross)


def _slack(geometry: Geometry) -> float:
    return 10 * TOUCHING * geometry.outline.size


def _distinct(places: list[float], length: float) -> Floats:
    ordered = np.unique([0, *places, length])
    return ordered[np.diff(ordered, prepend=-np.inf) > TOUCHING * length]


def _divisions(
    frame: Frame, bays: Floats, cuts: Floats, size: float | None
) -> tuple[float, Indices, Indices]:
    """The size, and how many elements go across each flat and along each stretch."""
    widths = np.array([frame.width(flat) for flat in frame.flats])
    slenderness = widths / [flat.thickness for flat in frame.flats]
    least, longest = np.where(slenderness > _STOCKY, 2, 1), np.inf

    def counts(size: float) -> tuple[Floats, Floats]:
        across, along = np.maximum(widths / size, least), np.diff(cuts) / np.minimum(size, longest)
        return np.ceil(across - 1e-6), np.maximum(np.ceil(along - 1e-6), 1)

    def total(size: float) -> float:
        return math.prod(each.sum() for each in counts(size))

    if size is None:
        least = np.where(slenderness > slenderness.max() / 3, np.where(least > 1, _LEAST_ACROSS, 1), least)
        bay = np.diff(bays)[np.searchsorted(bays, (cuts[:-1] + cuts[1:]) / 2) - 1]
        longest = np.minimum(bay / _LEAST_IN_BAY, cuts[-1] / _LEAST_ALONG)
        # Corners cut into short flats aren't what buckles, however the slenderness falls.
        widest = max(widths[slenderness.argmax()], widths.max() / 2, np.ptp(frame.points, axis=0).max() / 10)
        sizes = [min(widest, cuts[-1]) / parts for parts in (32, 24, 20, 16, 12, 8, 6, _LEAST_ACROSS)]
        # CalculiX makes bricks of shells, and tall narrow ones find modes that no shell has.
        thickest = max(flat.thickness for flat in frame.flats)
        sizes = [each for each in sizes[:-3] if each > 2 * thickest] + sizes[-3:]
        size = next((each for each in sizes if total(each) <= _AFFORDABLE), sizes[-1])
    if not size > 0:
        raise ModelError("The size of the elements must be more than 0.")
    if total(size) > MAX_ELEMENTS:
        raise ModelError(
            f"This deck would have {total(size):,.0f} elements, past the limit of {MAX_ELEMENTS:,}. "
            "Export a shorter member."
        )
    across, along = counts(size)
    return size, across.astype(int), along.astype(int)


def _filled(
    frame: Frame, outlines: set[tuple[Polygon, ...]], size: float, geometry: Geometry
) -> tuple[Frame, dict[tuple[Polygon, ...], tuple[Floats, list[list[int]]]]]:
    """Meshes each cross plate. The walls take up any node that a plate puts on them, until all agree."""
    slack = _slack(geometry)
    for _ in range(_ROUNDS):
        fillings, added = {}, np.empty((0, 2))
        for polygons in sorted(outlines):
            points, triangles, edges = triangulated(polygons, frame.segments, size)
            fillings[polygons] = points, paired(points, triangles, edges)
            used = points[np.unique(triangles)]
            new = np.linalg.norm(used[:, None] - np.vstack([frame.points, added]), axis=2).min(axis=1) > slack
            added = np.vstack(
                [added, used[new & (planar.projections(used, frame.segments)[1].min(axis=1) <= slack)]]
            )
        if not len(added):
            return frame, fillings
        shares, distances = planar.projections(added, frame.segments)
        frame = divided(
            frame, [tuple(np.sort(at[on <= slack])) for at, on in zip(shares.T, distances.T, strict=True)]
        )
    raise ModelError("The diaphragms and transverse stiffeners can't be meshed to fit the walls.")

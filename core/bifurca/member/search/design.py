"""Meshes that follow the waves of the modes, and are graded towards supports and loads."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bifurca.arrays import Floats
from bifurca.member.description import MemberModel, StripMesh
from bifurca.member.geometry import Geometry, geometry_of
from bifurca.member.mesh.across import Division
from bifurca.member.mesh.assembly import SHORTER, Layout, TooLarge
from bifurca.member.mesh.frame import Flat, Frame, frame_of
from bifurca.member.mesh.loading import footprint, transverse_loads
from bifurca.member.planar import TOUCHING, Point

# The degrees across, level by level. A mode that is symmetric on a strip gains only from the even ones.
LADDER = (2, 3, 4, 6, 8, 10, 12, 14, 16)
# The degree of the triangles in a bulkhead, and the rings of them about the end of a weld.
_BULKHEADS = ((3, 0), (4, 0), (4, 1), (5, 1), (5, 2), (6, 3), (6, 4), (7, 4))
_WAVES_FOR_RUNG = (0.15, 0.6, 1.2)  # The most half-waves across a strip for the first three degrees.
_WAVES_IN_STRIP = 2.4
_WAVES_IN_BLOCK = 7.0
_GROWTH = 4.0  # From one block to the next, away from a disturbance.
_NARROW = 0.08  # Of the section's size.
_WIDE = 0.3  # Of the widest flat.
_MOST_BLOCKS = 5000


@dataclass(frozen=True, eq=False)
class Demand:
    """Wave numbers: along the member at some places, and across each flat."""

    places: Floats
    along: Floats
    across: Floats
    in_bulkheads: bool = False  # The modes strain the diaphragms or the transverse stiffeners.

    def along_within(self, start: float, end: float) -> float:
        first, last = np.searchsorted(self.places, [start, end])
        if last - first < 2:
            first, last = max(first - 1, 0), last + 1
        return float(self.along[first:last].max())


class Designer:
    def __init__(self, model: MemberModel, *, loaded: bool) -> None:
        member = model.structure
        self.geometry = geometry = geometry_of(member)
        footprints = [footprint(model, load) for load in transverse_loads(model)] if loaded else []
        braces = [group.point for group in member.supports if group.point]
        self.frame: Frame = frame_of(
            geometry, [edge for _, edges in footprints for edge in edges] + braces + _weld_ends(geometry)
        )
        self._thickest, thinnest = geometry.thicknesses.max(), geometry.thicknesses.min()
        self.widest = widest = max(max(map(self.frame.width, self.frame.flats)), geometry.outline.size / 3)
        # For each station that must be there, the length of the blocks beside it.
        wanted = [
            (x, {"pinned": 2.5 * widest, "clamped": widest, "free": max(8 * self._thickest, widest / 8)}[end])
            for x, end in zip((0.0, member.length), member.ends, strict=True)
        ]
        wanted += [(each.x, 3.5 * widest) for each in (*geometry.diaphragms, *geometry.transverse_stiffeners)]
        wanted += [(each.x, widest if each.walls else widest / 8) for each in geometry.supports]
        self.cuts = _merged(wanted, min(thinnest / 4, member.length / 1e4))
        self.bay_ends = sorted(self.cuts)
        edges = [
            (x, min(1.5 * (end - start), 2 * widest)) for (start, end), _ in footprints for x in (start, end)
        ]
        self.cuts = _merged([*self.cuts.items(), *edges], min(thinnest / 4, member.length / 1e4))
        self._longest_block = member.length / 3 if footprints else member.length
        # Points of the section where the stress is concentrated, and over what distance.
        self._hot = [(edge, 1.5 * (end - start)) for (start, end), edges in footprints for edge in edges]
        self._hot += [(point, widest / 5) for point in braces]

    @property
    def longest_bay(self) -> float:
        return float(np.diff(self.bay_ends).max())

    def fixed(self, mesh: StripMesh) -> Layout:
        cuts = tuple(index / mesh.strips for index in range(1, mesh.strips))
        bays = [np.linspace(*bay, mesh.blocks + 1)[1:] for bay in pairwise(sorted(self.cuts))]
        stations = (0.0, *np.concatenate(bays).tolist())
        divisions = tuple(
            Division(cuts if flat.foot is None else (), mesh.degree) for flat in self.frame.flats
        )
        return Layout(
            divisions, stations, (mesh.terms + 1,) * (len(stations) - 1), min(max(mesh.degree, 3), 6)
        )

    def half_wave_across(self) -> Floats:
        """For each flat, the wave number of one half-wave across it; 0 for the narrow ones."""
        widths = np.array([self.frame.width(flat) for flat in self.frame.flats])
        return np.where(
            widths > max(_WIDE * widths.max(), _NARROW * self.geometry.outline.size), np.pi / widths, 0
        )

    def sketch(self) -> Layout:
        """For the stresses, and a survey of the waves."""
        return self.layout(Demand(np.zeros(1), np.zeros(1), self.half_wave_across()), 0)

    def layout(self, demand: Demand | None, level: int) -> Layout:
        """Each level raises every degree."""
        numbers = np.zeros(len(self.frame.flats)) if demand is None else demand.across
        divisions = tuple(
            self.division(flat, number, level) for flat, number in zip(self.frame.flats, numbers, strict=True)
        )
        stations, degrees, strained = [0.0], [], bool(demand and demand.in_bulkheads)
        for start, end in pairwise(self.graded_stations()):
            count = 0.0 if demand is None else demand.along_within(start, end) * (end - start) / np.pi
            blocks = max(int(np.ceil(count / _WAVES_IN_BLOCK)), 1)
            if len(stations) + blocks > _MOST_BLOCKS:
                raise TooLarge(f"The member has too many waves along it. {SHORTER}")
            stations += np.linspace(start, end, blocks + 1)[1:].tolist()
            degrees += [max(degree_for(count / blocks), 5 * strained) + 2 * level] * blocks
        return Layout(divisions, tuple(stations), tuple(degrees), *_BULKHEADS[level + 2 * strained])

    def graded_stations(self) -> list[float]:
        stations = sorted(self.cuts)
        places, sizes = np.array(stations), np.array([self.cuts[x] for x in stations])
        sizes = (sizes + (_GROWTH - 1) * abs(places[:, None] - places)).min(axis=1)
        for bay, ends in zip(pairwise(places), pairwise(sizes), strict=True):
            stations += graded(*bay, *ends)
        even = [
            np.linspace(a, b, int(np.ceil((b - a) / self._longest_block - 1e-9)) + 1)[1:]
            for a, b in pairwise(sorted(stations))
        ]
        return [0.0, *np.concatenate(even).tolist()]

    def division(self, flat: Flat, number: float, level: int) -> Division:
        if flat.foot is not None:
            return Division((), 1)
        width = self.frame.width(flat)
        ends = [
            min(
                (
                    reach + (_GROWTH - 1) * np.hypot(*(self.frame.points[node] - point))
                    for point, reach in self._hot
                ),
                default=np.inf,
            )
            for node in (flat.start, flat.end)
        ]
        cuts: list[float] = []
        widest = 0.0
        for start, end in pairwise(sorted([0.0, width, *graded(0.0, width, *ends)])):
            strips = min(max(int(np.ceil(number * (end - start) / np.pi / _WAVES_IN_STRIP)), 1), 1000)
            cuts += (np.linspace(start, end, strips + 1)[1:] / width).tolist()
            widest = max(widest, (end - start) / strips)
        rung = int(np.searchsorted(_WAVES_FOR_RUNG, number * widest / np.pi))
        rung = max(rung, width > _NARROW * self.geometry.outline.size)
        return Division(tuple(cuts[:-1]), LADDER[rung + level])


def _weld_ends(geometry: Geometry) -> list[Point]:
    """Where a transverse stiffener stops part-way across a wall."""
    corners = {
        corner for bar in geometry.transverse_stiffeners for polygon in bar.polygons for corner in polygon
    }
    return sorted(each for each in corners if geometry.nearest(each)[2] <= TOUCHING * geometry.outline.size)


def degree_for(half_waves: float) -> int:
    """For a block in which no mode has more half-waves than this."""
    return max(int(np.ceil(half_waves + 2.6)), 4)


def graded(start: float, end: float, first: float, last: float) -> list[float]:
    """Places between two ends, at steps that grow from `first` at one and from `last` at the other."""
    places: list[float] = []
    while end - start > 1.8 * min(first, last):
        if first == last and end - start < 2.8 * first:
            return [*places, (start + end) / 2]
        step = min(first, last)
        if first == step:
            places.append(start := start + step)
            first *= _GROWTH
        if last == step:
            places.append(end := end - step)
            last *= _GROWTH
    return places


def _merged(wanted: list[tuple[float, float]], reach: float) -> dict[float, float]:
    """Those that come first keep their place."""
    cuts: dict[float, float] = {}
    for x, size in wanted:
        near = next((other for other in cuts if abs(other - x) <= reach), x)
        cuts[near] = min(size, cuts.get(near, size))
    return cuts

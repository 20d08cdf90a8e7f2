"""The layouts of a dome's members on its sphere. The base ring is held, so it has no members."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal

import numpy as np

from bifurca.arrays import Floats, Indices

Pattern = Literal["kiewitt", "schwedler", "ribbed", "lamella", "three-way", "geodesic"]
RIB, RING, DIAGONAL = range(3)
# A grid node nearer than this share of the pitch to a rim is moved onto it, so that no member is a stub.
_RIM_MARGIN = 0.45

_Link = tuple[int, int, int]  # Two nodes and a role.


def usual_sectors(pattern: Pattern) -> int:
    return {"kiewitt": 6, "three-way": 6, "geodesic": 5}.get(pattern, 16)


@dataclass(frozen=True, eq=False)
class Grid:
    points: Floats
    members: Indices
    roles: Indices  # RIB, RING or DIAGONAL, for each member.
    rings: Indices  # For each node, from 0 at the top. The highest number is the base.


def approximate_members(pattern: Pattern, rings: int, sectors: int, open_share: float) -> int:
    if pattern in ("schwedler", "ribbed", "lamella"):
        return 3 * rings * sectors
    last = rings / (1 - open_share)
    return round(1.5 * (7.3 if pattern == "three-way" else sectors) * last**2 * (1 - open_share**2))


@lru_cache(maxsize=8)
def dome_grid(pattern: Pattern, span: float, rise: float, rings: int, sectors: int, oculus: float) -> Grid:
    radius = (span**2 / 4 + rise**2) / (2 * rise)
    top, base = float(np.arcsin(oculus / 2 / radius)), float(2 * np.arctan(2 * rise / span))
    if pattern == "three-way":
        reach, azimuth, ring, links = _three_way(rings, oculus / span)
        polar = np.where(reach < 1, np.arcsin(np.minimum(reach * span / 2 / radius, 1)), base)
    elif pattern in ("kiewitt", "geodesic"):
        polar, azimuth, ring, links = _fanned(rings, sectors, top, base, geodesic=pattern == "geodesic")
    else:
        polar, azimuth, ring, links = _ribbed(pattern, rings, sectors, top, base)
    across, drop = radius * np.sin(polar), 2 * radius * np.sin(polar / 2) ** 2
    points = np.column_stack([across * np.cos(azimuth), across * np.sin(azimuth), rise - drop])
    points[np.abs(points) < 1e-14 * span] = 0.0
    points[ring == ring.max(), 2] = 0.0
    table = np.array(links)
    table = table[ring[table[:, :2]].min(axis=1) < ring.max()]
    for shared in (points, table, ring):
        shared.flags.writeable = False
    return Grid(points, table[:, :2], table[:, 2], ring)


def _hoop(nodes: list[int]) -> list[_Link]:
    return [(node, nodes[(j + 1) % len(nodes)], RING) for j, node in enumerate(nodes) if len(nodes) > 1]


def _numbered(counts: list[int]) -> tuple[list[list[int]], Indices, Floats]:
    """The nodes of each ring; and for each node, its ring and its share of a full turn."""
    starts = np.cumsum([0, *counts]).tolist()
    nodes = [list(range(start, start + count)) for start, count in zip(starts, counts, strict=False)]
    turns = np.concatenate([np.arange(count) / count for count in counts])
    return nodes, np.repeat(np.arange(len(counts)), counts), turns


def _ribbed(
    pattern: Pattern, rings: int, sectors: int, top: float, base: float
) -> tuple[Floats, Floats, Indices, list[_Link]]:
    nodes, ring, turns = _numbered([sectors if top else 1] + [sectors] * rings)
    links = _hoop(nodes[0])
    for inner, outer in pairwise(nodes):
        if len(inner) == 1:
            links += [(inner[0], node, RIB) for node in outer]
        else:
            role = DIAGONAL if pattern == "lamella" else RIB
            links += [(start, end, role) for start, end in zip(inner, outer, strict=True)]
            if pattern != "ribbed":
                shift = -1 if pattern == "lamella" and ring[outer[0]] % 2 == 0 else 1
                links += [(node, outer[(j + shift) % sectors], DIAGONAL) for j, node in enumerate(inner)]
        links += _hoop(outer)
    if pattern == "lamella":
        turns = turns + (ring % 2 == 0) / (2 * sectors)
    return top + (base - top) * ring / rings, 2 * np.pi * turns, ring, links


def _fanned(
    rings: int, sectors: int, top: float, base: float, *, geodesic: bool
) -> tuple[Floats, Floats, Indices, list[_Link]]:
    """Each ring has one more node in each sector than the last. An oculus replaces the first few."""
    first = max(1, round(rings * top / (base - top))) if top else 0
    nodes, ring, turns = _numbered([max(k * sectors, 1) for k in range(first, first + rings + 1)])
    links = _hoop(nodes[0])
    for k, (inner, outer) in enumerate(pairwise(nodes), first):
        for sector in range(sectors):
            for j in range(k + 1):
                start = inner[(sector * k + j) % len(inner)]
                if j < k or k == 0:
                    links.append((start, outer[sector * (k + 1) + j], DIAGONAL if j else RIB))
                if j < k:
                    links.append((start, outer[sector * (k + 1) + j + 1], DIAGONAL))
            if k:
                links.append((inner[(sector + 1) * k % len(inner)], outer[sector * (k + 1) + k], DIAGONAL))
        links += _hoop(outer)
    if not geodesic:
        return top + (base - top) * ring / rings, 2 * np.pi * turns, ring, links
    # A pyramid's faces are divided evenly and projected from the sphere's centre. The meridians are
    # then stretched, so that the edges of the net fall on the base circle and on the oculus.
    sector_of, along = np.divmod(turns * sectors, 1)
    edge = 1 - along + along * np.exp(2j * np.pi / sectors)

    def projected(level: Floats | float) -> Floats:
        share = level / (first + rings)
        return np.arctan2(share * np.sin(base) * np.abs(edge), 1 - share + share * np.cos(base))

    share = (projected(ring + float(first)) - projected(first)) / (
        projected(first + rings) - projected(first)
    )
    return top + (base - top) * share, 2 * np.pi * sector_of / sectors + np.angle(edge), ring, links


def _three_way(rings: int, open_share: float) -> tuple[Floats, Floats, Indices, list[_Link]]:
    """Equilateral triangles in plan. Returns each node's distance from the axis, as a share of the base's."""
    outer = rings / (1 - open_share)
    inner = outer - rings
    steps = range(-int(1.2 * outer) - 3, int(1.2 * outer) + 4)
    distance = {(i, j): np.sqrt(i * i + i * j + j * j) for i in steps for j in steps}
    cut = max(inner + _RIM_MARGIN, 1.01) if open_share else -1.0
    inside = {cell for cell, far in distance.items() if cut < far < outer - _RIM_MARGIN}
    neighbours = ((1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1))
    pairs = {tuple(sorted([(i, j), (i + a, j + b)])) for i, j in inside for a, b in neighbours}

    def placed(cell: tuple[int, int]) -> tuple[int, float, float]:
        angle = float(np.arctan2(cell[1] * np.sqrt(0.75), cell[0] + cell[1] / 2) % (2 * np.pi))
        if cell in inside:
            return min(max(round(distance[cell] - inner), bool(open_share)), rings - 1), angle, distance[cell]
        return (0, angle, inner) if distance[cell] <= cut else (rings, angle, outer)

    cells = sorted({cell for pair in pairs for cell in pair}, key=placed)
    number = {cell: index for index, cell in enumerate(cells)}
    ring, azimuth, reach = (np.array(column) for column in zip(*map(placed, cells), strict=True))
    links = sorted((*sorted(number[cell] for cell in pair), RIB) for pair in pairs)
    rim = _hoop(np.flatnonzero(ring == 0).tolist())
    return reach / outer, azimuth, ring, [*rim, *((i, j, role) for i, j, role in links)]

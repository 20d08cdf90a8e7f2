"""Points, segments and polygons in the plane of a section. Segments are arrays of shape (n, 2, 2)."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from bifurca.arrays import Flags, Floats

Point = tuple[float, float]
Polygon = tuple[Point, ...]

# Points nearer than this share of the section's size are one point.
TOUCHING = 1e-6


def cross(first: Floats, second: Floats) -> Floats:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def projections(points: Floats, segments: Floats) -> tuple[Floats, Floats]:
    """For each point and segment: the share of the way along it that is nearest, and the distance."""
    along = segments[:, 1] - segments[:, 0]
    offsets = points[:, None] - segments[:, 0]
    shares = np.clip((offsets * along).sum(-1) / (along**2).sum(-1), 0, 1)
    return shares, np.linalg.norm(offsets - shares[..., None] * along, axis=-1)


def crossings(segments: Floats, slack: float) -> tuple[Flags, Floats]:
    """Which pairs pass right through each other, and at what share of the way along the first."""
    along = segments[:, 1] - segments[:, 0]
    unit = along / np.linalg.norm(along, axis=1, keepdims=True)
    first, last = (cross(unit[None], segments[:, None, end] - segments[None, :, 0]) for end in (0, 1))
    straddles = (first * last < 0) & (np.minimum(abs(first), abs(last)) > slack)
    return straddles & straddles.T, first / np.where(straddles, first - last, 1)


def area(polygon: Sequence[Point]) -> float:
    """Positive if it runs anticlockwise."""
    corners = np.array(polygon) - polygon[0]
    return float(cross(corners, np.roll(corners, -1, axis=0)).sum() / 2)


def sides(polygon: Sequence[Point]) -> Floats:
    return np.stack([polygon, np.roll(polygon, -1, axis=0)], axis=1)


def inside(points: Floats, polygon: Sequence[Point]) -> Flags:
    start, end = sides(polygon).transpose(1, 0, 2)
    level = points[:, None, 1]
    spans = (start[:, 1] > level) != (end[:, 1] > level)
    beyond = (cross(end - start, points[:, None] - start) > 0) == (end[:, 1] > start[:, 1])
    return np.count_nonzero(spans & beyond, axis=1) % 2 == 1


def convex_hull(points: Iterable[Point]) -> Polygon:
    def half(ordered: list[Point]) -> list[Point]:
        chain: list[Point] = []
        for point in ordered:
            while len(chain) > 1 and area((chain[-2], chain[-1], point)) <= 0:
                chain.pop()
            chain.append(point)
        return chain[:-1]

    ordered = sorted(set(points))
    return (*half(ordered), *half(ordered[::-1]))


def cells(points: Sequence[Point], edges: Iterable[tuple[int, int]], slack: float) -> tuple[Polygon, ...]:
    """The regions that the edges enclose."""
    around: dict[int, list[int]] = {}
    for first, second in edges:
        around.setdefault(first, []).append(second)
        around.setdefault(second, []).append(first)
    while loose := [node for node, others in around.items() if len(others) < 2]:
        for node in loose:
            for other in around.pop(node):
                around[other].remove(node)
    for node, others in around.items():
        y, z = points[node]
        others.sort(key=lambda other: math.atan2(points[other][1] - z, points[other][0] - y))
    unwalked = {(node, other) for node, others in around.items() for other in others}
    found = []
    for edge in sorted(unwalked):
        loop = []
        while edge in unwalked:
            unwalked.remove(edge)
            loop.append(points[edge[0]])
            turns = around[edge[1]]
            edge = edge[1], turns[turns.index(edge[0]) - 1]
        if loop and area(loop) > slack**2:
            found.append(tuple(loop))
    return tuple(found)


def pieces(count: int, edges: Iterable[tuple[int, int]]) -> list[int]:
    """For each node, the lowest node that it is connected to."""
    leader = list(range(count))

    def root(node: int) -> int:
        while leader[node] != node:
            leader[node] = leader[leader[node]]
            node = leader[node]
        return node

    for edge in edges:
        low, high = sorted(map(root, edge))
        leader[high] = low
    return [root(node) for node in range(count)]


def inside_any(points: Floats, polygons: Iterable[Polygon]) -> Flags:
    return np.any([np.zeros(len(points), bool), *(inside(points, polygon) for polygon in polygons)], axis=0)

"""Many convex polygons at once: clipping them, slicing them into bands, and merging them into outlines."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from matplotlib.path import Path

from bifurca.arrays import Flags, Floats, Indices

# Corners that round to the same 1/64 of a pixel are one.
_GRAINS = 64


def ramps(counts: Indices) -> Indices:
    """0, 1, … up to each count in turn."""
    return np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)


@dataclass(frozen=True, eq=False)
class Polygons:
    """Each runs anticlockwise. A corner is x, y, and any other values that vary linearly over it."""

    corners: Floats
    counts: Indices
    tags: Indices  # One for each polygon. Its parts inherit it.

    @cached_property
    def starts(self) -> Indices:
        return np.cumsum(self.counts) - self.counts

    @cached_property
    def owners(self) -> Indices:
        return np.repeat(np.arange(len(self.counts)), self.counts)

    @cached_property
    def following(self) -> Indices:
        following = np.arange(1, len(self.corners) + 1)
        following[self.starts + self.counts - 1] = self.starts
        return following

    def range_of(self, values: Floats) -> tuple[Floats, Floats]:
        return np.minimum.reduceat(values, self.starts), np.maximum.reduceat(values, self.starts)

    def taken(self, chosen: Indices | Flags) -> "Polygons":
        counts = self.counts[chosen]
        rows = np.repeat(self.starts[chosen], counts) + ramps(counts)
        return Polygons(self.corners[rows], counts, self.tags[chosen])

    def tagged(self, tags: Indices) -> "Polygons":
        return Polygons(self.corners, self.counts, tags)

    def __add__(self, other: "Polygons") -> "Polygons":
        return Polygons(
            np.vstack([self.corners, other.corners]),
            np.concatenate([self.counts, other.counts]),
            np.concatenate([self.tags, other.tags]),
        )

    def clipped(self, height: Floats) -> "Polygons":
        """The parts where a linear function, given at the corners, is not negative."""
        inside = height >= 0
        if inside.all():
            return self
        emitted = np.flatnonzero(np.column_stack([inside, inside != inside[self.following]]))
        rows, crossing = emitted // 2, emitted % 2 == 1
        corners = self.corners[rows]
        here = rows[crossing]
        there = self.following[here]
        share = height[here] / (height[here] - height[there])
        corners[crossing] += share[:, None] * (self.corners[there] - self.corners[here])
        counts = np.bincount(self.owners[rows], minlength=len(self.counts))
        return Polygons(corners, counts[counts > 0], self.tags[counts > 0])

    def banded(self, column: int, bands: int) -> "Polygons":
        """Sliced where a value passes a whole number. A tag becomes `tag * bands + band`."""
        low, high = (each.astype(int) for each in self.range_of(self.corners[:, column]))
        spans = high - low + 1
        parts = self.taken(np.repeat(np.arange(len(spans)), spans))
        parts = parts.tagged(parts.tags * bands + np.repeat(low, spans) + ramps(spans))
        parts = parts.clipped(parts.corners[:, column] - (parts.tags % bands)[parts.owners])
        return parts.clipped((parts.tags % bands)[parts.owners] + 1 - parts.corners[:, column])

    def outlines(self) -> Iterator[tuple[int, Path]]:
        """The union of the polygons of each tag, by rising tag. Sides that two of them share cancel out."""
        grid = np.rint(self.corners[:, :2] * _GRAINS).astype(np.int64)
        grid -= grid.min(axis=0)
        width, height = grid.max(axis=0) + 1
        tags = self.tags[self.owners]
        _, rows, node = np.unique(
            (tags * width + grid[:, 0]) * height + grid[:, 1], return_index=True, return_inverse=True
        )
        tails, heads = _uncancelled(node, node[self.following], len(rows))
        order, begins = _loops(tails, heads)
        walk = rows[tails[order]]
        ends = np.append(begins[1:], len(walk))[: len(begins)]
        points = np.insert(self.corners[walk, :2], ends, self.corners[walk[begins], :2], axis=0)
        codes = np.full(len(walk), Path.LINETO)
        codes[begins] = Path.MOVETO
        codes = np.insert(codes, ends, Path.CLOSEPOLY)
        found, firsts = np.unique(np.insert(tags[walk], ends, tags[walk[begins]]), return_index=True)
        for tag, first, last in zip(found, firsts, [*firsts[1:], len(codes)], strict=False):
            yield int(tag), Path(points[first:last], codes[first:last])


def _uncancelled(tails: Indices, heads: Indices, nodes: int) -> tuple[Indices, Indices]:
    """The sides that are left when each is set against its reverse, in the order of their tails."""
    sides, side = np.unique(np.minimum(tails, heads) * nodes + np.maximum(tails, heads), return_inverse=True)
    net = np.bincount(side, np.sign(heads - tails)).astype(int)
    low, high = np.divmod(np.repeat(sides, np.abs(net)), nodes)
    rising = np.repeat(net > 0, np.abs(net))
    tails, heads = np.where(rising, low, high), np.where(rising, high, low)
    order = np.argsort(tails, kind="stable")
    return tails[order], heads[order]


def _loops(tails: Indices, heads: Indices) -> tuple[Indices, Indices]:
    """The sides in the order of closed walks, and where each walk begins."""
    # As many sides enter a node as leave it, so sorting by head pairs each with one that goes on.
    onward = np.argsort(np.argsort(heads, kind="stable")).tolist()
    order: list[int] = []
    begins = []
    for side in range(len(tails)):
        if onward[side] >= 0:
            begins.append(len(order))
        while (after := onward[side]) >= 0:
            order.append(side)
            onward[side], side = -1, after
    return np.array(order, int), np.array(begins, int)

"""What hides what. A depth buffer finds the order, and the polygons themselves stay vectors."""

from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Flags, Floats, Indices
from bifurca.progress import Progress
from bifurca_gui.figures.solid.polygons import Polygons, ramps

# All in pixels of the buffer.
_SAME_DEPTH = 0.01
_ON_THE_SURFACE = 0.75  # A line this little behind a surface is drawn on it.
_SPECK = 3  # An overlap this small is not worth another round of splitting.
_SHORTEST_DASH = 4
_SPLITTING_ROUNDS = 8
_PIXELS_AT_ONCE = 1_000_000


class DepthBuffer:
    """The nearest polygon at every pixel. The third value of a corner is its nearness to the eye."""

    def __init__(self, polygons: Polygons, planes: Floats, size: tuple[int, int]) -> None:
        """`planes[tag]` is (a, b, c), with nearness = a·x + b·y + c."""
        self.polygons = polygons
        self.planes = planes[polygons.tags]
        self._width, self._height = size[0] + 2, size[1] + 2
        self._runs = _runs(polygons)
        self._nearness = np.full(self._width * self._height, -np.inf)
        self.front = np.full(len(self._nearness), -1)
        for owner, pixel, nearness in map(self._pixels, self._batches()):
            np.maximum.at(self._nearness, pixel, nearness)
            leads = nearness == self._nearness[pixel]
            self.front[pixel[leads]] = owner[leads]
        self.seen = np.bincount(self.front + 1, minlength=len(polygons.counts) + 1)[1:] > 0

    def overlaps(self) -> tuple[Indices, Indices, Indices]:
        """Pairs of polygons in sight, of which the first is behind the second, and at how many pixels."""
        count, pairs = len(self.seen), [np.empty(0, int)]
        for runs in self._batches():
            owner, pixel, nearness = self._pixels(runs[self.seen[runs[:, 0]]])
            hidden = nearness < self._nearness[pixel] - _SAME_DEPTH
            pairs.append(owner[hidden] * count + self.front[pixel[hidden]])
        found, pixels = np.unique(np.concatenate(pairs), return_counts=True)
        return found // count, found % count, pixels

    def shows(self, points: Floats) -> Flags:
        """Whether each point is clear of the surface at any of the four pixels around it."""
        x, y, nearness = points[:, :3].T
        column = np.clip(x - 0.5, 0, self._width - 2).astype(int)
        pixel = np.clip(y - 0.5, 0, self._height - 2).astype(int) * self._width + column
        planes = np.vstack([self.planes, [0, 0, -np.inf]])
        clear = np.zeros(len(points), bool)
        for step in (0, 1, self._width, self._width + 1):
            a, b, c = planes[self.front[pixel + step]].T
            clear |= nearness + _ON_THE_SURFACE >= a * x + b * y + c
        return clear

    def visible_parts(self, segments: Floats) -> tuple[Floats, Indices]:
        """The stretches of (k, 2, 3) segments that are in sight, and the segment that each is from."""
        if not self.seen.any():
            return segments, np.arange(len(segments))
        way = segments[:, 1] - segments[:, 0]
        steps = np.hypot(way[:, 0], way[:, 1]).astype(int) + 1
        owner, step = np.repeat(np.arange(len(steps)), steps), ramps(steps)
        stride = (way / steps[:, None])[owner]
        starts = segments[owner, 0] + step[:, None] * stride
        clear = self.shows(starts + stride / 2)
        first = np.flatnonzero(clear & ((step == 0) | ~np.roll(clear, 1)))
        last = np.flatnonzero(clear & ((step == steps[owner] - 1) | ~np.roll(clear, -1)))
        # Where a hidden line meets the back of a surface, its last pixel or two would show through.
        kept = last - first + 1 >= np.minimum(steps[owner[first]], _SHORTEST_DASH)
        first, last = first[kept], last[kept]
        return np.stack([starts[first], starts[last] + stride[last]], axis=1), owner[first]

    def _batches(self) -> list[Indices]:
        total = np.cumsum(self._runs[:, 3])
        return np.split(self._runs, np.flatnonzero(np.diff(total // _PIXELS_AT_ONCE)))

    def _pixels(self, runs: Indices) -> tuple[Indices, Indices, Floats]:
        owner, row, first, length = runs.T
        a, b, c = self.planes[owner].T
        step = ramps(length)
        nearness = np.repeat(a * (first + 0.5) + b * (row + 0.5) + c, length) + np.repeat(a, length) * step
        return np.repeat(owner, length), np.repeat(row * self._width + first, length) + step, nearness


def _runs(polygons: Polygons) -> Indices:
    """For each row of pixels that a polygon covers: the polygon, the row, the first column, and how many."""
    x, y = polygons.corners[:, :2].T
    line = np.ceil(y - 0.5).astype(int)
    lowest, highest = (each.astype(int) for each in polygons.range_of(line.astype(float)))
    heights = highest - lowest
    rise = line[polygons.following] - line
    here = np.repeat(np.arange(len(rise)), np.abs(rise))
    there, owner = polygons.following[here], polygons.owners[here]
    row = np.minimum(line[here], line[there]) + ramps(np.abs(rise))
    at = x[here] + (row + 0.5 - y[here]) / (y[there] - y[here]) * (x[there] - x[here])
    ends = np.zeros((2, heights.sum()), int)
    run = (np.cumsum(heights) - heights - lowest)[owner] + row
    ends[(rise[here] > 0).astype(int), run] = np.ceil(at - 0.5)  # Anticlockwise, the right side rises.
    owners = np.repeat(np.arange(len(heights)), heights)
    runs = np.column_stack([owners, lowest[owners] + ramps(heights), ends[0], ends[1] - ends[0]])
    return runs[runs[:, 3] > 0]


@dataclass(frozen=True, eq=False)
class Stack:
    polygons: Polygons  # Those in sight, tagged with their layer. Paint layer 0 first.
    buffer: DepthBuffer


def stacked(polygons: Polygons, planes: Floats, size: tuple[int, int], progress: Progress) -> Stack:
    """Polygons that pass through each other, or overlap in a ring, are split until an order exists."""
    for remaining in reversed(range(_SPLITTING_ROUNDS)):
        progress.check()
        buffer = DepthBuffer(polygons, planes, size)
        behind, before, pixels = buffer.overlaps()
        ringed = _in_rings(behind, before, len(buffer.seen))
        large = pixels >= _SPECK
        knotted = np.flatnonzero(large)[_in_rings(behind[large], before[large], len(buffer.seen))]
        # Slivers between the pixels fill their own gaps from underneath.
        kept = buffer.seen | (np.bincount(polygons.owners, buffer.shows(polygons.corners)) > 0)
        halves = _split(buffer, behind[knotted], before[knotted], kept) if remaining else None
        if halves is None:
            break
        polygons = halves
    behind, before = _untangled(behind, before, pixels, ringed, len(kept))
    cover = _longest_chains(behind, before, len(kept))
    layers = np.where(buffer.seen, cover.max(initial=0) + 1 - cover, 0)
    return Stack(polygons.tagged(layers).taken(kept), buffer)


def _in_rings(behind: Indices, before: Indices, count: int) -> Flags:
    # Imported here, since the window loads this module before its first picture.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    if not len(behind):
        return np.empty(0, bool)
    graph = coo_array((np.ones(len(behind)), (behind, before)), shape=(count, count))
    ring = connected_components(graph, connection="strong")[1]
    return ring[behind] == ring[before]


def _split(buffer: DepthBuffer, behind: Indices, before: Indices, kept: Flags) -> Polygons | None:
    """Cuts each of these polygons by the plane of one rival that passes through it, if there is any."""
    # Shuffled, a long strip is halved near its middle and not nibbled from one end.
    order = np.random.default_rng(0).permutation(2 * len(behind))
    victims, rivals = np.concatenate([behind, before])[order], np.concatenate([before, behind])[order]

    def heights(chosen: Indices) -> tuple[Polygons, Floats]:
        part = buffer.polygons.taken(victims[chosen])
        a, b, c = buffer.planes[rivals[chosen]][part.owners].T
        return part, part.corners[:, 2] - a * part.corners[:, 0] - b * part.corners[:, 1] - c

    part, height = heights(np.arange(len(victims)))
    low, high = part.range_of(height)
    crossed = np.flatnonzero((low < -_SAME_DEPTH) & (high > _SAME_DEPTH))
    if not len(crossed):
        return None
    chosen = crossed[np.unique(victims[crossed], return_index=True)[1]]
    part, height = heights(chosen)
    whole = kept.copy()
    whole[victims[chosen]] = False
    return buffer.polygons.taken(whole) + part.clipped(height) + part.clipped(-height)


def _untangled(
    behind: Indices, before: Indices, pixels: Indices, ringed: Flags, count: int
) -> tuple[Indices, Indices]:
    """Breaks the rings that are left, at their smallest overlaps."""
    least = 1
    while ringed.any():
        kept = ~ringed | (pixels > least)
        behind, before, pixels, least = behind[kept], before[kept], pixels[kept], 2 * least
        ringed = _in_rings(behind, before, count)
    return behind, before


def _longest_chains(behind: Indices, before: Indices, count: int) -> Indices:
    """How many polygons must be painted, one over the other, after each."""
    cover = np.zeros(count, int)
    while (cover[behind] <= cover[before]).any():
        np.maximum.at(cover, behind, cover[before] + 1)
    return cover

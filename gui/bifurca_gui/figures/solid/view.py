"""Projects scenery into a box on a page."""

from dataclasses import dataclass

import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgb
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform

from bifurca.arrays import Floats, Indices
from bifurca_gui.figures.page import Box, Page
from bifurca_gui.figures.solid.depth import DepthBuffer, stacked
from bifurca_gui.figures.solid.polygons import Polygons
from bifurca_gui.figures.solid.scenery import Lines, Scenery
from bifurca_gui.scene.camera import Camera
from bifurca_gui.scene.cuts import cutaway

_X, _Y, _NEARNESS, _TONE, _LIGHT, _UNCUT = range(6)
_LAMP = np.array([-0.15, 0.38, 0.913])  # Above the left shoulder.
_SHADES = 16
_DARKEST = 0.62
_LARGEST_BUFFER = 1800
_MARGIN = 2.5  # Points, for the width of lines.
_SEAM = 0.25  # Points. Each patch is stroked in its own colour, or the ground would shine between them.
_CUT = 0.35  # Points: the line along the cut-away.
_SYMBOL_LIFT = 0.1  # Pixels. A load that lies in a wall is drawn over it.
_DEPTH_SLICES = 24
_RIM, _RIM_SHADE = 0.3, 0.38
_MOST_INK = 0.3  # The share of the view that bars may cover.


@dataclass(frozen=True)
class Viewpoint:
    camera: Camera
    cutaway: float = 0.0
    crop: tuple[float, float, float, float] | None = None

    def window(self, extent: Floats) -> tuple[Floats, Floats]:
        """The lower left corner and the size of what is shown, along the camera's axes."""
        seen = extent @ self.camera.axes[:2].T if len(extent) else np.zeros((1, 2))
        low, size = seen.min(axis=0), np.ptp(seen, axis=0)
        padded = np.maximum(size, 0.01 * size.max() or 1.0)
        left, bottom, right, top = self.crop or (0, 0, 1, 1)
        return low + (size - padded) / 2 + padded * [left, bottom], padded * [right - left, top - bottom]

    def aspect(self, extent: Floats) -> float:
        width, height = self.window(extent)[1]
        return float(width / height)


def draw_view(page: Page, box: Box, scenery: Scenery, viewpoint: Viewpoint) -> None:
    low, extent = viewpoint.window(scenery.extent)
    frame = box.inset(_MARGIN).fitted(extent[0] / extent[1])
    density = min(page.detail, _LARGEST_BUFFER / max(frame.width, frame.height))
    scale = density * frame.width / extent[0]
    size = (int(frame.width * density) + 1, int(frame.height * density) + 1)
    axes, cut = viewpoint.camera.axes, cutaway(scenery.body, viewpoint.camera, viewpoint.cutaway)

    def placed(points: Floats) -> Floats:
        return (points @ axes.T - [*low, 0]) * scale

    def uncut(points: Floats) -> Floats:
        return cut.side * (cut.position - points[..., cut.axis]) if cut else np.ones(points.shape[:-1])

    polygons, planes = _facing(
        scenery, placed(scenery.corners), scenery.normals @ axes.T, uncut(scenery.corners)
    )
    polygons = polygons.clipped(polygons.corners[:, _UNCUT])
    for axis in (_X, _Y):
        polygons = polygons.clipped(polygons.corners[:, axis])
        polygons = polygons.clipped(size[axis] - polygons.corners[:, axis])
    stack = stacked(polygons, planes, size, page.progress)
    transform = Affine2D().scale(1 / density).translate(frame.left, frame.bottom) + page.points
    _draw_surfaces(page, stack.polygons, scenery.colours, transform)
    rim = Lines(
        _cut_edges(scenery, uncut(scenery.corners)), np.array(to_rgb(page.palette.ink)), _CUT, cuttable=False
    )
    for lines in (rim, *scenery.lines):
        page.progress.check()
        heights = uncut(lines.segments) if lines.cuttable else np.ones(lines.segments.shape[:2])
        segments, sources = _in_sight(placed(lines.segments), heights, size, stack.buffer)
        if len(segments):
            width = _fitting_width(lines, segments / density, frame, page.line_scale)
            colours = np.broadcast_to(lines.colours, (len(lines.segments), 3))[sources]
            _draw_lines(page, segments, colours, width, lines.solid, transform)


def _cut_edges(scenery: Scenery, uncut: Floats) -> Floats:
    following = np.roll(uncut, -1, axis=1)
    crossed = ((uncut < 0) != (following < 0)) & scenery.cuttable[:, None]  # None or two in a triangle.
    share = (uncut[crossed] / (uncut[crossed] - following[crossed]))[:, None]
    starts, ends = scenery.corners[crossed], np.roll(scenery.corners, -1, axis=1)[crossed]
    return (starts + share * (ends - starts)).reshape(-1, 2, 3)


def _facing(scenery: Scenery, corners: Floats, normals: Floats, uncut: Floats) -> tuple[Polygons, Floats]:
    """The triangles that aren't seen edge on, all turned to the eye, and their planes."""
    corners[~scenery.cuttable, :, _NEARNESS] += _SYMBOL_LIFT
    across = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    side = np.sign(across[:, 2:])
    light = np.clip(side * (normals @ _LAMP), 0, 1 - 1e-9) * _SHADES
    values = np.dstack([corners, scenery.tones, light, np.where(scenery.cuttable[:, None], uncut, 1)])
    values = np.where(side[:, None] < 0, values[:, ::-1], values)
    kept = np.abs(across[:, 2]) > 1e-5 * np.linalg.norm(across, axis=1)
    values, slopes = values[kept], -across[kept, :2] / across[kept, 2:]
    offsets = values[:, 0, _NEARNESS] - (slopes * values[:, 0, :2]).sum(axis=1)
    polygons = Polygons(values.reshape(-1, 6), np.full(len(values), 3), np.arange(len(values)))
    return polygons, np.column_stack([slopes, offsets])


def _draw_surfaces(page: Page, layered: Polygons, colours: Floats, transform: Transform) -> None:
    if not len(layered.counts):
        return
    toned = layered.banded(_TONE, len(colours))
    page.progress.check()
    patches = dict(toned.banded(_LIGHT, _SHADES).outlines())
    tone, shade = np.divmod(np.array(list(patches), int) % (len(colours) * _SHADES), _SHADES)
    lit = colours[tone] * (_DARKEST + (1 - _DARKEST) * (shade[:, None] + 1) / _SHADES)
    _add(page, list(patches.values()), lit, lit, max(_SEAM, page.pixel), transform)


def _in_sight(
    segments: Floats, uncut: Floats, size: tuple[int, int], buffer: DepthBuffer
) -> tuple[Floats, Indices]:
    x, y = segments[..., _X], segments[..., _Y]
    first, last = np.zeros(len(segments)), np.ones(len(segments))
    for height in (uncut, x + 1, size[0] + 1 - x, y + 1, size[1] + 1 - y):
        start, end = height.T
        crossing = start / np.where(start == end, 1, start - end)
        first = np.where(start < 0, np.where(end < 0, 2, np.maximum(first, crossing)), first)
        last = np.where(end < 0, np.minimum(last, crossing), last)
    kept = np.flatnonzero(first < last)
    shares = np.column_stack([first, last])[kept, :, None]
    parts, sources = buffer.visible_parts(segments[kept, :1] * (1 - shares) + segments[kept, 1:] * shares)
    return parts, kept[sources]


def _fitting_width(lines: Lines, segments: Floats, frame: Box, scale: float) -> float:
    width = lines.width * scale
    if not lines.solid:
        return width
    length = np.linalg.norm(segments[:, 1, :2] - segments[:, 0, :2], axis=1).sum()
    room = _MOST_INK * frame.width * frame.height
    limit = room / length if length > 1e-6 else np.sqrt(room / len(segments)) / 3
    return float(min(width, max(limit, 0.15)))


def _draw_lines(
    page: Page, segments: Floats, colours: Floats, width: float, solid: bool, transform: Transform
) -> None:
    """Far ones first. Those of one colour and about one depth share a path, which keeps files small."""
    nearness = segments[..., _NEARNESS].mean(axis=1)
    slices = np.rint((nearness - nearness.min()) / (np.ptp(nearness) or 1) * _DEPTH_SLICES * solid)
    styles, style = np.unique(np.column_stack([slices, colours]), axis=0, return_inverse=True)
    ends = segments[..., :2] + [[0, 0], [0.01, 0]]  # Some viewers draw nothing for a dot of no length.
    groups = np.split(ends[np.argsort(style, kind="stable")], np.cumsum(np.bincount(style))[:-1])
    paths = [Path(each.reshape(-1, 2), np.tile([Path.MOVETO, Path.LINETO], len(each))) for each in groups]
    if solid:
        _add(page, paths, None, _RIM_SHADE * styles[:, 1:], width * (1 + _RIM), transform)
    _add(page, paths, None, styles[:, 1:], width * (1 - _RIM / 2 * solid), transform)


def _add(
    page: Page, paths: list[Path], fills: Floats | None, strokes: Floats, width: float, transform: Transform
) -> None:
    collection = PathCollection(
        paths,
        facecolors="none" if fills is None else fills,
        edgecolors=strokes,
        linewidths=width,
        transform=transform,
        joinstyle="round",
        capstyle="round",
        snap=False,
    )
    page.figure.add_artist(collection)

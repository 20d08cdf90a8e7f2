"""Fits a chart, with its labels and its legend, into a box on a page."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from bifurca_gui.figures.lettering import text_width, wrapped
from bifurca_gui.figures.page import Box, Page

_HANDLE, _PAD, _COLUMN_GAP = 1.8, 0.5, 1.2  # In font sizes.
_COMPASS = np.array([(0, 1), (-0.8, 0.8), (0.8, 0.8), (0, -1), (0.8, -0.8), (-0.8, -0.8), (-1, 0), (1, 0)])


def fit_chart(page: Page, axes: Axes, box: Box, legend: bool) -> Box:
    """The legend goes under the chart, where it hides no curve. Returns the box of the plot itself."""
    if inside := axes.get_legend():
        entries = list(zip(inside.legend_handles, (text.get_text() for text in inside.texts), strict=True))
        inside.remove()
        box = _draw_legend(page, box, entries) if legend else box
    axes.set_xlabel("\n".join(wrapped(axes.get_xlabel(), 0.8 * box.width, page.font)))
    axes.set_ylabel("\n".join(wrapped(axes.get_ylabel(), max(box.height - 3 * page.line, 1), page.font)))
    plot = box.trimmed(left=min(4 * page.font, box.width / 2), bottom=min(3 * page.font, box.height / 2))
    for _ in range(3):  # The ticks change with the room that they have.
        if min(plot.width, plot.height) <= 1:
            break
        axes.set_position(page.shares(plot))
        whole = axes.get_tightbbox()
        assert whole is not None
        left, bottom, right, top = whole.transformed(page.points.inverted()).extents
        plot = plot.trimmed(box.left - left, box.bottom - bottom, right - box.right, top - box.top)
    if min(plot.width, plot.height) > 1:
        axes.set_position(page.shares(plot))
    return plot


def _draw_legend(page: Page, box: Box, entries: list) -> Box:
    font = page.font
    labels = ["\n".join(wrapped(label, box.width - (_HANDLE + _PAD) * font, font)) for _, label in entries]
    widths = np.array([max(text_width(line, font) for line in label.split("\n")) for label in labels])

    def fits(columns: int) -> bool:
        text = sum(column.max() for column in np.array_split(widths, columns))
        return text + font * (columns * (_HANDLE + _PAD + _COLUMN_GAP) - _COLUMN_GAP) <= box.width

    legend = page.figure.legend(
        [handle for handle, _ in entries],
        labels,
        loc="lower center",
        bbox_to_anchor=(box.middle, box.bottom),
        bbox_transform=page.points,
        ncols=max(filter(fits, range(1, len(entries) + 1)), default=1),
        frameon=False,
        borderpad=0,
        borderaxespad=0,
        handlelength=_HANDLE,
        handletextpad=_PAD,
        columnspacing=_COLUMN_GAP,
        labelspacing=0.3,
    )
    height = legend.get_window_extent().transformed(page.points.inverted()).height
    return box.trimmed(bottom=height + font / 2)


def name_points(axes: Axes, points: Sequence[tuple[float, float]], names: Sequence[str]) -> None:
    """Writes each name on the side of its point that is furthest from curves and other names."""
    size = axes.xaxis.label.get_fontproperties().get_size_in_points()
    to_pixels = axes.figure.dpi / 72
    taken = np.vstack([np.empty((0, 2)), *map(_ink, axes.lines)])
    for point, name in zip(points, names, strict=False):
        offsets = np.vstack([1.05 * size * _COMPASS, 1.9 * size * _COMPASS])
        places = axes.transData.transform(point) + offsets * to_pixels
        clearance = np.linalg.norm(places[:, None] - taken, axis=2).min(axis=1, initial=np.inf) / to_pixels
        inside = np.array([axes.bbox.padded(-size * to_pixels / 3).contains(*place) for place in places])
        best = int(np.argmax(np.minimum(clearance, 0.8 * size) - size * ~inside))
        taken = np.vstack([taken, places[best] + size * to_pixels * _COMPASS / 3])
        axes.annotate(
            name, point, offsets[best], textcoords="offset points", ha="center", va="center", weight="bold"
        )


def _ink(line: Line2D) -> np.ndarray:
    """Points all along a curve, in pixels."""
    corners = line.get_transform().transform(line.get_xydata())
    if line.get_linestyle() != "None" and len(corners) > 1:
        along = np.linspace(0, len(corners) - 1, max(len(corners), 200))
        corners = np.column_stack([np.interp(along, np.arange(len(corners)), each) for each in corners.T])
    return corners[np.isfinite(corners).all(axis=1)]

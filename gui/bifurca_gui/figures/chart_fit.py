"""Fits a chart, with its labels and its legend, into a box on a page."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from bifurca_gui.figures.legend import flowed
from bifurca_gui.figures.lettering import shortened, text_width, wrapped
from bifurca_gui.figures.page import Box, Page

# In font sizes.
_HANDLE, _PAD = 1.8, 0.4
_RINGS, _CLEAR = (1.05, 2.0, 3.0), 0.8
_COMPASS = np.array([(0, 1), (-0.8, 0.8), (0.8, 0.8), (0, -1), (0.8, -0.8), (-0.8, -0.8), (-1, 0), (1, 0)])


def move_legend(page: Page, axes: Axes, box: Box, wanted: bool) -> Box:
    """To the foot of a box, where it hides no curve. Returns what is left of the box."""
    inside = axes.get_legend()
    if inside is None:
        return box
    inside.remove()
    if not wanted:
        return box
    font, lead = page.font, (_HANDLE + _PAD) * page.font
    labels = [shortened(text.get_text(), box.width - lead, font) for text in inside.texts]
    spots, rest = flowed(page, box, [lead + text_width(label, font) for label in labels])
    for handle, label, (x, foot) in zip(inside.legend_handles, labels, spots, strict=True):
        sample = Line2D(x + font * np.linspace(0, _HANDLE, 3), [foot + page.line / 2] * 3)
        assert handle is not None
        sample.update_from(handle)
        sample.set(transform=page.points, markevery=[1], clip_on=False)
        page.figure.add_artist(sample)
        page.write(x + lead, foot, label)
    return rest.trimmed(bottom=font / 3)


def fit_chart(page: Page, axes: Axes, box: Box) -> Box:
    """Returns the box of the plot itself."""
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


def name_points(axes: Axes, points: Sequence[tuple[float, float]], names: Sequence[str]) -> None:
    """Writes each name where it is clear of curves and other names, with a leader if that is some way off."""
    size = axes.xaxis.label.get_fontproperties().get_size_in_points()
    em = size * axes.figure.dpi / 72
    taken, centres = np.vstack([np.empty((0, 2)), *map(_ink, axes.lines)]), axes.transData.transform(points)
    for point, centre, name in zip(points, centres, names, strict=False):
        crowded = (np.linalg.norm(centres - centre, axis=1) < _RINGS[1] * em).sum() > 1
        offsets = np.vstack([ring * _COMPASS for ring in _RINGS[int(crowded) :]])
        places = centre + offsets * em
        clearance = np.linalg.norm(places[:, None] - taken, axis=2).min(axis=1, initial=np.inf) / em
        inside = np.array([axes.bbox.padded(-em / 3).contains(*place) for place in places])
        best = int(np.argmax(np.minimum(clearance, _CLEAR) - ~inside))
        taken = np.vstack([taken, places[best] + em * _COMPASS / 3, np.linspace(centre, places[best], 8)])
        leader = {"arrowstyle": "-", "linewidth": 0.5, "shrinkA": 0.6 * size, "shrinkB": 2.5, "patchA": None}
        axes.annotate(
            name,
            point,
            size * offsets[best],
            textcoords="offset points",
            ha="center",
            va="center",
            weight="bold",
            arrowprops=leader if crowded or best >= len(_COMPASS) else None,
        )


def _ink(line: Line2D) -> np.ndarray:
    """Points all along a curve, in pixels."""
    corners = line.get_transform().transform(line.get_xydata())
    if line.get_linestyle() != "None" and len(corners) > 1:
        along = np.linspace(0, len(corners) - 1, max(len(corners), 200))
        corners = np.column_stack([np.interp(along, np.arange(len(corners)), each) for each in corners.T])
    return corners[np.isfinite(corners).all(axis=1)]

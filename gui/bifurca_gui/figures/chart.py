"""Draws a `Chart` on matplotlib axes, the same in the window and on paper."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from bifurca.results import Chart, Series
from bifurca_gui.figures.colours import is_grey
from bifurca_gui.scene.palette import Palette

_LINES = {"solid": "-", "dashed": "--", "dotted": ":", "none": "none"}
_MARKERS = {
    "none": "none",
    "dot": ".",
    "circle": "o",
    "square": "s",
    "diamond": "D",
    "up": "^",
    "down": "v",
    "star": "*",
}
# Past this many entries, a legend inside the axes would hide the curves.
_LEGEND_INSIDE = 3
_DIGIT_WIDTH = 0.64  # In font sizes.
# In grey, curves are told apart by these.
_GREY_MARKERS = ("none", "o", "s", "^", "D", "v", "P", "X")
_LEFTWARD = 0.2  # A chart that reaches less than this share of its negative x to the right is mirrored.


def draw_chart(axes: Axes, chart: Chart, palette: Palette) -> None:
    entries: dict[str, Line2D] = {}
    for series in chart.series:
        line = _draw_series(axes, series, palette)
        if series.label:
            entries.setdefault(series.label, line)
    if chart.log_x:
        axes.set_xscale("log")
    if chart.log_y:
        axes.set_yscale("log")
    from_origin = any(len(each.x) and each.x[0] == each.y[0] == 0 for each in chart.series)
    if from_origin and axes.dataLim.x0 < 0 and axes.dataLim.x1 < _LEFTWARD * -axes.dataLim.x0:
        axes.invert_xaxis()  # A load–deflection curve is read from the left, whatever the sign.
    if chart.y_range:
        axes.set_ylim(chart.y_range)
    _ticks(axes.xaxis, chart.log_x, chart.whole_x)
    _ticks(axes.yaxis, chart.log_y, whole=False)
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
    axes.grid(linewidth=0.6)
    axes.spines[["top", "right"]].set_visible(False)
    if len(entries) > 1:
        outside = len(entries) > _LEGEND_INSIDE
        axes.legend(
            entries.values(),
            entries.keys(),
            loc="upper left" if outside else "best",
            bbox_to_anchor=(1, 1) if outside else None,
            borderaxespad=0.3,
            frameon=False,
            handlelength=1.6,
            labelspacing=0.25,
        )


def _draw_series(axes: Axes, series: Series, palette: Palette) -> Line2D:
    (line,) = axes.plot(
        series.x,
        series.y,
        linestyle=_LINES[series.line],
        marker=_MARKERS[series.marker],
        markersize=8 if series.marker == "star" else 5,
        linewidth=1.0 if series.colour is None else 1.5,
        color=palette.curve(series.colour),
        zorder=3 if series.line == "none" else 2,
    )
    if is_grey(palette) and series.colour and series.line != "none" and series.marker == "none":
        marker = _GREY_MARKERS[series.colour % len(_GREY_MARKERS)]
        line.set(marker=marker, markevery=max(len(series.x) // 5, 1), markersize=3.5, markerfacecolor="white")
    for x, y, note in zip(series.x, series.y, series.notes, strict=False):
        if note:
            axes.annotate(note, (x, y), (0, 5), textcoords="offset points", ha="center", fontsize="small")
    return line


def _tick_label(value: float) -> str:
    return f"{value:.9g}".replace("-", "−")


class _RoomyTicks(MaxNLocator):
    """Matplotlib allows three letters' width for each label, so longer ones run into each other."""

    def __call__(self) -> Sequence[float]:
        ticks, axis = np.asarray(super().__call__()), self.axis
        if isinstance(axis, XAxis) and len(ticks) > 2:
            letter = axis.majorTicks[0].label1.get_fontproperties().get_size_in_points() * _DIGIT_WIDTH
            needed = (max(len(_tick_label(tick)) for tick in ticks) + 1) * letter * axis.figure.dpi / 72
            step = ticks[1] - ticks[0]
            if needed > axis.axes.bbox.width * step / np.ptp(axis.get_view_interval()):
                ticks = ticks[np.rint(ticks / step) % 2 == 0]
        return np.where(np.abs(ticks) < 1e-12 * np.ptp(ticks), 0.0, ticks).tolist()


def _ticks(axis: Axis, log: bool, whole: bool) -> None:
    axis.set_major_formatter(FuncFormatter(lambda value, _: _tick_label(value)))
    if log:
        low, high = sorted(axis.get_view_interval())
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,)))
        axis.set_minor_formatter(NullFormatter())
    else:
        axis.set_major_locator(_RoomyTicks("auto", steps=[1, 2, 5, 10], integer=whole))

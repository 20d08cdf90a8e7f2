"""Draws a `Sketch` on a matplotlib figure, the same in the window and on paper."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bifurca.errors import Place
from bifurca_gui.scene.palette import Palette
from bifurca_gui.scene.sketch import Note, Sketch, Span, Stroke

_ROW = 11  # Points between a thing and its dimension line.
_MARGIN = 28  # Points kept free all round, for dimensions and notes.
_FOOTER_LINE = 11


def draw_sketch(figure: Figure, sketch: Sketch, palette: Palette, active: Place = ()) -> None:
    draw_sketch_in(figure, (0, 0, 1, 1), sketch, palette, active)


def draw_sketch_in(
    figure: Figure,
    shares: tuple[float, float, float, float],
    sketch: Sketch,
    palette: Palette,
    active: Place = (),
) -> None:
    """The axes are laid out in points, so that dimension lines stand off by the same gap at any scale."""
    width, height = figure.get_size_inches() * 72 * shares[2:]
    axes = figure.add_axes(shares, xlim=(0, width), ylim=(0, height))
    axes.set_axis_off()
    footer = _FOOTER_LINE * len(sketch.footer.splitlines())
    points = np.vstack([stroke.points for stroke in sketch.strokes])
    low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
    room = np.maximum([width - 2.6 * _MARGIN, height - 2 * _MARGIN - footer], 1)
    scale = 1 / (np.max((high - low) / room) or 1.0)
    origin = np.array([width, height + footer]) / 2 - scale * (low + high) / 2
    for stroke in sketch.strokes:
        _draw_stroke(axes, stroke, origin + scale * np.asarray(stroke.points, float), palette)
    for span in sketch.spans:
        ends = origin + scale * np.array([span.start, span.end])
        _draw_span(axes, span, ends, _ink(span, active, palette))
    for note in sketch.notes:
        _draw_note(axes, note, origin + scale * np.array(note.at), _ink(note, active, palette))
    axes.text(4, height - 3, sketch.title, va="top", color=palette.faint)
    axes.text(width / 2, 3, sketch.footer, ha="center", va="bottom", color=palette.faint)


def _ink(label: Span | Note, active: Place, palette: Palette) -> str:
    return (
        palette.roles["ghost"] if label.place and active[: len(label.place)] == label.place else palette.ink
    )


def _draw_stroke(axes: Axes, stroke: Stroke, points: np.ndarray, palette: Palette) -> None:
    colour = palette.faint if stroke.role == "wall" else palette.roles[stroke.role]
    if stroke.filled:
        axes.fill(*points.T, color=palette.roles[stroke.role], alpha=0.4, linewidth=0)
    axes.plot(*points.T, color=colour, linewidth=stroke.width, linestyle="--" if stroke.dashed else "-")


def _draw_span(axes: Axes, span: Span, ends: np.ndarray, ink: str) -> None:
    length = np.linalg.norm(ends[1] - ends[0])
    if length == 0:
        return
    along = (ends[1] - ends[0]) / length
    aside = np.array([along[1], -along[0]])
    line = ends + span.row * _ROW * aside
    outwards = aside if span.row >= 0 else -aside
    axes.plot(*line.T, color=ink, linewidth=0.6)
    for end, foot in zip(line, ends, strict=True):
        axes.plot(*np.array([foot + 3 * outwards, end + 2 * outwards]).T, color=ink, linewidth=0.4)
        axes.plot(
            *np.array([end - 1.8 * (along + aside), end + 1.8 * (along + aside)]).T, color=ink, linewidth=1
        )
    angle = 90 - (90 - np.degrees(np.arctan2(along[1], along[0]))) % 180  # Never upside down.
    x, y = line.mean(axis=0) + 6.5 * outwards
    axes.text(x, y, span.text, rotation=angle, rotation_mode="anchor", ha="center", va="center", color=ink)


def _draw_note(axes: Axes, note: Note, at: np.ndarray, ink: str) -> None:
    across, up = note.offset
    if across or up:
        axes.plot(*np.array([at, at + 0.85 * np.array(note.offset)]).T, color=ink, linewidth=0.5)
    axes.text(
        at[0] + across,
        at[1] + up,
        note.text,
        ha="left" if across > 0 else "right" if across < 0 else "center",
        va="center" if across or not up else "bottom" if up > 0 else "top",
        color=ink,
    )

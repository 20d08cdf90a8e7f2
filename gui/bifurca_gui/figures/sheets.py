"""The layout of a figure: one view, a grid of shapes, a chart, or a chart with shapes."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from string import ascii_lowercase

from matplotlib.axes import Axes

from bifurca.arrays import Floats
from bifurca.errors import ModelError
from bifurca.results import Chart, Series, words
from bifurca_gui.figures.chart import draw_chart
from bifurca_gui.figures.chart_fit import fit_chart, move_legend, name_points
from bifurca_gui.figures.legend import draw_roles, draw_scale
from bifurca_gui.figures.lettering import wrapped
from bifurca_gui.figures.page import Box, Page
from bifurca_gui.figures.solid.scenery import model_scenery, shape_scenery
from bifurca_gui.figures.solid.view import draw_view
from bifurca_gui.figures.subject import Subject
from bifurca_gui.scene.portrait import Portrait

_SMALLEST_VIEW = 14  # Points.
_CHART_SHARE = 0.54
_NAMED_LANDMARKS = 3  # With more, the labels have room only for the load, and the legend gives the kind.
_FIRST_SENTENCE = re.compile(r".*?\.(?= [A-Z]|$)")


@dataclass(frozen=True, eq=False)
class Moment:
    """One frame of an animation."""

    swing: float = 1.0
    state: int | None = None  # The index of a film's shape.
    extent: Floats | None = None  # What all the film's states cover.


def draw_figure(page: Page, subject: Subject, moment: Moment | None = None) -> None:
    settings, box = subject.settings, page.box.inset(page.font / 3)
    if settings.title:
        box = page.paragraph(box, subject.model.title, at_top=True, bold=True)
    if settings.caption and moment and moment.state is not None and not settings.caption_text:
        # Room for the longest, or the picture would jump when a caption takes a line more than the last.
        captions = {state: subject.portrait(state + 1).caption for state in subject.film()}
        height = page.line * max(len(wrapped(each, box.width, page.font)) for each in captions.values())
        page.paragraph(replace(box, height=height), captions[moment.state], at_top=True)
        box = box.trimmed(bottom=height + page.font / 3)
    elif settings.caption:
        box = page.paragraph(box, settings.caption_text or caption_of(subject), at_top=False)
    draw_content(page, box, subject, moment)


def caption_of(subject: Subject) -> str:
    match subject.content:
        case "model" if subject.settings.show == "auto" and subject.results:
            return subject.result.summary
        case "model":
            return "The model, cut open to show its inside." if subject.viewpoint.cutaway else ""
        case "shape":
            return subject.portrait().caption
        case "chart" if subject.settings.chart > len(subject.result.charts):
            return subject.chart.title
        case "pair":
            return ""
        case _:
            return subject.result.summary


def draw_content(page: Page, box: Box, subject: Subject, moment: Moment | None = None) -> None:
    content = subject.content
    if moment and moment.state is not None:
        _draw_state(page, box, subject, moment, moment.state)
    elif content == "model":
        pieces = subject.workbench.pieces(subject.model)
        box = draw_roles(page, box, pieces) if subject.settings.legend else box
        draw_view(page, _roomy(box), model_scenery(pieces, page.palette), subject.viewpoint)
    elif content == "shape":
        _draw_shapes(page, box, subject, [subject.portrait()], [""], moment)
    elif content in ("modes", "pair"):
        portraits = subject.modes() if content == "modes" else subject.pair()
        _draw_shapes(page, box, subject, portraits, _labels(portraits), moment)
    elif content == "path" and (landmarks := subject.landmarks()):
        portraits = [subject.portrait(mark.shape + 1) for mark in landmarks]
        plain = replace(subject.chart, series=tuple(replace(each, notes=()) for each in subject.chart.series))
        axes, rest = _draw_chart(page, box, subject, plain, _CHART_SHARE)
        name_points(axes, [(mark.x, mark.y) for mark in landmarks], ascii_lowercase)
        names = [words.number(mark.y) for mark in landmarks]
        if len(names) <= _NAMED_LANDMARKS or not subject.settings.legend:
            kinds = (each.shape.group.replace("-", " ") or each.shape.label for each in portraits)
            names = [f"{name}, {kind}" for name, kind in zip(names, kinds, strict=True)]
        _draw_shapes(page, rest, subject, portraits, _lettered(names), moment)
    else:
        _draw_chart(page, box, subject, subject.chart)


def _labels(portraits: Sequence[Portrait]) -> list[str]:
    labels = []
    for portrait in portraits:
        shape = portrait.shape
        opening = _FIRST_SENTENCE.match(shape.caption)
        text = (opening[0] if opening else shape.caption).removesuffix(".")
        labels.append(text if shape.label.lower() in text.lower() else f"{shape.label}: {text}".strip(": "))
    return _lettered(labels)


def _lettered(names: Sequence[str]) -> list[str]:
    return [f"({letter}) {name}" for letter, name in zip(ascii_lowercase, names, strict=False)]


def _draw_state(page: Page, box: Box, subject: Subject, moment: Moment, state: int) -> None:
    """A state, and where it lies on the chart if that is shown."""
    if subject.content in ("path", "chart"):
        axes, box = _draw_chart(page, box, subject, subject.chart, _CHART_SHARE)
        for series in subject.chart.series:
            _mark_state(page, axes, series, state)
    _draw_shapes(page, box, subject, [subject.portrait(state + 1)], [""], moment)


def _mark_state(page: Page, axes: Axes, series: Series, state: int) -> None:
    if state in series.shapes:
        at = series.shapes.index(state)
        colour = page.palette.roles["selected"]
        axes.plot(series.x[at], series.y[at], "o", color=colour, zorder=5, scalex=False, scaley=False)


def _draw_chart(page: Page, box: Box, subject: Subject, chart: Chart, share: float = 1.0) -> tuple[Axes, Box]:
    """It takes this share of the box, on the left or on top. Returns the rest as well."""
    axes = page.axes(_roomy(box))
    draw_chart(axes, chart, page.palette)
    if box.width > 1.15 * box.height:
        box = move_legend(page, axes, box, subject.settings.legend)
        own, rest = (
            box.trimmed(right=(1 - share) * box.width),
            box.trimmed(left=share * box.width + page.font),
        )
    else:
        own, rest = (
            box.trimmed(bottom=(1 - share) * box.height),
            box.trimmed(top=share * box.height + page.font),
        )
        own = move_legend(page, axes, own, subject.settings.legend)
    _roomy(fit_chart(page, axes, own))
    return axes, rest


def _draw_shapes(
    page: Page,
    box: Box,
    subject: Subject,
    portraits: Sequence[Portrait],
    labels: Sequence[str],
    moment: Moment | None,
) -> None:
    settings, viewpoint = subject.settings, subject.viewpoint
    portraits = _on_one_scale(portraits)
    one_legend = len({(each.legend_title, each.limits) for each in portraits}) == 1
    if settings.legend and one_legend:
        box = draw_scale(page, box, portraits[0])
    own_legends = settings.legend and not one_legend
    aspect = viewpoint.aspect(portraits[0].points())
    cells, label_height = _grid(page, box, labels, aspect, 4 * page.line * own_legends)
    for index, (portrait, label, cell) in enumerate(zip(portraits, labels, cells, strict=False)):
        if moment is None:
            page.progress.report(index / len(portraits), f"Drawing {portrait.shape.label}")
        page.paragraph(replace(cell, height=label_height), label, at_top=True)
        cell = cell.trimmed(bottom=label_height)
        cell = draw_scale(page, cell, portrait) if own_legends else cell
        swing, extent = 1.0, None
        if moment:
            swing = moment.swing if portrait.shape.is_mode else (1 + moment.swing) / 2
            extent = portrait.envelope() if moment.extent is None else moment.extent
        scenery = shape_scenery(portrait, page.palette, outline=settings.outline, swing=swing, extent=extent)
        draw_view(page, _roomy(cell), scenery, viewpoint)


def _on_one_scale(portraits: Sequence[Portrait]) -> Sequence[Portrait]:
    """Shapes coloured by the same field share their limits, so that one legend is true of them all."""
    if len({each.legend_title for each in portraits}) > 1:
        return portraits
    limits = min(each.limits[0] for each in portraits), max(each.limits[1] for each in portraits)
    return [replace(each, limits=limits) for each in portraits]


def _grid(
    page: Page, box: Box, labels: Sequence[str], aspect: float, extra: float
) -> tuple[list[Box], float]:
    """The cells that show the shapes largest, and the height that their labels need."""
    options = []
    for columns in range(1, len(labels) + 1):
        rows = math.ceil(len(labels) / columns)
        cells = box.cells(columns, rows, page.font * 0.7)
        width = max(cells[0].width, page.font)
        label_height = page.line * max(len(wrapped(label, width, page.font)) for label in labels)
        shown = min(width / aspect, cells[0].height - label_height - extra)
        # Don't spread the rows further apart than their pictures need.
        spare = max(cells[0].height - label_height - extra - shown - page.line, 0) * rows / 2
        snug = box.trimmed(bottom=spare, top=spare).cells(columns, rows, page.font * 0.7)
        options.append((shown, snug, label_height))
    return max(options, key=lambda option: option[0])[1:]


def _roomy(box: Box) -> Box:
    if min(box.width, box.height) < _SMALLEST_VIEW:
        raise ModelError(
            "The text leaves no room for the picture. Make the figure larger or the font smaller, "
            "show fewer shapes, or turn off the caption."
        )
    return box

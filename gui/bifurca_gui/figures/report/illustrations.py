"""The figures that a report shows of a model and of a result."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from bifurca_gui.figures.page import Box, Page
from bifurca_gui.figures.report.blocks import TEXT_WIDTH, Picture
from bifurca_gui.figures.sheets import caption_of, draw_content
from bifurca_gui.figures.sketch import draw_sketch_in
from bifurca_gui.figures.subject import Subject
from bifurca_gui.scene.drawing import all_points
from bifurca_gui.scene.sketch import Sketch

# In points.
_VIEW_HEIGHTS, _PANEL_HEIGHTS = (90, 178), (50, 120)
_CHART_HEIGHT, _SKETCH_HEIGHT, _LEGEND_HEIGHT, _LABEL_HEIGHT, _LEGEND_ROW = 195, 185, 36, 30, 4
_TALLEST = 560
_MOST_FIELDS, _MOST_CHARTS = 6, 8


def model_pictures(subject: Subject) -> Iterator[Picture]:
    view = subject.showing(show="model")
    aspect = view.viewpoint.aspect(all_points(subject.workbench.pieces(subject.model)))
    yield _picture(
        view,
        caption_of(view) or "The model.",
        _within(TEXT_WIDTH / aspect, _VIEW_HEIGHTS) + _LEGEND_HEIGHT / 2,
    )
    sketches = subject.workbench.sketches(subject.model)
    for row in (sketches[start : start + 2] for start in range(0, len(sketches), 2)):
        caption = f"Dimensions, with lengths in {subject.model.units.length}."
        yield Picture(caption, _SKETCH_HEIGHT, partial(_draw_sketches, row))


def _draw_sketches(sketches: Sequence[Sketch], page: Page, box: Box) -> None:
    for sketch, cell in zip(sketches, box.cells(len(sketches), 1, page.font), strict=True):
        rest = page.paragraph(cell, sketch.title, at_top=True)
        draw_sketch_in(page.figure, page.shares(rest), replace(sketch, title=""), page.palette)


def result_pictures(subject: Subject) -> Iterator[Picture]:
    result = subject.result
    marked = bool(result.charts and subject.content == "path" and subject.landmarks())
    shapes_first = subject.content == "shape"
    if shapes_first:
        yield from _shape_pictures(subject, with_sheets=True)
    for number, chart in enumerate(result.charts[:_MOST_CHARTS], 1):
        height = _CHART_HEIGHT + _LEGEND_ROW * len({series.label for series in chart.series})
        if number == 1 and marked:
            caption = f"{chart.title}, with the shapes at the marked points."
            yield _picture(subject.showing(show="path"), caption, height + 60)
        else:
            yield _picture(subject.showing(show="chart", chart=number), f"{chart.title}.", height)
    if result.shapes and not shapes_first:
        yield from _shape_pictures(subject, with_sheets=False)


def _shape_pictures(subject: Subject, with_sheets: bool) -> Iterator[Picture]:
    first = subject.portrait()
    aspect = subject.viewpoint.aspect(first.points())
    height = _within(TEXT_WIDTH / aspect, _VIEW_HEIGHTS) + _LEGEND_HEIGHT
    # A mode is about its shape, but a state about its stresses, so that gets a figure for each.
    fields = [""] if first.shape.is_mode else [field.label for field in first.shape.fields[:_MOST_FIELDS]]
    for field in fields or [""]:
        caption = first.caption if field in ("", first.field.label) else f"The same state: {field}."
        yield _picture(subject.showing(show="shape", field=field), caption, height)
    for number, chart in list(enumerate(subject.charts, 1))[len(subject.result.charts) :][:_MOST_CHARTS]:
        caption = f"{first.shape.label}: {chart.title}."
        yield _picture(subject.showing(show="chart", chart=number), caption, _CHART_HEIGHT)
    if not with_sheets:
        return
    count, row = len(subject.modes()), _within(TEXT_WIDTH / 2 / aspect, _PANEL_HEIGHTS) + _LABEL_HEIGHT
    if count > 1:
        caption = f"The first {count} {'modes' if first.shape.is_mode else 'shapes'}."
        yield _picture(subject.showing(show="modes"), caption, math.ceil(count / 2) * row + _LEGEND_HEIGHT)
    other = subject.counterpart()
    if other is not None and other >= count:
        caption = f"{first.shape.group.capitalize()} beside {subject.result.shapes[other].group}."
        yield _picture(subject.showing(show="pair"), caption, row + _LEGEND_HEIGHT)


def _within(height: float, limits: tuple[float, float]) -> float:
    return min(max(height, limits[0]), limits[1])


def _picture(subject: Subject, caption: str, height: float) -> Picture:
    return Picture(caption, min(height, _TALLEST), lambda page, box: draw_content(page, box, subject))

"""What a figure is made from, and which of it the settings pick."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from bifurca.errors import ModelError
from bifurca.model.base import Model
from bifurca.model.figure import Content, FigureSettings
from bifurca.results import Chart, Result, Series
from bifurca_gui.figures.colours import GREY
from bifurca_gui.figures.solid.view import Viewpoint
from bifurca_gui.scene.camera import Camera
from bifurca_gui.scene.palette import LIGHT, Palette
from bifurca_gui.scene.portrait import Portrait, Portraits, film_of
from bifurca_gui.tools.workbench import Workbench


@dataclass(frozen=True)
class Landmark:
    """A marked point of a chart, such as a critical point or a minimum, that has a shape."""

    x: float
    y: float
    shape: int


@dataclass(frozen=True, eq=False)
class Subject:
    model: Model
    workbench: Workbench[Any]
    results: tuple[Result, ...]
    settings: FigureSettings
    # What the window shows that no file can name: a shape of an earlier model, and charts made by pointing.
    pinned: Portrait | None = None
    extra_charts: tuple[Chart, ...] = ()

    def showing(self, **changes: Any) -> "Subject":
        return replace(self, settings=self.settings.model_copy(update=changes))

    @property
    def palette(self) -> Palette:
        return GREY if self.settings.greyscale else LIGHT

    @property
    def result(self) -> Result:
        return self.results[self._result_index(self.settings.analysis)]

    @property
    def content(self) -> Content:
        """A curve whose points have shapes says more than any one of the shapes."""
        if self.settings.show != "auto":
            return self.settings.show
        if not self.results or not (self.result.shapes or self.result.charts):
            return "model"
        charts = self.result.charts
        if not self.result.shapes or (charts and any(map(_is_curve_of_shapes, charts[0].series))):
            return "path"
        return "shape"

    @property
    def viewpoint(self) -> Viewpoint:
        settings = self.settings
        azimuth = self.workbench.view_of(self.model)[0] if settings.azimuth is None else settings.azimuth
        elevation = (
            self.workbench.view_of(self.model)[1] if settings.elevation is None else settings.elevation
        )
        depth = settings.cutaway
        if depth is None:
            depth = self.workbench.cutaway(self.model) if self.content == "model" else 0.0
        return Viewpoint(Camera(azimuth, elevation), depth, settings.crop)

    def portrait(self, shape: int | None = None, analysis: int | None = None) -> Portrait:
        """Both count from 1, and default to the settings."""
        portraits = self._portraits[self._result_index(analysis or self.settings.analysis)]
        number, result = shape or self.settings.shape, portraits.result
        if not result.shapes:
            raise ModelError(f"This result has no shape to show. {result.summary}")
        if number > len(result.shapes):
            raise ModelError(f"There is no mode or state {number}. Choose from 1 to {len(result.shapes)}.")
        return portraits.of(number - 1, self.settings.field, self.settings.amplitude)

    @property
    def charts(self) -> tuple[Chart, ...]:
        shapes = self.result.shapes[self.settings.shape - 1 : self.settings.shape]
        return (
            *self.result.charts,
            *(chart for shape in shapes for chart in shape.charts),
            *self.extra_charts,
        )

    @property
    def chart(self) -> Chart:
        if not self.charts:
            raise ModelError("This result has no chart. Show a shape instead.")
        if self.settings.chart > len(self.charts):
            raise ModelError(f"There is no chart {self.settings.chart}. Choose from 1 to {len(self.charts)}.")
        return self.charts[self.settings.chart - 1]

    def modes(self) -> list[Portrait]:
        """The first shapes that aren't frames of a film, or else the one chosen."""
        filmed = {index for film in self.result.films for index in film.shapes}
        stills = [index for index in range(len(self.result.shapes)) if index not in filmed]
        return [self.portrait(index + 1) for index in stills[: self.settings.count]] or [self.portrait()]

    def pair(self) -> list[Portrait]:
        first, beside = self.portrait(), self.settings.beside
        if self.pinned:
            return [self.pinned, first]
        if beside:
            return [self.portrait(beside.shape, beside.analysis), first]
        other = self.counterpart()
        if other is None:
            if len(self.result.shapes) < 2:
                raise ModelError("There is no second shape to set beside this one. Ask for more modes.")
            other = self.settings.shape % len(self.result.shapes)
        return [first, self.portrait(other + 1)]

    def counterpart(self) -> int | None:
        """The first shape of another group: the global one if there is any, as beside a local mode."""
        groups = [shape.group for shape in self.result.shapes]
        own = self.portrait().shape.group
        others = [index for index, group in enumerate(groups) if group and group != own]
        return min(others, key=lambda index: groups[index] != "global", default=None)

    def landmarks(self) -> list[Landmark]:
        """The points with a note if there are any, or else those marked apart from the curves."""
        noted: list[Landmark] = []
        marked: list[Landmark] = []
        for series in self.chart.series:
            for index, shape in enumerate(series.shapes):
                note = series.notes[index] if index < len(series.notes) else ""
                if shape is not None and series.line == "none":
                    mark = Landmark(float(series.x[index]), float(series.y[index]), shape)
                    (noted if note else marked).append(mark)
        # More marks than that are the dots of a sweep, none of which stands out.
        return (noted or (marked if len(marked) <= self.settings.count else []))[: self.settings.count]

    def film(self) -> tuple[int, ...]:
        """The states to play: those around the chosen shape, or for a chart the first path."""
        film = film_of(self.result, self.settings.shape - 1)
        if film is None and self.content in ("path", "chart"):
            film = next(iter(self.result.films), None)
        return film.shapes if film else ()

    @cached_property
    def _portraits(self) -> list[Portraits]:
        return [Portraits(result, self.model.units.length) for result in self.results]

    def _result_index(self, analysis: int) -> int:
        if not self.results:
            raise ModelError("There are no results yet. Solve the model first.")
        if analysis > len(self.results):
            reason = f"There is no analysis {analysis}. Choose from 1 to {len(self.results)}."
            raise ModelError(reason, ("figure", "analysis"))
        return analysis - 1


def _is_curve_of_shapes(series: Series) -> bool:
    return series.line != "none" and len(series.x) > 1 and any(shape is not None for shape in series.shapes)

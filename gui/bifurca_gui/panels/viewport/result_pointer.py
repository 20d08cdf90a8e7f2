"""The pointer over a result: read a value, click a point to plot it, drag a line to plot along it."""

import numpy as np

from bifurca.arrays import Floats
from bifurca.results import Chart, Series, words
from bifurca_gui.document.editing import Editor
from bifurca_gui.document.view import View
from bifurca_gui.panels.viewport.pane import Pane
from bifurca_gui.panels.viewport.viewport import Modifiers
from bifurca_gui.scene import picking
from bifurca_gui.scene.camera import Pixels
from bifurca_gui.scene.cuts import crossings
from bifurca_gui.scene.portrait import Portrait


class ResultPointer:
    def __init__(self, editor: Editor, view: View, pane: Pane) -> None:
        self._editor, self._document, self._view, self._pane = editor, editor.document, view, pane
        self._start: Pixels | None = None

    def hover(self, at: Pixels, keys: Modifiers) -> None:
        portrait, spot, text = self._pane.portrait, self._spot(at), ""
        if portrait and spot:
            field = portrait.field
            on_a_bar = len(spot.corners) == 2
            value = (
                (field.values[spot.cell] if on_a_bar else np.nan) if field.on_bars else spot.of(field.values)
            )
            place = ", ".join(words.number(each, 4) for each in _tidy(spot.of(portrait.shape.mesh.points)))
            unit = field.unit if field.unit != "relative" else ""
            text = f"{field.label}: {words.cell(float(f'{value:.4g}'))} {unit}\nat ({place})"
        self._pane.viewport.tag.say(text, at)

    def click(self, at: Pixels, keys: Modifiers) -> None:
        document, spot = self._document, self._spot(at)
        if spot and document.solution and document.result and document.shape_index is not None:
            model = document.solution.model
            workbench = self._editor.workbench_of(model)
            if chart := workbench.chart_at(model, document.result, document.shape_index, spot.nearest_point):
                self._view.set(chart=chart)

    def grab(self, at: Pixels, keys: Modifiers) -> bool:
        self._start = at if self._view.look.line_plots else None
        return self._start is not None

    def drag(self, at: Pixels, keys: Modifiers) -> None:
        if self._start and self._pane.portrait:
            self._cut(self._pane.portrait, self._start, at)

    def drop(self, at: Pixels, keys: Modifiers) -> None:
        start, self._start = self._start, None
        if start and self._pane.portrait and (chart := self._cut(self._pane.portrait, start, at)):
            self._view.set(chart=chart)

    def leave(self) -> None:
        self._start = None
        self._pane.viewport.tag.say("")

    def _seen(self, portrait: Portrait) -> Floats:
        swinging = portrait.shape.is_mode and self._view.look.playing
        return self._pane.viewport.project(portrait.points(0.0 if swinging else 1.0))

    def _spot(self, at: Pixels) -> picking.Spot | None:
        if (portrait := self._pane.portrait) is None:
            return None
        mesh, seen = portrait.shape.mesh, self._seen(portrait)
        return picking.on_lines(mesh.bars, seen, at) or picking.on_surface(
            mesh, seen, at, self._pane.viewport.cut
        )

    def _cut(self, portrait: Portrait, start: Pixels, end: Pixels) -> Chart | None:
        """The line is straight on the undeformed surface."""
        viewport, mesh, way = self._pane.viewport, portrait.shape.mesh, np.subtract(end, start)
        seen = viewport.project(mesh.points)[:, :2] - start
        cut = crossings(mesh, seen @ [way[1], -way[0]], [0.0])
        share = cut.of(seen @ way / max(way @ way, 1))
        within = ((share >= 0) & (share <= 1)).all(axis=1)
        viewport.stage.mark(cut.of(portrait.points())[within])
        viewport.plotter.update()
        if not within.any() or portrait.field.on_bars or self._document.solution is None:
            return None
        order = np.argsort(share[within].ravel())
        points = cut.of(mesh.points)[within].reshape(-1, 3)[order]
        values = cut.of(portrait.field.values)[within].ravel()[order]
        ends = " to ".join(f"({x:.4g}, {y:.4g})" for x, y, _ in map(_tidy, points[[0, -1]]))
        across = words.heading(f"Distance from {ends}", self._document.solution.model.units.length)
        series = Series("", np.linalg.norm(points - points[0], axis=1), values)
        return Chart(f"{portrait.field.label} along the line", across, portrait.legend_title, (series,))


def _tidy(point: Floats) -> Floats:
    return np.where(np.abs(point) < 1e-6 * np.abs(point).max(), 0.0, point)

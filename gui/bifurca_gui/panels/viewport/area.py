"""The middle of the window: it decides what the 3D views show, and how they are framed."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from bifurca.model.base import Model
from bifurca_gui.document.editing import Editor
from bifurca_gui.document.view import Look, View
from bifurca_gui.panels import theme
from bifurca_gui.panels.actions import Actions
from bifurca_gui.panels.viewport.bars import PlayBar, ViewBar
from bifurca_gui.panels.viewport.comparison import PinnedPane, pin_for_comparison
from bifurca_gui.panels.viewport.model_pointer import ModelPointer
from bifurca_gui.panels.viewport.pane import Pane
from bifurca_gui.panels.viewport.player import Player
from bifurca_gui.panels.viewport.result_pointer import ResultPointer
from bifurca_gui.scene.camera import STANDARD_VIEWS, Camera

_HINT = "Click a part to select it, or drag it to move it. Drag elsewhere to turn; right-drag pans."


class ViewArea(QWidget):
    def __init__(self, editor: Editor, view: View, actions: Actions) -> None:
        super().__init__()
        self._editor, self._document, self._view, self._actions = editor, editor.document, view, actions
        self._drawn: Model | None = None
        self._fitted: Camera | None = None  # While the camera is this one, the view keeps itself fitted.
        self.pane = Pane(view)
        self.pinned_pane: PinnedPane | None = None
        self.model_pointer = ModelPointer(editor, self.pane.viewport)
        self.result_pointer = ResultPointer(editor, view, self.pane)
        self.view_bar = ViewBar(self._document, view, actions)
        self.play_bar = PlayBar(self._document, view, actions)
        self.player = Player(self._document, view, self)
        self._panes = QHBoxLayout()
        self._panes.setSpacing(2)
        self._panes.addWidget(self.pane, 5)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.view_bar)
        column.addLayout(self._panes, 1)
        column.addWidget(self.play_bar)
        self._connect()

    def _connect(self) -> None:
        document, view, actions = self._document, self._view, self._actions
        document.opened.connect(self._start_afresh)
        for signal in (document.selected, document.shown, self._editor.tool_changed):
            signal.connect(self._refresh)
        theme.SchemeWatcher(self).changed.connect(self._refresh)
        view.changed.connect(self._follow_look)
        self._adopt(self.pane)
        self.pane.viewport.resized.connect(self._keep_fitted)
        for name, action in actions.views.items():
            action.triggered.connect(partial(self._look_from, name))
        actions.fit.triggered.connect(self.fit)
        actions.show_model.triggered.connect(document.show_model)
        actions.show_model.triggered.connect(self._refresh_controls)
        actions.show_result.triggered.connect(
            lambda: document.show(document.result_index, document.shape_index)
        )
        actions.play.triggered.connect(self.player.toggle)
        actions.previous.triggered.connect(lambda: self.player.step(-1))
        actions.next.triggered.connect(lambda: self.player.step(1))
        actions.outline.triggered.connect(lambda on: view.set(outline=on))
        actions.line_plots.triggered.connect(lambda on: view.set(line_plots=on))
        actions.section.triggered.connect(
            lambda on: view.set(section=self._liveliest_section() if on else None)
        )
        actions.compare.triggered.connect(
            lambda on: pin_for_comparison(document, view) if on else view.set(pinned=None)
        )

    def _adopt(self, pane: Pane) -> None:
        self.player.swung.connect(pane.swing)
        pane.viewport.stepped.connect(self.player.step)
        pane.viewport.play_toggled.connect(self.player.toggle)

    def fit(self) -> None:
        viewport = self.pane.viewport
        self._fitted = self._view.look.camera.fitted(
            viewport.stage.points, viewport.width() / viewport.height()
        )
        self._view.set(camera=self._fitted)

    def shut_down(self) -> None:
        self.player.timer.stop()
        for pane in filter(None, (self.pane, self.pinned_pane)):
            pane.viewport.plotter.close()

    def _start_afresh(self) -> None:
        workbench = self._editor.workbench
        self._fitted = Camera(*workbench.view_of(self._document.model))
        self._view.look = Look(self._fitted, model_cutaway=workbench.cutaway(self._document.model))

    def _look_from(self, name: str) -> None:
        azimuth, elevation = self._editor.workbench.view if name == "3D" else STANDARD_VIEWS[name]
        self._view.set(camera=replace(self._view.look.camera, azimuth=azimuth, elevation=elevation))
        self.fit()

    def _keep_fitted(self) -> None:
        if self._view.look.camera is self._fitted:
            self.fit()

    def _follow_look(self, names: set[str]) -> None:
        if names == {"camera"}:
            self._redraw()
        elif names == {"playing"}:
            self._refresh_controls()
        elif names != {"chart"}:
            self._refresh()

    def _refresh(self) -> None:
        document, look, viewport = self._document, self._view.look, self.pane.viewport
        before = viewport.stage.points
        if viewport.handler:
            viewport.handler.leave()
        if document.shows_result and document.solution and document.shape_index is not None:
            portraits = document.solution.portraits[document.result_index]
            portrait = portraits.of(document.shape_index, look.field_label, look.amplitude)
            same_mesh = (
                self.pane.portrait is not None and self.pane.portrait.shape.mesh is portrait.shape.mesh
            )
            self.pane.show_portrait(portrait, document.solution.model.units.length, document.outdated)
            viewport.handler = self.result_pointer
            viewport.unsetCursor()
        else:
            same_mesh = self.pane.portrait is None and self._drawn is document.model
            if self._drawn is not document.model:
                self._drawn, self.model_pointer.pieces = (
                    document.model,
                    self._editor.workbench.pieces(document.model),
                )
            tool = self._editor.tool
            self.pane.show_model(self.model_pointer.pieces, document.selection, tool.hint if tool else _HINT)
            viewport.handler = self.model_pointer
        self._refresh_pinned()
        self._refresh_controls()
        self._redraw()
        if not same_mesh and _differ_in_size(before, viewport.stage.points):
            self.fit()
        elif not same_mesh and self._editor.tool is None:
            self._keep_fitted()

    def _refresh_pinned(self) -> None:
        comparing = self._view.look.pinned is not None
        if comparing and self.pinned_pane is None:
            self.pinned_pane = PinnedPane(self._view)
            self._panes.insertWidget(0, self.pinned_pane)
            self._adopt(self.pinned_pane)
        if self.pinned_pane:
            self.pinned_pane.setVisible(comparing)
            self.pinned_pane.refresh(self._document, self.pane)
            self._panes.setStretch(0, 4 if self.pinned_pane.legend.isHidden() and self.pane.portrait else 5)

    def _refresh_controls(self) -> None:
        document, look, actions, workbench = (
            self._document,
            self._view.look,
            self._actions,
            self._editor.workbench,
        )
        has_shape, showing = document.shape_index is not None, document.shows_result
        for action, enabled, checked in (
            (actions.show_model, True, not showing),
            (actions.show_result, has_shape, showing),
            (actions.compare, has_shape or look.pinned is not None, look.pinned is not None),
            (actions.section, showing, look.section is not None),
            (actions.line_plots, showing, look.line_plots),
            (actions.outline, showing, look.outline),
            (actions.play, showing and self.player.can_play, False),
            (actions.previous, has_shape, False),
            (actions.next, has_shape, False),
        ):
            action.setEnabled(enabled)
            action.setChecked(checked)
        actions.section.setVisible(workbench.has_sections)
        actions.line_plots.setVisible(workbench.has_line_plots)
        actions.show_playing(look.playing)
        self.view_bar.refresh()
        self.play_bar.refresh(self.pane.portrait)

    def _redraw(self) -> None:
        for pane in (self.pane, self.pinned_pane):
            if pane and not pane.isHidden():
                pane.viewport.redraw()

    def _liveliest_section(self) -> float:
        if self.pane.portrait is None:
            return 0.5
        shape = self.pane.portrait.shape
        x = shape.mesh.points[:, 0]
        return float((x[np.linalg.norm(shape.displacement, axis=1).argmax()] - x.min()) / np.ptp(x))


def _differ_in_size(before: np.ndarray, after: np.ndarray) -> bool:
    """So much that the old framing would lose the structure."""
    if not len(before) or not len(after):
        return True
    return not 0.6 < np.ptp(after, axis=0).max() / (np.ptp(before, axis=0).max() or 1) < 1.6

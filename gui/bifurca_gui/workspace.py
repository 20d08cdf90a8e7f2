"""Wires the panels to one document. It is built when the first model opens, since it needs VTK."""

import gc

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from bifurca.errors import ModelError
from bifurca.model.base import Model
from bifurca_gui.document.autosave import Autosave
from bifurca_gui.document.document import Document, Solution
from bifurca_gui.document.editing import Editor
from bifurca_gui.document.view import View
from bifurca_gui.jobs.solver import Solver
from bifurca_gui.kinds import workbench_of
from bifurca_gui.panels import messages
from bifurca_gui.panels.actions import Actions
from bifurca_gui.panels.export.actions import Exporter
from bifurca_gui.panels.properties import Properties
from bifurca_gui.panels.qt import configured
from bifurca_gui.panels.results.panel import ResultsPanel
from bifurca_gui.panels.status import Status
from bifurca_gui.panels.sweep_dialog import sweep_command
from bifurca_gui.panels.toolbox import Toolbox
from bifurca_gui.panels.tree import ModelTree
from bifurca_gui.panels.viewport.area import ViewArea

_Area = Qt.DockWidgetArea


class Workspace(QObject):
    def __init__(self, window: QMainWindow, model: Model, actions: Actions, status: Status) -> None:
        super().__init__(window)
        self._window, self._actions, self._status = window, actions, status
        actions.enable_for_a_model()
        self.document = Document(model, self)
        self.view = View(self)
        self.editor = Editor(self.document, workbench_of)
        self.editor.shared_commands.append(sweep_command(window, self.document))
        self.solver = Solver(self.document)
        self.autosave = Autosave(self.document)
        self.area = ViewArea(self.editor, self.view, actions)
        self.toolbox = Toolbox(self.editor, actions)
        self.tree = ModelTree(self.editor)
        self.properties = Properties(self.editor)
        self.results = ResultsPanel(self.document, self.view)
        self.exporter = Exporter(window, self.editor, self.view, self.results, actions, status)
        self.docks = [
            self._dock("Model", self.tree, _Area.LeftDockWidgetArea),
            self._dock("Properties", self.properties, _Area.RightDockWidgetArea),
            self._dock("Results", self.results, _Area.BottomDockWidgetArea),
        ]
        window.resizeDocks(self.docks[:2], [225, 300], Qt.Orientation.Horizontal)
        window.resizeDocks(self.docks[2:], [245], Qt.Orientation.Vertical)
        self._connect()
        gc.freeze()  # The libraries' objects would make every full collection a visible stall.

    def shut_down(self) -> None:
        """In this order: timers, then threads, then the renderer."""
        self.area.player.timer.stop()
        self.autosave.close()
        self.solver.shut_down()
        self.exporter.shut_down()
        self.area.shut_down()

    def _dock(self, title: str, widget: QWidget, area: Qt.DockWidgetArea) -> QDockWidget:
        dock = configured(QDockWidget(title, self._window), objectName=title)
        dock.setWidget(widget)
        self._window.addDockWidget(area, dock)
        dock.toggleViewAction().setText(f"{title} panel")
        self._actions.view_menu.addAction(dock.toggleViewAction())
        return dock

    def _connect(self) -> None:
        actions, document, solver, history = self._actions, self.document, self.solver, self.document.history
        actions.undo.triggered.connect(history.undo)
        actions.redo.triggered.connect(history.redo)
        actions.delete.triggered.connect(self.editor.delete)
        actions.solve.triggered.connect(self._solve)
        actions.stop.triggered.connect(solver.stop)
        actions.as_i_edit.triggered.connect(self._solve_as_i_edit)
        document.opened.connect(lambda: self._solve_as_i_edit(False))
        self.editor.refused.connect(lambda reason: self._status.notice(reason, "error"))
        solver.started.connect(lambda: self._status.working(0, "Solving"))
        solver.progressed.connect(self._status.working)
        solver.ended.connect(self._solve_ended)
        solver.refused.connect(self._explain_refusal)
        for signal in (history.indexChanged, document.opened, document.solved, solver.started, solver.ended):
            signal.connect(self._refresh)
        document.shown.connect(self._state_result)

    def _solve(self) -> None:
        self.properties.finish_typing()
        self.editor.use(None)
        self.solver.solve()

    def _solve_as_i_edit(self, on: bool) -> None:
        self.solver.as_i_edit = on
        self._refresh()
        if on and self.document.outdated:
            self.solver.solve()

    def _solve_ended(self, asked_for: bool) -> None:
        self._status.progress.hide()
        self._state_result()
        if self.solver.was_stopped:
            self._status.notice("Stopped.")
        elif asked_for and self.document.shows_result and not self.properties.is_being_typed_in:
            self.area.pane.viewport.setFocus()

    def _explain_refusal(self, error: ModelError) -> None:
        if error.illustration is not None:
            self.document.set_solution(Solution(self.solver.model, (error.illustration,)))
        elif not self.solver.as_i_edit and self.solver.model is self.document.model:
            self.properties.flag(error)
            messages.tell(self._window, "This model can't be solved.", error.reason)
        self._status.state(error.reason, "error")

    def _refresh(self) -> None:
        actions, history, solver = self._actions, self.document.history, self.solver
        actions.undo.setEnabled(history.canUndo())
        actions.redo.setEnabled(history.canRedo())
        actions.undo.setText(f"&Undo: {history.undoText()}" if history.canUndo() else "&Undo")
        actions.redo.setText(f"&Redo: {history.redoText()}" if history.canRedo() else "&Redo")
        actions.stop.setEnabled(solver.running)
        actions.as_i_edit.setEnabled(solver.as_i_edit or solver.is_quick)
        actions.as_i_edit.setChecked(solver.as_i_edit)

    def _state_result(self) -> None:
        result = self.document.result
        if self.solver.running:
            return
        if result is None:
            self._status.state("Build the structure, then press Solve (F5).", "faint")
        elif self.document.outdated:
            self._status.state("The result is outdated. Press Solve (F5).", "warning")
        else:
            self._status.state(result.summary, "ink" if result.complete else "warning")

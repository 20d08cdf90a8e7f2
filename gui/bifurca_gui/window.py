"""The main window. It only wires the parts together."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtOpenGLWidgets import QOpenGLWidget
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QStackedWidget

import bifurca_resources
from bifurca.model.base import Model
from bifurca_gui.document import disk
from bifurca_gui.document.document import Document
from bifurca_gui.jobs import preloading
from bifurca_gui.jobs.job import collect_garbage_in_this_thread
from bifurca_gui.kinds import workbench_of
from bifurca_gui.panels import manual, theme
from bifurca_gui.panels.actions import Actions
from bifurca_gui.panels.filing import Filing
from bifurca_gui.panels.qt import configured
from bifurca_gui.panels.start import StartPage
from bifurca_gui.panels.status import Status

if TYPE_CHECKING:
    from bifurca_gui.workspace import Workspace

_FIRST_SIZE = QSize(1500, 900)


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        configured(self, acceptDrops=True, windowIcon=QIcon(str(bifurca_resources.ICON)))
        self.workspace: Workspace | None = None
        self._hidden_docks: list[QDockWidget] = []
        self.commands = Actions(self)
        self.status = Status()
        self.setStatusBar(self.status)
        self.start_page = StartPage()
        self.pages = QStackedWidget()
        self.pages.addWidget(self.start_page)
        self.setCentralWidget(self.pages)
        self.setCorner(Qt.Corner.BottomRightCorner, Qt.DockWidgetArea.RightDockWidgetArea)
        QOpenGLWidget(
            self
        ).hide()  # Without one from the start, Qt closes and reopens the window for the viewport.
        theme.SchemeWatcher(self)
        self.filing = Filing(self, self.status, self._show_model, workbench_of)
        self._connect()
        self._refresh_names()
        collect_garbage_in_this_thread(self)
        if not self.restoreGeometry(QSettings().value("geometry", b"")):  # type: ignore[arg-type]
            self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize() - QSize(0, 32)))

    def _connect(self) -> None:
        commands, filing = self.commands, self.filing
        for menu, samples in (
            (commands.new_menu, bifurca_resources.templates()),
            (commands.examples_menu, bifurca_resources.examples()),
        ):
            for sample in samples:
                menu.addAction(sample.title, partial(filing.new, sample.path))
        self.start_page.sample_picked.connect(filing.new)
        self.start_page.file_picked.connect(
            lambda path: filing.open([path]), Qt.ConnectionType.QueuedConnection
        )
        self.start_page.back.clicked.connect(self._show_workspace)
        commands.start_page.triggered.connect(self._show_start_page)
        commands.open.triggered.connect(filing.choose_and_open)
        commands.import_files.triggered.connect(filing.choose_and_import)
        commands.save.triggered.connect(filing.save)
        commands.save_as.triggered.connect(filing.save_as)
        commands.quit.triggered.connect(self.close)
        commands.manual.triggered.connect(lambda: manual.open_manual(self))
        commands.about.triggered.connect(lambda: manual.tell_about(self))
        filing.changed.connect(self._refresh_names)

    def _show_model(self, model: Model, path: Path | None) -> Document:
        workspace = self.workspace or self._build_workspace(model)
        self._show_workspace()
        workspace.document.open(model, path)
        workspace.area.pane.viewport.setFocus()
        return workspace.document

    def _build_workspace(self, model: Model) -> Workspace:
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            preloading.finish()
            from bifurca_gui.workspace import Workspace

            workspace = self.workspace = Workspace(self, model, self.commands, self.status)
        finally:
            QApplication.restoreOverrideCursor()
        self.pages.addWidget(workspace.area)
        self.restoreState(QSettings().value("docks", b""))  # type: ignore[arg-type]
        self.filing.about_to_save.connect(workspace.properties.finish_typing)
        workspace.document.history.cleanChanged.connect(self._refresh_names)
        workspace.document.changed.connect(self._show_workspace)
        workspace.solver.started.connect(self._show_workspace)
        self.start_page.back.show()
        return workspace

    def _show_start_page(self) -> None:
        if self.workspace and self.pages.currentWidget() is not self.start_page:
            self._hidden_docks = [dock for dock in self.workspace.docks if not dock.isHidden()]
            for dock in self._hidden_docks:
                dock.hide()
        self.pages.setCurrentWidget(self.start_page)
        self.start_page.setFocus()

    def _show_workspace(self) -> None:
        if self.workspace:
            self.pages.setCurrentWidget(self.workspace.area)
            while self._hidden_docks:
                self._hidden_docks.pop().show()

    def _refresh_names(self) -> None:
        document = self.filing.document
        name = "" if document is None else document.path.name if document.path else "Untitled"
        self.setWindowTitle(f"{name}[*] – Bifurca" if name else "Bifurca[*]")
        self.setWindowModified(document is not None and not document.history.isClean())
        recent, menu = disk.recent_files(), self.commands.recent_menu
        self.start_page.show_recent(recent)
        for action in menu.actions():
            menu.removeAction(action)
            action.deleteLater()
        for path in recent:
            menu.addAction(str(path).replace("&", "&&"), partial(self.filing.open, [path]))
        menu.setEnabled(bool(recent))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.filing.open([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.filing.may_close():
            event.ignore()
            return
        QSettings().setValue("geometry", self.saveGeometry())
        if self.workspace:
            self._show_workspace()
            QSettings().setValue("docks", self.saveState())
            self.hide()
            self.workspace.shut_down()
            self.workspace.document.history.blockSignals(True)
            self.workspace = self.filing.document = None

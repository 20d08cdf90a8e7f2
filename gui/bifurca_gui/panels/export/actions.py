"""What the Export, Copy picture and Report commands do."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from bifurca_gui.document.editing import Editor
from bifurca_gui.document.view import View
from bifurca_gui.panels.actions import Actions
from bifurca_gui.panels.results.panel import ResultsPanel
from bifurca_gui.panels.status import Status


class Exporter(QObject):
    def __init__(
        self,
        window: QWidget,
        editor: Editor,
        view: View,
        results: ResultsPanel,
        actions: Actions,
        status: Status,
    ) -> None:
        super().__init__(window)

    def shut_down(self) -> None:
        """Stop any export, and wait for its thread."""

"""New, Open and Save, and the questions that keep edits from being lost."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from bifurca import files
from bifurca.errors import ModelError
from bifurca.model.base import Model
from bifurca.storage import write_failure
from bifurca_gui.document import autosave, disk
from bifurca_gui.document.document import Document
from bifurca_gui.panels import messages
from bifurca_gui.panels.messages import Button
from bifurca_gui.panels.status import Status
from bifurca_gui.tools.workbench import Workbench

_MODELS = "Bifurca models (*.toml)"
_FOREIGN = "*.mat *.dxf *.csv *.tsv *.txt *.xlsx"


class Filing(QObject):
    changed = Signal()  # The document's path, or the list of recent files.
    about_to_save = Signal()

    def __init__(
        self,
        window: QWidget,
        status: Status,
        show: Callable[[Model, Path | None], Document],
        workbench_of: Callable[[Model], Workbench[Any]],
    ) -> None:
        super().__init__(window)
        self._window, self._status, self._show = window, status, show
        self._workbench_of = workbench_of
        self.document: Document | None = None

    def new(self, sample: Path) -> None:
        if (model := self._read(sample)) and self.may_close():
            self._begin(model, None)

    def choose_and_open(self) -> None:
        self.open(messages.files_to_open(self._window, "Open", ["Models (*.toml *.mat)", "All files (*)"]))

    def choose_and_import(self) -> None:
        filters = [f"Tables, drawings and CUFSM files ({_FOREIGN})", "All files (*)"]
        if paths := messages.files_to_open(self._window, "Import", filters, several=True):
            self._import(paths)

    def open(self, paths: Sequence[Path]) -> None:
        if paths and f"*{paths[0].suffix.lower()}" in _FOREIGN.split():
            self._import(paths)
        elif paths and (model := self._read(paths[0])) and self.may_close():
            disk.remember(paths[0])
            self._load_results(self._begin(model, paths[0]), paths[0])

    def save(self) -> bool:
        return self._save_to(self.document.path) if self.document and self.document.path else self.save_as()

    def save_as(self) -> bool:
        if self.document is None:
            return False
        name = (
            self.document.path.name if self.document.path else messages.file_name(self.document.model.title)
        )
        path = messages.file_to_write(self._window, "Save as", [_MODELS], name)
        return path is not None and self._save_to(path)

    def may_close(self) -> bool:
        self.about_to_save.emit()
        if self.document is None or self.document.history.isClean():
            return True
        buttons = Button.Save | Button.Discard | Button.Cancel
        answer = messages.ask(
            self._window, "Save the changes?", "This model has edits that are not saved.", buttons
        )
        return answer == Button.Discard or (answer == Button.Save and self.save())

    def offer_recovery(self) -> bool:
        """Whether edits were taken back from a run that was killed."""
        for unsaved in autosave.left_behind():
            name = unsaved.path.name if unsaved.path else unsaved.model.title or "an untitled model"
            text = f"Bifurca ended before the edits to “{name}” were saved."
            buttons = Button.Yes | Button.Discard | Button.Cancel
            answer = messages.ask(self._window, "Recover the unsaved edits?", text, buttons)
            if answer == Button.Yes:
                self._begin(unsaved.model, unsaved.path).history.resetClean()
            if answer != Button.Cancel:
                unsaved.file.unlink(missing_ok=True)
            if answer != Button.Discard:
                return answer == Button.Yes
        return False

    def _import(self, paths: Sequence[Path]) -> None:
        from bifurca_gui.panels.importing import imported_model  # It loads SciPy and the table readers.

        if (model := imported_model(self._window, paths, self._workbench_of)) and self.may_close():
            self._begin(model, None).history.resetClean()

    def _begin(self, model: Model, path: Path | None) -> Document:
        self.document = self._show(model, path)
        self.changed.emit()
        return self.document

    def _read(self, path: Path) -> Model | None:
        try:
            return files.load(path)
        except ModelError as error:
            messages.tell(self._window, "This file can't be opened.", str(error))
            return None

    def _load_results(self, document: Document, path: Path) -> None:
        try:
            if solution := disk.saved_solution(path):
                document.set_solution(solution)
        except ModelError as error:
            self._status.notice(
                f"The saved results were left out. {error} Press Solve for new ones.", "warning"
            )

    def _save_to(self, path: Path) -> bool:
        if self.document is None:
            return False
        self.about_to_save.emit()
        try:
            disk.save_document(self.document, path)
        except OSError as error:
            messages.tell(self._window, "The file was not saved.", write_failure(error))
            return False
        finally:
            self.changed.emit()
        self._status.notice(f"Saved {path}")
        return True

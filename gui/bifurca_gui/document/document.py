"""The open model, its history, what is selected in it, and its results."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from bifurca.model.base import Model
from bifurca.results import Result
from bifurca_gui.scene.drawing import Selection
from bifurca_gui.scene.portrait import Portraits

HOME: Selection = (("structure",),)


@dataclass(frozen=True, eq=False)
class Solution:
    """Results, with the model that they are the results of."""

    model: Model
    results: tuple[Result, ...]

    @cached_property
    def fingerprint(self) -> str:
        return self.model.fingerprint()

    @cached_property
    def portraits(self) -> tuple[Portraits, ...]:
        return tuple(Portraits(result, self.model.units.length) for result in self.results)


class Document(QObject):
    opened = Signal()  # Another model took its place. The other signals follow.
    changed = Signal()
    selected = Signal()
    solved = Signal()  # There are other results, or none.
    shown = Signal()  # Another result or shape is in view, or the model is.

    def __init__(self, model: Model, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.model = model
        self.path: Path | None = None
        self.selection = HOME
        self.solution: Solution | None = None
        self.result_index = 0
        self.shape_index: int | None = None
        self.shows_result = False
        self._fingerprint = ""

    def open(self, model: Model, path: Path | None) -> None:
        self.model, self.path, self.selection, self._fingerprint = model, path, HOME, ""
        self.solution, self.result_index, self.shape_index, self.shows_result = None, 0, None, False
        self.history.clear()
        for signal in (self.opened, self.changed, self.selected, self.solved, self.shown):
            signal.emit()

    def edit(self, model: Model, text: str, selection: Selection | None = None) -> None:
        """One step that can be undone."""
        if model != self.model:
            self.history.push(_Edit(self, model, text, self.selection if selection is None else selection))
        elif selection is not None:
            self.select(selection)

    def restore(self, model: Model, selection: Selection) -> None:
        self.model, self.selection, self._fingerprint = model, selection or HOME, ""
        self.shows_result = self.shows_result and not self.outdated
        for signal in (self.changed, self.selected, self.shown):
            signal.emit()

    def select(self, selection: Selection) -> None:
        self.selection = selection or HOME
        self.show_model()
        self.selected.emit()

    @property
    def outdated(self) -> bool:
        if self.solution is None or self.solution.model is self.model:
            return False
        self._fingerprint = self._fingerprint or self.model.fingerprint()
        return self.solution.fingerprint != self._fingerprint

    @property
    def result(self) -> Result | None:
        return self.solution.results[self.result_index] if self.solution else None

    def set_solution(self, solution: Solution, result_index: int = 0, shape_index: int = 0) -> None:
        self.solution = solution
        self._aim_at(result_index, shape_index)
        self.shows_result = self.shows_result and not self.outdated
        self.solved.emit()
        self.shown.emit()

    def show(self, result_index: int, shape_index: int | None = 0) -> None:
        self._aim_at(result_index, shape_index)
        self.shown.emit()

    def show_model(self) -> None:
        if self.shows_result:
            self.shows_result = False
            self.shown.emit()

    def _aim_at(self, result_index: int, shape_index: int | None) -> None:
        self.result_index = result_index
        count = len(self.result.shapes) if self.result else 0
        self.shape_index = min(shape_index or 0, count - 1) if count else None
        self.shows_result = self.shape_index is not None


class _Edit(QUndoCommand):
    def __init__(self, document: Document, model: Model, text: str, selection: Selection) -> None:
        super().__init__(text)
        self._document = document
        self._before, self._after = (document.model, document.selection), (model, selection)

    def redo(self) -> None:
        self._document.restore(*self._after)

    def undo(self) -> None:
        self._document.restore(*self._before)

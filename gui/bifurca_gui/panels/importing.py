"""File > Import: shows what was read and what is assumed, and lets the user put it right."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QFrame,
    QGridLayout,
    QLineEdit,
    QScrollArea,
    QWidget,
)

from bifurca.errors import ModelError
from bifurca.exchange.assumptions import Choices
from bifurca.exchange.importing import Import, node_numbers, read_import
from bifurca.model.base import Model
from bifurca.model.units import METRES, NEWTONS
from bifurca_gui.figures.sketch import draw_sketch
from bifurca_gui.panels import messages
from bifurca_gui.panels.canvas import Canvas
from bifurca_gui.panels.forms.editors import Choice
from bifurca_gui.panels.qt import configured
from bifurca_gui.panels.theme import Text
from bifurca_gui.tools.workbench import Workbench

WorkbenchOf = Callable[[Model], Workbench[Any]]
_Button = QDialogButtonBox.StandardButton
_JOINTS = {"Automatic": "", "Pinned": "pinned", "Rigid": "rigid"}


def imported_model(parent: QWidget, paths: Sequence[Path], workbench_of: WorkbenchOf) -> Model | None:
    try:
        with _waiting():
            dialog = ImportDialog(
                parent, read_import(paths), ", ".join(path.name for path in paths), workbench_of
            )
    except ModelError as error:
        messages.tell(parent, "This can't be imported.", str(error))
        return None
    accepted = dialog.exec()
    dialog.deleteLater()
    return dialog.model if accepted else None


@contextmanager
def _waiting() -> Iterator[None]:
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, source: Import, names: str, workbench_of: WorkbenchOf) -> None:
        super().__init__(parent)
        configured(self, windowTitle="Import")
        self._source, self._workbench_of = source, workbench_of
        self._chosen: Choices | None = None
        self.model: Model | None = None
        self._form = QFormLayout()
        length, force = source.likely_units
        self.length = self._choice("Length unit", list(METRES), length, "Of the numbers in the files.")
        self.force = self._choice("Force unit", list(NEWTONS), force, "Of the numbers in the files.")
        self.up = self._choice("Vertical axis", ["z", "y"], "z", "In the files. In the model, z is up.")
        self.joints = self._choice("Joints", list(_JOINTS), "Automatic", "Pinned, unless that can't stand.")
        self.supports = configured(
            QLineEdit(), placeholderText="Automatic", toolTip="The nodes to pin, such as 1-30, 45."
        )
        self.supports.editingFinished.connect(self._refresh)
        self._form.addRow("Pinned nodes", self.supports)
        for widget in (self.up, self.joints, self.supports):
            self._form.setRowVisible(widget, source.is_lattice)
        self.sketch = Canvas()
        self.sketch.setMinimumSize(340, 200)
        self.notes = configured(Text(), alignment=Qt.AlignmentFlag.AlignTop)
        scroller = configured(QScrollArea(), widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        scroller.setWidget(self.notes)
        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        buttons.button(_Button.Ok).setText("Import")
        buttons.accepted.connect(self._confirm)
        buttons.rejected.connect(self.reject)
        grid = QGridLayout(self)
        grid.addWidget(Text(names[:200], bold=True), 0, 0, 1, 2)
        grid.addLayout(self._form, 1, 0)
        grid.addWidget(self.sketch, 1, 1)
        grid.addWidget(Text("What is assumed or left out", bold=True), 2, 0, 1, 2)
        grid.addWidget(scroller, 3, 0, 1, 2)
        grid.addWidget(Text("You can change all of it afterwards.", "faint", wrap=False), 4, 0)
        grid.addWidget(buttons, 4, 1)
        grid.setRowStretch(3, 1)
        grid.setColumnStretch(1, 1)
        self.resize(660, 460)
        self._refresh()

    def _choice(self, label: str, options: list[str], current: str, hint: str) -> Choice:
        box = configured(Choice(), toolTip=hint, accessibleName=label)
        box.offer(options, options.index(current))
        box.activated.connect(self._refresh)
        self._form.addRow(label, box)
        return box

    def _choices(self) -> Choices:
        """A length unit that is left as it was offered is still called assumed."""
        length = self.length.currentText()
        return Choices(
            "" if length == self._source.likely_units[0] else length,
            self.force.currentText(),
            self.up.currentText(),
            _JOINTS[self.joints.currentText()],
            node_numbers(self.supports.text()),
        )

    def _refresh(self) -> None:
        try:
            if (choices := self._choices()) == self._chosen:
                return
            with _waiting():
                self.model, notes = self._source.model(choices)
        except ModelError as error:
            self.model = self._chosen = None
            self.notes.say(str(error), "error")
            return
        self._chosen = choices
        self.notes.say("\n".join(f"•  {note}" for note in notes), "ink")
        sketch = self._workbench_of(self.model).sketches(self.model)[0]
        self.sketch.set_drawing(lambda figure, palette: draw_sketch(figure, sketch, palette))

    def _confirm(self) -> None:
        self._refresh()
        if self.model:
            self.accept()

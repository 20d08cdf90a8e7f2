"""One small editor for each sort of field. Each emits `edited`, and its form then asks for its value."""

from typing import Any, cast

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QSizePolicy, QWidget

from bifurca_gui.panels.forms.entries import Entry
from bifurca_gui.panels.forms.typed import shown, split_list
from bifurca_gui.panels.theme import Text

_UNIT_WIDTH = 38
_HISTORY_KEYS = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)


class Unfinished(Exception):
    """The user is still filling in the entries of one value."""


class Line(QLineEdit):
    def event(self, event: QEvent) -> bool:
        """Once its value is taken, Undo and Redo are the model's, not the text's."""
        is_key = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride
        if is_key and not self.isModified() and any(map(cast(QKeyEvent, event).matches, _HISTORY_KEYS)):
            return False
        return super().event(event)


class FieldEditor(QWidget):
    edited = Signal()

    def __init__(self, entry: Entry) -> None:
        super().__init__()
        self.entry = entry
        self.setToolTip(entry.help)
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(0, 0, 0, 0)
        self.grid.setSpacing(3)
        self.build()

    def build(self) -> None:
        raise NotImplementedError

    def value(self) -> Any:
        raise NotImplementedError

    def show_value(self, value: Any) -> None:
        raise NotImplementedError

    def add_line(self, row: int, unit: str | None) -> QLineEdit:
        line = Line()
        line.setAccessibleName(self.entry.label)
        line.setMinimumWidth(50)
        line.editingFinished.connect(lambda: self._finish(line))
        self.grid.addWidget(line, row, 1)
        if unit is not None:
            label = Text(unit, "faint", wrap=False)
            label.setMinimumWidth(_UNIT_WIDTH)
            self.grid.addWidget(label, row, 2)
        return line

    def _finish(self, line: QLineEdit) -> None:
        if line.isModified():
            line.setModified(False)
            self.edited.emit()


def _fill(line: QLineEdit, value: Any) -> None:
    line.setText(shown(value))
    line.setCursorPosition(0)


class LineEditor(FieldEditor):
    def build(self) -> None:
        self.line = self.add_line(0, None if self.entry.sort == "text" else self.entry.unit)
        self.setFocusProxy(self.line)
        if self.entry.sort == "list":
            self.setToolTip(f"{self.entry.help} Separate them with semicolons.")

    def value(self) -> Any:
        text = self.line.text().strip()
        if self.entry.sort != "list" or not text:
            return text or None
        return text if text.isalpha() and self.entry.whole else split_list(text, self.entry.whole)

    def show_value(self, value: Any) -> None:
        _fill(self.line, value)


class GroupEditor(FieldEditor):
    def build(self) -> None:
        self.lines = []
        for row, (label, unit) in enumerate(self.entry.items):
            self.grid.addWidget(Text(label, "faint", wrap=False), row, 0)
            self.lines.append(self.add_line(row, unit))
        self.setFocusProxy(self.lines[0])

    def value(self) -> Any:
        texts = [line.text().strip() for line in self.lines]
        if any(texts) and not all(texts):
            raise Unfinished
        return texts if any(texts) else None

    def show_value(self, value: Any) -> None:
        for index, line in enumerate(self.lines):
            _fill(line, value[index] if value else None)


class FlagEditor(FieldEditor):
    def build(self) -> None:
        self.box = QCheckBox(self.entry.label)
        self.box.clicked.connect(self.edited)
        self.grid.addWidget(self.box)
        self.setFocusProxy(self.box)

    def value(self) -> Any:
        return self.box.isChecked()

    def show_value(self, value: Any) -> None:
        self.box.setChecked(bool(value))


class Choice(QComboBox):
    def __init__(self) -> None:
        super().__init__(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def offer(self, labels: list[str], current: int) -> None:
        if labels != [self.itemText(index) for index in range(self.count())]:
            self.clear()
            self.addItems(labels)
        self.setCurrentIndex(current)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling the form must not change the model.

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()


class ChoiceEditor(FieldEditor):
    def build(self) -> None:
        self._options = ((("–", None),) if self.entry.optional else ()) + self.entry.options
        self.box = Choice()
        self.box.setAccessibleName(self.entry.label)
        self.box.addItems([label for label, _ in self._options])
        self.box.activated.connect(self.edited)
        self.grid.addWidget(self.box)
        self.setFocusProxy(self.box)

    def value(self) -> Any:
        return self._options[self.box.currentIndex()][1]

    def show_value(self, value: Any) -> None:
        if self.entry.tag_key and value is not None:
            value = getattr(value, self.entry.tag_key)
        values = [str(each).lower() for _, each in self._options]
        self.box.setPlaceholderText(shown(value))
        self.box.setCurrentIndex(values.index(str(value).lower()) if str(value).lower() in values else -1)


class TicksEditor(FieldEditor):
    def build(self) -> None:
        longest = max((len(label) for label, _ in self.entry.options), default=0)
        columns = 3 if longest <= 3 else 2 if longest <= 8 else 1
        self.boxes = {value: QCheckBox(label.replace("&", "&&")) for label, value in self.entry.options}
        for index, box in enumerate(self.boxes.values()):
            box.clicked.connect(self.edited)
            self.grid.addWidget(box, *divmod(index, columns))

    def value(self) -> Any:
        """What was ticked before keeps its order."""
        ticked = [value for value, box in self.boxes.items() if box.isChecked()]
        return sorted(ticked, key=lambda value: (*self._before, str(value).lower()).index(str(value).lower()))

    def show_value(self, value: Any) -> None:
        self._before = tuple(str(each).lower() for each in value or ())
        for option, box in self.boxes.items():
            box.setChecked(str(option).lower() in self._before)

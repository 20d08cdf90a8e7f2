"""A form: a row for each entry, and a wrong value flagged where it was typed."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QApplication, QGridLayout, QToolButton, QWidget

from bifurca.errors import ModelError, Place
from bifurca_gui.panels import theme
from bifurca_gui.panels.forms import editors
from bifurca_gui.panels.forms.editors import FieldEditor, Unfinished
from bifurca_gui.panels.forms.entries import Entry
from bifurca_gui.panels.forms.table import TableEditor
from bifurca_gui.panels.qt import configured
from bifurca_gui.panels.theme import Text

_EDITORS: dict[str, type[FieldEditor]] = {
    "number": editors.LineEditor,
    "text": editors.LineEditor,
    "list": editors.LineEditor,
    "group": editors.GroupEditor,
    "flag": editors.FlagEditor,
    "switch": editors.FlagEditor,
    "choice": editors.ChoiceEditor,
    "tag": editors.ChoiceEditor,
    "ticks": editors.TicksEditor,
    "table": TableEditor,
}
_LABEL_WIDTH = 104


class Form(QWidget):
    """`commit` takes an entry and its new value, and raises `ModelError` to refuse it."""

    focused = Signal(object)  # The place of the field that has the keyboard.

    def __init__(self, entries: Sequence[Entry], commit: Callable[[Entry, Any], None]) -> None:
        super().__init__()
        self.entries = tuple(entries)
        self.editors: dict[Place, FieldEditor] = {}
        self.complaints: dict[Place, Text] = {}
        self._commit = commit
        self._shown: dict[Place, Any] = {}
        self._committing: Place | None = None
        self.more = configured(QToolButton(), text="More options", checkable=True, autoRaise=True)
        self.more.setToolTip("Settings that most models don't need.")
        self.more.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._rest = self._rows([entry for entry in entries if entry.advanced])
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._rows([entry for entry in entries if not entry.advanced]))
        layout.addWidget(self.more)
        layout.addWidget(self._rest)
        self.more.setVisible(any(entry.advanced for entry in entries))
        self.more.toggled.connect(self._unfold)
        self._unfold(False)
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._follow_focus)

    def show_values(self, value_at: Callable[[Place], Any]) -> None:
        """What was typed stays as it was typed, until its value changes some other way."""
        for place, editor in self.editors.items():
            value = value_at(place)
            fresh = place not in self._shown or self._shown[place] != value
            kept = place == self._committing and editor.entry.sort in ("number", "list", "group")
            if (fresh or not self.complaints[place].isHidden()) and not kept:
                editor.show_value(value)
            self._shown[place] = value
            self.flag(place, "")

    def flag(self, place: Place, reason: str) -> None:
        complaint = self.complaints[place]
        if reason or not complaint.isHidden():
            complaint.say(reason)
            complaint.setVisible(bool(reason))
            border = f"QLineEdit {{ border: 2px solid {theme.palette().error}; }}"
            self.editors[place].setStyleSheet(border if reason else "")

    def _rows(self, entries: Sequence[Entry]) -> QWidget:
        rows = QWidget()
        grid = QGridLayout(rows)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        grid.setColumnStretch(1, 1)
        for entry in entries:
            self._add(grid, entry)
        return rows

    def _add(self, grid: QGridLayout, entry: Entry) -> None:
        row, wide = grid.rowCount(), entry.sort in ("heading", "table", "flag", "switch")
        if entry.sort not in ("flag", "switch"):
            label = Text(entry.label, bold=entry.sort in ("heading", "tag", "table"))
            label.setToolTip(entry.help)
            if not wide:
                label.setFixedWidth(_LABEL_WIDTH)
            grid.addWidget(label, row, 0, 1, 2 if wide else 1)
        if entry.sort == "heading":
            return
        editor = self.editors[entry.place] = _EDITORS[entry.sort](entry)
        editor.edited.connect(partial(self._take, editor))
        grid.addWidget(editor, row + (entry.sort == "table"), 0 if wide else 1, 1, 2 if wide else 1)
        complaint = self.complaints[entry.place] = Text(colour="error")
        grid.addWidget(complaint, grid.rowCount(), 0, 1, 2)
        complaint.hide()

    def _take(self, editor: FieldEditor) -> None:
        place = self._committing = editor.entry.place
        try:
            self._commit(editor.entry, editor.value())
            self.flag(place, "")
        except Unfinished:
            pass
        except ModelError as error:
            within = error.place[len(place) :] if error.place[: len(place)] == place else ()
            row = f"Row {within[0] + 1}: " if editor.entry.sort == "table" and within else ""  # type: ignore[operator]
            self.flag(place, row + error.reason)
            if editor.entry.sort in ("flag", "switch", "choice", "tag", "ticks"):
                editor.show_value(self._shown[place])
        finally:
            self._committing = None

    def _unfold(self, unfolded: bool) -> None:
        self._rest.setVisible(unfolded)
        self.more.setIcon(theme.icon("mdi6.chevron-down" if unfolded else "mdi6.chevron-right"))

    def _follow_focus(self, _: QWidget | None, widget: QWidget | None) -> None:
        for place, editor in self.editors.items():
            if widget and editor.isAncestorOf(widget):
                self.focused.emit(place)

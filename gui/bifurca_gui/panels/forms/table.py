"""A table of numbers in a form, such as a section's points. It takes a paste from a spreadsheet."""

from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from bifurca.errors import ModelError
from bifurca.results import words
from bifurca_gui.panels import theme
from bifurca_gui.panels.forms.editors import FieldEditor, Unfinished
from bifurca_gui.panels.forms.typed import shown

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_ROWS_IN_SIGHT = 7
_MARK_OPACITY = 70


class Rows(QAbstractTableModel):
    """The rows as they are being edited, and an empty one at the end to type a new row into."""

    edited = Signal()

    def __init__(self, columns: list[str], parent: QObject) -> None:
        super().__init__(parent)
        self.columns = columns
        self.rows: list[Any] = []
        self.marked: set[int] = set()  # Those that are selected in the drawing.

    def replace(self, rows: list[Any]) -> None:
        if len(rows) == len(self.rows):
            self.rows = rows
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows), len(self.columns) - 1))
        else:
            self.beginResetModel()
            self.rows = rows
            self.endResetModel()

    def write(self, top: int, left: int, block: Sequence[Sequence[Any]], last: bool = False) -> None:
        """A cell of None stays as it is. With `last`, the rows below the block go."""
        rows = self.rows + [()] * max(top + len(block) - len(self.rows), 0)
        for index, cells in enumerate(block, top):
            row = [*rows[index], *[""] * (len(self.columns) - len(rows[index]))]
            for column, cell in enumerate(cells, left):
                row[column] = row[column] if cell is None else cell
            rows[index] = row
        self.replace(rows[: top + len(block)] if last else rows)
        self.edited.emit()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows) + 1

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        row = self.rows[index.row()] if index.row() < len(self.rows) else ()
        value = row[index.column()] if index.column() < len(row) else None
        if role == Qt.ItemDataRole.DisplayRole:
            return f"{value:.6g}" if isinstance(value, float) else shown(value)
        if role == Qt.ItemDataRole.BackgroundRole and index.row() in self.marked:
            colour = QColor(theme.palette().roles["selected"])
            colour.setAlpha(_MARK_OPACITY)
            return colour
        return shown(value) if role == Qt.ItemDataRole.EditRole else None

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        if value != self.data(index, Qt.ItemDataRole.EditRole):
            self.write(index.row(), index.column(), [[value.strip()]])
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return self.columns[section]
        return str(section + 1) if section < len(self.rows) else "+"


class TableEditor(FieldEditor):
    def build(self) -> None:
        self._fault: ModelError | None = None
        self.rows = Rows([words.heading(*item) for item in self.entry.items], self)
        self.rows.edited.connect(self.edited)
        self.view = QTableView()
        self.view.setModel(self.rows)
        self.view.setAccessibleName(self.entry.label)
        self.view.setTabKeyNavigation(False)
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.view.setFixedHeight((_ROWS_IN_SIGHT + 1) * self.view.verticalHeader().defaultSectionSize() + 6)
        self.view.installEventFilter(self)
        self.grid.addWidget(self.view)
        self.setFocusProxy(self.view)
        self.setToolTip(f"{self.entry.help} Type in the last row to add one, or paste from a spreadsheet.")

    def value(self) -> Any:
        if fault := self._fault:
            self._fault = None
            raise fault
        rows = [_trimmed(row) for row in self.rows.rows]
        if rows and rows[-1] and ("" in rows[-1] or len(rows[-1]) < self.entry.fewest):
            raise Unfinished
        return [row for row in rows if row]

    def show_value(self, value: Any) -> None:
        self.rows.replace(list(value or ()))

    def mark(self, rows: Iterable[int]) -> None:
        self.rows.marked = set(rows)
        self.view.viewport().update()
        QTimer.singleShot(0, self, self._reveal_mark)  # A new form has no size yet.

    def _reveal_mark(self) -> None:
        if self.rows.marked and not self.view.hasFocus():
            self.view.scrollTo(
                self.rows.index(min(self.rows.marked), 0), QTableView.ScrollHint.PositionAtCenter
            )

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent):
            return False
        keys = QKeySequence.StandardKey
        actions = {keys.Paste: self._paste, keys.Copy: self._copy, keys.Delete: self._delete}
        action = next((action for key, action in actions.items() if event.matches(key)), None)
        if action and event.type() == QEvent.Type.KeyPress:
            action()
        event.setAccepted(action is not None)
        return action is not None

    def _paste(self) -> None:
        from bifurca.exchange.pasting import pasted  # Most models have no use for the table readers.

        first = min(
            self._selected() or [self.view.currentIndex()], key=lambda each: (each.row(), each.column())
        )
        top, left, existing = max(first.row(), 0), max(first.column(), 0), len(self.rows.rows)
        try:
            paste = pasted(QApplication.clipboard().text(), self.entry.items, top, left, existing)
        except ModelError as error:
            self._fault = error
            self.edited.emit()
            return
        all_chosen = len(self._selected_rows()) >= existing > 1 and None not in paste.rows[0][:2]
        self.rows.write(paste.top, 0, paste.rows, last=paste.is_whole_table or all_chosen)

    def _copy(self) -> None:
        lines: dict[int, list[str]] = {}
        for index in sorted(self._selected(), key=lambda each: (each.row(), each.column())):
            lines.setdefault(index.row(), []).append(index.data(Qt.ItemDataRole.EditRole))
        QApplication.clipboard().setText("".join("\t".join(cells) + "\n" for cells in lines.values()))

    def _selected(self) -> list[QModelIndex]:
        return self.view.selectionModel().selection().indexes()

    def _selected_rows(self) -> set[int]:
        ranges = self.view.selectionModel().selection().toList()
        return {row for each in ranges for row in range(each.top(), each.bottom() + 1)}

    def _delete(self) -> None:
        chosen = self._selected_rows()
        self.rows.replace([row for index, row in enumerate(self.rows.rows) if index not in chosen])
        self.edited.emit()


def _trimmed(row: Any) -> list[Any]:
    cells = list(row)
    while cells and cells[-1] == "":
        cells.pop()
    return cells

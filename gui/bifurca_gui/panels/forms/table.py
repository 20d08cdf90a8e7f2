"""A table of numbers in a form, such as a section's points. It takes a paste from a spreadsheet."""

from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from bifurca.results import words
from bifurca_gui.panels.forms.editors import FieldEditor, Unfinished
from bifurca_gui.panels.forms.typed import shown

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class Rows(QAbstractTableModel):
    """The rows as they are being edited, and an empty one at the end to type a new row into."""

    edited = Signal()

    def __init__(self, columns: list[str], parent: QObject) -> None:
        super().__init__(parent)
        self.columns = columns
        self.rows: list[Any] = []

    def replace(self, rows: list[Any]) -> None:
        if len(rows) == len(self.rows):
            self.rows = rows
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows), len(self.columns) - 1))
        else:
            self.beginResetModel()
            self.rows = rows
            self.endResetModel()

    def write(self, top: int, left: int, block: list[list[str]]) -> None:
        rows = self.rows + [()] * max(top + len(block) - len(self.rows), 0)
        for index, cells in enumerate(block, top):
            row = [*rows[index], *[""] * (len(self.columns) - len(rows[index]))]
            row[left : left + len(cells)] = cells
            rows[index] = row
        self.replace(rows)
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
        self.rows = Rows([words.heading(*item) for item in self.entry.items], self)
        self.rows.edited.connect(self.edited)
        self.view = QTableView()
        self.view.setModel(self.rows)
        self.view.setAccessibleName(self.entry.label)
        self.view.setTabKeyNavigation(False)
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.view.setFixedHeight(8 * self.view.verticalHeader().defaultSectionSize())
        self.view.installEventFilter(self)
        self.grid.addWidget(self.view)
        self.setFocusProxy(self.view)
        self.setToolTip(f"{self.entry.help} Type in the last row to add one, or paste from a spreadsheet.")

    def value(self) -> Any:
        rows = [_trimmed(row) for row in self.rows.rows]
        shortest = min(map(len, rows[:-1]), default=len(self.rows.columns))
        if rows and rows[-1] and ("" in rows[-1] or len(rows[-1]) < shortest):
            raise Unfinished
        return [row for row in rows if row]

    def show_value(self, value: Any) -> None:
        self.rows.replace(list(value or ()))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent):
            return False
        actions = {QKeySequence.StandardKey.Paste: self._paste, QKeySequence.StandardKey.Delete: self._delete}
        action = next((action for key, action in actions.items() if event.matches(key)), None)
        if action and event.type() == QEvent.Type.KeyPress:
            action()
        event.setAccepted(action is not None)
        return action is not None

    def _paste(self) -> None:
        lines = (line for line in QApplication.clipboard().text().splitlines() if line.strip())
        block = [[cell.strip() for cell in line.split("\t")] for line in lines]
        current = self.view.currentIndex()
        self.rows.write(max(current.row(), 0), max(current.column(), 0), block)

    def _delete(self) -> None:
        chosen = {index.row() for index in self.view.selectionModel().selectedIndexes()}
        self.rows.replace([row for index, row in enumerate(self.rows.rows) if index not in chosen])
        self.edited.emit()


def _trimmed(row: Any) -> list[Any]:
    cells = list(row)
    while cells and cells[-1] == "":
        cells.pop()
    return cells

"""The start page: a new model of each kind, pictured examples, and recent files."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

import bifurca_resources
from bifurca_gui.panels import theme
from bifurca_gui.panels.qt import configured
from bifurca_gui.panels.theme import Text
from bifurca_resources import Sample

_CARD = QSize(176, 146)
_PICTURE = QSize(156, 96)


class Gallery(QListWidget):
    """Cards that wrap into as many rows as they need. One click, or Enter, opens one."""

    picked = Signal(Path)

    def __init__(self, name: str, card: QSize, picture: QSize) -> None:
        super().__init__()
        configured(
            self, viewMode=QListWidget.ViewMode.IconMode, iconSize=picture, gridSize=card, wordWrap=True
        )
        self._paths: list[Path] = []
        self.setAccessibleName(name)
        self.setMovement(QListWidget.Movement.Static)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.itemClicked.connect(lambda item: self.picked.emit(self._paths[self.row(item)]))
        self._restyle()
        theme.SchemeWatcher(self).changed.connect(self._restyle)

    def fill(self, samples: Sequence[Sample], icon: QIcon | None = None) -> None:
        self.clear()
        self._paths = [sample.path for sample in samples]
        for sample in samples:
            item = QListWidgetItem(icon or QIcon(str(sample.picture)), sample.title, self)
            item.setSizeHint(self.gridSize() - QSize(8, 8))
        self._fit_height()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and self.currentRow() >= 0:
            self.picked.emit(self._paths[self.currentRow()])
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_height()

    def _fit_height(self) -> None:
        columns = max((self.width() - 1) // self.gridSize().width(), 1)
        self.setFixedHeight(-(-self.count() // columns) * self.gridSize().height() + 2)

    def _restyle(self) -> None:
        colours = theme.palette()
        self.setStyleSheet(
            "QListWidget { background: transparent; outline: none }"
            f"QListWidget::item {{ background: {colours.ground}; color: {colours.ink}; padding: 3px;"
            f" border: 1px solid {colours.grid}; border-radius: 6px }}"
            f"QListWidget::item:hover, QListWidget::item:focus {{ border: 2px solid {colours.accent} }}"
        )


class StartPage(QScrollArea):
    sample_picked = Signal(Path)
    file_picked = Signal(Path)

    def __init__(self) -> None:
        super().__init__()
        configured(self, widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        self.templates = Gallery("New", _CARD - QSize(0, 14), _PICTURE)
        self.examples = Gallery("Examples", _CARD + QSize(0, 14), _PICTURE)
        self.recent = Gallery("Recent files", QSize(_CARD.width(), 66), QSize(18, 18))
        self.templates.fill(bifurca_resources.templates())
        self.examples.fill(bifurca_resources.examples())
        self.templates.picked.connect(self.sample_picked)
        self.examples.picked.connect(self.sample_picked)
        self.recent.picked.connect(self.file_picked)
        self.back = configured(
            QPushButton(theme.icon("mdi6.arrow-left"), "Back to the open model"), visible=False
        )
        self._recent_heading = _heading("Recent files", 1.2)
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(44, 18, 36, 18)
        column.addWidget(self.back, alignment=Qt.AlignmentFlag.AlignLeft)
        for widget in (
            _heading("Bifurca", 2.0),
            Text(
                "Buckling and vibration of plates, box columns and domes. Pick one, and press Solve.", "faint"
            ),
            _heading("New", 1.2),
            self.templates,
            self._recent_heading,
            self.recent,
            _heading("Examples", 1.2),
            self.examples,
        ):
            column.addWidget(widget)
        column.addStretch()
        self.setWidget(page)
        self.setFocusProxy(self.templates)

    def show_recent(self, paths: Sequence[Path]) -> None:
        self.recent.fill([Sample(path.name, path) for path in paths], theme.icon("mdi6.file-outline"))
        self.recent.setVisible(bool(paths))
        self._recent_heading.setVisible(bool(paths))


def _heading(text: str, scale: float) -> Text:
    label = Text(text, bold=True)
    font = label.font()
    font.setPointSizeF(scale * font.pointSizeF())
    label.setFont(font)
    label.setContentsMargins(0, 6, 0, 0)
    return label

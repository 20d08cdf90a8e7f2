"""A 3D view with its caption, legend and cross-section."""

from collections.abc import Sequence

from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from bifurca_gui.document.view import View
from bifurca_gui.panels import theme
from bifurca_gui.panels.theme import Text
from bifurca_gui.panels.viewport.overlays import Legend
from bifurca_gui.panels.viewport.section import SectionView
from bifurca_gui.panels.viewport.viewport import Viewport
from bifurca_gui.scene.drawing import Piece, Selection
from bifurca_gui.scene.portrait import Portrait

_SECTION_WIDTH = 210


class Pane(QWidget):
    def __init__(self, view: View) -> None:
        super().__init__()
        self._view = view
        self.portrait: Portrait | None = None
        self.caption, self.viewport = Text(), Viewport(view)
        self.legend, self.section = Legend(), SectionView()
        self.caption.setContentsMargins(10, 5, 10, 0)
        self.caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        row = QHBoxLayout()
        row.addWidget(self.viewport, 1)
        row.addWidget(self.section)
        row.addWidget(self.legend)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.caption)
        column.addLayout(row, 1)

    def show_model(self, pieces: Sequence[Piece], selection: Selection, hint: str) -> None:
        self.portrait = None
        self.viewport.stage.palette = theme.palette()
        self.viewport.stage.show_model(pieces, selection)
        self.viewport.cut_depth = self._view.look.model_cutaway
        self.caption.say(hint, "faint")
        self.legend.show_for(None)
        self.section.show_cut(None, None, "")

    def show_portrait(self, portrait: Portrait, length_unit: str, outdated: bool) -> None:
        look, self.portrait = self._view.look, portrait
        self.viewport.stage.palette = theme.palette()
        self.viewport.stage.show_portrait(portrait, look.outline)
        self.viewport.cut_depth = look.result_cutaway
        prefix = "Outdated: the model has changed since this was solved. " if outdated else ""
        self.caption.say(prefix + portrait.caption, "warning" if outdated else "ink")
        self.legend.show_for(portrait)
        self.section.setFixedWidth(_SECTION_WIDTH * (2 if look.pinned else 3) // 3)
        self.section.show_cut(portrait, look.section, length_unit)
        self.swing(1.0)

    def swing(self, amount: float) -> None:
        if self.portrait is None:
            return
        amount = amount if self.portrait.shape.is_mode else 1.0
        self.viewport.stage.swing(amount)
        if self._view.look.section is not None:
            self.section.swing(amount)
            self.viewport.stage.mark(self.section.segments(amount))
        self.viewport.plotter.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), QColor(theme.palette().ground))

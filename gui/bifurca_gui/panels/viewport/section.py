"""A member's deformed cross-section, beside the 3D view."""

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from bifurca.arrays import Floats
from bifurca.results import words
from bifurca_gui.panels import theme
from bifurca_gui.scene.cuts import Crossings, crossings
from bifurca_gui.scene.portrait import Portrait

_MARGIN = 10


class SectionView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.hide()
        self._portrait: Portrait | None = None
        self._cut: Crossings | None = None
        self._swing = 1.0
        self.caption = ""

    def show_cut(self, portrait: Portrait | None, share: float | None, unit: str) -> None:
        self._portrait, self._cut = portrait, None
        if portrait and share is not None:
            x = portrait.shape.mesh.points[:, 0].astype(float)
            position = x.min() + np.ptp(x) * share
            inside = x.min() + np.ptp(x) * np.clip(share, 1e-5, 1 - 1e-5)
            self._cut = crossings(portrait.shape.mesh, x, [inside])
            self.caption = f"At x = {words.number(position, 3)} {unit}"
            seen = portrait.envelope()[:, 1:]
            self._bounds = seen.min(axis=0), seen.max(axis=0)
        self.setVisible(self._cut is not None)
        self.update()

    def segments(self, swing: float) -> Floats:
        """The cut in space, for marking it on the member."""
        if self._portrait is None or self._cut is None:
            return np.empty((0, 2, 3))
        return self._cut.of(self._portrait.points(swing))

    def swing(self, amount: float) -> None:
        self._swing = amount
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._cut is None:
            return
        colours, (low, high) = theme.palette(), self._bounds
        room = np.array([self.width(), self.height() - 40]) - 2 * _MARGIN
        scale = 1 / np.max((high - low) / room)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for swing, colour, width in ((0.0, colours.faint, 1), (self._swing, colours.roles["ghost"], 2)):
                # Seen from x = 0, as in the End view: y runs to the left.
                ends = -(self.segments(swing)[..., 1:] - (low + high) / 2) * scale
                ends += [self.width() / 2, self.height() / 2 - 10]
                painter.setPen(QPen(QColor(colour), width, c=Qt.PenCapStyle.RoundCap))
                painter.drawLines([QLineF(*line) for line in ends.reshape(-1, 4).tolist()])
            painter.setPen(QColor(colours.ink))
            top = self.height() / 2 + (high - low)[1] * scale / 2
            painter.drawText(QRectF(0, top, self.width(), 20), Qt.AlignmentFlag.AlignCenter, self.caption)

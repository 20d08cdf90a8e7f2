"""Text and marks in and beside the 3D view. Qt draws them, since VTK's font lacks Greek and Japanese."""

import numpy as np
from matplotlib.ticker import MaxNLocator
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QLabel, QWidget

from bifurca.arrays import Floats
from bifurca_gui.panels import theme
from bifurca_gui.scene.camera import Pixels
from bifurca_gui.scene.portrait import Portrait

_CENTRED = Qt.AlignmentFlag.AlignCenter


class Triad(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setFixedSize(64, 64)
        self._axes: Floats = np.eye(3)

    def show_axes(self, axes: Floats) -> None:
        self._axes = axes
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        centre = QPointF(32, 32)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme.palette().faint), 1.4))
            drawn: list[complex] = []
            for name, (across, up, _) in sorted(
                zip("xyz", self._axes.T, strict=True), key=lambda each: abs(each[1][2])
            ):
                seen = np.hypot(across, up)
                # An axis seen end on, or behind another, would only blur the letters.
                if seen > 0.15 and all(abs(complex(across, up) / seen - other) > 0.45 for other in drawn):
                    drawn.append(complex(across, up) / seen)
                    way = QPointF(across, -up)
                    painter.drawLine(centre, centre + way * 18)
                    label = centre + way * (18 + 7 / seen)
                    painter.drawText(QRectF(label.x() - 8, label.y() - 9, 16, 16), _CENTRED, name)


class Tag(QLabel):
    """A few words beside the pointer."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, textFormat=Qt.TextFormat.PlainText)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setStyleSheet("background: #263238; color: white; padding: 3px 6px; border-radius: 3px")
        self.hide()

    def say(self, text: str, beside: Pixels = (0, 0)) -> None:
        at = QPointF(*beside).toPoint()
        self.setVisible(bool(text))
        if text and (room := self.parentWidget()):
            self.setText(text)
            self.adjustSize()
            below = at.y() + 20 + self.height() < room.height()
            left = max(min(at.x() + 14, room.width() - self.width()), 0)
            self.move(left, at.y() + 20 if below else at.y() - self.height() - 10)


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.portrait: Portrait | None = None
        self.setFixedWidth(84)

    def show_for(self, portrait: Portrait | None) -> None:
        self.portrait = portrait
        self.setVisible(portrait is not None)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.portrait is None:
            return
        length = min(self.height() - 40, 230)
        bar = QRectF(22, (self.height() - length) / 2, 12, length)
        gradient = QLinearGradient(bar.bottomLeft(), bar.topLeft())
        for share in np.linspace(0, 1, 17):
            gradient.setColorAt(share, QColor.fromRgbF(*self.portrait.colour_map(share)))
        low, high = self.portrait.limits
        with QPainter(self) as painter:
            painter.fillRect(bar, gradient)
            painter.setPen(QColor(theme.palette().ink))
            for tick in MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, high):
                if -1e-6 <= (share := (tick - low) / (high - low)) <= 1 + 1e-6:
                    y = bar.bottom() - share * length
                    painter.drawLine(QPointF(bar.right(), y), QPointF(bar.right() + 3, y))
                    label = f"{round(tick / high, 9) * high + 0:.4g}".replace("-", "−").replace("e+0", "e")
                    painter.drawText(
                        QRectF(bar.right() + 5, y - 10, 60, 20), Qt.AlignmentFlag.AlignVCenter, label
                    )
            painter.rotate(-90)
            painter.drawText(
                QRectF(-self.height(), 0, self.height(), 20), _CENTRED, self.portrait.legend_title
            )

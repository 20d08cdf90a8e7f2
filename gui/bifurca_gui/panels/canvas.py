"""A widget that shows a matplotlib figure, drawn again only when it has to be."""

from collections.abc import Callable

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PySide6.QtCore import QPointF, QTimer
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from bifurca_gui.figures.lettering import is_drawing_elsewhere, lettering
from bifurca_gui.panels import theme
from bifurca_gui.scene.palette import Palette

_DPI = 96
_FONT_POINTS = 8
_SMALLEST = 60


class Canvas(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.figure: Figure | None = None
        self._draw: Callable[[Figure, Palette], None] | None = None
        self._image = QImage()
        self._soon = QTimer(self, singleShot=True, interval=30)
        self._soon.timeout.connect(self._render)
        theme.SchemeWatcher(self).changed.connect(self._soon.start)

    def set_drawing(self, draw: Callable[[Figure, Palette], None] | None) -> None:
        self._draw = draw
        if not self._soon.isActive():
            self._soon.start()

    @property
    def is_drawn(self) -> bool:
        return self.figure is not None and not self._soon.isActive()

    def to_widget(self, x: float, y: float) -> QPointF:
        """From the figure's pixels, which count up from the bottom."""
        return QPointF(x, self._image.height() - y) / self._image.devicePixelRatio()

    def _render(self) -> None:
        if is_drawing_elsewhere():
            self._soon.start()
            return
        self.figure, self._image = None, QImage()
        if self._draw and self.isVisible() and min(self.width(), self.height()) > _SMALLEST:
            ratio, colours = self.devicePixelRatioF(), theme.palette()
            with lettering(colours, _FONT_POINTS):
                size = (self.width() / _DPI, self.height() / _DPI)
                self.figure = Figure(size, dpi=_DPI * ratio, facecolor=colours.ground)
                canvas = FigureCanvasAgg(self.figure)
                self._draw(self.figure, colours)
                canvas.draw()
            pixels = canvas.buffer_rgba()
            self._image = QImage(pixels, *canvas.get_width_height(), QImage.Format.Format_RGBA8888).copy()
            self._image.setDevicePixelRatio(ratio)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.palette().ground))
            painter.drawImage(0, 0, self._image)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._soon.start()

    def showEvent(self, event: QShowEvent) -> None:
        self._soon.start()

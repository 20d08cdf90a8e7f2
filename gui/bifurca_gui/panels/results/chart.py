"""A chart whose points can be clicked, or dragged along, to show their shapes."""

import numpy as np
from matplotlib.figure import Figure
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QApplication

from bifurca.exchange.spreadsheet import clipboard_text
from bifurca.results import Chart, words
from bifurca_gui.figures.chart import draw_chart
from bifurca_gui.panels import theme
from bifurca_gui.panels.canvas import Canvas
from bifurca_gui.scene.palette import Palette

_MARKER_PIXELS = 7  # A click this near a marked point means that point, not the curve under it.


class ChartView(Canvas):
    chosen = Signal(int)  # A shape.

    def __init__(self) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self._shape: int | None = None
        self._points = np.empty((0, 4))  # x, y, shape, and whether it stands alone.
        self.setMouseTracking(True)
        self.setMinimumSize(220, 120)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction("Copy the points", self._copy)

    def show_chart(self, chart: Chart | None, shape: int | None) -> None:
        self._shape = shape
        if chart is not self.chart:
            self.chart = chart
            self._points = np.empty((0, 4))  # Those of the old chart lead to shapes that may be gone.
            self.set_drawing(self._draw_chart if chart else None)
        self.update()

    def position_of(self, shape: int) -> QPointF | None:
        rows = np.flatnonzero(self._points[:, 2] == shape)
        return self.to_widget(*self._pixels()[rows[0]]) if len(rows) and self.figure else None

    def _copy(self) -> None:
        if self.chart:
            QApplication.clipboard().setText(clipboard_text(self.chart))

    def _draw_chart(self, figure: Figure, palette: Palette) -> None:
        if self.chart is None:
            return
        figure.set_layout_engine("constrained", w_pad=0.03, h_pad=0.03)
        draw_chart(figure.add_subplot(), self.chart, palette)
        points = [
            (x, y, shape, series.line == "none")
            for series in self.chart.series
            for x, y, shape in zip(series.x, series.y, series.shapes, strict=False)
            if shape is not None and np.isfinite([x, y]).all()
        ]
        self._points = np.array(points, float).reshape(-1, 4)

    def _pixels(self) -> np.ndarray:
        return (
            self.figure.axes[0].transData.transform(self._points[:, :2]) if self.figure else np.empty((0, 2))
        )

    def _nearest(self, event: QMouseEvent, dragging: bool) -> int | None:
        if not self.figure or not len(self._points):
            return None
        at = np.array([event.position().x(), self.height() - event.position().y()])
        distance = np.linalg.norm(self._pixels() / self.devicePixelRatioF() - at, axis=1)
        alone = self._points[:, 3] > 0
        if dragging and not alone.all():
            distance[alone] = np.inf
        elif (alone & (distance < _MARKER_PIXELS)).any():
            distance[~alone] = np.inf
        return int(distance.argmin())

    def _choose(self, event: QMouseEvent, dragging: bool) -> None:
        row = self._nearest(event, dragging)
        if row is not None and self._points[row, 2] != self._shape:
            self.chosen.emit(int(self._points[row, 2]))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position()
        if event.button() == Qt.MouseButton.LeftButton:
            self._choose(event, dragging=False)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            if (event.position() - self._pressed).manhattanLength() > 3:
                self._choose(event, dragging=True)
        elif (row := self._nearest(event, dragging=False)) is not None:
            x, y = map(words.number, self._points[row, :2])
            self.setToolTip(f"({x}, {y}): click, or drag along the curve, to see the shape.")
        else:
            self.setToolTip("")

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._shape is not None and (centre := self.position_of(self._shape)):
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(QColor(theme.palette().roles["selected"]), 2))
                painter.drawEllipse(centre, 6, 6)

"""The 2D surface on which a section is drawn."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from bifurca.member import planar
from bifurca.member.planar import Point
from bifurca_gui.kinds.member.draft import Draft
from bifurca_gui.panels import theme
from bifurca_gui.scene.picking import REACH
from bifurca_gui.scene.sketch import figure
from bifurca_gui.tools.pointing import round_step, round_to

_SNAP_PIXELS = 5
_GRID_PIXELS = 30
_MOST_NUMBERS = 60


@dataclass(frozen=True)
class Item:
    is_point: bool
    index: int


class DraftingBoard(QWidget):
    drafted = Signal(Draft)
    picked = Signal()

    def __init__(self, draft: Draft, thickness: float) -> None:
        super().__init__()
        self.draft, self.thickness = draft, thickness
        self.drawing = False  # Else it selects and drags.
        self.chain_end: Point | None = None  # Where the next wall starts.
        self.selected: Item | None = None
        self.faulty: Item | None = None
        self.centroid: Point | None = None
        self._centre, self._pixel = np.zeros(2), 1.0
        self._pointer: Point | None = None
        self._last = QPointF()
        self._dragged: int | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(520, 400)

    def fit(self) -> None:
        if self.draft.points:
            low, high = np.min(self.draft.points, axis=0), np.max(self.draft.points, axis=0)
            self._centre = (low + high) / 2
            self._pixel = 1.35 * float(np.max((high - low) / [self.width(), self.height()])) or 1.0
        self.update()

    def to_screen(self, point: Point) -> QPointF:
        across, up = (point - self._centre) / self._pixel
        return QPointF(self.width() / 2 + across, self.height() / 2 - up)

    def _to_section(self, position: QPointF) -> np.ndarray:
        return self._centre + self._pixel * np.array(
            [position.x() - self.width() / 2, self.height() / 2 - position.y()]
        )

    def _item_at(self, at: np.ndarray, ignoring: int | None = None) -> Item | None:
        if not self.draft.walls:
            return None
        to_points = np.linalg.norm(np.array(self.draft.points) - at, axis=1)
        to_walls = planar.projections(at[None], self.draft.segments)[1][0]
        if ignoring is not None:
            to_points[ignoring] = np.inf
            to_walls[[ignoring in wall[:2] for wall in self.draft.walls]] = np.inf
        for is_point, distances in ((True, to_points), (False, to_walls)):
            if distances.min() < REACH * self._pixel:
                return Item(is_point, int(distances.argmin()))
        return None

    def _snapped(self, event: QMouseEvent) -> Point:
        """To a point, or else onto a wall, in line with other points, or to the grid."""
        at = self._to_section(event.position())
        if event.modifiers() & Qt.KeyboardModifier.AltModifier:
            return round_to(at[0], self._pixel / 10), round_to(at[1], self._pixel / 10)
        item = self._item_at(at, self._dragged)
        if item and item.is_point:
            return self.draft.points[item.index]
        others = [*self.draft.points, *([self.chain_end] if self.chain_end else [])]
        y, z = (self._in_line(at[axis], [each[axis] for each in others]) for axis in (0, 1))
        if item:
            start, end = segment = self.draft.segments[item.index]
            y, z = start + planar.projections(np.array([(y, z)]), segment[None])[0][0, 0] * (end - start)
        return float(f"{y:.12g}"), float(f"{z:.12g}")

    def _in_line(self, value: float, marks: list[float]) -> float:
        nearest = min(marks, key=lambda mark: abs(mark - value), default=np.inf)
        reach = _SNAP_PIXELS * self._pixel
        return nearest if abs(nearest - value) < 0.7 * reach else round_to(value, reach)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._last = event.position()
        if event.button() != Qt.MouseButton.LeftButton:
            self.chain_end = None
        elif self.drawing:
            start, end = self.chain_end, self._snapped(event)
            self.chain_end = None if start and (end == start or end in self.draft.points) else end
            if start:
                self.drafted.emit(self.draft.with_wall(start, end, self.thickness))
        else:
            self.selected = self._item_at(self._to_section(event.position()))
            self.picked.emit()
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        step = event.position() - self._last
        if event.buttons() & (Qt.MouseButton.RightButton | Qt.MouseButton.MiddleButton):
            self._centre, self._last = (
                self._centre - self._pixel * np.array([step.x(), -step.y()]),
                event.position(),
            )
        elif event.buttons() and self.selected and self.selected.is_point and step.manhattanLength() > 3:
            self._dragged = self.selected.index
        self._pointer = self._snapped(event)
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._dragged is not None:
            moved, self._dragged = self.draft.moved(self._dragged, self._snapped(event)), None
            self.drafted.emit(moved)

    def wheelEvent(self, event: QWheelEvent) -> None:
        anchor, factor = self._to_section(event.position()), 1.2 ** (-event.angleDelta().y() / 120)
        if 1e-9 < self._pixel * factor < 1e6:
            self._centre, self._pixel = anchor + (self._centre - anchor) * factor, self._pixel * factor
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, draft, pointer = theme.palette(), self.draft, self._pointer
        if self._dragged is not None and pointer:
            draft = draft.moved(self._dragged, pointer)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.ground))
            self._paint_grid(painter)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index, (first, second, thickness) in enumerate(draft.walls):
                painter.setPen(
                    QPen(self._colour(Item(False, index), colours.faint), max(thickness / self._pixel, 2.5))
                )
                painter.drawLine(self.to_screen(draft.points[first]), self.to_screen(draft.points[second]))
            for index, point in enumerate(draft.points):
                painter.setPen(colour := self._colour(Item(True, index), colours.ink))
                painter.setBrush(colour)
                painter.drawEllipse(self.to_screen(point), 3.5, 3.5)
                if len(draft.points) <= _MOST_NUMBERS:
                    painter.drawText(self.to_screen(point) + QPointF(7, -7), str(index + 1))
            if self.centroid:
                painter.setPen(QColor(colours.accent))
                painter.drawText(self.to_screen(self.centroid) + QPointF(-5, 4), "+ centroid")
            if pointer and (self.drawing or self._dragged is not None):
                self._paint_pointer(painter, pointer)

    def _colour(self, item: Item, plain: str) -> QColor:
        colours = theme.palette()
        return QColor(
            colours.error
            if item == self.faulty
            else colours.roles["selected"]
            if item == self.selected
            else plain
        )

    def _paint_grid(self, painter: QPainter) -> None:
        colours, step = theme.palette(), round_step(_GRID_PIXELS * self._pixel)
        (left, top), (right, bottom) = (
            self._to_section(QPointF()),
            self._to_section(QPointF(self.rect().bottomRight())),
        )
        for axis, low, high in ((0, left, right), (1, bottom, top)):
            for number in range(int(np.ceil(low / step)), int(high // step) + 1):
                at = self.to_screen((number * step, number * step))
                painter.setPen(QColor(colours.grid if number else colours.faint))
                painter.drawLine(
                    QLineF(0, at.y(), self.width(), at.y())
                    if axis
                    else QLineF(at.x(), 0, at.x(), self.height())
                )
                if number % 2 == 0:
                    painter.setPen(QColor(colours.faint))
                    corner = QPointF(3, at.y() - 3) if axis else QPointF(at.x() + 3, self.height() - 4)
                    painter.drawText(corner, figure(number * step))

    def _paint_pointer(self, painter: QPainter, pointer: Point) -> None:
        text = f"y = {figure(pointer[0])}, z = {figure(pointer[1])}"
        painter.setPen(QPen(QColor(theme.palette().roles["ghost"]), 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(self.to_screen(pointer), 5, 5)
        if self.chain_end:
            painter.drawLine(self.to_screen(self.chain_end), self.to_screen(pointer))
            text += f", length {figure(float(np.linalg.norm(np.subtract(pointer, self.chain_end))))}"
        at = self.to_screen(pointer) + QPointF(12, 22)
        painter.drawText(
            QPointF(min(at.x(), self.width() - self.fontMetrics().horizontalAdvance(text) - 4), at.y()), text
        )

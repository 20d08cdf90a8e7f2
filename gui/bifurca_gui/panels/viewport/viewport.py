"""A 3D view. VTK only draws: the pointer and the keys are handled here, so none of its hot keys is live."""

from typing import Protocol

import numpy as np
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget
from pyvistaqt import QtInteractor

from bifurca.arrays import Floats
from bifurca_gui.document.view import View
from bifurca_gui.panels.viewport.overlays import Tag, Triad
from bifurca_gui.scene.camera import Camera, Pixels
from bifurca_gui.scene.cuts import Cutaway, cutaway
from bifurca_gui.scene.stage import Stage

_DEGREES_PER_PIXEL = 0.35
_CLICK_PIXELS = 4
_ZOOM_PER_NOTCH = 1.2
_ZOOM_RANGE = 1e4
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1}
_TURNS = {
    Qt.Key.Key_Left: (10, 0),
    Qt.Key.Key_Right: (-10, 0),
    Qt.Key.Key_Up: (0, -10),
    Qt.Key.Key_Down: (0, 10),
}

Modifiers = Qt.KeyboardModifier


class Handler(Protocol):
    """What the left button does, beyond turning the view."""

    def hover(self, at: Pixels, keys: Modifiers) -> None: ...

    def click(self, at: Pixels, keys: Modifiers) -> None: ...

    def grab(self, at: Pixels, keys: Modifiers) -> bool:
        """Whether it takes a drag that starts here."""
        ...

    def drag(self, at: Pixels, keys: Modifiers) -> None: ...

    def drop(self, at: Pixels, keys: Modifiers) -> None: ...

    def leave(self) -> None:
        """Clear any preview, and abandon any drag."""


class Viewport(QWidget):
    stepped = Signal(int)
    play_toggled = Signal()
    resized = Signal()

    def __init__(self, view: View) -> None:
        super().__init__()
        self._view = view
        self.handler: Handler | None = None
        self.cut_depth = 0.0
        self.framing: tuple[Floats, float] | None = None  # The shift and scale of a view linked to another.
        self._pressed: Pixels | None = None
        self._last: Pixels = (0, 0)
        self._gesture = ""
        self.plotter = QtInteractor(self, multi_samples=0, auto_update=False)
        self.plotter.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.plotter.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plotter.setAcceptDrops(False)
        self.stage = Stage(self.plotter.renderer, self.devicePixelRatioF())
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.plotter)
        self.triad, self.tag = Triad(self), Tag(self)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("3D view")
        self.setMinimumSize(160, 120)

    @property
    def pixels(self) -> Pixels:
        return self.width(), self.height()

    @property
    def camera(self) -> Camera:
        camera = self._view.look.camera
        if self.framing:
            shift, scale = self.framing
            return Camera(
                camera.azimuth, camera.elevation, camera.target * scale + shift, camera.half_height * scale
            )
        return camera

    @property
    def cut(self) -> Cutaway | None:
        return cutaway(self.stage.body, self.camera, self.cut_depth)

    def project(self, points: Floats) -> Floats:
        return self.camera.project(points, self.pixels)

    def redraw(self) -> None:
        self.stage.look(self.camera, self.cut)
        self.triad.show_axes(self.camera.axes)
        self.plotter.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.triad.move(2, self.height() - self.triad.height() - 2)
        self.resized.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            self._pressed = self._last = _at(event)
            self._gesture = "" if event.button() == Qt.MouseButton.LeftButton else "pan"

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at, keys, camera = _at(event), event.modifiers(), self._view.look.camera
        if self._pressed is None:
            if self.handler:
                self.handler.hover(at, keys)
            return
        if not self._gesture:
            if np.hypot(*np.subtract(at, self._pressed)) < _CLICK_PIXELS:
                return
            self._gesture = "drag" if self.handler and self.handler.grab(self._pressed, keys) else "turn"
        across, down = at[0] - self._last[0], at[1] - self._last[1]
        self._last = at
        if self._gesture == "turn":
            self._view.set(camera=camera.turned(-_DEGREES_PER_PIXEL * across, _DEGREES_PER_PIXEL * down))
        elif self._gesture == "pan":
            self._view.set(camera=camera.panned((across, down), self.pixels))
        elif self.handler:
            self.handler.drag(at, keys)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed = self._pressed, None
        if self.handler and pressed and not self._gesture:
            self.handler.click(pressed, event.modifiers())
        elif self.handler and pressed and self._gesture == "drag":
            self.handler.drop(_at(event), event.modifiers())

    def leaveEvent(self, event: QEvent) -> None:
        if self.handler and self._pressed is None:
            self.handler.leave()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(_ZOOM_PER_NOTCH ** (event.angleDelta().y() / 120), _at(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, middle = Qt.Key(event.key()), (self.width() / 2, self.height() / 2)
        if key in _TURNS and event.modifiers() & Modifiers.ShiftModifier:
            self._view.set(camera=self._view.look.camera.turned(*_TURNS[key]))
        elif key in _STEPS:
            self.stepped.emit(_STEPS[key])
        elif key == Qt.Key.Key_Space:
            self.play_toggled.emit()
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self._zoom(1 / _ZOOM_PER_NOTCH if key == Qt.Key.Key_Minus else _ZOOM_PER_NOTCH, middle)
        else:
            super().keyPressEvent(event)

    def _zoom(self, factor: float, at: Pixels) -> None:
        size = float(np.ptp(self.stage.points, axis=0).max()) if len(self.stage.points) else 1.0
        closeness = factor * size / self.camera.half_height
        if closeness < _ZOOM_RANGE if factor > 1 else closeness > 0.05:
            self._view.set(camera=self._view.look.camera.zoomed(factor, at, self.pixels))


def _at(event: QMouseEvent | QWheelEvent) -> Pixels:
    return event.position().x(), event.position().y()

"""Keeps a mode swinging or a path advancing, and steps from shape to shape."""

import math
import time

from PySide6.QtCore import QObject, QTimer, Signal

from bifurca.results import Result
from bifurca_gui.document.document import Document
from bifurca_gui.document.view import View
from bifurca_gui.scene.portrait import film_of

_FRAME_MS = 33
_PERIOD_SECONDS = 2.0
_FILM_SECONDS = 6.0


def neighbours(result: Result, index: int) -> tuple[int, ...]:
    """The shapes that the arrow keys step through from this one."""
    if film := film_of(result, index):
        return film.shapes
    in_films = {shape for film in result.films for shape in film.shapes}
    return tuple(shape for shape in range(len(result.shapes)) if shape not in in_films)


class Player(QObject):
    swung = Signal(float)

    def __init__(self, document: Document, view: View, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._view = document, view
        self._started = self._advanced = time.monotonic()
        self._in_film = False
        self._result: Result | None = None
        # Each frame is scheduled after the last, so a slow renderer leaves time for the pointer and keys.
        self.timer = QTimer(self, singleShot=True, interval=_FRAME_MS)
        self.timer.timeout.connect(self._frame)
        document.shown.connect(self._follow)
        view.changed.connect(lambda names: self._resume() if "playing" in names else None)

    @property
    def can_play(self) -> bool:
        result, index = self._document.result, self._document.shape_index
        return bool(result and index is not None and (result.shapes[index].is_mode or film_of(result, index)))

    def step(self, by: int) -> None:
        document = self._document
        if document.result and document.shape_index is not None:
            order = neighbours(document.result, document.shape_index)
            moved = order.index(document.shape_index) + (by if document.shows_result else 0)
            document.show(document.result_index, order[min(max(moved, 0), len(order) - 1)])

    def toggle(self) -> None:
        self._view.set(playing=not self._view.look.playing)

    def _follow(self) -> None:
        """A mode moves as soon as it is shown. A state waits for Play."""
        result, index = self._document.result, self._document.shape_index
        if result and index is not None and self._document.shows_result:
            is_state = not result.shapes[index].is_mode
            if result is not self._result or is_state != self._in_film:
                self._result, self._in_film = result, is_state
                self._view.set(playing=not is_state)
        self._resume()

    def _resume(self) -> None:
        if not (self._view.look.playing and self._document.shows_result and self.can_play):
            self.timer.stop()
            self.swung.emit(1.0)
        elif not self.timer.isActive():
            self._started = time.monotonic()
            self.timer.start()

    def _frame(self) -> None:
        document, now = self._document, time.monotonic()
        if document.result is None or document.shape_index is None:
            return
        self.timer.start()
        film = film_of(document.result, document.shape_index)
        if film is None:
            self.swung.emit(math.cos(2 * math.pi * (now - self._started) / _PERIOD_SECONDS))
        elif now - self._advanced > _FILM_SECONDS / len(film.shapes):
            self._advanced = now
            following = (film.shapes.index(document.shape_index) + 1) % len(film.shapes)
            document.show(document.result_index, film.shapes[following])

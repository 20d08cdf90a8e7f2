"""The rows of controls above and below the 3D view."""

import math
from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSlider, QToolButton, QWidget

from bifurca.results import Film
from bifurca_gui.document.document import Document
from bifurca_gui.document.view import View
from bifurca_gui.panels.actions import Actions
from bifurca_gui.panels.forms.editors import Choice
from bifurca_gui.panels.qt import configured
from bifurca_gui.scene.portrait import Portrait, film_of

_AMPLITUDE_STEPS = 20  # For each factor of ten.
_SECTION_STEPS = 400


class Slider(QWidget):
    def __init__(self, label: str, tip: str, limits: tuple[int, int], moved: Callable[[int], None]) -> None:
        super().__init__(toolTip=tip)
        self.slider = configured(QSlider(Qt.Orientation.Horizontal), minimum=limits[0], maximum=limits[1])
        self.slider.setAccessibleName(label)
        self.slider.setMinimumWidth(50)
        self.slider.valueChanged.connect(moved)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 0, 4, 0)
        layout.addWidget(QLabel(label))
        layout.addWidget(self.slider, 1)

    def show_value(self, value: float, maximum: int | None = None) -> None:
        with QSignalBlocker(self.slider):
            if maximum is not None:
                self.slider.setMaximum(maximum)
            self.slider.setValue(round(value))


class _Bar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(4, 2, 4, 2)
        self.row.setSpacing(2)

    def add_buttons(self, *actions: QAction, words: bool = True) -> None:
        for action in actions:
            button = QToolButton(autoRaise=True)
            button.setDefaultAction(action)
            if words:
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
            self.row.addWidget(button)
            button.setVisible(action.isVisible())
            action.visibleChanged.connect(
                lambda button=button: button.setVisible(button.defaultAction().isVisible())
            )


class ViewBar(_Bar):
    def __init__(self, document: Document, view: View, actions: Actions) -> None:
        super().__init__()
        self._document, self._view = document, view
        self.cutaway = Slider("Cut-away", "Open the near side, to see inside.", (0, 90), self._cut)
        self.cutaway.setMaximumWidth(190)
        self.add_buttons(actions.show_model, actions.show_result)
        self.row.addSpacing(16)
        self.add_buttons(*actions.views.values(), actions.fit)
        self.row.addWidget(self.cutaway, 3)
        self.row.addStretch(1)
        self.add_buttons(actions.section, actions.line_plots, actions.compare)

    def refresh(self) -> None:
        look = self._view.look
        self.cutaway.show_value(
            100 * (look.result_cutaway if self._document.shows_result else look.model_cutaway)
        )

    def _cut(self, percent: int) -> None:
        self._view.set(
            **{"result_cutaway" if self._document.shows_result else "model_cutaway": percent / 100}
        )


class PlayBar(_Bar):
    def __init__(self, document: Document, view: View, actions: Actions) -> None:
        super().__init__()
        self._document, self._view = document, view
        self.path = Slider("Path", "Move along the path.", (0, 1), self._scrub)
        self.section = Slider(
            "Section",
            "Move the cross-section along the member.",
            (0, _SECTION_STEPS),
            lambda step: view.set(section=step / _SECTION_STEPS),
        )
        self.amplitude = Slider(
            "Amplitude",
            "How far the shape is drawn deformed.",
            (-_AMPLITUDE_STEPS, _AMPLITUDE_STEPS),
            lambda step: view.set(amplitude=10 ** (step / _AMPLITUDE_STEPS)),
        )
        self.amplitude.setMaximumWidth(220)
        self.field = Choice()
        self.field.setToolTip("What the shape is coloured by.")
        self.field.setMaximumWidth(210)
        self.field.textActivated.connect(lambda label: view.set(field_label=label))
        self.add_buttons(actions.previous, actions.play, actions.next, words=False)
        for widget, stretch in ((self.path, 9), (self.section, 9), (self.amplitude, 7)):
            self.row.addWidget(widget, stretch)
        self.row.addStretch(1)
        self.row.addWidget(QLabel("Colour "))
        self.row.addWidget(self.field, 6)

    def refresh(self, portrait: Portrait | None) -> None:
        result, index, look = self._document.result, self._document.shape_index, self._view.look
        self.setVisible(portrait is not None)
        if portrait is None or result is None or index is None:
            return
        film = self._film()
        self.path.setVisible(film is not None)
        if film:
            self.path.show_value(
                film.shapes.index(index) if index in film.shapes else 0, len(film.shapes) - 1
            )
        self.section.setVisible(look.section is not None)
        self.section.show_value(_SECTION_STEPS * (look.section or 0))
        self.amplitude.show_value(_AMPLITUDE_STEPS * math.log10(look.amplitude))
        self.field.offer([field.label for field in portrait.fields], portrait.fields.index(portrait.field))

    def _film(self) -> Film | None:
        """While a critical point's mode is shown, the slider still leads onto the first path."""
        result = self._document.result
        if result is None or not result.films:
            return None
        return film_of(result, self._document.shape_index or 0) or result.films[0]

    def _scrub(self, position: int) -> None:
        if film := self._film():
            self._view.set(playing=False)
            self._document.show(self._document.result_index, film.shapes[position])

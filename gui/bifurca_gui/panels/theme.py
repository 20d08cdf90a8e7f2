"""The colours and icons that go with the system's light or dark scheme."""

import qtawesome
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from bifurca_gui.scene.palette import DARK, LIGHT, Palette

# Icons hold on to these, so changing them recolours every icon.
_ICON_COLOURS = {name: QColor() for name in ("ink", "faint", "accent", "error", "warning")}


def palette() -> Palette:
    return DARK if QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT


def icon(name: str, colour: str = "ink") -> QIcon:
    _recolour_icons()
    return qtawesome.icon(name, color=_ICON_COLOURS[colour], color_disabled=QColor(128, 128, 128, 110))


def _recolour_icons() -> None:
    for name, colour in _ICON_COLOURS.items():
        colour.setRgba(QColor(getattr(palette(), name)).rgba())


class SchemeWatcher(QWidget):
    """Tells when the scheme turns light or dark. Only widgets hear of that, so it is an unseen one."""

    changed = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.hide()
        self._palette = palette()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.PaletteChange and self._palette is not palette():
            self._palette = palette()
            _recolour_icons()
            self.changed.emit()
        return super().event(event)


class Text(QLabel):
    """A label that wraps, shows markup as typed, and takes one of the palette's colours by name."""

    def __init__(self, text: str = "", colour: str = "ink", *, bold: bool = False, wrap: bool = True) -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
        font = self.font()
        font.setBold(bold)
        self.setFont(font)
        self.say(text, colour)
        SchemeWatcher(self).changed.connect(self._repaint)

    def say(self, text: str, colour: str | None = None) -> None:
        self.setText(text)
        if colour:
            self._colour = colour
            self._repaint()

    def _repaint(self) -> None:
        colours = QPalette()
        colours.setColor(QPalette.ColorRole.WindowText, QColor(getattr(palette(), self._colour)))
        self.setPalette(colours)

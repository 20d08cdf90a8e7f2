"""The status bar: progress while solving, and then the governing result in words."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from bifurca_gui.panels.theme import Text

_NOTICE_MS = 9000


class Status(QStatusBar):
    def __init__(self) -> None:
        super().__init__(sizeGripEnabled=False)
        self.words = Text(wrap=False)
        self.words.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.words.setContentsMargins(6, 0, 0, 0)
        self.progress = QProgressBar(maximum=1000, textVisible=False)
        self.progress.setFixedSize(220, 14)
        self.addWidget(self.words, 1)
        self.addPermanentWidget(self.progress)
        self.progress.hide()
        self._state = ("", "ink")
        self._notice = QTimer(self, singleShot=True, interval=_NOTICE_MS)
        self._notice.timeout.connect(lambda: self.words.say(*self._state))

    def state(self, text: str, colour: str = "ink") -> None:
        self._state = (text, colour)
        self._notice.stop()
        self.words.say(text, colour)

    def notice(self, text: str, colour: str = "ink") -> None:
        """Shown for a while, in place of the state."""
        self.words.say(text, colour)
        self._notice.start()

    def working(self, fraction: float, activity: str) -> None:
        self.progress.setValue(round(1000 * fraction))
        self.progress.show()
        self.state(f"{activity.rstrip('.…')}…")

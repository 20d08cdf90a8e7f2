"""Runs one export at a time beside the window, with its progress and a Stop button."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QHBoxLayout, QProgressBar, QPushButton, QWidget

from bifurca.errors import ModelError
from bifurca.progress import Progress
from bifurca.storage import write_failure
from bifurca_gui.jobs.job import Job
from bifurca_gui.panels import messages
from bifurca_gui.panels.status import Status
from bifurca_gui.panels.theme import Text


def reason_for(error: Exception) -> str:
    """In the user's words. What no user can mend is raised again, for the log."""
    if isinstance(error, ModelError):
        return error.reason
    if isinstance(error, OSError):
        return write_failure(error)
    if isinstance(error, MemoryError):
        return "There is not enough memory. Lower the resolution or the size."
    raise error


class Errands(QObject):
    progressed = Signal(float, str)
    ended = Signal()

    def __init__(self, window: QWidget, status: Status) -> None:
        super().__init__(window)
        self._window, self._status = window, status
        self._job: Job | None = None
        self._then: Callable[[Any], str] = str

    @property
    def running(self) -> bool:
        return self._job is not None

    def run(self, work: Callable[[Progress], Any], then: Callable[[Any], str]) -> None:
        """`then` takes the outcome in the window's thread, and returns what to tell the user."""
        if self._job:
            self._status.notice("Another export is still running. Wait for it, or stop it.", "warning")
            return
        self._job, self._then = Job(work, self), then
        self._job.progressed.connect(self.progressed)
        self._job.finished.connect(self._finish)
        self._job.start()
        self.progressed.emit(0, "Exporting")

    def stop(self) -> None:
        if self._job:
            self._job.requestInterruption()

    def shut_down(self) -> None:
        """Previews run as children of this too, so that they can outlive their dialog."""
        self._job = None
        for job in self.findChildren(Job):
            job.requestInterruption()
            job.wait()

    def _finish(self) -> None:
        job, self._job = self._job, None
        if job is None:
            return
        job.deleteLater()
        self.ended.emit()
        if job.stopped:
            self._status.notice("The export was stopped. Nothing was written.")
        elif job.error:
            parent = QApplication.activeModalWidget() or self._window
            messages.tell(parent, "Nothing was exported.", reason_for(job.error))
        else:
            self._status.notice(self._then(job.outcome))


class ErrandBar(QWidget):
    """It is in sight while an export runs."""

    def __init__(self, errands: Errands) -> None:
        super().__init__()
        self._errands = errands
        self._activity = Text(colour="faint", wrap=False)
        self.progress = QProgressBar(maximum=1000, textVisible=False)
        self.progress.setFixedSize(140, 14)
        stop = QPushButton("Stop export", autoDefault=False)
        stop.clicked.connect(errands.stop)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self._activity, self.progress, stop):
            row.addWidget(widget)
        errands.progressed.connect(self._tell)
        errands.ended.connect(self.hide)
        self.hide()

    def _tell(self, fraction: float, activity: str) -> None:
        self._activity.say(activity[:40])
        self.progress.setValue(round(1000 * fraction))
        self.setVisible(self._errands.running)

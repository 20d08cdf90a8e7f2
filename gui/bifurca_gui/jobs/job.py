"""One piece of work in a thread of its own, with progress and Stop."""

import gc
import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from bifurca.errors import Stopped
from bifurca.progress import Progress

_REPORT_SECONDS = 0.05


class Job(QThread):
    """When `finished` is emitted, it has an `outcome`, an `error`, or was `stopped`."""

    progressed = Signal(float, str)
    partial = Signal(object)

    def __init__(self, work: Callable[[Progress], Any], parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._work = work
        self._reported = 0.0
        self.outcome: Any = None
        self.error: Exception | None = None
        self.stopped = False

    def run(self) -> None:
        try:
            self.outcome = self._work(Progress(self._report, self.partial.emit, self.isInterruptionRequested))
        except Stopped:
            self.stopped = True
        except Exception as error:
            self.error = error

    def _report(self, fraction: float, activity: str) -> None:
        if time.monotonic() - self._reported > _REPORT_SECONDS:
            self._reported = time.monotonic()
            self.progressed.emit(fraction, activity)


def collect_garbage_in_this_thread(owner: QObject) -> None:
    """Python collects in whichever thread is running, and a widget freed in a job's thread is a crash."""

    def collect() -> None:
        due = [count > threshold for count, threshold in zip(gc.get_count(), gc.get_threshold(), strict=True)]
        if due[0]:
            gc.collect(2 if due[2] else 1 if due[1] else 0)

    gc.disable()
    timer = QTimer(owner, interval=500)
    timer.timeout.connect(collect)
    timer.start()

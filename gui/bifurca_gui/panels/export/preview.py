"""The figure as it will be exported, drawn in a thread whenever its settings change."""

from PIL import Image
from PySide6.QtCore import QObject, QRectF, QSizeF, Qt, QTimer, Signal
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from bifurca_gui.figures.picture import picture_image
from bifurca_gui.figures.sheets import Moment
from bifurca_gui.figures.subject import Subject
from bifurca_gui.jobs.job import Job
from bifurca_gui.panels import theme
from bifurca_gui.panels.export.errands import reason_for

_MARGIN = 12
_PAUSE_MS = 60


class Preview(QWidget):
    drawn = Signal(str)  # Why it can't be drawn, or nothing.

    def __init__(self, job_owner: QObject) -> None:
        super().__init__()
        self.image = QImage()
        self._job_owner = job_owner
        self._subject: Subject | None = None
        self._moment: Moment | None = None
        self._job: Job | None = None
        self._soon = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._soon.timeout.connect(self._start)
        self.setMinimumSize(420, 300)
        self.setAccessibleName("Preview")

    @property
    def is_current(self) -> bool:
        return self._job is None and not self._soon.isActive()

    def show_subject(self, subject: Subject | None, moment: Moment | None = None) -> None:
        self._subject, self._moment = subject, moment
        if self._job:
            self._job.requestInterruption()
        self._soon.start()

    def _start(self) -> None:
        subject, moment = self._subject, self._moment
        if self._job:
            self._soon.start()
        elif subject:
            width = self._frame(QSizeF(subject.settings.width, subject.settings.height)).width()
            dpi = width * self.devicePixelRatioF() * 25.4 / subject.settings.width
            self._job = Job(lambda progress: picture_image(subject, dpi, progress, moment), self._job_owner)
            self._job.finished.connect(self._finish)
            self._job.finished.connect(self._job.deleteLater)
            self._job.start()

    def _finish(self) -> None:
        job, self._job = self._job, None
        if job is None or job.stopped or self._soon.isActive() or self._subject is None:
            return
        self.image = QImage() if job.error else _as_qimage(job.outcome)
        self.update()
        self.drawn.emit(reason_for(job.error) if job.error else "")

    def _frame(self, shape: QSizeF) -> QRectF:
        room = QRectF(self.rect()).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
        frame = QRectF(room.topLeft(), shape.scaled(room.size(), Qt.AspectRatioMode.KeepAspectRatio))
        frame.moveCenter(room.center())
        return QRectF(frame.toRect())

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.palette().grid))
            if not self.image.isNull():
                frame = self._frame(QSizeF(self.image.size()))
                painter.fillRect(frame, Qt.GlobalColor.white)
                # A hatch shows through wherever the figure is transparent.
                painter.fillRect(frame, QBrush(QColor("#d8d8d8"), Qt.BrushStyle.DiagCrossPattern))
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                painter.drawImage(frame, self.image)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._soon.start()


def _as_qimage(image: Image.Image) -> QImage:
    pixels = image.tobytes()
    return QImage(pixels, image.width, image.height, QImage.Format.Format_RGBA8888).copy()

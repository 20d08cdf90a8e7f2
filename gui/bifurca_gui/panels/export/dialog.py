"""The export dialog: a live preview beside its settings."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal, SignalInstance
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from bifurca.errors import ModelError
from bifurca.exchange.spreadsheet import delimited
from bifurca.model.figure import FigureSettings
from bifurca_gui.figures.animation import check_ffmpeg, moments, moving
from bifurca_gui.figures.picture import pixel_size
from bifurca_gui.figures.subject import Subject
from bifurca_gui.panels.export.errands import ErrandBar, Errands
from bifurca_gui.panels.export.options import Options
from bifurca_gui.panels.export.preview import Preview
from bifurca_gui.panels.theme import Text

_PREVIEWED_ROWS = 200
_OUTDATED = "Outdated: this shows the model as it was when it was solved. Solve again for the present one."


class ExportDialog(QDialog):
    export_asked = Signal()
    copy_asked = Signal()

    def __init__(
        self,
        window: QWidget,
        subject: Subject,
        saved: FigureSettings | None,
        errands: Errands,
        outdated: bool,
    ) -> None:
        super().__init__(window)
        self.setWindowTitle("Export")
        self._errands = errands
        self.options, self.preview = Options(subject, saved), Preview(errands)
        self.options.setFixedWidth(310)
        self.text = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.note, self.bar = Text(colour="faint"), ErrandBar(errands)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.preview)
        self._pages.addWidget(self.text)
        self._copy, self._export = (
            QPushButton("&Copy", autoDefault=False),
            QPushButton("&Export…", default=True),
        )
        self._copy.setToolTip("Copy it to the clipboard (Ctrl+Shift+C)")
        self._lay_out(outdated and bool(subject.results))
        self._copy.clicked.connect(lambda: self._ask(self.copy_asked))
        self._export.clicked.connect(lambda: self._ask(self.export_asked))
        QShortcut(QKeySequence("Ctrl+Shift+C"), self, self._copy.click)
        self.options.changed.connect(self._refresh)
        self.preview.drawn.connect(self._take_verdict)
        self.finished.connect(lambda: self.preview.show_subject(None))
        self._refresh()
        self._export.setFocus()

    def reject(self) -> None:
        if self.bar.isVisible():
            self._errands.stop()
        super().reject()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Return in a field takes its value, and doesn't also export."""
        returned = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (returned and isinstance(self.focusWidget(), QLineEdit)):
            super().keyPressEvent(event)

    def _ask(self, request: SignalInstance) -> None:
        if self.options.finish_typing():
            request.emit()

    def _lay_out(self, outdated: bool) -> None:
        close = QPushButton("Close", autoDefault=False)
        close.clicked.connect(self.reject)
        body, foot, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        body.setSpacing(12)
        body.addWidget(self._pages, 1)
        body.addWidget(self.options)
        foot.addWidget(self.note, 1)
        for widget in (self.bar, self._copy, self._export, close):
            foot.addWidget(widget)
        if outdated:
            column.addWidget(Text(_OUTDATED, "warning"))
        column.addLayout(body, 1)
        column.addLayout(foot)
        self.resize(1080, 600)

    def _refresh(self) -> None:
        form = self.options.format
        self._pages.setCurrentWidget(self.preview if form.is_drawn else self.text)
        self._copy.setEnabled(form.sort in ("picture", "tables"))
        self.preview.show_subject(None)
        try:
            self.note.say(self._show_figure() if form.is_drawn else self._show_text(), "faint")
        except ModelError as error:
            self._take_verdict(error.reason)

    def _show_figure(self) -> str:
        subject, form = self.options.subject, self.options.format
        settings, size = subject.settings, f"{subject.settings.width:g} × {subject.settings.height:g} mm"
        if form.extension == ".mp4":
            check_ffmpeg()
        if form.sort == "animation":
            across, up = pixel_size(settings.width, settings.height, settings.animation_dpi)
            frames = moments(moving(subject))
            self.preview.show_subject(moving(subject), frames[0 if frames[0].state is None else -1])
            return f"{size}, {across} × {up} pixels. The preview is one frame."
        if form.extension == ".png":
            size += ", {} × {} pixels".format(*pixel_size(settings.width, settings.height, settings.dpi))
        self.preview.show_subject(subject)
        return f"{size}. Place it at that size, and its text is {settings.font_size:g} pt."

    def _show_text(self) -> str:
        form = self.options.format
        if form.sort != "tables":
            self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.WidgetWidth)
            self.text.setPlainText(form.about)
            return ""
        tables = self.options.tables
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setPlainText(
            delimited([replace(each, rows=each.rows[:_PREVIEWED_ROWS]) for each in tables])
        )
        return f"{sum(len(table.rows) for table in tables):,} rows, with every digit."

    def _take_verdict(self, reason: str) -> None:
        if reason:
            self.note.say(reason, "error")

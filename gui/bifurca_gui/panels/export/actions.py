"""What the Export, Copy picture and Report commands do."""

from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QWidget

from bifurca.exchange import calculix
from bifurca.exchange.spreadsheet import clipboard_text, write_csv
from bifurca.progress import Progress
from bifurca.solving import results_of
from bifurca_gui.document.editing import Editor
from bifurca_gui.document.view import View
from bifurca_gui.figures.export import write
from bifurca_gui.figures.picture import picture_bytes
from bifurca_gui.figures.subject import Subject
from bifurca_gui.panels import messages
from bifurca_gui.panels.actions import Actions
from bifurca_gui.panels.export.dialog import ExportDialog
from bifurca_gui.panels.export.errands import ErrandBar, Errands
from bifurca_gui.panels.export.formats import REPORT_FILTERS
from bifurca_gui.panels.export.seen import seen, to_save
from bifurca_gui.panels.results.panel import ResultsPanel
from bifurca_gui.panels.status import Status
from bifurca_gui.panels.viewport.viewport import Viewport


class Exporter(QObject):
    def __init__(
        self,
        window: QWidget,
        editor: Editor,
        view: View,
        results: ResultsPanel,
        actions: Actions,
        status: Status,
    ) -> None:
        super().__init__(window)
        self._window, self._editor, self._view, self._results = window, editor, view, results
        self._document = editor.document
        self.errands = Errands(window, status)
        self.dialog: ExportDialog | None = None
        status.addPermanentWidget(bar := ErrandBar(self.errands))
        bar.hide()
        actions.export.triggered.connect(self._open_dialog)
        actions.copy_picture.triggered.connect(lambda: self._copy_picture(self._seen()))
        actions.report.triggered.connect(self._report)

    def shut_down(self) -> None:
        """Stop any export, and wait for its thread."""
        if self.dialog:
            self.dialog.reject()
        self.errands.shut_down()

    def _seen(self) -> Subject:
        width, height = next(each.pixels for each in self._window.findChildren(Viewport) if each.handler)
        return seen(self._editor, self._view.look, self._results.chart.chart, width / height)

    def _open_dialog(self) -> None:
        document = self._document
        self.dialog = ExportDialog(
            self._window, self._seen(), document.model.figure, self.errands, document.outdated
        )
        self.dialog.export_asked.connect(self._export)
        self.dialog.copy_asked.connect(self._copy)
        self.dialog.finished.connect(self._forget_dialog)
        self.dialog.open()

    def _forget_dialog(self) -> None:
        if self.dialog:
            self.dialog.deleteLater()
        self.dialog = None

    def _export(self) -> None:
        if self.dialog is None:
            return
        options, model = self.dialog.options, self._document.model
        subject, form = options.subject, options.format
        path = messages.file_to_write(self.dialog, "Export", [form.file_filter], self._name())
        if path is None:
            return
        tables = options.tables if form.sort == "tables" and path.suffix.lower() == ".csv" else None

        def work(progress: Progress) -> None:
            if path.suffix.lower() == ".inp":
                calculix.write_deck(model, path)
            elif tables:
                write_csv(path, tables)
            else:
                write(path, subject, progress)

        def finish(_: None) -> str:
            if self.dialog:
                if form.is_drawn:
                    self._remember(subject)
                self.dialog.accept()
            return _written(path)

        self.errands.run(work, finish)

    def _copy(self) -> None:
        if self.dialog is None:
            return
        options = self.dialog.options
        if options.format.sort == "tables":
            QApplication.clipboard().setText(clipboard_text(*options.tables))
            self.dialog.note.say("Copied. Paste it into a spreadsheet.", "ink")
        else:
            self._remember(options.subject)
            self._copy_picture(options.subject)

    def _copy_picture(self, subject: Subject) -> None:
        def finish(png: bytes) -> str:
            QApplication.clipboard().setImage(QImage.fromData(png))
            text = f"Copied a picture of {subject.settings.width:g} × {subject.settings.height:g} mm."
            if self.dialog:
                self.dialog.note.say(text, "ink")
            return text

        self.errands.run(lambda progress: picture_bytes(subject, "png", progress), finish)

    def _remember(self, subject: Subject) -> None:
        self._document.edit(self._document.model.edited({"figure": to_save(subject)}), "Figure settings")

    def _report(self) -> None:
        """A report is of the present model, so that is solved first if its results aren't at hand."""
        path = messages.file_to_write(self._window, "Report", REPORT_FILTERS, self._name())
        if path is None:
            return
        subject, document = self._seen(), self._document
        model = document.model.edited({"figure": to_save(subject)})
        at_hand = document.solution.results if document.solution and not document.outdated else ()
        whole = len(at_hand) == len(model.analyses) and all(result.complete for result in at_hand)

        def work(progress: Progress) -> None:
            from bifurca_gui.figures.report import write_report  # Word's library would slow the start.

            solving = 0 if whole else 0.6
            results = at_hand if whole else tuple(results_of(model, progress.within(0, solving)))
            write_report(path, model, subject.workbench, results, progress.within(solving, 1))

        self.errands.run(work, lambda _: _written(path))

    def _name(self) -> str:
        path = self._document.path
        return messages.file_name(path.stem if path else self._document.model.title)


def _written(path: Path) -> str:
    return f"Wrote {path.name} in {path.parent}."

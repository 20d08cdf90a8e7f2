"""The current result: its answer in words, its warnings, its tables and its charts."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QSplitter, QTabWidget, QVBoxLayout, QWidget

from bifurca.results import Chart, Result
from bifurca_gui.document.document import Document
from bifurca_gui.document.view import View
from bifurca_gui.panels.forms.editors import Choice
from bifurca_gui.panels.qt import configured
from bifurca_gui.panels.results.chart import ChartView
from bifurca_gui.panels.results.tables import TableView
from bifurca_gui.panels.theme import Text
from bifurca_gui.scene.portrait import film_of

_OUTDATED = "Outdated: the model has changed since this was solved. Press Solve (F5)."
_EMPTY = "Press Solve (F5), and the results appear here."
_TABLE_SHARES = (0.44, 0.58)  # Of the width, at least and at most. The chart has the rest.


class ResultsPanel(QWidget):
    def __init__(self, document: Document, view: View) -> None:
        super().__init__()
        self._document, self._view = document, view
        self._result: Result | None = None
        self._charts: list[Chart] = []
        self._wanted_chart = ""
        self._was_dragged = False
        self.summary, self.warning, self.details = Text(bold=True), Text(colour="warning"), Text()
        self.advice = configured(Text(_EMPTY, "faint"), alignment=Qt.AlignmentFlag.AlignCenter)
        self.tabs = QTabWidget(documentMode=True, tabPosition=QTabWidget.TabPosition.South)
        self.tables: list[TableView] = []
        self.notes = configured(QScrollArea(), widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        self.notes.setWidget(self.details)
        self.details.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.details.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.summary.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.chart, self.chart_choice = ChartView(), Choice()
        self.chart_choice.setToolTip("Which chart to show.")
        self.chart_choice.setFixedWidth(270)
        self._lay_out()
        self.chart.chosen.connect(self._show_shape)
        self.chart_choice.textActivated.connect(self._choose_chart)
        document.shown.connect(self._refresh)
        view.changed.connect(self._follow_look)

    def _lay_out(self) -> None:
        self._splitter = splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self.tabs)
        splitter.addWidget(self.chart)
        splitter.splitterMoved.connect(lambda: setattr(self, "_was_dragged", True))
        top = QHBoxLayout()
        top.addWidget(self.summary, 1)
        top.addWidget(self.chart_choice, alignment=Qt.AlignmentFlag.AlignTop)
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 0, 4, 0)
        column.setSpacing(3)
        column.addLayout(top)
        column.addWidget(self.warning)
        column.addWidget(splitter, 1)
        column.addWidget(self.advice, 1)

    @property
    def table(self) -> TableView | None:
        widget = self.tabs.currentWidget()
        return widget if isinstance(widget, TableView) else None

    def _refresh(self) -> None:
        document, result = self._document, self._document.result
        if result is not self._result:
            self._result = result
            self._view.set(chart=None)
            self._fill_tabs(result)
        self.advice.setVisible(result is None)
        self._splitter.setVisible(result is not None)
        self.summary.say(result.summary if result else "", "faint" if document.outdated else "ink")
        self.warning.say(_OUTDATED if document.outdated else _in_brief(result.warnings) if result else "")
        self.warning.setVisible(bool(self.warning.text()))
        for table in self.tables:
            table.mark(document.shape_index if document.shows_result else None)
        self._show_charts()

    def _fill_tabs(self, result: Result | None) -> None:
        before = (
            self.tabs.tabText(self.tabs.currentIndex()) if self.table and self.tabs.currentIndex() else ""
        )
        self.tabs.clear()
        for table in self.tables:
            table.deleteLater()
        self.tables = [TableView(table) for table in (result.tables if result else ())]
        for table in self.tables:
            table.chosen.connect(self._show_shape)
            index = self.tabs.addTab(table, title := table.table.title.replace("&", "&&"))
            if title == before:
                self.tabs.setCurrentIndex(index)
        if self.tables and not self._was_dragged:
            self._make_room_for(self.tables[0])
        if result:
            effort = (
                f"{result.unknowns:,} unknowns, solved in {result.seconds:.1f} s." if result.unknowns else ""
            )
            self.details.say("\n\n".join(filter(None, (*result.warnings, result.method, effort))))
            self.tabs.addTab(self.notes, "Warnings and method" if result.warnings else "Method")

    def _make_room_for(self, table: TableView) -> None:
        least, most = (round(share * self.width()) for share in _TABLE_SHARES)
        wanted = table.horizontalHeader().length() + table.verticalScrollBar().sizeHint().width() + 4
        # One that must scroll in any case needn't squeeze the chart.
        width = max(wanted, least) if wanted <= most else least
        self._splitter.setSizes([width, self.width() - width - self._splitter.handleWidth() - 8])

    def _show_charts(self) -> None:
        result, index = self._document.result, self._document.shape_index
        own = result.shapes[index].charts if result and index is not None else ()
        made = self._view.look.chart
        self._charts = [*(result.charts if result else ()), *own, *([made] if made else [])]
        titles = [chart.title for chart in self._charts]
        current = titles.index(self._wanted_chart) if self._wanted_chart in titles else 0
        self.chart_choice.offer(titles, current)
        self.chart_choice.setVisible(len(titles) > 1)
        self.chart.setVisible(bool(titles))
        self.chart.show_chart(self._charts[current] if titles else None, index)

    def _choose_chart(self, title: str) -> None:
        self._wanted_chart = title
        self._show_charts()

    def _follow_look(self, names: set[str]) -> None:
        if "chart" in names and (chart := self._view.look.chart):
            self._choose_chart(chart.title)

    def _show_shape(self, index: int) -> None:
        if self._document.result and film_of(self._document.result, index):
            self._view.set(playing=False)
        self._document.show(self._document.result_index, index)


def _in_brief(warnings: tuple[str, ...]) -> str:
    more = f" ({len(warnings) - 1} more under “Warnings and method”)" if len(warnings) > 1 else ""
    return warnings[0] + more if warnings else ""

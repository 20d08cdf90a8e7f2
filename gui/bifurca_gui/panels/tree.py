"""The model tree, with the results under it."""

from functools import partial

from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtWidgets import QMenu, QTreeWidget, QTreeWidgetItem

from bifurca.errors import Place
from bifurca_gui.document.editing import Editor
from bifurca_gui.panels import theme
from bifurca_gui.panels.outline import Node, node_at, outline

RESULTS = "results"


class ModelTree(QTreeWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor, self._document = editor, editor.document
        self._nodes: tuple[Node, ...] = ()
        self.lines: dict[Place, QTreeWidgetItem] = {}
        self.setHeaderHidden(True)
        self.setIndentation(12)
        self.setAccessibleName("Model tree")
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._offer_commands)
        self.currentItemChanged.connect(self._choose)
        self.itemClicked.connect(self._choose)
        for signal in (self._document.changed, self._document.solved):
            signal.connect(self._rebuild)
        for signal in (self._document.selected, self._document.shown):
            signal.connect(self._mark_current)

    def _rebuild(self) -> None:
        nodes = (*outline(self._document.model, self._editor.workbench), *self._result_nodes())
        if nodes == self._nodes:
            return
        self._nodes = nodes
        with QSignalBlocker(self):
            self.clear()
            self.lines = {}
            self.addTopLevelItems([self._line(node) for node in nodes])
            self.expandAll()
        self._mark_current()

    def _result_nodes(self) -> tuple[Node, ...]:
        solution = self._document.solution
        if solution is None:
            return ()
        lines = tuple(
            Node((RESULTS, index), analysis.noun + ("" if result.complete else " (unfinished)"))
            for index, (analysis, result) in enumerate(
                zip(solution.model.analyses, solution.results, strict=False)
            )
        )
        if self._document.outdated:
            return (Node((RESULTS,), "Results (outdated)", "mdi6.alert-outline", "Solve again.", lines),)
        return (Node((RESULTS,), "Results", "mdi6.check-circle-outline", "", lines),)

    def _line(self, node: Node) -> QTreeWidgetItem:
        line = self.lines[node.place] = QTreeWidgetItem([node.label])
        line.setToolTip(0, node.help or node.label)
        line.setIcon(0, theme.icon(node.icon) if node.icon else theme.icon("mdi6.circle-small", "faint"))
        line.addChildren([self._line(child) for child in node.children])
        return line

    def _choose(self, line: QTreeWidgetItem | None) -> None:
        place = next((place for place, each in self.lines.items() if each is line), None)
        if place is None:
            return
        if place[:1] == (RESULTS,):
            index = int(place[1]) if len(place) > 1 else 0
            same = index == self._document.result_index
            self._document.show(index, self._document.shape_index if same else 0)
        else:
            self._document.select((place,))

    def _mark_current(self) -> None:
        if self._nodes:
            document = self._document
            place = (RESULTS, document.result_index) if document.shows_result else document.selection[0]
            if document.shows_result and self.currentItem() is self.lines.get((RESULTS,)):
                return
            with QSignalBlocker(self):
                self.setCurrentItem(self.lines[node_at(self._nodes, place).place])

    def _offer_commands(self, position: QPoint) -> None:
        place = self._document.selection[0]
        if self._document.shows_result:
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for command in self._editor.commands():
            if command.belongs_at(place):
                menu.addAction(
                    theme.icon(command.icon), command.name, partial(self._editor.carry_out, command.run)
                )
        if place and isinstance(place[-1], int):
            menu.addAction(theme.icon("mdi6.delete-outline"), "Delete", self._editor.delete)
        if menu.actions():
            menu.popup(self.viewport().mapToGlobal(position))

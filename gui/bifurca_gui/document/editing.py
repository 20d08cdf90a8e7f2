"""Turns proposals into steps of the document's history, or into the reason why not."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Signal

from bifurca.errors import ModelError
from bifurca.model.base import Model
from bifurca_gui.document.document import Document
from bifurca_gui.tools.pointing import Proposal, Tool
from bifurca_gui.tools.workbench import Command, Workbench


class Editor(QObject):
    refused = Signal(str)
    tool_changed = Signal()

    def __init__(self, document: Document, workbench_of: Callable[[Model], Workbench[Any]]) -> None:
        super().__init__(document)
        self.document = document
        self.workbench_of = workbench_of
        self.shared_commands: list[Command] = []  # Those that every kind of structure has.
        self.tool: Tool | None = None

    @property
    def workbench(self) -> Workbench[Any]:
        return self.workbench_of(self.document.model)

    def commands(self) -> list[Command]:
        return [*self.workbench.commands(self.document.model, self.document.selection), *self.shared_commands]

    def use(self, tool: Tool | None) -> None:
        self.tool = tool
        if tool:
            self.document.show_model()
        self.tool_changed.emit()

    def carry_out(self, propose: Callable[[], Proposal | None]) -> None:
        try:
            if proposal := propose():
                model = proposal.make() if proposal.make else self.document.model
                self.document.edit(model, proposal.text, proposal.select)
        except ModelError as error:
            self.refused.emit(error.reason)

    def delete(self) -> None:
        model, selection = self.document.model, self.document.selection
        if not self.document.shows_result:
            self.carry_out(lambda: Proposal("Delete", lambda: self.workbench.deleted(model, selection), ()))

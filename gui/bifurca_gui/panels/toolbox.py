"""Keeps the toolbar and the Structure menu filled with what this structure offers."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from bifurca_gui.document.editing import Editor
from bifurca_gui.panels import theme
from bifurca_gui.panels.actions import Actions, make_action
from bifurca_gui.tools.pointing import Tool


class Toolbox(QObject):
    def __init__(self, editor: Editor, actions: Actions) -> None:
        super().__init__(editor)
        self._editor, self._actions, self._menu = editor, actions, actions.structure_menu
        self.tools: dict[str, QAction] = {}
        self._commands: list[QAction] = []
        self._menu.addAction(actions.select)
        self._end_of_tools = self._menu.addSeparator()
        self._menu.aboutToShow.connect(self._list_commands)
        actions.select.triggered.connect(lambda: editor.use(None))
        editor.tool_changed.connect(self._mark_tool)
        editor.document.opened.connect(lambda: editor.use(None))
        editor.document.changed.connect(self._list_tools)

    def _offered(self) -> dict[str, Tool]:
        return {tool.name: tool for tool in self._editor.workbench.tools(self._editor.document.model)}

    def _list_tools(self) -> None:
        offered = self._offered()
        if list(offered) == list(self.tools):
            return
        for action in self.tools.values():
            self._actions.toolbar.removeAction(action)
            self._discard(action)
        self.tools = {}
        for name, tool in offered.items():
            action = self.tools[name] = make_action(
                self._menu, name, tool.hint, tool.key, tool.icon, checkable=True
            )
            action.triggered.connect(partial(self._toggle, name))
            self._menu.insertAction(self._end_of_tools, action)
            if tool.on_toolbar:
                self._actions.toolbar.insertAction(self._actions.end_of_tools, action)
        self._editor.use(offered.get(self._editor.tool.name) if self._editor.tool else None)

    def _toggle(self, name: str, *_: object) -> None:
        already = (
            self._editor.tool and self._editor.tool.name == name and not self._editor.document.shows_result
        )
        self._editor.use(None if already else self._offered()[name])

    def _mark_tool(self) -> None:
        tool = self._editor.tool
        self._actions.select.setChecked(tool is None)
        for name, action in self.tools.items():
            action.setChecked(tool is not None and tool.name == name)

    def _list_commands(self) -> None:
        for action in self._commands:
            self._discard(action)
        self._commands = []
        home = None
        for command in self._editor.commands():
            if home not in (None, command.home[:1]):
                self._commands.append(self._menu.addSeparator())
            home = command.home[:1]
            run = partial(self._editor.carry_out, command.run)
            self._commands.append(self._menu.addAction(theme.icon(command.icon), command.name, run))
            self._commands[-1].setToolTip(command.hint)

    def _discard(self, action: QAction) -> None:
        self._menu.removeAction(action)
        action.deleteLater()

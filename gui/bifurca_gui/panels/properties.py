"""The form of the selected part, its commands, and its dimensioned sketch."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFrame, QLineEdit, QPushButton, QScrollArea, QVBoxLayout, QWidget

from bifurca.errors import ModelError, Place, dotted
from bifurca.model.base import Model
from bifurca.model.parameters import parameters
from bifurca.model.part import Part
from bifurca.model.sweep import Sweep
from bifurca_gui.document.editing import Editor
from bifurca_gui.figures.sketch import draw_sketch
from bifurca_gui.panels import theme
from bifurca_gui.panels.canvas import Canvas
from bifurca_gui.panels.forms.entries import Entry, Reader, Type
from bifurca_gui.panels.forms.form import Form
from bifurca_gui.panels.forms.table import TableEditor
from bifurca_gui.panels.outline import Node, node_at, outline
from bifurca_gui.panels.qt import configured
from bifurca_gui.panels.theme import Text
from bifurca_gui.scene.drawing import Selection

_SKETCH_HEIGHT = 215


class Properties(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor, self._document = editor, editor.document
        self._active: Place = ()
        self._node = Node((), "")
        self.heading, self.advice = Text(bold=True), Text(colour="faint")
        self.form = Form((), self._commit)
        self.buttons: dict[str, QPushButton] = {}
        self.sketch = Canvas()
        self.sketch.setFixedHeight(_SKETCH_HEIGHT)
        self._button_column = QVBoxLayout()
        self._button_column.setSpacing(3)
        page = QWidget()
        self._column = QVBoxLayout(page)
        for widget in (self.heading, self.advice, self.form):
            self._column.addWidget(widget)
        self._column.addLayout(self._button_column)
        self._column.addStretch()
        self.scroller = configured(QScrollArea(), widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        self.scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.scroller.setWidget(page)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.scroller)
        layout.addWidget(self.sketch)
        self.setMinimumWidth(290)
        self._document.selected.connect(self._refresh)  # It follows every change of the model too.

    @property
    def is_being_typed_in(self) -> bool:
        line = QApplication.focusWidget()
        return isinstance(line, QLineEdit) and line.isModified()

    def finish_typing(self) -> None:
        """Take a value that was typed with no Enter after it, before solving or saving."""
        if isinstance(line := QApplication.focusWidget(), QLineEdit):
            line.editingFinished.emit()

    def flag(self, error: ModelError) -> None:
        """Show a fault that a solve found at the field that causes it."""
        if error.place:
            self._document.select((error.place,))
            for place in self.form.editors:
                if error.place[: len(place)] == place:
                    self.form.flag(place, error.reason)

    def _refresh(self) -> None:
        model, selection = self._document.model, self._document.selection
        node = node_at(outline(model, self._editor.workbench), selection[0])
        described = self._editor.workbench.described(model, selection)
        entries = () if described and len(node.place) == 1 else self._entries(model, node.place)
        if entries != self.form.entries:
            self._replace_form(entries, same_part=node.place == self._node.place)
        if node.place != self._node.place:
            self._active = node.place
        self._node = node
        self.form.show_values(model.at)
        for place, editor in self.form.editors.items():
            if isinstance(editor, TableEditor):
                editor.mark(int(each[-1]) for each in selection if each[:-1] == place)
        is_item = len(node.place) == 3 and isinstance(node.place[-1], int)
        name = (
            f"{model.at(node.place).noun}: {node.label}"
            if is_item and node.label[0].isdigit()
            else node.label
        )
        self.heading.say(name if len(selection) == 1 else f"{name} ({len(selection)} selected)")
        next_step = "Select one to change it, or add another." if node.children else "There are none yet."
        self.advice.say(f"{node.help} {next_step}".strip())
        self.advice.setVisible(not entries)
        if described:
            self._show_rows(selection, *described)
        self._show_commands(selection[0], deletable=described is not None)
        self._show_sketch(self._active)

    def _show_rows(self, selection: Selection, heading: str, facts: str) -> None:
        self.heading.say(heading)
        self.advice.say(facts)
        self.advice.show()

    def _entries(self, model: Model, place: Place) -> tuple[Entry, ...]:
        def choices(field: Place) -> Any:
            if field == ("structure", "material"):
                return list(model.materials)
            if field[-1] == "parameter" and isinstance(sweep := model.at(field[:-1]), Sweep):
                offered = {dotted(each.place): each.heading for each in parameters(model)}
                return [
                    (label, path) for path, label in ({sweep.parameter: sweep.parameter} | offered).items()
                ]
            return self._editor.workbench.choices(model, field)

        reader = Reader(model, choices)
        if len(place) == 2 and place[0] == "structure":
            return tuple(reader.part(place[:1], only=str(place[1])))
        entries = reader.part(place) if isinstance(model.at(place), Part) else ()
        elsewhere = {("structure", name) for name in self._editor.workbench.folded_nodes}
        return tuple(entry for entry in entries if entry.place[:2] not in elsewhere or len(place) > 1)

    def _replace_form(self, entries: tuple[Entry, ...], same_part: bool) -> None:
        old, self.form = self.form, Form(entries, self._commit)
        focused = next((place for place, editor in old.editors.items() if editor.hasFocus()), None)
        self.form.focused.connect(self._show_sketch)
        self.form.more.setChecked(same_part and old.more.isChecked())
        for editor in old.editors.values():
            editor.blockSignals(True)  # Losing the focus must not commit to a part that may be gone.
        self._column.replaceWidget(old, self.form)
        self.form.show()
        if focused in self.form.editors:
            self.form.editors[focused].setFocus()
        old.hide()
        old.deleteLater()

    def _commit(self, entry: Entry, value: Any) -> None:
        model, workbench, place = self._document.model, self._editor.workbench, entry.place
        if place[0] == "units":
            edited = model.in_units(**(model.units.to_data() | {str(place[1]): value}))
        elif entry.sort in ("tag", "switch") and value:
            edited = workbench.switched(model, place, _carried_over(model.at(place), entry, value))
        else:
            edited = workbench.edited(model, place, None if entry.sort == "switch" else value)
        self._document.edit(edited, f"Change {entry.label.lower()}")

    def _show_commands(self, place: Place, deletable: bool) -> None:
        commands = [command for command in self._editor.commands() if command.belongs_at(place)]
        wanted = [(command.name, command.icon, command.hint) for command in commands]
        if deletable or (self._node.place and isinstance(self._node.place[-1], int)):
            wanted.append(("Delete", "mdi6.delete-outline", "Remove what is selected (Del)."))
        if [name for name, *_ in wanted] == list(self.buttons):
            return
        for button in self.buttons.values():
            button.hide()
            button.deleteLater()
        self.buttons = {
            name: configured(QPushButton(theme.icon(icon), name), toolTip=hint) for name, icon, hint in wanted
        }
        for name, button in self.buttons.items():
            button.setStyleSheet("text-align: left; padding: 3px 8px")
            button.clicked.connect(partial(self._run, name))
            self._button_column.addWidget(button)

    def _run(self, name: str) -> None:
        if command := next((each for each in self._editor.commands() if each.name == name), None):
            self._editor.carry_out(command.run)
        elif name == "Delete":
            self._document.show_model()
            self._editor.delete()

    def _show_sketch(self, active: Place) -> None:
        self._active = active
        if sketch := self._editor.workbench.sketch_for(self._document.model, active):
            self.sketch.set_drawing(lambda figure, palette: draw_sketch(figure, sketch, palette, active))
        self.sketch.setVisible(sketch is not None)


def _carried_over(old: Part | None, entry: Entry, tag: Any) -> dict[str, Any]:
    """What a part of another sort can keep of the old one."""
    if not entry.tag_key:
        return {}
    fields = entry.parts[tag].model_fields
    kept = {
        name: value
        for name, value in (old or ())
        if name in fields
        and Type.of_field(fields[name]).core == Type.of_field(type(old).model_fields[name]).core  # type: ignore[union-attr]
    }
    return {name: value for name, value in kept.items() if value is not None} | {entry.tag_key: tag}

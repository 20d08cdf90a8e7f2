"""The dialog in which any section is drawn, point by point."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QButtonGroup,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QToolButton,
    QWidget,
)

from bifurca.errors import ModelError
from bifurca.member.description import MemberModel
from bifurca.member.geometry import geometry_of
from bifurca.member.sections import General
from bifurca.model.fields import Quantity, Reading
from bifurca.model.units import LENGTH
from bifurca_gui.kinds.member import defaults
from bifurca_gui.kinds.member.draft import Draft
from bifurca_gui.kinds.member.drafting_board import DraftingBoard, Item
from bifurca_gui.kinds.member.reshaping import with_section
from bifurca_gui.kinds.member.sketches import properties_text
from bifurca_gui.panels import theme
from bifurca_gui.panels.forms.typed import shown
from bifurca_gui.panels.qt import configured
from bifurca_gui.panels.theme import Text

_HINTS = {
    True: "Click from point to point. Esc or a right click ends the line. Alt turns snapping off.",
    False: "Click a point or a wall to change it, or drag a point. The wheel zooms, and right-drag pans.",
}
_Standard = QDialogButtonBox.StandardButton


def drawn_section(model: MemberModel) -> MemberModel | None:
    dialog = SectionEditor(QApplication.activeWindow(), model)
    accepted = dialog.exec()
    dialog.deleteLater()
    return dialog.edited if accepted else None


class SectionEditor(QDialog):
    def __init__(self, parent: QWidget | None, model: MemberModel) -> None:
        super().__init__(parent)
        self.setWindowTitle("Draw the section")
        self._model = model
        self.edited: MemberModel | None = None
        section = model.structure.section
        self._first = Draft.of(
            section.to_data() if isinstance(section, General) else defaults.section(model, "general")
        )
        self._past: list[Draft] = []
        self._future: list[Draft] = []
        self.board = DraftingBoard(self._first, defaults.widest_wall(model).thickness)
        self.board.drafted.connect(self._take)
        self.board.picked.connect(self._show_selected)
        self.hint, self.figures, self.complaint = Text(colour="faint"), Text(), Text(colour="error")
        self.lines = {name: QLineEdit() for name in ("y", "z", "Thickness")}
        self.buttons = QDialogButtonBox(_Standard.Ok | _Standard.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        grid = QGridLayout(self)
        grid.addLayout(self._tool_row(), 0, 0, 1, 2)
        grid.addWidget(self.board, 1, 0)
        grid.addWidget(self._side_panel(), 1, 1)
        grid.addWidget(self.hint, 2, 0)
        grid.addWidget(self.buttons, 2, 1)
        grid.setColumnStretch(0, 1)
        self.resize(920, 600)
        self._use(drawing=False)
        self._show(self._first)

    def _tool_row(self) -> QHBoxLayout:
        row, self._modes = QHBoxLayout(), QButtonGroup(self)
        for name, icon, key, tip, run in (
            ("Select", "cursor-default-outline", "V", "Select and drag", partial(self._use, drawing=False)),
            (
                "Draw walls",
                "vector-polyline",
                "W",
                "Draw from point to point",
                partial(self._use, drawing=True),
            ),
            ("Undo", "undo", "Ctrl+Z", "Undo", partial(self._travel, self._past, self._future)),
            ("Redo", "redo", "Ctrl+Y", "Redo", partial(self._travel, self._future, self._past)),
            ("Delete", "delete-outline", "Del", "Delete the selected point or wall", self._delete),
            ("Start empty", "eraser", "Ctrl+N", "Clear the board", self._clear),
            ("Fit", "fit-to-screen-outline", "Ctrl+0", "Zoom to fit", self.board.fit),
        ):
            button = configured(
                QToolButton(), text=name, icon=theme.icon(f"mdi6.{icon}"), toolTip=f"{tip} ({key})"
            )
            configured(button, autoRaise=True, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.clicked.connect(lambda _=False, run=run: run())
            QShortcut(QKeySequence(key), self).activated.connect(button.click)
            if row.count() < 2:
                button.setCheckable(True)
                self._modes.addButton(button, row.count())
            row.addWidget(button)
        row.addStretch()
        return row

    def _side_panel(self) -> QWidget:
        panel = configured(QWidget(), fixedWidth=260)
        form = QFormLayout(panel)
        tips = ("Of the selected point.",) * 2 + ("Of the selected wall, and of those drawn next.",)
        for (name, line), tip in zip(self.lines.items(), tips, strict=True):
            line.setToolTip(tip)
            line.editingFinished.connect(partial(self._take_typed, line))
            form.addRow(f"{name} ({self._model.units.length})", line)
        form.addRow(self.figures)
        form.addRow(self.complaint)
        return panel

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Neither Esc nor Enter may close the dialog in the middle of a drawing."""
        if event.key() == Qt.Key.Key_Escape and (self.board.drawing or self._past):
            self._use(drawing=self.board.chain_end is not None)
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def _use(self, drawing: bool) -> None:
        self.board.drawing, self.board.chain_end, self.board.selected = drawing, None, None
        self._modes.button(int(drawing)).setChecked(True)
        self.hint.say(_HINTS[drawing])
        self._show_selected()

    def _clear(self) -> None:
        self._use(drawing=True)
        self._take(Draft())

    def _delete(self) -> None:
        if item := self.board.selected:
            draft = self.board.draft
            self._take(draft.without_point(item.index) if item.is_point else draft.without_wall(item.index))

    def _take(self, draft: Draft) -> None:
        if draft != self.board.draft:
            self._past.append(self.board.draft)
            self._future.clear()
            self._show(draft)

    def _travel(self, source: list[Draft], sink: list[Draft]) -> None:
        if source:
            sink.append(self.board.draft)
            self.board.chain_end = None
            self._show(source.pop())

    def _take_typed(self, line: QLineEdit) -> None:
        if not line.isModified():
            return
        line.setModified(False)
        board, item, reading = self.board, self.board.selected, Reading(self._model.unit_system)
        try:
            if line is self.lines["Thickness"]:
                board.thickness = Quantity(LENGTH, above=0).read(line.text(), reading)
                if item and not item.is_point:
                    self._take(board.draft.thickened(item.index, board.thickness))
            elif item and item.is_point:
                y, z = (Quantity(LENGTH).read(self.lines[name].text(), reading) for name in "yz")
                self._take(board.draft.moved(item.index, (y, z)))
        except ModelError as error:
            self.complaint.say(error.reason)

    def _show(self, draft: Draft) -> None:
        board = self.board
        if (len(draft.points), len(draft.walls)) != (len(board.draft.points), len(board.draft.walls)):
            board.selected = None
        board.draft, board.faulty, board.centroid, self.edited = draft, None, None, None
        self.figures.say("" if draft.walls else "Click on the grid to draw the first wall.")
        self.complaint.say("")
        if draft.walls:
            self._judge(draft)
        self.buttons.button(_Standard.Ok).setEnabled(self.edited is not None)
        self._show_selected()

    def _judge(self, draft: Draft) -> None:
        # Springs and constraints go by point number, so they stay only while the numbers do.
        section = self._model.structure.section
        same_numbers = isinstance(section, General) and len(draft.points) >= len(section.points)
        kept = section.to_data() if same_numbers and Draft() not in self._past else {}
        try:
            self.edited = with_section(self._model, kept | draft.to_data())
        except ModelError as error:
            self.complaint.say(error.reason)
            if len(error.place) > 3 and error.place[2] in ("points", "walls"):
                self.board.faulty = Item(error.place[2] == "points", int(error.place[3]))
            return
        properties = geometry_of(self.edited.structure).properties
        self.board.centroid = properties.centroid
        self.figures.say("\n" + properties_text(properties, self._model.units.length, separator="\n"))

    def _show_selected(self) -> None:
        board, item = self.board, self.board.selected
        point = board.draft.points[item.index] if item and item.is_point else None
        for name, value in zip("yz", point or (None, None), strict=True):
            configured(self.lines[name], text=shown(value), enabled=point is not None)
        thickness = board.draft.walls[item.index][2] if item and not item.is_point else board.thickness
        self.lines["Thickness"].setText(shown(thickness))
        board.update()

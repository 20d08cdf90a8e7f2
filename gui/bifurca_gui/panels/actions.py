"""Every command of the menus and the toolbar, with its name, key and icon. Others say what each does."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton

from bifurca_gui.panels import theme
from bifurca_gui.panels.qt import configured
from bifurca_gui.scene.camera import STANDARD_VIEWS


def make_action(
    owner: QMainWindow | QMenu, text: str, tip: str, key: str = "", icon: str = "", *, checkable: bool = False
) -> QAction:
    action = QAction(text, owner, checkable=checkable)
    action.setShortcuts(QKeySequence.listFromString(key) if key else [])
    shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setToolTip(f"{tip} ({shortcut})" if key else tip)
    if icon:
        action.setIcon(theme.icon(icon))
    return action


class Actions:
    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self._need_a_model: list[QAction] = []
        self.open = make_action(window, "&Open…", "Open a model", "Ctrl+O", "mdi6.folder-open-outline")
        self.import_files = make_action(
            window, "&Import…", "Make a model from tables, DXF or CUFSM", "Ctrl+I"
        )
        self.start_page = make_action(
            window, "&Start page", "New models and examples", "Ctrl+N", "mdi6.file-outline"
        )
        self.start_page.setIconText("New")
        self.quit = make_action(window, "&Quit", "Close Bifurca", "Ctrl+Q")
        self.manual = make_action(window, "&Manual", "Read the manual", "F1", "mdi6.help-circle-outline")
        self.about = make_action(window, "&About Bifurca", "Version and licence")
        self._add_model_actions()
        self._add_view_actions()
        self._build_menus()
        self._build_toolbar()

    def _add(self, text: str, tip: str, key: str = "", icon: str = "", *, checkable: bool = False) -> QAction:
        action = make_action(self._window, text, tip, key, icon, checkable=checkable)
        action.setEnabled(False)
        self._need_a_model.append(action)
        return action

    def _add_model_actions(self) -> None:
        add = self._add
        self.save = add("&Save", "Save the model and its results", "Ctrl+S", "mdi6.content-save-outline")
        self.save_as = add("Save &as…", "Save under another name", "Ctrl+Shift+S")
        self.export = add(
            "&Export picture…", "Export a picture, an animation or data", "Ctrl+E", "mdi6.image-outline"
        )
        self.export.setIconText("Export")
        self.copy_picture = add("&Copy picture", "Copy the figure, to paste into a document", "Ctrl+Shift+C")
        self.report = add("&Report…", "Write the calculation report", "Ctrl+R", "mdi6.file-document-outline")
        self.undo = add("&Undo", "Undo the last edit", "Ctrl+Z", "mdi6.undo")
        self.redo = add("&Redo", "Redo it", "Ctrl+Y; Ctrl+Shift+Z", "mdi6.redo")
        self.undo.setIconText("Undo")
        self.redo.setIconText("Redo")
        self.delete = add("&Delete", "Delete what is selected", "Del", "mdi6.delete-outline")
        self.select = add(
            "Select", "Select and drag parts", "Esc", "mdi6.cursor-default-outline", checkable=True
        )
        self.solve = add("&Solve", "Run every analysis", "F5")
        self.solve.setIcon(theme.icon("mdi6.play-circle", "accent"))
        self.stop = add("S&top", "Stop solving", "Shift+F5", "mdi6.stop-circle-outline")
        self.as_i_edit = add(
            "Solve as I &edit", "Solve again after every edit; for quick models", "F6", checkable=True
        )

    def _add_view_actions(self) -> None:
        add = self._add
        self.show_model = add("Model", "Show the model", "F2", checkable=True)
        self.show_result = add("Result", "Show the result", "F3", checkable=True)
        self.views = {
            name: add(name, f"{name} view", f"Ctrl+{key}") for key, name in enumerate(STANDARD_VIEWS, 1)
        }
        self.fit = add("Zoom to &fit", "Zoom to fit", "Ctrl+0")
        self.fit.setIconText("Fit")
        self.play = add("Pause", "Play or pause; Space in the 3D view", "F7", "mdi6.pause")
        self.previous = add("Previous shape", "Previous; ← in the 3D view", "Ctrl+,", "mdi6.skip-previous")
        self.next = add("Next shape", "Next; → in the 3D view", "Ctrl+.", "mdi6.skip-next")
        self.outline = add("Undeformed outline", "Also draw it undeformed", "Ctrl+U", checkable=True)
        self.section = add(
            "Section", "Draw a deformed cross-section beside the view", "Ctrl+K", checkable=True
        )
        self.line_plots = add("Plot along a line", "Drag a line across the plate", "Ctrl+L", checkable=True)
        self.compare = add(
            "Compare",
            "Keep this shape beside another mode, or beside the next solve",
            "Ctrl+D",
            checkable=True,
        )

    def _build_menus(self) -> None:
        bar = self._window.menuBar()
        file, edit, self.structure_menu, solve, self.view_menu, assist = (
            bar.addMenu(name) for name in ("&File", "&Edit", "S&tructure", "&Solve", "&View", "&Help")
        )
        file.addAction(self.start_page)
        self.new_menu = file.addMenu("&New")
        self.examples_menu = file.addMenu("E&xamples")
        file.addAction(self.open)
        self.recent_menu = file.addMenu("Recen&t files")
        file.addAction(self.import_files)
        self.structure_menu.setEnabled(False)
        self.structure_menu.setToolTipsVisible(True)
        for menu, *groups in (
            (file, [self.save, self.save_as], [self.export, self.report], [self.quit]),
            (edit, [self.undo, self.redo], [self.delete, self.copy_picture]),
            (solve, [self.solve, self.stop], [self.as_i_edit]),
            (
                self.view_menu,
                [self.show_model, self.show_result],
                [*self.views.values(), self.fit],
                [self.play, self.previous, self.next],
                [self.outline, self.section, self.line_plots, self.compare],
            ),
            (assist, [self.manual, self.about]),
        ):
            for group in groups:
                menu.addSeparator()
                menu.addActions(group)

    def _build_toolbar(self) -> None:
        bar = self.toolbar = configured(
            QToolBar("Toolbar"), objectName="toolbar", movable=False, iconSize=QSize(20, 20)
        )
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.toggleViewAction().setVisible(False)
        bar.addActions([self.start_page, self.open, self.save])
        bar.addSeparator()
        bar.addActions([self.undo, self.redo])
        bar.addSeparator()
        bar.addAction(self.select)
        self.end_of_tools = bar.addSeparator()
        bar.addActions([self.solve, self.stop, self.as_i_edit])
        bar.addSeparator()
        bar.addActions([self.export, self.report])
        for action in (self.open, self.save, self.undo, self.redo):
            if isinstance(button := bar.widgetForAction(action), QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        self._window.addToolBar(bar)

    def enable_for_a_model(self) -> None:
        for action in self._need_a_model:
            action.setEnabled(True)
        self.structure_menu.setEnabled(True)

    def show_playing(self, playing: bool) -> None:
        text = "Pause" if playing else "Play"
        if self.play.text() != text:
            self.play.setText(text)
            self.play.setIcon(theme.icon(f"mdi6.{text.lower()}"))

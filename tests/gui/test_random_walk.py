"""A seeded user who does anything, in any order. pytest-qt fails a test on any exception in the window."""

import random

import pytest
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox, QLineEdit, QSlider

import bifurca_resources
from tests.gui.user import CTRL, LEFT, NO_KEYS, SHIFT, drag, mouse

KEYS = ["Ctrl+Z", "Ctrl+Z", "Ctrl+Y", "Del", "Esc", "F2", "F3", "F6", "F7", "Shift+F5", "Ctrl+,", "Ctrl+."]
KEYS += ["Ctrl+0", "Ctrl+1", "Ctrl+2", "Ctrl+3", "Ctrl+4", "Ctrl+D", "Ctrl+K", "Ctrl+L", "Ctrl+U"]
TEXTS = ["", "0", "-1", "1", "2", "3", "0,3", "12 mm", "1 m", "1e99", "1/0", "<b>x", "1; 2", "all"]


class Wanderer:
    def __init__(self, app, seed):
        self.app, self.random = app, random.Random(seed)

    def act(self):
        weights = {
            self.key: 5, self.tree: 4, self.type: 4, self.toggle: 2, self.command: 2, self.tool: 2,
            self.click: 4, self.drag: 2, self.slide: 1, self.chart: 1, self.solve: 0.7,
        }  # fmt: skip
        self.random.choices(list(weights), list(weights.values()))[0]()
        self.app.wait(1)
        while dialog := QApplication.activeModalWidget():
            dialog.close()

    def somewhere(self, widget):
        return QPointF(*(self.random.triangular(0, size) for size in (widget.width(), widget.height())))

    def any_visible(self, holder, *kinds):
        found = [each for kind in kinds for each in holder.findChildren(kind) if each.isVisible()]
        return self.random.choice(found) if found else None

    def key(self):
        self.app.viewport.setFocus()
        self.app.press(self.random.choice(KEYS))

    def tree(self):
        self.app.select(*self.random.choice(list(self.app.tree.lines)))

    def type(self):
        if line := self.any_visible(self.app.properties.form, QLineEdit):
            plausible = f"{line.text()}*{self.random.choice([0.5, 0.9, 1.1])}"
            self.app.fill(line, self.random.choice([plausible, self.random.choice(TEXTS)]))
            QTest.keyClick(line, Qt.Key.Key_Return)

    def toggle(self):
        control = self.any_visible(self.app.properties.form, QCheckBox, QComboBox)
        if isinstance(control, QCheckBox):
            QTest.keyClick(control, Qt.Key.Key_Space)
        elif control:
            QTest.keyClick(control, self.random.choice([Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_End]))

    def command(self):
        if buttons := list(self.app.properties.buttons.values()):
            QTest.mouseClick(self.random.choice(buttons), LEFT)

    def tool(self):
        if tools := list(self.app.toolbox.tools.values()):
            self.random.choice(tools).trigger()
            self.click()

    def click(self):
        at, keys = self.somewhere(self.app.viewport), self.random.choice([NO_KEYS, NO_KEYS, CTRL])
        mouse(self.app.viewport, QEvent.Type.MouseMove, at, keys=keys)
        QTest.mouseClick(self.app.viewport, LEFT, keys, at.toPoint())

    def drag(self):
        ends = (self.somewhere(self.app.viewport) for _ in range(2))
        drag(self.app.viewport, *ends, self.random.choice([NO_KEYS, NO_KEYS, SHIFT]))

    def slide(self):
        if slider := self.any_visible(self.app.area, QSlider):
            QTest.keyClick(slider, self.random.choice([Qt.Key.Key_PageUp, Qt.Key.Key_End, Qt.Key.Key_Home]))

    def chart(self):
        if (chart := self.app.results.chart).isVisible():
            drag(chart, self.somewhere(chart), self.somewhere(chart))

    def solve(self):
        self.app.press("F5")


@pytest.mark.parametrize("sample", bifurca_resources.templates(), ids=lambda sample: sample.title)
def test_a_random_walk_raises_nothing_and_undo_leads_back(app, sample, request):
    app.new(sample.title)
    start = app.model
    app.solve()
    dismiss = QTimer(
        interval=50, timeout=lambda: (dialog := QApplication.activeModalWidget()) and dialog.close()
    )
    dismiss.start()
    wanderer = Wanderer(app, f"{sample.title} {request.config.getoption('--walk-seed')}")
    for _ in range(1000 if sample.title == "Box column" else 150):
        wanderer.act()
    dismiss.stop()
    assert app.document.history.count() > 0
    app.viewport.setFocus()
    while app.document.history.canUndo():
        app.window.commands.undo.trigger()
    assert app.model == start

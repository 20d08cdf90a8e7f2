"""Works the real window with clicks and keys, as a user would."""

from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QImage, QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QLineEdit, QMessageBox, QToolButton

LEFT = Qt.MouseButton.LeftButton
NO_KEYS = Qt.KeyboardModifier.NoModifier
CTRL, SHIFT, ALT = (getattr(Qt.KeyboardModifier, f"{key}Modifier") for key in ("Control", "Shift", "Alt"))
PATIENCE_MS = 120_000


class User:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        window.setGeometry(0, 0, 1366, 736)  # What a title bar leaves of 768.
        window.show()
        assert QTest.qWaitForWindowExposed(window, 30_000)
        self.activate()

    def __getattr__(self, name):
        """The workspace's parts: document, view, editor, solver, area, tree, properties, results."""
        return getattr(self.window.workspace, name)

    @property
    def model(self):
        return self.document.model

    @property
    def result(self):
        return self.document.result

    @property
    def viewport(self):
        return self.area.pane.viewport

    @property
    def status(self):
        return self.window.status.words.text()

    def wait(self, milliseconds=60):
        self.qtbot.wait(milliseconds)

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def activate(self):
        """There is no window manager to hand the keyboard back after a dialog."""
        if QApplication.activeWindow() is not self.window and not QApplication.activeModalWidget():
            self.window.activateWindow()
            assert QTest.qWaitForWindowActive(self.window, 30_000)

    def new(self, title):
        self._pick(self.window.start_page.templates, title)

    def open_example(self, title):
        """The first whose title has these words."""
        self._pick(self.window.start_page.examples, title)

    def _pick(self, gallery, title):
        self.press("Ctrl+N")
        card = gallery.findItems(title, Qt.MatchFlag.MatchContains)[0]
        QTest.mouseClick(gallery.viewport(), LEFT, pos=gallery.visualItemRect(card).center())
        self.wait()

    def press(self, keys):
        self.activate()
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(keys))
        self.wait(1)

    def click_button(self, text, within=None):
        """On the toolbar, in a bar of the viewport, under a form, or in a dialog."""
        buttons = (within or self.window).findChildren(QAbstractButton)
        named = (each for each in buttons if each.isVisible() and text in _names(each))
        button = next(named, None)
        assert button is not None, f"no button called {text}"
        assert button.isEnabled(), f"{text} is disabled"
        QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))
        self.wait(1)

    def select(self, *place):
        """Click a line of the tree."""
        line = self.tree.lines[place]
        self.tree.scrollToItem(line)
        QTest.mouseClick(self.tree.viewport(), LEFT, pos=self.tree.visualItemRect(line).center())
        self.wait(1)

    def field(self, *ending):
        """The editor of the current form whose place ends so."""
        return next(
            each for place, each in self.properties.form.editors.items() if place[-len(ending) :] == ending
        )

    def type(self, name, text, line=0):
        self.activate()
        editor = self.field(*name) if isinstance(name, tuple) else self.field(name)
        self.fill(editor.findChildren(QLineEdit)[line], text)
        self.press("Return")

    def fill(self, line, text):
        line.setFocus()
        line.selectAll()
        QTest.keyClick(line, Qt.Key.Key_Backspace)
        QTest.keyClicks(line, str(text))

    def choose(self, name, label):
        """From a drop-down list: a field's name, or the box itself."""
        box = (
            self.field(name).box
            if isinstance(name, str)
            else self.field(*name).box
            if isinstance(name, tuple)
            else name
        )
        row = box.findText(label)
        row = row if row >= 0 else box.findText(label, Qt.MatchFlag.MatchStartsWith)
        assert row >= 0, f"{label} is not offered"
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(row, 0))
        QTest.keyClick(box.view(), Qt.Key.Key_Return)
        self.wait(1)

    def pixel(self, point):
        """Where a point of the model is seen."""
        return QPointF(*self.viewport.project(np.array([point], float))[0, :2])

    def hover(self, point, keys=NO_KEYS):
        mouse(self.viewport, QEvent.Type.MouseMove, self.pixel(point), keys=keys)

    def click(self, point, keys=NO_KEYS):
        self.hover(point, keys)
        QTest.mouseClick(self.viewport, LEFT, keys, self.pixel(point).toPoint())
        self.wait(1)

    def drag(self, start, end, keys=NO_KEYS):
        drag(self.viewport, self.pixel(start), self.pixel(end), keys)
        self.wait(1)

    def click_chart(self, shape):
        chart = self.results.chart
        self.until(lambda: chart.is_drawn and chart.position_of(shape))
        QTest.mouseClick(chart, LEFT, pos=chart.position_of(shape).toPoint())

    def solve(self):
        self.press("F5")
        self.until(lambda: not self.solver.running)
        self.wait()
        return self.result

    def sweep(self, parameter, first, last, points, log=False):
        """Add a sweep, solve, and show it."""

        def describe(dialog):
            self.choose(dialog.parameter, parameter)
            for line, value in (
                (dialog.first, first),
                (dialog.last, last),
                (dialog.count.lineEdit(), points),
            ):
                self.fill(line, value)
            if log:
                self.click_button(dialog.log.text(), dialog)
            self.click_button("OK", dialog)

        self.select("analyses")
        with self.answering(describe):
            self.click_button("Add sweep…")
        self.solve()
        return self.result

    def export(self, path, **choices):
        self.click_button("Export")
        dialog = self.exporter.dialog
        for name, label in choices.items():
            self.choose(dialog.options.choices[name], label)
        with self.answering(path):
            self.click_button("Export…", dialog)
        self.until(lambda: not self.exporter.errands.running)

    @contextmanager
    def answering(self, *answers):
        """Each answer works the next dialog that opens: a button's text, a file's path, or a function."""
        pending, busy, failures = list(answers), [], []

        def look():
            dialog = QApplication.activeModalWidget()
            if pending and isinstance(dialog, QDialog) and dialog not in busy:
                busy.append(dialog)
                answer = pending.pop(0)
                QTimer.singleShot(0, lambda: work(dialog, answer))

        def work(dialog, answer):
            try:
                self._answer(dialog, answer)
            except Exception as error:
                failures.append(error)
                dialog.reject()

        timer = QTimer(interval=20, timeout=look)
        timer.start()
        try:
            yield
            self.qtbot.waitUntil(lambda: not pending, timeout=20_000)
            self.wait()
        finally:
            timer.stop()
            if failures:
                raise failures[0]

    def _answer(self, dialog, answer):
        if callable(answer):
            answer(dialog)
        elif isinstance(answer, str):
            self.click_button(answer, dialog)
        else:
            line = dialog.findChild(QLineEdit, "fileNameEdit")
            line.setText(str(answer))
            QTest.keyClick(line, Qt.Key.Key_Return)

    def message(self):
        """Read the message box that is open, and close it."""
        box = QApplication.activeModalWidget()
        assert isinstance(box, QMessageBox)
        text = box.text()
        self.click_button("OK", box)
        return text

    def picture(self, widget=None):
        image = (widget or self.viewport).grab().toImage().convertToFormat(QImage.Format.Format_RGBA8888)
        return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4).copy()

    def screenshot(self, path, widget=None):
        self.wait(400)
        assert (widget or self.window).grab().save(str(path))

    def quit(self):
        while dialog := QApplication.activeModalWidget():
            dialog.close()
        if self.window.workspace:
            self.document.history.setClean()
            self.window.filing.about_to_save.disconnect()
        self.window.close()


def _names(button):
    action = button.defaultAction() if isinstance(button, QToolButton) else None
    names = [button.text(), *([action.text(), action.iconText()] if action else [])]
    return [name.replace("&", "") for name in names]


def mouse(widget, kind, at, button=Qt.MouseButton.NoButton, held=Qt.MouseButton.NoButton, keys=NO_KEYS):
    QApplication.sendEvent(widget, QMouseEvent(kind, at, widget.mapToGlobal(at), button, held, keys))


def drag(widget, start, end, keys=NO_KEYS, button=LEFT):
    mouse(widget, QEvent.Type.MouseButtonPress, start, button, button, keys)
    for share in (0.25, 0.5, 0.75, 1.0):
        mouse(widget, QEvent.Type.MouseMove, start + (end - start) * share, held=button, keys=keys)
    mouse(widget, QEvent.Type.MouseButtonRelease, end, button, keys=keys)

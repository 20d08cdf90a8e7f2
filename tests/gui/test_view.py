import os
import subprocess
import sys

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QPalette, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from bifurca_gui import application, obstacles
from bifurca_gui.panels.manual import Manual
from tests.gui.user import NO_KEYS, drag


@pytest.fixture
def box(app):
    app.new("Box column")
    return app


def in_sight(app):
    seen = app.viewport.project(app.viewport.stage.points)[:, :2]
    return (seen >= 0).all() and (seen <= app.viewport.pixels).all()


def test_turning_panning_zooming_and_fitting(box):
    first = box.picture()
    drag(box.viewport, QPointF(20, 20), QPointF(90, 50))
    assert np.mean(box.picture() != first) > 0.02
    drag(box.viewport, QPointF(20, 20), QPointF(500, 50), button=Qt.MouseButton.RightButton)
    assert not in_sight(box)
    at = box.pixel((0, 0, 0))
    wheel = (QPoint(), QPoint(0, 360), Qt.MouseButton.NoButton, NO_KEYS, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(box.viewport, QWheelEvent(at, at, *wheel))
    assert (box.pixel((0, 0, 0)) - at).manhattanLength() < 1e-6
    box.click_button("Fit")
    assert in_sight(box)
    box.click_button("End")
    assert (box.pixel((0, 0, 0)) - box.pixel((4000, 0, 0))).manhattanLength() < 1e-6


def test_what_is_drawn_is_where_the_pointer_finds_it(box):
    box.select("structure", "diaphragms")
    box.click_button("Add evenly spaced diaphragms")
    box.select("structure")
    at = box.pixel((1000, -100, -100)).toPoint()

    def is_ochre():
        red, _, blue, _ = box.picture()[at.y(), at.x()].astype(int)
        return red > blue + 50

    assert is_ochre()
    QTest.keyClick(box.area.view_bar.cutaway.slider, Qt.Key.Key_Home)
    assert not is_ochre()


def test_the_viewport_and_the_sketch_follow_a_dark_scheme(box):
    light = QApplication.palette()
    QApplication.setPalette(QPalette(QColor("#31363b")))
    try:
        box.until(lambda: box.picture()[3, 3, :3].max() < 70)
        box.until(lambda: box.picture(box.properties.sketch)[-2, 2, :3].max() < 70)
    finally:
        QApplication.setPalette(light)
    box.until(lambda: box.picture()[3, 3, :3].min() == 255)


def test_no_two_commands_share_a_key(box):
    actions = {action for menu in box.window.menuBar().actions() for action in menu.menu().actions()}
    keys = [key.toString() for action in actions for key in action.shortcuts()]
    assert len(keys) == len(set(keys)) > 25


def test_help_opens_the_manual(app):
    app.press("F1")
    manual = app.window.findChild(Manual)
    assert manual.isVisible()
    assert "Box column" in manual.page.toPlainText()
    manual.close()


@pytest.mark.skipif(sys.platform != "linux", reason="Mesa's switches are Linux's")
def test_opengl_that_is_too_old_is_explained(display):
    too_old = os.environ | {"MESA_GL_VERSION_OVERRIDE": "2.1"}
    script = "from bifurca_gui import application as a, command as c; a.NOTICE_MS = 1; exit(c.main([]))"
    run = subprocess.run(
        [sys.executable, "-c", script], env=too_old, capture_output=True, text=True, timeout=120
    )
    assert run.returncode == 4
    assert "OpenGL 3.2" in run.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux is checked for libraries")
def test_a_missing_library_is_named_with_its_package(display, monkeypatch, capsys):
    from bifurca_gui.command import main

    monkeypatch.setitem(obstacles.LIBRARIES, "libabsent.so.9", "libabsent9")
    assert main([]) == 4
    assert "apt-get install libabsent9" in capsys.readouterr().err


def test_the_window_takes_the_keyboard_with_no_window_manager(qtbot, own_folders, monkeypatch):
    monkeypatch.setattr(application.preloading, "start", lambda: None)
    window = application.Window()
    qtbot.addWidget(window)
    window.show()
    assert QTest.qWaitForWindowExposed(window, 30_000)
    application._begin(window, None)
    assert QTest.qWaitForWindowActive(window, 30_000)


def test_a_table_and_a_chart_are_copied_from_their_menus(box):
    result = box.solve()
    for widget, heading in ((box.results.table, "Mode\tLoad factor"), (box.results.chart, "Curve\tMode")):
        (copy,) = widget.actions()
        copy.trigger()
        assert QApplication.clipboard().text().startswith(heading)
        assert repr(result.load_factors[0]) in QApplication.clipboard().text()

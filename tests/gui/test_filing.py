import os
import signal
import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

import bifurca
from bifurca_gui.window import Window
from tests.gui.user import LEFT, NO_KEYS, User
from tests.samples import PLATE, PLATE_STRESS


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "plate.toml").write_text(PLATE)
    return path


def open_file(app, path):
    with app.answering(path):
        app.press("Ctrl+O")


def test_an_opened_file_is_named_in_the_title_and_among_the_recent_ones(app, file):
    open_file(app, file)
    assert app.window.windowTitle() == "plate.toml[*] – Bifurca"
    app.new("Box column")
    (recent,) = app.window.commands.recent_menu.actions()
    recent.trigger()
    assert app.model.title == "Square plate"


def test_a_dropped_file_opens(app, file):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(file)])
    copy = Qt.DropAction.CopyAction
    QApplication.sendEvent(app.window, QDragEnterEvent(QPoint(9, 9), copy, data, LEFT, NO_KEYS))
    QApplication.sendEvent(app.window, QDropEvent(QPointF(9, 9), copy, data, LEFT, NO_KEYS))
    assert app.model.title == "Square plate"


def test_a_broken_file_is_explained_and_the_open_model_stays(app, file):
    app.new("Box column")
    app.type("length", 5000)
    file.write_text(PLATE.replace("thickness", "<b>thicknes</b>"))
    open_file(app, file)
    assert "line 16" in app.message()
    assert app.model.structure.length == 5000


@pytest.mark.parametrize(
    ("answer", "thickness", "closed"), [("Cancel", 10, False), ("Discard", 10, True), ("Save", 12, True)]
)
def test_closing_asks_before_edits_are_lost(app, file, answer, thickness, closed):
    open_file(app, file)
    app.type("thickness", 12)
    with app.answering(answer):
        app.press("Ctrl+Q")
    assert bifurca.load(file).structure.thickness == thickness
    assert app.window.isHidden() == closed


def test_a_save_that_fails_says_why_and_keeps_the_edits(app, tmp_path):
    (folder := tmp_path / "gone").mkdir()
    (file := folder / "plate.toml").write_text(PLATE)
    open_file(app, file)
    app.type("thickness", 12)
    file.unlink()
    folder.rmdir()
    app.press("Ctrl+S")
    assert "can't be written" in app.message()
    assert app.window.isWindowModified()


def test_results_open_with_their_model_unless_outdated_or_damaged(app, file):
    open_file(app, file)
    app.solve()
    app.press("Ctrl+S")
    open_file(app, file)
    assert app.result.load_factors[0] == pytest.approx(PLATE_STRESS, rel=1e-3)
    assert app.document.shows_result

    file.write_text(PLATE.replace("thickness = 10", "thickness = 11"))
    open_file(app, file)
    assert "outdated" in app.status
    assert not app.document.shows_result

    results = file.with_suffix(".bifurca-results")
    results.write_bytes(results.read_bytes()[:500])
    open_file(app, file)
    assert (app.model.structure.thickness, app.result) == (11, None)
    assert "damaged" in app.status


_EDIT_AND_DIE = """
import os, pathlib, signal, sys
import platformdirs
from PySide6.QtCore import QCoreApplication, QTimer
import bifurca
from bifurca_gui.document.autosave import Autosave
from bifurca_gui.document.document import Document

platformdirs.user_state_path = lambda *_, **__: pathlib.Path(sys.argv[2])
application, path = QCoreApplication(), pathlib.Path(sys.argv[1])
document = Document(bifurca.load(path))
autosave = Autosave(document)
document.open(document.model, path)
document.edit(document.model.edited({("structure", "thickness"): 17}), "Edit")
watch = QTimer(interval=50)
written = lambda: any(pathlib.Path(sys.argv[2]).glob("*/[!.]*.json"))
watch.timeout.connect(lambda: written() and os.kill(os.getpid(), signal.SIGKILL))
watch.start()
application.exec()
"""


@pytest.mark.skipif(os.name == "nt", reason="needs SIGKILL")
def test_edits_are_offered_back_after_the_process_is_killed(app, file, tmp_path):
    run = subprocess.run([sys.executable, "-c", _EDIT_AND_DIE, file, tmp_path / "state"], timeout=120)
    assert run.returncode == -signal.SIGKILL
    with app.answering("Yes"):
        assert app.window.filing.offer_recovery()
    assert (app.model.structure.thickness, app.document.path) == (17, file)
    assert app.window.isWindowModified()
    assert not app.window.filing.offer_recovery()  # What a running window holds is not offered.


def test_docks_remember_their_places(app, qtbot):
    app.new("Box column")
    app.window.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, app.docks[1])
    app.press("Ctrl+N")
    app.quit()
    again = User(Window(), qtbot)
    again.new("Box column")
    assert again.window.dockWidgetArea(again.docks[1]) == Qt.DockWidgetArea.LeftDockWidgetArea
    assert all(dock.isVisible() for dock in again.docks)
    again.quit()
    again.window.deleteLater()

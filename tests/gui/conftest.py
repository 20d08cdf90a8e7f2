import sys

import pytest
from PySide6.QtCore import QEvent, QSettings, QThread
from PySide6.QtWidgets import QApplication

from bifurca_gui import application
from bifurca_gui.window import Window
from tests.gui.screen import start_virtual_screen
from tests.gui.user import User


@pytest.fixture(scope="session")
def display():
    """A screen of this process's own, so that tests side by side don't take each other's keyboard."""
    return start_virtual_screen() if sys.platform == "linux" else None


@pytest.fixture(scope="session")
def qapp(display):
    application.prepare()
    return QApplication.instance() or QApplication([])


@pytest.fixture
def own_folders(tmp_path, monkeypatch):
    """Settings, logs and autosaves go to a scratch folder."""
    monkeypatch.setattr("platformdirs.user_state_path", lambda *_, **__: tmp_path / "state")
    monkeypatch.setattr("platformdirs.user_log_path", lambda *_, **__: tmp_path / "log")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))


@pytest.fixture
def app(qtbot, own_folders):
    """The real window at 1366 × 768, and a user to work it."""
    user = User(Window(), qtbot)
    yield user
    user.quit()
    assert not [thread for thread in user.window.findChildren(QThread) if thread.isRunning()]
    user.window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

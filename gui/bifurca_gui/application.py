"""The Qt application: its set-up, and what it does with an error that nobody expected."""

import sys
import time
import traceback
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import TracebackType

import platformdirs
from PySide6.QtCore import QTimer
from PySide6.QtGui import QOpenGLContext, QSurfaceFormat
from PySide6.QtWidgets import QApplication, QMessageBox

import bifurca
from bifurca_gui.jobs import preloading
from bifurca_gui.panels import messages
from bifurca_gui.window import Window

_OPENGL = (3, 2)
NOTICE_MS = 10_000
# The solver's thread holds the interpreter this long at most while the window waits for it.
_SWITCH_SECONDS = 0.001


def prepare() -> None:
    """Before the QApplication is made."""
    surface = QSurfaceFormat()
    surface.setRenderableType(QSurfaceFormat.RenderableType.OpenGL)
    surface.setProfile(QSurfaceFormat.OpenGLContextProfile.CoreProfile)
    surface.setVersion(*_OPENGL)
    surface.setDepthBufferSize(24)
    QSurfaceFormat.setDefaultFormat(surface)
    QApplication.setOrganizationName("Bifurca")
    QApplication.setApplicationName("Bifurca")
    QApplication.setStyle("Fusion")  # It follows the light or dark scheme on every system.
    sys.setswitchinterval(_SWITCH_SECONDS)


def run(file: Path | None) -> str:
    """Returns when the window closes, or at once with the reason why it can't open."""
    prepare()
    application = QApplication(sys.argv[:1])
    context = QOpenGLContext()
    if not context.create() or (context.format().majorVersion(), context.format().minorVersion()) < _OPENGL:
        reason = (
            "The 3D view needs OpenGL 3.2. Update the graphics driver, or install Mesa (libgl1-mesa-dri)."
        )
        if not sys.stderr or not sys.stderr.isatty():  # Started from an icon, nobody would see the message.
            box = QMessageBox(QMessageBox.Icon.Critical, "Bifurca", reason)
            QTimer.singleShot(NOTICE_MS, box.close)
            box.exec()
        return reason
    window = Window()
    sys.excepthook = partial(report_unexpected, window)
    window.show()
    QTimer.singleShot(50, partial(_begin, window, file))
    application.exec()
    return ""


def _begin(window: Window, file: Path | None) -> None:
    window.activateWindow()  # With no window manager, as in a container, nothing else gives it the keyboard.
    preloading.start()
    if not window.filing.offer_recovery() and file:
        window.filing.open([file])


def report_unexpected(
    window: Window, kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    details = "".join(traceback.format_exception(kind, error, trace))
    log = platformdirs.user_log_path("bifurca", appauthor=False) / "errors.log"
    with suppress(OSError):
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8") as file:
            file.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')} Bifurca {bifurca.__version__}\n{details}\n")
    if window.workspace:
        window.workspace.autosave.write()
    if not any(box.isVisible() for box in window.findChildren(QMessageBox)):
        text = f"Your model is unharmed, and you can go on or save it. The details are in {log}."
        messages.tell(window, "Something went wrong in Bifurca.", text, details)

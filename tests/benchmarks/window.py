"""The real program on a virtual screen, rendered in software: python -m tests.benchmarks.window

It reports when the window first paints, the longest stall while box-d is solved, and frames a second.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BOX_D = Path(__file__).parents[1] / "verification" / "cases" / "box" / "box-d.toml"
DOME = BOX_D.parents[1] / "lattice" / "kiewitt-24.toml"
READING_MS = 3000  # On the start page, before the first click.


def measured(launched):
    from PySide6.QtCore import QEvent, QEventLoop, QObject, QTimer
    from PySide6.QtWidgets import QApplication

    from bifurca_gui import application, command

    def pause(milliseconds, until=None):
        loop = QEventLoop()
        QTimer.singleShot(milliseconds, loop.quit)
        if until:
            until.connect(loop.quit)
        loop.exec()

    def frame_rate(workspace, each_frame=None):
        frames, plotter = [], workspace.area.pane.viewport.plotter
        connection = plotter.frameSwapped.connect(lambda: (frames.append(0), each_frame and each_frame()))
        plotter.update()
        pause(4000)
        QObject.disconnect(connection)
        return len(frames) / 4

    def story(window):
        pause(READING_MS)
        start = time.perf_counter()
        window.filing.open([BOX_D])
        workspace = window.workspace
        pause(60_000, workspace.area.pane.viewport.plotter.frameSwapped)
        print(f"first 3D frame after the click: {time.perf_counter() - start:.2f} s")
        pause(1000)
        beats = [time.perf_counter()]
        heart = QTimer(interval=5, timeout=lambda: beats.append(time.perf_counter()))
        heart.start()
        workspace.solver.solve()
        pause(600_000, workspace.solver.ended)
        heart.stop()
        longest = max(after - before for before, after in zip(beats, beats[1:], strict=False))  # noqa: RUF007
        print(f"longest stall during a solve of {beats[-1] - beats[0]:.1f} s: {longest:.2f} s")
        print(f"box-d's first mode: {frame_rate(workspace):.0f} frames a second")
        workspace.solver.solve()
        pause(700)
        start = time.perf_counter()
        workspace.solver.stop()
        pause(60_000, workspace.solver.ended)
        print(f"Stop: {time.perf_counter() - start:.2f} s")
        window.filing.open([DOME])
        turn = lambda: workspace.view.set(camera=workspace.view.look.camera.turned(1, 0))  # noqa: E731
        print(f"turning kiewitt-24: {frame_rate(workspace, turn):.0f} frames a second")
        window.close()

    class FirstPaint(QObject):
        def eventFilter(self, window, event):
            if event.type() == QEvent.Type.Paint:
                window.removeEventFilter(self)
                print(f"window visible: {time.time() - launched:.2f} s")
                QTimer.singleShot(0, lambda: story(window))
            return False

    class Watched(application.Window):
        def __init__(self):
            super().__init__()
            self.installEventFilter(FirstPaint(QApplication.instance()))

    application.Window = Watched
    return command.main([])


def main():
    from tests.gui.screen import start_virtual_screen

    start_virtual_screen("1366x768")
    with tempfile.TemporaryDirectory() as folder:
        own = os.environ | {"XDG_CONFIG_HOME": folder, "XDG_STATE_HOME": folder}
        return subprocess.call([sys.executable, "-m", __spec__.name, str(time.time())], env=own)


if __name__ == "__main__":
    sys.exit(measured(float(sys.argv[1])) if sys.argv[1:] else main())

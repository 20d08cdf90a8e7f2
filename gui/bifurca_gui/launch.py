"""Opens the window, or explains why it can't."""

import os
import sys
from pathlib import Path

from bifurca_gui import obstacles

NO_WINDOW = 4


def open_window(file: Path | None) -> int:
    obstacle = obstacles.missing_display()
    if not obstacle and (packages := obstacles.missing_packages()):
        obstacle = f"System libraries are missing. On Debian or Ubuntu: apt-get install {' '.join(packages)}."
    if not obstacle:
        if sys.platform == "linux" and os.environ.get("DISPLAY"):
            os.environ.setdefault("QT_QPA_PLATFORM", "xcb")  # VTK is unreliable on Wayland's own platform.
        from bifurca_gui import application

        obstacle = application.run(file)
    if obstacle:
        without = "The commands run, export and report work without one."
        print(f"bifurca: No window can open. {obstacle} {without}", file=sys.stderr)
    return NO_WINDOW if obstacle else 0

import os
import subprocess

_connections = []


def start_virtual_screen(size="2800x1700"):
    """Starts an X server that ends when this process does, and points Qt at it."""
    from bifurca_gui.obstacles import missing_display

    reading, writing = os.pipe()
    command = [
        "Xvfb",
        "-displayfd",
        str(writing),
        "-screen",
        "0",
        f"{size}x24",
        "-nolisten",
        "tcp",
        "-terminate",
    ]
    quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    _connections.append(subprocess.Popen(command, pass_fds=[writing], **quiet))
    os.close(writing)
    with os.fdopen(reading) as announced:
        name = f":{announced.readline().strip()}"
    os.environ.update(DISPLAY=name, QT_QPA_PLATFORM="xcb")
    assert not missing_display()  # Its connection stays open, and keeps the server alive.
    return name

"""Why no window can open. Qt would abort on these, and VTK crash, so they are looked for first."""

import ctypes
import os
import sys

# With the Debian package that has each.
LIBRARIES = {
    "libGL.so.1": "libgl1",
    "libEGL.so.1": "libegl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-shape.so.0": "libxcb-shape0",
}


def missing_packages() -> list[str]:
    if sys.platform != "linux":
        return []
    return [package for library, package in LIBRARIES.items() if not _loads(library)]


def missing_display() -> str:
    """The reason, or nothing if there is a display."""
    if sys.platform != "linux":
        return ""
    display = os.environ.get("DISPLAY")
    if not display:
        return "" if os.environ.get("WAYLAND_DISPLAY") else "There is no display: DISPLAY is not set."
    if not _loads("libxcb.so.1"):
        return ""
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    if xcb.xcb_connection_has_error(connection):
        return f"The display {display} doesn't answer."
    # The connection stays open: a bare X server resets itself when its last client leaves.
    return ""


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True

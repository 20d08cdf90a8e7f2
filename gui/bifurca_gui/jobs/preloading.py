"""Loads the big libraries while the user is reading the start page."""

import threading
from contextlib import suppress
from importlib import import_module

_MODULES = (
    "bifurca_gui.scene.stage",
    "pyvista.plotting",
    "bifurca_gui.figures.chart",
    "matplotlib.backends.backend_agg",
    "scipy.sparse.linalg",
)


def _load() -> None:
    for name in _MODULES:
        with suppress(ImportError):  # It is raised again where the module is needed, and reported there.
            import_module(name)


_thread = threading.Thread(target=_load, name="preloading")


def start() -> None:
    _thread.start()


def finish() -> None:
    """Before importing any of them here: two threads in one package's circular imports can deadlock."""
    if _thread.is_alive():
        _thread.join()

"""Keeps unsaved edits on disk, so that the next start can offer them back if this one is killed."""

import json
import uuid
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import platformdirs
from PySide6.QtCore import QLockFile, QObject, QTimer

from bifurca import files
from bifurca.model.base import Model
from bifurca.storage import replacing
from bifurca_gui.document.document import Document

_PAUSE_MS = 1000


def _folder() -> Path:
    return platformdirs.user_state_path("bifurca", appauthor=False) / "unsaved"


def _lock_of(file: Path) -> QLockFile:
    """Held for as long as the process that owns the file lives."""
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock


class Autosave(QObject):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._file = _folder() / f"{uuid.uuid4().hex}.json"
        self._lock = _lock_of(self._file)
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self.write)
        document.changed.connect(self._timer.start)
        document.history.cleanChanged.connect(self._follow_saving)

    def write(self) -> None:
        document = self._document
        with suppress(OSError):  # A full disk must not get in the way of editing.
            if document.history.isClean():
                self._file.unlink(missing_ok=True)
                return
            self._file.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            with replacing(self._file) as draft:
                record = {"path": document.path and str(document.path), "model": files.dumps(document.model)}
                draft.write_text(json.dumps(record), encoding="utf-8")

    def close(self) -> None:
        self._timer.stop()
        self._document.history.cleanChanged.disconnect(self._follow_saving)
        with suppress(OSError):
            self._file.unlink(missing_ok=True)
        self._lock.unlock()

    def _follow_saving(self, clean: bool) -> None:
        if clean:
            self.write()


@dataclass(frozen=True)
class Unsaved:
    model: Model
    path: Path | None
    file: Path


def left_behind() -> Iterator[Unsaved]:
    """The edits of processes that are no longer running."""
    for file in sorted(_folder().glob("[!.]*.json"), key=lambda each: -each.stat().st_mtime):
        lock = _lock_of(file)
        if lock.tryLock(0):
            lock.unlock()
            try:
                record = json.loads(file.read_text(encoding="utf-8"))
                model, path = files.loads(record["model"]), record["path"] and Path(record["path"])
            except (OSError, ValueError, LookupError, TypeError):
                continue
            yield Unsaved(model, path, file)

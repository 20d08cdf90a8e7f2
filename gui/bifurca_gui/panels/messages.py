"""Message boxes and file dialogs. Users' text stays text in them."""

import re
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

Button = QMessageBox.StandardButton


def tell(parent: QWidget | None, heading: str, text: str, details: str = "") -> None:
    """It doesn't wait for an answer, so it is safe anywhere."""
    box = _box(parent, QMessageBox.Icon.Warning, heading, text, Button.Ok)
    box.setDetailedText(details)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def ask(parent: QWidget, heading: str, text: str, buttons: Button) -> Button:
    box = _box(parent, QMessageBox.Icon.Question, heading, text, buttons)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def _box(
    parent: QWidget | None, icon: QMessageBox.Icon, heading: str, text: str, buttons: Button
) -> QMessageBox:
    box = QMessageBox(icon, "Bifurca", f"{heading}\n\n{text}", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def files_to_open(parent: QWidget, title: str, filters: list[str], several: bool = False) -> list[Path]:
    dialog = _dialog(parent, title, filters)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles if several else QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def file_to_write(parent: QWidget, title: str, filters: list[str], suggestion: str) -> Path | None:
    """Each filter reads like "Picture (*.png)". A name typed without an extension gets the filter's."""
    dialog = _dialog(parent, title, filters)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(_suffix(chosen)))
    dialog.setDefaultSuffix(_suffix(filters[0]))
    dialog.selectFile(suggestion)
    return next(iter(_chosen(dialog)), None)


def file_name(title: str) -> str:
    """A name to suggest, with no extension."""
    return re.sub(r"\W+", "-", title).strip("-").lower()[:60] or "model"


def _suffix(name_filter: str) -> str:
    return name_filter.rpartition("*.")[2].rstrip(")")


def _dialog(parent: QWidget, title: str, filters: list[str]) -> QFileDialog:
    return QFileDialog(parent, title, str(QSettings().value("folder", str(Path.home()))), ";;".join(filters))


def _chosen(dialog: QFileDialog) -> list[Path]:
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    if paths:
        QSettings().setValue("folder", str(paths[0].parent))
    return paths

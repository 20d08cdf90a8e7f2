"""The Help menu."""

from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QMessageBox, QTextBrowser, QWidget

import bifurca
import bifurca_resources
from bifurca_gui.panels.qt import configured

_FIRST_PAGES = ("tutorial", "window", "member", "plate", "sandwich", "lattice", "cap", "figures", "importing")
_PICTURE_WIDTH = 720


class _Page(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture = QImage(self.source().resolved(QUrl(name)).toLocalFile())
        width = min(picture.width(), _PICTURE_WIDTH)
        return picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        configured(self, windowTitle="Bifurca manual")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._files = sorted(bifurca_resources.manual_folder().rglob("*.md"), key=_reading_order)
        self.contents, self.page = QListWidget(), _Page(openExternalLinks=True)
        self.contents.setFixedWidth(230)
        self.contents.addItems([_title(file) for file in self._files])
        self.contents.currentRowChanged.connect(self._turn_to)
        self.page.document().setDocumentMargin(16)
        layout = QHBoxLayout(self)
        layout.addWidget(self.contents)
        layout.addWidget(self.page)
        self.resize(1040, 660)
        self.contents.setCurrentRow(0)

    def _turn_to(self, row: int) -> None:
        self.page.setSource(QUrl.fromLocalFile(self._files[row]))


def _reading_order(file: Path) -> tuple[int, str]:
    rank = _FIRST_PAGES.index(file.stem) if file.stem in _FIRST_PAGES else len(_FIRST_PAGES)
    return rank, file.stem


def _title(file: Path) -> str:
    return file.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")


def open_manual(parent: QWidget) -> None:
    manual = parent.findChild(Manual) or Manual(parent)
    manual.show()
    manual.raise_()


def tell_about(parent: QWidget) -> None:
    QMessageBox.about(
        parent,
        "About Bifurca",
        f"Bifurca {bifurca.__version__}\n\nBuckling and vibration of plates, box columns and domes.\n"
        "It is elastic analysis of the ideal structure, not a design check.\n\nMIT licence.",
    )

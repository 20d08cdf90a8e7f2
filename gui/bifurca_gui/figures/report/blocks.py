"""What a report is made of, whatever its format."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from bifurca.progress import Progress
from bifurca_gui.figures.page import POINTS_PER_MM, Box, Page, new_page
from bifurca_gui.figures.picture import page_bytes
from bifurca_gui.scene.palette import Palette

TEXT_WIDTH = 170 * POINTS_PER_MM  # Fits both A4 and Letter.
FIGURE_FONT = 8
WARNING_GROUND = "#fdf3e1"


@dataclass(frozen=True)
class Heading:
    text: str
    level: Literal[1, 2]


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["plain", "answer", "warning", "aside"] = "plain"


@dataclass(frozen=True)
class Grid:
    caption: str
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    numeric: tuple[bool, ...]  # For each column: whether it is set to the right.


@dataclass(frozen=True)
class Picture:
    caption: str
    height: float  # In points.
    draw: Callable[[Page, Box], None]

    def as_file(self, form: str, dpi: float | None, palette: Palette, progress: Progress) -> bytes:
        with new_page((TEXT_WIDTH, self.height), FIGURE_FONT, palette, dpi, progress.silent()) as page:
            self.draw(page, page.box.inset(1))
            return page_bytes(page, form)


Block = Heading | Paragraph | Grid | Picture


@dataclass(frozen=True)
class Report:
    title: str
    blocks: tuple[Block, ...]
    palette: Palette

    def watched(self, progress: Progress) -> Iterator[Block]:
        for index, block in enumerate(self.blocks):
            progress.report(index / len(self.blocks), "Writing the report")
            yield block

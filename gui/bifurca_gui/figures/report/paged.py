"""The report as a PDF on A4, with real text and vector figures."""

import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate

from matplotlib.backends.backend_pdf import PdfPages

from bifurca.progress import Progress
from bifurca_gui.figures.lettering import lettering, printable, shortened, wrapped
from bifurca_gui.figures.page import LEADING, POINTS_PER_MM, Box, Page
from bifurca_gui.figures.picture import PROGRAM
from bifurca_gui.figures.report.blocks import (
    FIGURE_FONT,
    TEXT_WIDTH,
    WARNING_GROUND,
    Block,
    Grid,
    Heading,
    Paragraph,
    Report,
)
from bifurca_gui.figures.report.columns import KEPT_TOGETHER, PADDING, TABLE_FONT, column_widths
from bifurca_gui.scene.palette import LIGHT

_A4 = (210 * POINTS_PER_MM, 297 * POINTS_PER_MM)
_BODY = Box(0, 0, *_A4).inset((_A4[0] - TEXT_WIDTH) / 2)
_ROW_PADDING = 2
_MOST_CELL_LINES = 50


@dataclass(frozen=True)
class _Style:
    size: float
    colour: str = LIGHT.ink
    bold: bool = False
    space: float = 6  # Points above it.
    centred: bool = False
    ground: str = ""


_STYLES = {
    "title": _Style(18, bold=True),
    "heading 1": _Style(12.5, LIGHT.accent, bold=True, space=16),
    "heading 2": _Style(10, LIGHT.accent, bold=True, space=12),
    "plain": _Style(9),
    "answer": _Style(9, bold=True),
    "warning": _Style(9, LIGHT.warning, ground=WARNING_GROUND, space=8),
    "aside": _Style(8, LIGHT.faint),
    "table": _Style(8, LIGHT.faint, space=10),
    "figure": _Style(8, LIGHT.faint, space=3, centred=True),
}


@dataclass(frozen=True)
class _Strip:
    """A line, a row or a figure: what is never split between pages."""

    height: float
    draw: Callable[[Page, Box], None]
    space: float = 0
    clings: bool = False  # To the next.
    header: "_Strip | None" = None  # Goes above it if it comes first on a page.


def pdf_bytes(report: Report, progress: Progress) -> bytes:
    strips = list(_lines(report.title, _STYLES["title"]))
    strips += [strip for block in report.watched(progress.within(0, 0.1)) for strip in _strips(block)]
    pages, file = _paginated(strips), io.BytesIO()
    metadata = {"Title": printable(report.title), "Creator": PROGRAM}
    with lettering(report.palette, FIGURE_FONT), PdfPages(file, metadata=metadata) as pdf:
        for number, placed in enumerate(pages, 1):
            progress.within(0.1, 1).report(
                (number - 1) / len(pages), f"Writing page {number} of {len(pages)}"
            )
            page = Page(_A4, FIGURE_FONT, report.palette, None, progress.silent())
            for strip, box in placed:
                strip.draw(page, box)
            foot = _BODY.bottom / 2
            page.write(
                _BODY.left, foot, shortened(report.title, TEXT_WIDTH / 1.6, FIGURE_FONT), color=LIGHT.faint
            )
            page.write(
                _BODY.right, foot, f"{PROGRAM} · page {number} of {len(pages)}", ha="right", color=LIGHT.faint
            )
            pdf.savefig(page.figure)
    return file.getvalue()


def _paginated(strips: list[_Strip]) -> list[list[tuple[_Strip, Box]]]:
    pages: list[list[tuple[_Strip, Box]]] = []
    top = 0.0
    for index, strip in enumerate(strips):
        last = next((i for i in range(index, len(strips)) if not strips[i].clings), index)
        needed = sum(each.space + each.height for each in strips[index : last + 1])
        if top - (needed if needed < _BODY.height else strip.space + strip.height) < _BODY.bottom:
            pages.append([])
            top = _BODY.top + strip.space
        for each in (strip.header, strip) if strip.header and not pages[-1] else (strip,):
            top -= each.space + each.height
            pages[-1].append((each, Box(_BODY.left, top, TEXT_WIDTH, each.height)))
    return pages


def _strips(block: Block) -> Iterator[_Strip]:
    if isinstance(block, Heading):
        yield from (
            replace(line, clings=True) for line in _lines(block.text, _STYLES[f"heading {block.level}"])
        )
    elif isinstance(block, Paragraph):
        yield from _lines(block.text, _STYLES[block.style])
    elif isinstance(block, Grid):
        yield from (replace(line, clings=True) for line in _lines(block.caption, _STYLES["table"]))
        widths, count = column_widths(block), len(block.rows)
        header = _row(block.header, widths, block.numeric, bold=True)
        yield replace(header, clings=True)
        for number, cells in enumerate(block.rows, 1):
            clings = number < count and (count <= KEPT_TOGETHER or number in (1, 2, count - 1))
            yield replace(_row(cells, widths, block.numeric, bold=False), clings=clings, header=header)
    else:
        yield _Strip(block.height, block.draw, space=12, clings=True)
        yield from _lines(block.caption, _STYLES["figure"])


def _lines(text: str, style: _Style) -> Iterator[_Strip]:
    indent = PADDING if style.ground else 0

    def draw(line: str, page: Page, box: Box) -> None:
        if style.ground:
            page.rectangle(box.trimmed(bottom=-2, top=-2), facecolor=style.ground, linewidth=0)
        x, side = (box.middle, "center") if style.centred else (box.left + indent, "left")
        weight = "bold" if style.bold else "normal"
        page.write(x, box.bottom, line, style.size, ha=side, color=style.colour, weight=weight)

    lines = wrapped(text, TEXT_WIDTH - 2 * indent, style.size, style.bold)
    for number, line in enumerate(lines, 1):
        clings = number < len(lines) and number in (1, len(lines) - 1)  # No line is left by itself.
        yield _Strip(LEADING * style.size, partial(draw, line), style.space * (number == 1), clings)


def _row(cells: tuple[str, ...], widths: list[float], numeric: tuple[bool, ...], bold: bool) -> _Strip:
    texts = [
        wrapped(cell, width - 2 * PADDING, TABLE_FONT, bold)[:_MOST_CELL_LINES]
        for cell, width in zip(cells, widths, strict=True)
    ]
    leading, weight = LEADING * TABLE_FONT, "bold" if bold else "normal"

    def draw(page: Page, box: Box) -> None:
        for lines, width, end, to_right in zip(texts, widths, accumulate(widths), numeric, strict=True):
            x = box.left + (end - PADDING if to_right else end - width + PADDING)
            for number, line in enumerate(lines, 1):
                foot = box.top - _ROW_PADDING - number * leading
                page.write(x, foot, line, TABLE_FONT, ha="right" if to_right else "left", weight=weight)
        ink = LIGHT.ink if bold else LIGHT.grid
        page.rule((box.left, box.bottom), (box.left + sum(widths), box.bottom), ink, 0.5)

    return _Strip(leading * max(1, *map(len, texts)) + 2 * _ROW_PADDING, draw)

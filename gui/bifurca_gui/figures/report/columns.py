"""The widths of a table's columns on paper."""

from collections.abc import Iterator

import numpy as np

from bifurca.arrays import Floats
from bifurca_gui.figures.lettering import text_width
from bifurca_gui.figures.report.blocks import TEXT_WIDTH, Grid

TABLE_FONT = 8
KEPT_TOGETHER = 12  # A table of no more rows than this isn't split between pages.
PADDING = 5.5  # Points on each side of a cell's text.
_NARROWEST_TABLE = 0.6 * TEXT_WIDTH


def in_page_widths(grid: Grid) -> Iterator[Grid]:
    """A table too wide even when it wraps goes on below, with its first column repeated."""
    least, groups = _needs(grid)[2], [[0]]
    for index in range(1, len(grid.header)):
        if len(groups[-1]) > 1 and least[[*groups[-1], index]].sum() > TEXT_WIDTH:
            groups.append([0])
        groups[-1].append(index)
    for number, group in enumerate(groups):
        header, numeric, *rows = (
            tuple(cells[index] for index in group) for cells in (grid.header, grid.numeric, *grid.rows)
        )
        yield Grid(grid.caption + ", continued" * bool(number), header, tuple(rows), numeric)  # type: ignore[arg-type]


def _needs(grid: Grid) -> tuple[Floats, Floats, Floats]:
    """The widths with nothing wrapped, with the headers wrapped, and with the cells of text wrapped too."""

    def widest(texts: list[str], bold: bool = False) -> float:
        return max((text_width(text, TABLE_FONT, bold) for text in texts), default=0) + 2 * PADDING + 2

    columns = [[row[index] for row in grid.rows] for index in range(len(grid.header))]
    cells = np.array([widest(column) for column in columns])
    header_words = np.array([widest(text.split(), bold=True) for text in grid.header])
    cell_words = np.array([widest(" ".join(column).split()) for column in columns])
    natural = np.maximum(cells, [widest([text], bold=True) for text in grid.header])
    return natural, np.maximum(cells, header_words), np.maximum(cell_words, header_words)


def column_widths(grid: Grid) -> list[float]:
    """In points. To fit the page, headers wrap first, then cells of text, and numbers never."""
    natural, *wrapped = _needs(grid)
    if natural.sum() <= TEXT_WIDTH:
        return list(natural * max(_NARROWEST_TABLE / natural.sum(), 1))
    for least in (*wrapped, 0 * natural):
        if least.sum() <= TEXT_WIDTH:
            break
        natural = least
    return list(least + (natural - least) * (TEXT_WIDTH - least.sum()) / (natural - least).sum())

"""The widths of a table's columns on paper."""

import numpy as np

from bifurca_gui.figures.lettering import text_width
from bifurca_gui.figures.report.blocks import TEXT_WIDTH, Grid

TABLE_FONT = 8
KEPT_TOGETHER = 12  # A table of no more rows than this isn't split between pages.
PADDING = 5.5  # Points on each side of a cell's text.
_NARROWEST_TABLE = 0.6 * TEXT_WIDTH


def column_widths(grid: Grid) -> list[float]:
    """In points. To fit the page, headers wrap first, then cells of text, and numbers never."""

    def widest(texts: list[str], bold: bool = False) -> float:
        return max((text_width(text, TABLE_FONT, bold) for text in texts), default=0) + 2 * PADDING + 2

    columns = [[row[index] for row in grid.rows] for index in range(len(grid.header))]
    cells = np.array([widest(column) for column in columns])
    header_words = np.array([widest(text.split(), bold=True) for text in grid.header])
    cell_words = np.array([widest(" ".join(column).split()) for column in columns])
    natural = np.maximum(cells, [widest([text], bold=True) for text in grid.header])
    if natural.sum() <= TEXT_WIDTH:
        return list(natural * max(_NARROWEST_TABLE / natural.sum(), 1))
    for least in (np.maximum(cells, header_words), np.maximum(cell_words, header_words), 0 * cells):
        if least.sum() <= TEXT_WIDTH:
            break
        natural = least
    return list(least + (natural - least) * (TEXT_WIDTH - least.sum()) / (natural - least).sum())

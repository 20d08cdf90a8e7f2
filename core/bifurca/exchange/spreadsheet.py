"""Tables and charts as CSV, and as text to paste into a spreadsheet."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from bifurca.results import Chart, Table
from bifurca.results.result import Cell
from bifurca.storage import replacing

_FORMULA_STARTS = ("=", "+", "-", "@")


def chart_table(chart: Chart) -> Table:
    """A row for each point, with the name of its curve."""
    rows = tuple(
        (series.label or f"Curve {number}", float(x), float(y))
        for number, series in enumerate(chart.series, 1)
        for x, y in zip(series.x, series.y, strict=True)
        if math.isfinite(x) and math.isfinite(y)
    )
    return Table(f"Chart: {chart.title}", ("Curve", chart.x_label, chart.y_label), rows)


def delimited(tables: Sequence[Table], delimiter: str = ",") -> str:
    """The first table starts with its header. Each further one follows an empty row and its title."""
    rows: list[Sequence[Cell]] = []
    for table in tables:
        rows += [*([(), (table.title,)] if rows else []), table.columns, *table.rows]
    width = max(map(len, rows), default=0)
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(_padded(map(_cell, row), width) for row in rows)
    return text.getvalue()


def clipboard_text(*data: Table | Chart) -> str:
    """Tab-separated, which spreadsheets paste into cells."""
    tables = [chart_table(each) if isinstance(each, Chart) else each for each in data]
    return delimited(tables, "\t").replace("\r\n", "\n")


def write_csv(path: Path, tables: Sequence[Table]) -> None:
    with replacing(path) as draft:
        # Without the byte-order mark, Excel misreads Greek and Japanese.
        draft.write_bytes(delimited(tables).encode("utf-8-sig", "replace"))


def _padded(cells: Iterable[str], width: int) -> list[str]:
    row = list(cells)
    return row + [""] * (width - len(row))


def _cell(value: Cell) -> str:
    if isinstance(value, str):
        # The apostrophe keeps a spreadsheet from running it as a formula.
        return f"'{value}" if value.lstrip().startswith(_FORMULA_STARTS) else value
    if isinstance(value, float | np.floating):
        return repr(float(value)) if math.isfinite(value) else ""
    return "" if value is None else str(value)

"""Cells from the clipboard, fitted to the columns of a table in a model."""

from collections.abc import Sequence
from dataclasses import dataclass

from bifurca.errors import ModelError
from bifurca.exchange import headers
from bifurca.exchange.cells import text_rows
from bifurca.exchange.headers import Heading
from bifurca.exchange.numerals import decimal_mark, identifier, is_number, number
from bifurca.model.text import decode
from bifurca.model.units import METRES

Column = tuple[str, str]  # Its label and its unit.
_MOST_TITLES = 10


@dataclass(frozen=True)
class Paste:
    rows: list[list[str | float | None]]  # None leaves a cell as it is.
    top: int
    is_whole_table: bool  # Rows below it go.


def pasted(text: str, columns: Sequence[Column], top: int, left: int, existing: int) -> Paste:
    """At the cell (`top`, `left`), unless headings or a column of numbers say where the cells belong."""
    is_column = any(unit for _, unit in columns) and all(
        map(is_number, text.split("\n", 1)[:1] + text.split())
    )
    separator = "\t" if "\t" in text or is_column else ""
    rows = [cells for _, cells in text_rows(decode(text.encode(errors="replace")), separator) if cells]
    header, rows = _below_header(rows, columns)
    if not rows:
        raise ModelError("The clipboard holds no rows to paste.")
    if header:
        sources = [
            next((i for i, each in enumerate(header) if _is(each, label)), None) for label, _ in columns
        ]
        names = next((i for i, each in enumerate(header) if each.meaning in ("id", "node")), None)
    else:
        names = 0 if left == 0 and _starts_with_names(rows, columns) else None
        first, width = int(names == 0), max(map(len, rows))
        if left + width - first > len(columns):
            raise ModelError(f"{width} columns don't fit here. Copy their headings too: {_labels(columns)}.")
        sources = [i - left + first if 0 <= i - left < width - first else None for i in range(len(columns))]
    if names is not None and all(unit for _, unit in columns):  # Other tables refer to these rows.
        rows, top = _in_order(rows, names, existing)
    mark = decimal_mark(cell for cells in rows for cell in cells)

    def value(cells: list[str], source: int | None, unit: str) -> str | float | None:
        cell = cells[source] if source is not None and source < len(cells) else ""
        if not unit or not is_number(cell):
            return None if source is None else identifier(cell) if is_number(cell) else cell
        stated = header[source].unit if header and source is not None else ""
        if stated and (headers.known_unit(stated) not in METRES or unit not in METRES):
            return f"{number(cell, mark)!r} {stated}"
        factor = METRES[headers.known_unit(stated)] / METRES[unit] if stated else 1
        return float(f"{factor * number(cell, mark):.15g}")

    values = [
        [value(cells, s, unit) for s, (_, unit) in zip(sources, columns, strict=True)] for cells in rows
    ]
    is_whole = top == 0 and (bool(header) or names is not None) and None not in sources[:2]
    return Paste(values, top, is_whole)


def _labels(columns: Sequence[Column]) -> str:
    return ", ".join(label for label, _ in columns)


def _is(heading: Heading, label: str) -> bool:
    meaning = headers.heading(label).meaning
    return heading.meaning == meaning if meaning else heading.text.lower().startswith(label.lower())


def _below_header(rows: list[list[str]], columns: Sequence[Column]) -> tuple[list[Heading], list[list[str]]]:
    """Text above the first number is a title, or the header if it names a column."""
    start = next((i for i, cells in enumerate(rows[:_MOST_TITLES]) if any(map(is_number, cells))), 0)
    for cells in reversed(rows[:start]):
        header = [headers.heading(cell) for cell in cells]
        if sum(_is(each, label) for each in header for label, _ in columns) >= min(len(rows[start]), 2):
            return header, rows[start:]
    return [], rows[start:]


def _starts_with_names(rows: list[list[str]], columns: Sequence[Column]) -> bool:
    first, width = [identifier(cells[0]) for cells in rows], max(map(len, rows))
    if len(set(first)) < len(rows) or any(is_number(name) and not name.isdigit() for name in first):
        return False
    if width != len(columns) or headers.heading(columns[-1][0]).meaning != "section":
        return width == len(columns) + 1
    if not all(len(cells) == width and identifier(cells[-1]).isdigit() for cells in rows):
        return False
    has_no_length = any(identifier(cells[1]) == name for cells, name in zip(rows, first, strict=True))
    if not has_no_length and len({cells[-1] for cells in rows}) <= max(len(rows) // 8, 1):
        raise ModelError(
            "The columns could be “member, from, to” or “from, to, section”. Copy their headings too."
        )
    return True


def _in_order(rows: list[list[str]], names: int, existing: int) -> tuple[list[list[str]], int]:
    given = [identifier(cells[names]) if names < len(cells) else "" for cells in rows]
    numbers = [int(name) if name.isdecimal() and len(name) < 10 else 0 for name in given]
    first = min(numbers)
    if not 1 <= first <= existing + 1 or sorted(numbers) != list(range(first, first + len(rows))):
        raise ModelError(
            "Rows here are numbered 1, 2, 3, … without gaps, and the pasted numbers don't fit that. "
            "File > Import renumbers nodes and members together."
        )
    return [cells for _, cells in sorted(zip(numbers, rows, strict=True))], first - 1

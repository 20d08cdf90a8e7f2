"""Finds the tables on a sheet, among titles, headers, empty rows and remarks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from bifurca.errors import ModelError
from bifurca.exchange import headers
from bifurca.exchange.cells import Row, Sheet
from bifurca.exchange.headers import Heading
from bifurca.exchange.numerals import Mark, decimal_mark, identifier, is_datum, is_number, number

MAX_COLUMNS = 200
MAX_TEXT_ROWS = 2000  # Of titles, headers and remarks.
_FAILED = re.compile(r"[-+]?(?:nan|inf|infinity)|#?n/?a|null|none|#[\w/]+[!?]|#{3,}|\?+", re.IGNORECASE)
_REMARK = re.compile(r"#|//|!|%|(?:sum|totals?|summe|合計|計)\b", re.IGNORECASE)


@dataclass(eq=False)
class Block:
    source: str
    titles: list[str]  # The sheet's name, and then the lines of text above it.
    header: list[Heading] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    remarks: list[Row] = field(default_factory=list)  # The rows of text above and among them.

    @cached_property
    def width(self) -> int:
        return max(len(cells) for _, cells in self.rows)

    @cached_property
    def mark(self) -> Mark:
        return decimal_mark(cell for _, cells in self.rows for cell in cells)

    @cached_property
    def filled(self) -> list[int]:
        """The columns that hold anything."""
        return [
            column
            for column in range(self.width)
            if any(column < len(cells) and cells[column] for _, cells in self.rows)
        ]

    def columns(self, meaning: str) -> list[int]:
        return [column for column, each in enumerate(self.header) if each.meaning == meaning]

    def column(self, meaning: str) -> int | None:
        """A coordinate or an end that heads two columns is ambiguous."""
        found = self.columns(meaning)
        if len(found) > 1 and meaning not in ("id", "node", "section", "area"):
            names = " and ".join(f"“{self.header[column].text}”" for column in found[:2])
            raise ModelError(f"The columns {names} mean the same. Remove or rename one.", source=self.source)
        return next(iter(found), None)

    def with_values_in(self, columns: list[int]) -> "Block":
        """Beside a longer table, some rows are empty."""
        rows = [row for row in self.rows if any(row[1][each] for each in columns if each < len(row[1]))]
        return self if len(rows) == len(self.rows) else replace(self, rows=rows)

    def texts(self, column: int) -> list[str]:
        return [cells[column] if column < len(cells) else "" for _, cells in self.rows]

    def identifiers(self, column: int) -> list[str]:
        return [identifier(cell) for cell in self.texts(column)]

    def numbers(self, column: int, empty: float | None = None) -> list[float]:
        values: list[float] = []
        try:
            for cell in self.texts(column):
                values.append(number(cell, self.mark) if cell or empty is None else empty)
        except ModelError as error:
            raise self.fault(len(values), f"column {column + 1}: {error.reason}") from None
        return values

    def doubts(self) -> list[str]:
        """A remark as wide as the table might be a row with a slip in it."""
        lines = [
            line
            for line, cells in self.remarks
            if len(cells) == self.width and not _REMARK.match(cells[0]) and any(map(is_number, cells))
        ]
        return [f"Line {line} of {self.source} is taken for a title, and is left out." for line in lines[:3]]

    def fault(self, row: int, reason: str) -> ModelError:
        gap = ", " if reason.startswith("column") else ": "
        return ModelError(f"Line {self.rows[row][0]}{gap}{reason}", source=self.source)


def blocks_of(sheet: Sheet) -> Iterator[Block]:
    block, after_gap, text_rows = Block(sheet.source, [sheet.name]), False, 0
    for line, cells in sheet.rows:
        if not cells:
            after_gap = True
            continue
        if len(cells) > MAX_COLUMNS:
            raise ModelError(f"Line {line} has more than {MAX_COLUMNS} columns.", source=sheet.source)
        is_data = cells[0].isdigit() and len(cells) > 1 and cells[1][-1:].isdigit()
        if not is_data and (header := header_of(cells)):
            if [each.meaning for each in header] != [each.meaning for each in block.header] or after_gap:
                yield from _finished(block)
                block = Block(sheet.source, [sheet.name] if block.rows else block.titles, header)
        elif block.header and not block.rows and _is_units(cells):
            units = [*map(headers.bare_unit, cells), *[""] * len(block.header)]
            block.header = [replace(each, unit=units[i] or each.unit) for i, each in enumerate(block.header)]
        elif is_data or _is_data(cells, block):
            if block.rows and not block.header and _starts_another(cells, block, after_gap):
                yield from _finished(block) if len(block.rows) > 1 or len(block.rows[0][1]) > 1 else ()
                block = Block(sheet.source, block.titles if len(block.rows) == 1 else [sheet.name])
            block.rows.append((line, cells))
        else:
            if (text_rows := text_rows + 1) > MAX_TEXT_ROWS:
                raise ModelError("This is text, not a table of nodes or members.", source=sheet.source)
            title = " ".join(filter(None, cells))
            if block.rows and (headers.role_named(title) or (after_gap and not block.header)):
                yield from _finished(block)
                block = Block(sheet.source, [sheet.name])
            block.titles += [] if block.rows else [title]
            block.remarks.append((line, cells))
        after_gap = False
    yield from _finished(block)


def header_of(cells: list[str]) -> list[Heading]:
    if any(map(is_number, cells)):
        return []
    header = [headers.heading(cell) for cell in cells]
    meanings = {each.meaning for each in header}
    labels = sum(bool(re.fullmatch(r"[npNP]\d+", cell)) for cell in cells)
    if labels >= 2 and any(
        is_datum(cell) and not each.meaning for cell, each in zip(cells, header, strict=True)
    ):
        return []  # M1, N1, N2 is a member.
    return header if headers.roles_of(meanings) else []


def _is_units(cells: list[str]) -> bool:
    return not any(map(is_number, cells)) and any(
        headers.known_unit(headers.bare_unit(each)) for each in cells
    )


def _is_data(cells: list[str], block: Block) -> bool:
    """What looks even a little like the rows above it is data, so that a slip is reported, not skipped."""
    filled = [cell for cell in cells if cell]
    if len(filled) > 1 and all(is_datum(cell) or _FAILED.fullmatch(cell) for cell in filled):
        return True
    if _REMARK.match(filled[0]):
        return False
    if len(filled) == 1 and is_number(filled[0]):
        return True
    if block.header:
        needed = sum(each.meaning in ("x", "y", "z", "from", "to") for each in block.header)
        is_rule = not any(map(str.isalnum, "".join(filled)))
        return not is_rule and len(cells) >= max(min(needed, 3), 2)
    if block.rows and len(cells) == len(block.rows[-1][1]) and any(map(is_number, cells)):
        return True
    return len(filled) > 2 and is_datum(filled[1]) and (is_datum(filled[0]) or is_number(filled[2]))


def _starts_another(cells: list[str], block: Block, after_gap: bool) -> bool:
    """A count above a table is a block of one cell, and is left out."""
    last = block.rows[-1][1]
    return len(cells) != len(last) and (after_gap or len(last) == len(block.rows) == 1)


def _finished(block: Block) -> Iterator[Block]:
    if not block.rows:
        return
    if block.header and all(len(cells) > len(block.header) for _, cells in block.rows):
        unnamed = not any(each.meaning in ("id", "node") for each in block.header)
        if not (unnamed and block.width == len(block.header) + 1 and are_counted(block.identifiers(0))):
            raise block.fault(
                0,
                f"It has {len(block.rows[0][1])} cells under {len(block.header)} headings. Head each column. "
                "With decimal commas, separate the columns with semicolons.",
            )
        block.header.insert(0, Heading("", "id"))
    for row, (_, cells) in enumerate(block.rows if block.header else ()):
        if len(cells) > len(block.header) and is_number(cells[len(block.header)]):
            raise block.fault(row, "It has more numbers than headings. A decimal comma may have split one.")
    yield block


def are_counted(identifiers: list[str]) -> bool:
    """Whether they run 1, 2, 3, … or 0, 1, 2, …."""
    return any(identifiers == list(map(str, range(first, first + len(identifiers)))) for first in (0, 1))

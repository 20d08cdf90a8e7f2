"""Finds the tables on a sheet, among titles, headers, empty rows and remarks."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property

from bifurca.errors import ModelError
from bifurca.exchange import headers
from bifurca.exchange.cells import Row, Sheet
from bifurca.exchange.headers import Heading, Role
from bifurca.exchange.numerals import Mark, decimal_mark, identifier, is_datum, is_number, number
from bifurca.lattice.actions import MAX_NODES

MAX_COLUMNS = 200
MAX_TEXT_ROWS = 2000  # Of titles, headers and remarks.
_MOST_TITLES = 10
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

    @property
    def named(self) -> Role | None:
        """What the nearest title that tells anything says it holds."""
        return next(filter(None, map(headers.role_named, reversed(self.titles[-_MOST_TITLES:]))), None)

    @property
    def roles(self) -> list[Role]:
        if self.header:
            return headers.roles_of({each.meaning for each in self.header})
        return [self.named] if self.named else []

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


def blocks_of(sheet: Sheet) -> list[Block]:
    finder, after_gap = _Finder(sheet), False
    try:
        for line, cells in sheet.rows:
            if cells:
                finder.take(line, cells, after_gap)
            after_gap = not cells
    except ModelError as error:
        raise ModelError(error.reason, source=sheet.source) from None
    return [_checked(block) for block in finder.blocks if block.rows]


class _Finder:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self.blocks = [Block(sheet.source, [sheet.name])]
        self._text_rows = 0

    def take(self, line: int, cells: list[str], after_gap: bool) -> None:
        if len(cells) > MAX_COLUMNS:
            raise ModelError(f"Line {line} has more than {MAX_COLUMNS} columns.")
        block = self.blocks[-1]
        if len(cells) > 1 and cells[1][-1:].isdigit() and (cells[0].isdigit() or is_number(cells[0])):
            self._take_data(line, cells, after_gap)
        elif header := header_of(cells):
            self._count_text()
            if header != block.header or after_gap:  # Else it is repeated on a new page.
                self._begin([] if block.rows else block.titles[1:]).header = header
        elif block.header and not block.rows and _is_units(cells):
            units = [*map(headers.bare_unit, cells), *[""] * len(block.header)]
            block.header = [replace(each, unit=units[i] or each.unit) for i, each in enumerate(block.header)]
        elif _is_data(cells, block):
            self._take_data(line, cells, after_gap)
        else:
            self._take_text(line, cells, after_gap)

    def _begin(self, titles: list[str]) -> Block:
        self.blocks.append(Block(self._sheet.source, [self._sheet.name, *titles]))
        return self.blocks[-1]

    def _take_data(self, line: int, cells: list[str], after_gap: bool) -> None:
        block = self.blocks[-1]
        if block.rows and not block.header and len(cells) != len(block.rows[-1][1]):
            if len(block.rows) == len(block.rows[0][1]) == 1:
                block.rows.clear()  # That was the number of rows to follow.
            elif after_gap:
                block = self._begin([])
        block.rows.append((line, cells))
        if len(block.rows) == MAX_NODES + 1 and _holds_only_nodes(block):
            raise ModelError(f"There are more nodes than the limit of {MAX_NODES:,}.")

    def _take_text(self, line: int, cells: list[str], after_gap: bool) -> None:
        self._count_text()
        block, title = self.blocks[-1], " ".join(filter(None, cells))
        role = headers.role_named(title)
        is_remark = (
            role in block.roles if role else bool(block.header or _REMARK.match(title) or not after_gap)
        )
        if block.rows and not is_remark:
            block = self._begin([])
        block.titles += [] if block.rows else [title]
        block.remarks.append((line, cells))

    def _count_text(self) -> None:
        self._text_rows += 1
        if self._text_rows > MAX_TEXT_ROWS:
            raise ModelError("This is text, not a table of nodes or members.")


def _holds_only_nodes(block: Block) -> bool:
    if block.header:
        return "members" not in block.roles
    second = (cells[1] for _, cells in block.rows[:: MAX_NODES // 100] if len(cells) > 1)
    return any(is_number(cell) and not identifier(cell).isdigit() for cell in second)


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
    if len(filled) > 2 and _FAILED.fullmatch(filled[0]) and is_datum(filled[1]):
        return True  # A spreadsheet's #REF! is no remark.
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


def _checked(block: Block) -> Block:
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
    return block


def are_counted(identifiers: list[str]) -> bool:
    """Whether they run 1, 2, 3, … or 0, 1, 2, …."""
    return any(identifiers == list(map(str, range(first, first + len(identifiers)))) for first in (0, 1))

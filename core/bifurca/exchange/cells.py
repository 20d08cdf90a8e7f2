"""The cells of a text table or a workbook, as people save them."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from bifurca.errors import ModelError
from bifurca.exchange.numerals import is_datum
from bifurca.model.text import decode
from bifurca.storage import read_bytes

MAX_ROWS = 200_000  # In one file.
MAX_CELLS = 3_000_000
MAX_UNPACKED_BYTES = 80_000_000  # Of a workbook.

_BLANKS = " "
_SEPARATORS = ("\t", ";", "|", ",", _BLANKS)  # In order of preference.
_DECLARED = re.compile(r'"?sep=(.)"?\W*\n', re.IGNORECASE)
_WORD = re.compile(
    r"""("[^"]*"|\S+(?: [(\[]\S*[)\]]| (?:id|no\.?|[ij])(?<=node .)(?!\S)| (?:id|no\.?)(?!\S))?)""", re.I
)
_COMMENT = re.compile(r"\s(?:#|//|!)\s.*")
_SIGNS = str.maketrans({"−": "-", "–": "-", "\u200b": None, "\ufeff": None})
_SAMPLED_LINES = 200
_SAMPLED_CHARACTERS = 500
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"

Row = tuple[int, list[str]]  # Its line number, and its cells up to the last that isn't empty.


@dataclass(frozen=True)
class Sheet:
    source: str  # For messages: the file, and the sheet in it.
    name: str  # What may tell of its content: the name of the sheet, or else of the file.
    rows: Iterable[Row]  # Those of a text are split as they are read, so a limit ends the work early.


def read_sheets(path: Path) -> list[Sheet]:
    content = read_bytes(path)
    try:
        if content.startswith(b"PK\x03\x04"):
            return _workbook(content, path.name)
        if content.startswith(_OLD_WORKBOOK):
            raise ModelError("This is an old or an encrypted workbook. Save it as a plain .xlsx or as CSV.")
        return [Sheet(path.name, path.stem, text_rows(decode(content)))]
    except ModelError as error:
        raise ModelError(error.reason, source=path.name) from None


def text_rows(text: str, separator: str = "") -> Iterator[Row]:
    """Without a separator, the one that makes the best table is taken."""
    _check_size(text.count("\n"), max(map(text.count, _SEPARATORS[:-1])))
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() - 1 :]
    lines = text.split("\n")
    separator = separator or _likeliest_separator(lines)
    if separator == _BLANKS:
        _check_size(0, text.count(" ") // 3)
        return enumerate(map(_words, lines), 1)
    return _separated(text, separator)


def _separated(text: str, separator: str) -> Iterator[Row]:
    line = 1
    try:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        for cells in reader:
            if reader.line_num > line and _swallows_rows(cells, separator):
                raise csv.Error
            yield line, _trimmed(cells)
            line = reader.line_num + 1
    except (csv.Error, ValueError, TypeError):
        raise ModelError(f"Line {line}: A quotation mark is not closed, or a cell is far too long.") from None


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """A cell may run over several lines, but not over the rows below it."""
    later = (line for cell in cells for line in cell.split("\n")[1:])
    return any(sum(map(is_datum, line.split(separator))) > 1 for line in later)


def _check_size(rows: int, cells: int) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise ModelError(f"The table is too large. The limits are {MAX_ROWS:,} rows and {MAX_CELLS:,} cells.")


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _words(line: str) -> list[str]:
    """A unit in brackets, or the "no" of "Node no", stays with the word before it."""
    if line.lstrip()[:1].isdigit() and not any(sign in line for sign in '"#/!'):
        return line.split()
    return [word.strip('"') for word in _WORD.findall(_COMMENT.sub("", line.strip().removeprefix("# ")))]


def _likeliest_separator(lines: list[str]) -> str:
    filled = [
        line[:_SAMPLED_CHARACTERS] for line in lines[:: len(lines) // _SAMPLED_LINES + 1] if line.strip()
    ]

    def merit(separator: str) -> float:
        total = 0.0
        for line in filled:
            parts = line.split() if separator == _BLANKS else next(csv.reader([line], delimiter=separator))
            if len(parts) > 1 and (cells := [cell.strip() for cell in parts if cell.strip()]):
                total += 0.01 + sum(map(is_datum, cells)) / len(cells)
        return total

    merits = {separator: merit(separator) for separator in _SEPARATORS}
    # Blanks split the names in a table into more cells, which must not count for them.
    return next(each for each in _SEPARATORS if merits[each] >= 0.9 * max(merits.values()))


def _workbook(content: bytes, name: str) -> list[Sheet]:
    import openpyxl  # It is slow to load.

    sheets, cells_so_far = [], 0
    try:
        _check_workbook(zipfile.ZipFile(io.BytesIO(content)))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and extensions.
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            for sheet in (each for each in book.worksheets if each.sheet_state == "visible"):
                sheet.reset_dimensions()  # Some programs write wrong ones.
                rows: list[Row] = []
                for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
                    cells_so_far += max(len(values), 1)
                    _check_size(0, cells_so_far)
                    cells = _trimmed([_as_text(value) for value in values])
                    if cells or (rows and rows[-1][1]):
                        rows.append((number, cells))
                sheets += [Sheet(f"{name}, sheet “{sheet.title}”", sheet.title, rows)] if rows else []
    except ModelError:
        raise
    except Exception:  # A damaged archive or its XML raises many kinds.
        raise ModelError(
            "This workbook is damaged, or is not an .xlsx file. Save it again, or as CSV."
        ) from None
    return sheets


def _check_workbook(archive: zipfile.ZipFile) -> None:
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise ModelError(f"Unpacked, the workbook is over the limit of {MAX_UNPACKED_BYTES // 10**6} MB.")
    sheets = (name for name in archive.namelist() if "worksheets/" in name)
    _check_size(sum(archive.read(name).count(b"</row>") for name in sheets), 0)


def _as_text(value: object) -> str:
    if isinstance(value, float):
        # The exponent shows that the point is no separator of thousands.
        return str(int(value)) if value.is_integer() else f"{value:.16e}"
    return "" if value is None else unicodedata.normalize("NFKC", str(value)).translate(_SIGNS)

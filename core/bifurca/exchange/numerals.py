"""Numbers in a table, where the other cells tell what a comma or a point means."""

import re
from collections.abc import Iterable
from typing import Literal

from bifurca.errors import ModelError
from bifurca.model.fields import LARGEST

Mark = Literal[".", ",", ""]  # The decimal mark, if the table shows which it is.

_NUMBER = re.compile(
    r"[-+]?(?:\d+(?:[ '’.,]\d{3}(?!\d))*(?:\.\d*|,\d+)?|[.,]\d+)(?:[eEdD][-+]?\d+)?", re.ASCII
)
_LABEL = re.compile(r"[^\W\d]{1,8}[-_ ]?\d{1,9}")
_UNCLEAR = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:([.,])\d{3})(?:\1\d{3})*(?:(?!\1)[.,]\d*)?")
_PLAIN = str.maketrans({" ": None, "'": None, "’": None, "d": "e", "D": "e"})
_LONGEST = 60


def is_number(cell: str) -> bool:
    return len(cell) <= _LONGEST and _NUMBER.fullmatch(cell) is not None


def is_datum(cell: str) -> bool:
    """A number, or a label such as N12."""
    return is_number(cell) or _LABEL.fullmatch(cell) is not None


def decimal_mark(cells: Iterable[str]) -> Mark:
    marks: set[Mark] = set()
    for cell in cells:
        may_be_new = ("," in cell and "," not in marks) or ("." in cell and "." not in marks)
        if may_be_new and is_number(cell) and not _UNCLEAR.fullmatch(cell):
            marks.add(_mark_of(cell))
    return marks.pop() if len(marks) == 1 else ""


def number(cell: str, mark: Mark) -> float:
    if not is_number(cell):
        raise ModelError(f"“{cell[:40]}” is not a number." if cell else "A number is missing.")
    if _UNCLEAR.fullmatch(cell) is None:
        mark = _mark_of(cell)
    elif not mark and "," in cell:
        whole, decimal = cell.replace(",", ""), cell.replace(",", ".")
        raise ModelError(
            f"“{cell}” could mean {whole} or {decimal}, and the other numbers don't tell which. "
            "Save the table without separators of thousands, and with decimal points."
        )
    grouping = "." if mark == "," else ","
    if grouping in cell and not _GROUPED.fullmatch(cell):
        raise ModelError(f"“{cell}” is not a number.")
    value = float(cell.replace(grouping, "").replace(",", ".").translate(_PLAIN))
    if not abs(value) <= LARGEST:
        raise ModelError(f"“{cell}” is too large.")
    return value


def identifier(cell: str) -> str:
    """One spelling for 7, 007, 7.0 and 7.00e0, and for n7 and N7."""
    if cell.isascii() and cell.isdigit():
        return cell.lstrip("0") or "0"
    if re.fullmatch(r"[1-9]\d{0,2}([ ',’]\d{3})+", cell) and not cell.endswith(",000"):
        return re.sub(r"\D", "", cell)
    try:
        value = float(cell.replace(",", ".")) if is_number(cell) else 0.5
    except ValueError:
        value = 0.5
    return str(int(value)) if value.is_integer() else cell.casefold()


def _mark_of(cell: str) -> Mark:
    """The last mark, unless it repeats and so separates thousands."""
    comma_is_last = cell.rfind(",") > cell.rfind(".")
    repeats = cell.count("," if comma_is_last else ".") > 1
    return "," if comma_is_last != repeats else "."

"""Values as they are shown in a field, and lists as they are typed into one."""

import re
from typing import Any

from bifurca.errors import ModelError

_SEPARATOR = re.compile(r"[;\t\n]|,\s|(?<=[\w.°²³⁴])\s+(?=[-+]?[\d.])")


def shown(value: Any) -> str:
    """With every digit that it has."""
    if isinstance(value, tuple | list):
        return "; ".join(map(shown, value))
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return "" if value is None else str(value)


def split_list(text: str, whole: bool) -> list[str]:
    items = [item.strip() for item in _SEPARATOR.split(text.replace(",", ";") if whole else text)]
    items = [item for item in items if item]
    if len(items) == 1 and items[0].count(",") > 1:
        return items[0].split(",")
    if len(items) == 1 and "," in items[0] and ";" not in text:
        two, one = items[0].replace(",", "; "), items[0].replace(",", ".")
        raise ModelError(f"“{items[0]}” could be two numbers or one. Write {two} or {one}.")
    return items

"""Any model as tables, from the titles and the units of its fields."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from bifurca.model.fields import Quantity
from bifurca.model.part import Part
from bifurca.model.units import UnitSystem
from bifurca.results import Table, words

_LONGEST_LIST = 40
_DIGITS = 10  # Input is given as it was typed, not rounded as results are.


def typed(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple | list):
        rest = f", … ({len(value):,} in all)" if len(value) > _LONGEST_LIST else ""
        items = (
            f"({typed(each)})" if isinstance(each, tuple) else typed(each) for each in value[:_LONGEST_LIST]
        )
        return ", ".join(items) + rest
    if isinstance(value, dict):
        return ", ".join(f"{key} = {typed(each)}" for key, each in value.items())
    return f"{value:.{_DIGITS}g}" if isinstance(value, float) else str(value)


def part_tables(title: str, part: Part, units: UnitSystem) -> list[Table]:
    """One table of its single values, then one for each of its lists."""
    rows: list[tuple[str, str]] = []
    lists: list[Table] = []

    def gather(holder: Part, prefix: str) -> None:
        for label, info, value in _filled(holder):
            label = f"{prefix} · {label}" if prefix else label
            if isinstance(value, Part):
                if value.noun and value.noun != info.title:
                    rows.append((label, value.noun))
                gather(value, label)
            elif _holds_parts(value):
                lists.append(items_table(label, value, units))
            elif isinstance(value, tuple) and isinstance(value[0], tuple):
                lists.append(_rows_table(label, info, value, units))
            else:
                rows.append((label, _value(info, value, units)))

    gather(part, "")
    return [Table(title, ("Property", "Value"), tuple(rows)), *lists]


def items_table(title: str, items: Sequence[Part] | dict[str, Part], units: UnitSystem) -> Table:
    named = items.items() if isinstance(items, dict) else enumerate(items, 1)
    rows = tuple((str(name), part.noun, in_a_line(part, units)) for name, part in named)
    if len({noun for _, noun, _ in rows}) == 1 and rows[0][1].lower() in title.lower():
        return Table(
            title,
            ("Name" if isinstance(items, dict) else "No.", "Properties"),
            tuple(row[::2] for row in rows),
        )
    return Table(title, ("Name" if isinstance(items, dict) else "No.", "Kind", "Properties"), rows)


def in_a_line(part: Part, units: UnitSystem) -> str:
    return "; ".join(f"{label}: {_value(info, value, units)}" for label, info, value in _filled(part))


def _filled(part: Part) -> Iterator[tuple[str, FieldInfo, Any]]:
    """Leaves out tags, and the fields that are empty, zero or off by default."""
    for name, info in type(part).model_fields.items():
        value = getattr(part, name)
        is_tag = name in ("kind", "shape") and get_origin(info.annotation) is Literal and not info.title
        if not (is_tag or value in (None, (), {}) or (not value and value == info.default)):
            yield info.title or name.replace("_", " ").capitalize(), info, value


def _holds_parts(value: Any) -> bool:
    items = value.values() if isinstance(value, dict) else value if isinstance(value, tuple) else [None]
    return all(isinstance(item, Part) for item in items)


def _value(info: FieldInfo, value: Any, units: UnitSystem) -> str:
    if isinstance(value, Part):
        noun, line = value.noun if value.noun != info.title else "", in_a_line(value, units)
        return (f"{noun} ({line})".strip() if line else noun) or "default"
    if _holds_parts(value):
        return ", ".join(
            f"({in_a_line(each, units)})" for each in (value.values() if isinstance(value, dict) else value)
        )
    labels, members = _item_labels(info), _members(info.annotation)
    if (
        isinstance(value, tuple)
        and len(labels) == len(members) == len(value)
        and not isinstance(value[0], tuple)
    ):
        entries = zip(labels, value, members, strict=True)
        return ", ".join(f"{label} {_with_unit(each, _unit(kind, units))}" for label, each, kind in entries)
    return _with_unit(value, _unit((info.annotation, *info.metadata), units))


def _with_unit(value: Any, unit: str) -> str:
    last = value[-1] if isinstance(value, tuple) else value
    return typed(value) + ("" if isinstance(last, str) or not unit else unit if unit == "°" else f" {unit}")


def _rows_table(title: str, info: FieldInfo, rows: tuple[tuple[Any, ...], ...], units: UnitSystem) -> Table:
    count = max(map(len, rows))
    labels = [*_item_labels(info), *[""] * count]
    members = [*_members(info.annotation), *[None] * count]
    columns = (words.heading(labels[i] or str(i + 1), _unit(members[i], units)) for i in range(count))
    body = tuple((number, *row, *[None] * (count - len(row))) for number, row in enumerate(rows, 1))
    return Table(title, ("No.", *columns), body)


def _item_labels(info: FieldInfo) -> list[str]:
    hints: Any = info.json_schema_extra or {}
    return list(hints.get("items", ()))


def _within(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in annotation if isinstance(annotation, tuple) else get_args(annotation):
        yield from _within(argument)


def _members(annotation: Any) -> tuple[Any, ...]:
    """The types in the longest tuple of fixed length that it mentions."""
    tuples = (get_args(each) for each in _within(annotation) if get_origin(each) is tuple)
    return max((each for each in tuples if ... not in each), key=len, default=())


def _unit(annotation: Any, units: UnitSystem) -> str:
    return next(
        (units.label(each.dimension) for each in _within(annotation) if isinstance(each, Quantity)), ""
    )

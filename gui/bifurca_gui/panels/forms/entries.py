"""Reads a part's fields, and says which editors its form needs. No widgets."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from bifurca.errors import Place
from bifurca.model.base import Model
from bifurca.model.fields import Quantity, Whole
from bifurca.model.part import Part, Tagged
from bifurca.model.units import NEWTONS

Sort = Literal[
    "number", "text", "list", "flag", "choice", "ticks", "group", "table", "tag", "switch", "heading"
]
Choices = Callable[[Place], Sequence[Any] | None]


@dataclass(frozen=True)
class Entry:
    place: Place
    sort: Sort
    label: str
    help: str = ""
    unit: str = ""
    options: tuple[tuple[str, Any], ...] = ()  # Label and value.
    items: tuple[tuple[str, str], ...] = ()  # Label and unit, of a group's entries or a table's columns.
    fewest: int = 0  # The columns that a row of a table must fill.
    optional: bool = False
    advanced: bool = False
    whole: bool = False
    tag_key: str = ""
    parts: dict[str, type[Part]] = field(default_factory=dict, compare=False)  # By tag, or under "".


@dataclass(frozen=True)
class Type:
    """An annotation, with `Annotated` and `| None` taken off."""

    core: Any
    marks: tuple[Any, ...] = ()
    optional: bool = False

    @staticmethod
    def of(annotation: Any, marks: Sequence[Any] = (), optional: bool = False) -> "Type":
        arguments = get_args(annotation)
        if get_origin(annotation) is Annotated:
            return Type.of(arguments[0], (*marks, *arguments[1:]), optional)
        if get_origin(annotation) in (Union, UnionType) and NoneType in arguments:
            rest = tuple(each for each in arguments if each is not NoneType)
            return Type.of(Union[rest], marks, optional=True)  # noqa: UP007
        return Type(annotation, tuple(marks), optional)

    @staticmethod
    def of_field(info: FieldInfo) -> "Type":
        return Type.of(info.annotation, info.metadata)

    def mark(self, kind: type) -> Any:
        return next((mark for mark in self.marks if isinstance(mark, kind)), None)

    @property
    def branches(self) -> list["Type"]:
        is_union = get_origin(self.core) in (Union, UnionType)
        return [Type.of(each) for each in get_args(self.core)] if is_union else [self]

    @property
    def is_part(self) -> bool:
        return all(isinstance(each.core, type) and issubclass(each.core, Part) for each in self.branches)

    @property
    def item(self) -> "Type | None":
        """What it is a list or a table of."""
        arguments = get_args(self.core)
        if get_origin(self.core) is dict:
            return Type.of(arguments[1])
        return Type.of(arguments[0]) if get_origin(self.core) is tuple and arguments[-1] is ... else None

    @property
    def members(self) -> list["Type"]:
        """The entries of a tuple of fixed length; of the longest, if there is a choice."""
        fixed = (each for each in self.branches if get_origin(each.core) is tuple and not each.item)
        return max(
            ([Type.of(member) for member in get_args(each.core)] for each in fixed), key=len, default=[]
        )

    @property
    def words(self) -> tuple[Any, ...]:
        return get_args(self.core) if get_origin(self.core) is Literal else ()

    @property
    def has_heading(self) -> bool:
        is_table = self.item is not None and bool(self.item.members)
        return self.is_part or is_table or (bool(self.members) and all(each.words for each in self.members))

    @property
    def is_folder(self) -> bool:
        """A list of parts, which the tree shows."""
        return self.item is not None and self.item.is_part


def hints_of(info: FieldInfo) -> dict[str, Any]:
    return info.json_schema_extra if isinstance(info.json_schema_extra, dict) else {}


class Reader:
    def __init__(self, model: Model, choices: Choices) -> None:
        self._model, self._choices = model, choices

    def part(self, place: Place, only: str = "", skipping: str = "") -> Iterator[Entry]:
        fields = type(self._model.at(place)).model_fields.items()
        # After a heading, a plain field would seem to belong to it.
        for name, info in sorted(fields, key=lambda each: Type.of_field(each[1]).has_heading):
            kind, hints = Type.of_field(info), hints_of(info)
            unseen = hints.get("hidden") or len(kind.words) == 1 or kind.is_folder
            if unseen or name == skipping or (only and name != only) or (*place, name) == ("structure",):
                continue
            label = info.title or name.replace("_", " ").capitalize()
            entry = Entry((*place, name), "text", label, info.description or "", optional=kind.optional)
            for each in self._field(entry, kind, hints.get("items", ())):
                yield replace(each, advanced=True) if hints.get("advanced") else each

    def _field(self, entry: Entry, kind: Type, labels: Sequence[str]) -> Iterator[Entry]:
        if kind.is_part:
            yield from self._nested(entry, kind)
        elif kind.members and all(member.words for member in kind.members) and not kind.optional:
            yield replace(entry, sort="heading")
            for index, (member, (label, _)) in enumerate(
                zip(kind.members, self._items(kind, labels), strict=True)
            ):
                yield self._plain(replace(entry, place=(*entry.place, index), label=label), member)
        elif kind.members and len(kind.branches) == 1:
            yield replace(entry, sort="group", items=self._items(kind, labels))
        elif kind.item and kind.item.members:
            fewest = min(len(each.members) for each in kind.item.branches)
            yield replace(entry, sort="table", items=self._items(kind.item, labels), fewest=fewest)
        elif get_origin(kind.core) is not dict:
            yield self._plain(entry, kind)

    def _nested(self, entry: Entry, kind: Type) -> Iterator[Entry]:
        if tagged := kind.mark(Tagged):
            parts = tagged.options(kind.core)
            nouns = [part.noun for part in parts.values()]
            options = tuple(
                (part.noun if part.noun and nouns.count(part.noun) == 1 else _spoken(tag), tag)
                for tag, part in parts.items()
            )
            yield replace(entry, sort="tag", options=options, tag_key=tagged.key, parts=parts)
        else:
            yield replace(
                entry, sort="switch" if kind.optional else "heading", parts={"": kind.branches[0].core}
            )
        if self._model.at(entry.place) is not None:
            yield from self.part(entry.place, skipping=tagged.key if tagged else "")

    def _plain(self, entry: Entry, kind: Type) -> Entry:
        item = next((each.item for each in kind.branches if each.item), None)
        offered = self._choices(entry.place)
        words = (item or kind).words if len(kind.branches) == 1 else ()
        if offered is not None or words:
            pairs = ((_spoken(word), word) for word in words) if offered is None else map(_option, offered)
            return replace(entry, sort="ticks" if item else "choice", options=tuple(pairs))
        if item:
            return replace(entry, sort="list", unit=self._unit(item), whole=item.mark(Whole) is not None)
        if number := next((each for each in kind.branches if each.mark(Quantity) or each.mark(Whole)), None):
            return replace(entry, sort="number", unit=self._unit(number))
        return replace(entry, sort="flag" if kind.core is bool else "text")

    def _items(self, kind: Type, labels: Sequence[str]) -> tuple[tuple[str, str], ...]:
        names = (*labels, *(str(index + 1) for index in range(len(labels), len(kind.members))))
        return tuple((name, self._unit(member)) for name, member in zip(names, kind.members, strict=False))

    def _unit(self, kind: Type) -> str:
        quantity = kind.mark(Quantity)
        return self._model.unit_system.label(quantity.dimension) if quantity else ""


def _option(choice: Any) -> tuple[str, Any]:
    return choice if isinstance(choice, tuple) else (str(choice), choice)


def _spoken(word: Any) -> str:
    """Units and axes keep their letter case."""
    text = str(word)
    is_symbol = len(text) <= 2 or text in NEWTONS
    return text if is_symbol else text.replace("_", " ").replace("-", " ").capitalize()

"""The base of everything in a model: frozen, validated, and forgiving of letter case."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar, Literal, get_args, get_origin

from pydantic import BaseModel, ConfigDict, GetCoreSchemaHandler, ValidationInfo, model_validator
from pydantic_core import CoreSchema, core_schema

from bifurca.errors import ModelError


class Part(BaseModel):
    """Forms are made from its fields: give each a `title` and a `description`.

    `json_schema_extra` takes hints for the form: `items` (the labels of a short tuple's entries, or of a
    table's columns), `advanced` (folded away at first) and `hidden`.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    noun: ClassVar[str] = ""  # What the tree and the menus call it, such as "End load".

    @model_validator(mode="before")
    @classmethod
    def _spelt_as_declared(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        data: dict[str, Any] = {}
        for key, value in given.items():
            name = known_word(str(key), cls.model_fields, "key")
            if name in data:
                raise ModelError(f"The key “{name}” is given twice.")
            choices = _choices(cls, name)
            data[name] = _respelt(value, choices) if choices else value
        return data

    def to_data(self) -> dict[str, Any]:
        """Plain dicts and lists, as in the file. Defaults are written too, so they may change later."""
        return {
            name: plain_data(value) for name, value in self if value is not None and not self._omits(name)
        }

    def _omits(self, name: str) -> bool:
        default = type(self).model_fields[name].default
        return default in ((), {}, "") and getattr(self, name) == default


def plain_data(value: Any) -> Any:
    if isinstance(value, Part):
        return value.to_data()
    if isinstance(value, tuple | list):
        return [plain_data(item) for item in value]
    if isinstance(value, dict):
        return {key: plain_data(item) for key, item in value.items()}
    return value


@dataclass(frozen=True)
class Tagged:
    """Marks a union of parts that one key tells apart: `Annotated[Box | Tee, Tagged("shape")]`."""

    key: str = "kind"
    default: str | None = None

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        options = self.options(source)

        def choose(given: Any, info: ValidationInfo) -> Any:
            if isinstance(given, tuple(options.values())):
                return given
            if isinstance(given, str):
                given = {self.key: given}
            if not isinstance(given, dict):
                raise ModelError(f"This needs a table with a “{self.key}”.")
            return options[self.tag_of(given, options)].model_validate(given, context=info.context)

        return core_schema.with_info_plain_validator_function(choose)

    def options(self, union: Any) -> dict[str, type[Part]]:
        parts = get_args(union) or (union,)
        return {tag: part for part in parts for tag in get_args(part.model_fields[self.key].annotation)}

    def tag_of(self, data: dict[str, Any], tags: Iterable[str]) -> str:
        tag = lookup(data, self.key, self.default)
        if tag is None:
            raise ModelError(f"“{self.key}” is missing. It is one of: {', '.join(tags)}.")
        return known_word(str(tag), tags, self.key)


def lookup(data: dict[str, Any], name: str, default: Any = None) -> Any:
    """An entry of a table that has not been validated yet, in any letter case."""
    return next((value for key, value in data.items() if _folded(str(key)) == _folded(name)), default)


def known_word(word: str, known: Iterable[str], what: str) -> str:
    """The known word that this one spells in any letter case, or an error that names the nearest."""
    words = list(known)
    if word in words:
        return word
    by_folded = {_folded(each): each for each in words}
    if _folded(word) in by_folded:
        return by_folded[_folded(word)]
    unknown = f"“{word[:60]}” is not a known {what}."
    if nearest := difflib.get_close_matches(_folded(word[:60]), by_folded, n=1, cutoff=0.5):
        raise ModelError(f"{unknown} Did you mean “{by_folded[nearest[0]]}”?")
    raise ModelError(f"{unknown} Use one of: {', '.join(words[:30])}.")


def _folded(word: str) -> str:
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", word).strip().lower())


@cache
def _choices(part: type[Part], name: str) -> dict[str, str]:
    return {_folded(word): word for word in _literals(part.model_fields[name].annotation)}


def _literals(annotation: Any) -> Iterator[str]:
    for argument in get_args(annotation):
        if get_origin(annotation) is not Literal:
            yield from _literals(argument)
        elif isinstance(argument, str):
            yield argument


def _respelt(value: Any, choices: dict[str, str]) -> Any:
    if isinstance(value, list | tuple):
        return [choices.get(_folded(item), item) if isinstance(item, str) else item for item in value]
    return choices.get(_folded(value), value) if isinstance(value, str) else value

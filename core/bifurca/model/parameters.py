"""The numbers of a model that a study can vary."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, get_args

from bifurca.errors import ModelError, Place
from bifurca.model.fields import Quantity, Whole
from bifurca.model.part import Part
from bifurca.model.units import NUMBER, Dimension

if TYPE_CHECKING:
    from bifurca.model.base import Model

_LONGEST_LIST = 40  # Longer ones, such as a lattice's nodes, are not offered, but can be named by their path.


@dataclass(frozen=True)
class Parameter:
    place: Place
    label: str
    dimension: Dimension
    unit: str
    whole: bool

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


def parameters(model: Model) -> Iterator[Parameter]:
    for root in ("structure", "loads", "materials"):
        yield from (parameter_at(model, place) for place in _numbers(model.at((root,)), (root,)))


def parameter_at(model: Model, place: Place) -> Parameter:
    depth = max(depth for depth in range(len(place)) if isinstance(model.at(place[:depth]), Part))
    owner, indices = model.at(place[:depth]), place[depth + 1 :]
    info = type(owner).model_fields[str(place[depth])]
    marks = [*info.metadata, *_marks(info.annotation)]
    numeric = [mark for mark in marks if isinstance(mark, Quantity | Whole)]
    if not numeric or isinstance(model.at(place), Part | tuple | dict | str):
        raise ModelError("A sweep varies a single number, and this is not one.")
    mark = numeric[int(indices[-1])] if indices and int(indices[-1]) < len(numeric) else numeric[0]
    hints = info.json_schema_extra if isinstance(info.json_schema_extra, dict) else {}
    names: Any = hints.get("items", ())
    label = " ".join([info.title or str(place[depth]), *(str(int(index) + 1) for index in indices[:-1])])
    if indices:
        label += f" {names[int(indices[-1])] if int(indices[-1]) < len(names) else int(indices[-1]) + 1}"
    if isinstance(number := place[depth - 1] if depth else None, int):
        label = f"{owner.noun} {number + 1}: {label[0].lower()}{label[1:]}"
    dimension = mark.dimension if isinstance(mark, Quantity) else NUMBER
    return Parameter(place, label, dimension, model.unit_system.label(dimension), isinstance(mark, Whole))


def _numbers(value: Any, place: Place) -> Iterator[Place]:
    if isinstance(value, Part | dict):
        for key, item in dict(value).items():
            yield from _numbers(item, (*place, key))
    elif isinstance(value, tuple) and len(value) <= _LONGEST_LIST:
        for index, item in enumerate(value):
            if not isinstance(item, int):  # Whole numbers in a list name nodes or points.
                yield from _numbers(item, (*place, index))
    elif isinstance(value, int | float) and not isinstance(value, bool):
        yield place


def _marks(annotation: Any) -> Iterator[Any]:
    for argument in get_args(annotation):
        yield argument
        yield from _marks(argument)

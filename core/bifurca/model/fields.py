"""The types of a model's fields. Each knows its dimension and range, for files and forms alike."""

import math
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field, GetCoreSchemaHandler, ValidationInfo
from pydantic_core import CoreSchema, core_schema

from bifurca.errors import ModelError
from bifurca.model import units
from bifurca.model.expression import evaluate
from bifurca.model.units import Dimension, UnitSystem

# Beyond these, the products that make up a stiffness leave the range of a float.
LARGEST = 1e30
SMALLEST = 1e-30


@dataclass(frozen=True)
class Reading:
    """The context of a validation: the model's units, and those of the bare numbers if they differ."""

    units: UnitSystem
    converting_from: UnitSystem | None = None


@dataclass(frozen=True)
class Quantity:
    """Marks a float that may be given as text, with arithmetic and a unit."""

    dimension: Dimension = units.NUMBER
    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(self._validate)

    def _validate(self, given: object, info: ValidationInfo) -> float:
        return self.read(given, info.context or Reading(UnitSystem()))

    def read(self, given: object, reading: Reading) -> float:
        if isinstance(given, str):
            value = reading.units.parse(given, self.dimension)
        elif isinstance(given, int | float) and not isinstance(given, bool):
            value = float(given) if abs(given) <= LARGEST else math.inf
            if reading.converting_from:
                value = reading.units.converted(value, self.dimension, reading.converting_from)
        else:
            raise ModelError(f"This needs a number, not {_in_words(given)}.")
        if not abs(value) <= LARGEST:
            raise ModelError(f"This must be a finite number, under {LARGEST:g}.")
        if self.above == 0 and 0 < value < SMALLEST:
            raise ModelError(f"This must be at least {SMALLEST:g}.")
        self._check_range(value)
        return value

    def _check_range(self, value: float) -> None:
        if self.above is not None and value <= self.above:
            raise ModelError(f"This must be more than {self.above:g}, not {value:g}.")
        if self.at_least is not None and value < self.at_least:
            raise ModelError(f"This must be at least {self.at_least:g}, not {value:g}.")
        if self.below is not None and value >= self.below:
            raise ModelError(f"This must be less than {self.below:g}, not {value:g}.")
        if self.at_most is not None and value > self.at_most:
            raise ModelError(f"This must be at most {self.at_most:g}, not {value:g}.")


@dataclass(frozen=True)
class Whole:
    """Marks an integer and its range. The upper limit is what keeps a typing slip from filling the memory."""

    at_least: int
    at_most: int

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    def read(self, given: object) -> int:
        value = evaluate(given) if isinstance(given, str) else given
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        if not isinstance(value, int) or isinstance(value, bool):
            raise ModelError(f"This needs a whole number, not {_in_words(given)}.")
        if not self.at_least <= value <= self.at_most:
            raise ModelError(f"This must be from {self.at_least} to {self.at_most}, not {_in_words(value)}.")
        return value


def fixed_mesh() -> Any:
    """The `mesh` of a structure, which has the same name and place in every kind."""
    return Field(
        default=None,
        title="Fixed mesh",
        description="Use exactly this. Without one, the program refines until the answer has converged.",
        json_schema_extra={"advanced": True},
    )


def _in_words(given: object) -> str:
    if isinstance(given, list | tuple):
        return "a list"
    return "a table" if isinstance(given, dict) else str(given)[:40]


Number = Annotated[float, Quantity()]
Length = Annotated[float, Quantity(units.LENGTH)]
Size = Annotated[float, Quantity(units.LENGTH, above=0)]
Force = Annotated[float, Quantity(units.FORCE)]
ForcePerLength = Annotated[float, Quantity(units.FORCE_PER_LENGTH)]
Moment = Annotated[float, Quantity(units.MOMENT)]
Stress = Annotated[float, Quantity(units.STRESS)]
Modulus = Annotated[float, Quantity(units.STRESS, above=0)]

"""The description of a sweep: one analysis, repeated while one number of the model varies."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar, Literal

from pydantic import Field

from bifurca.errors import Place
from bifurca.model.analyses import Analysis
from bifurca.model.parameters import Parameter, parameter_at
from bifurca.model.part import Part, plain_data
from bifurca.model.units import UnitSystem

if TYPE_CHECKING:
    from bifurca.model.base import Model

MAX_VALUES = 2000


class Variant(Part):
    noun: ClassVar[str] = "Variant"

    label: str = Field(title="Label", description="The name of its curve.", max_length=200)
    changes: dict[str, Any] = Field(
        default={},
        title="Changes",
        description="Dotted paths, and the values that they take in this variant.",
    )


class Sweep(Analysis):
    """A kind derives its own, and narrows `analysis` to those that it can repeat."""

    noun: ClassVar[str] = "Sweep"

    kind: Literal["sweep"] = "sweep"
    parameter: str = Field(title="Vary", description="The number that takes each value in turn.")
    values: tuple[float | str, ...] = Field(
        min_length=1,
        max_length=MAX_VALUES,
        title="Values",
        description="The values that it takes, in the model's units.",
    )
    analysis: Analysis = Field(title="Analysis", description="What is solved for each value.")
    x: str | None = Field(
        default=None,
        title="Horizontal axis",
        description="The name of a measure of the results, to plot against in place of the value.",
        json_schema_extra={"advanced": True},
    )
    y: tuple[str, ...] = Field(
        default=(),
        title="Vertical axis",
        description="The name of the measure to plot, then any to compare it with. The manual lists them.",
        json_schema_extra={"advanced": True},
    )
    log: bool = Field(default=False, title="Log axes", description="Draw both axes to a log scale.")
    variants: tuple[Variant, ...] = Field(
        default=(), max_length=12, title="Variants", description="Changed models, each with its own curve."
    )

    def repeated(self, model: Model, variant: Variant | None = None) -> Model:
        """The model that is solved for each value."""
        base = model.edited({("analyses",): [self.analysis]})
        return base.edited(variant.changes) if variant else base

    def varied(self, repeated: Model) -> Parameter:
        """The repeated analysis can be varied too, as `analysis.tolerance`, say."""
        own = self.parameter.startswith("analysis.")
        path = self.parameter.replace("analysis.", "analyses.1.", 1) if own else self.parameter
        return parameter_at(repeated, repeated.place_of(path))

    def values_in_units(self, model: Model, length: str, force: str) -> dict[Place, Any]:
        """The changes that convert its values, which have the dimensions of what they stand for."""
        changes: dict[Place, Any] = {}
        for number, variant in enumerate(self.variants):
            converted = self.repeated(model, variant).in_units(length, force)
            values = {path: plain_data(converted.at(converted.place_of(path))) for path in variant.changes}
            changes["variants", number, "changes"] = values
        dimension = self.varied(self.repeated(model, next(iter(self.variants), None))).dimension
        changes["values",] = [
            each
            if isinstance(each, str)
            else UnitSystem(length, force).converted(each, dimension, model.unit_system)
            for each in self.values
        ]
        return changes

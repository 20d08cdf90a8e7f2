"""The description of a sweep: one analysis, repeated while one number of the model varies."""

from typing import Any, ClassVar, Literal

from pydantic import Field

from bifurca.model.analyses import Analysis
from bifurca.model.part import Part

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
    parameter: str = Field(title="Vary", description="The number to vary, such as structure.length.")
    values: tuple[float | str, ...] = Field(
        min_length=1, max_length=MAX_VALUES, title="Values", description="The values that it takes."
    )
    analysis: Analysis = Field(title="Analysis", description="What is solved for each value.")
    x: str | None = Field(
        default=None, title="Horizontal axis", description="A measure of the results, in place of the value."
    )
    y: tuple[str, ...] = Field(
        default=(), title="Vertical axis", description="The measure to plot, then any to compare it with."
    )
    log: bool = Field(default=False, title="Log axes", description="Draw both axes to a log scale.")
    variants: tuple[Variant, ...] = Field(
        default=(), max_length=12, title="Variants", description="Changed models, each with its own curve."
    )

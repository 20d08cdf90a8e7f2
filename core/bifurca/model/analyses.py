"""The analyses that most kinds of structure share. A kind derives from them to add its options."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from bifurca.model.fields import Quantity, Whole
from bifurca.model.part import Part

MAX_MODES = 200


class Analysis(Part):
    kind: str


class RefinedAnalysis(Analysis):
    tolerance: Annotated[float, Quantity(at_least=1e-6, at_most=0.2)] = Field(
        default=0.005,
        title="Tolerance",
        description="Refine until the estimated relative error is under this. 0.005 is 0.5 %.",
    )


class Buckling(RefinedAnalysis):
    noun: ClassVar[str] = "Buckling"

    kind: Literal["buckling"] = "buckling"
    modes: Annotated[int, Whole(1, MAX_MODES)] = Field(
        default=3, title="Modes", description="How many of the lowest buckling modes to find."
    )


class Vibration(RefinedAnalysis):
    noun: ClassVar[str] = "Vibration"

    kind: Literal["vibration"] = "vibration"
    modes: Annotated[int, Whole(1, MAX_MODES)] = Field(
        default=5, title="Modes", description="How many of the lowest natural frequencies to find."
    )


class Static(RefinedAnalysis):
    noun: ClassVar[str] = "Static"

    kind: Literal["static"] = "static"

"""The descriptions of a path analysis and of a sensitivity study, which lattices and caps share."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from bifurca.model.analyses import RefinedAnalysis
from bifurca.model.fields import Length, Quantity, Size, Whole
from bifurca.model.part import Part

MAX_STEPS = 2000
MAX_CRITICAL_POINTS = 100
MAX_AMPLITUDES = 200

Method = Literal["arc-length", "load", "displacement", "generalized-inverse"]


class Stop(Part):
    """The path ends at whichever comes first. With none given, that is the first critical point."""

    noun: ClassVar[str] = "Stop"

    critical_points: Annotated[int, Whole(1, MAX_CRITICAL_POINTS)] | None = Field(
        default=None, title="Critical points", description="End the path at this many critical points."
    )
    load_factor: Annotated[float, Quantity(above=0)] | None = Field(
        default=None, title="Load factor", description="End the path at this load factor."
    )
    displacement: Length | None = Field(
        default=None,
        title="Displacement",
        description="End the path when the monitored displacement has this size, in either direction.",
    )


class PathAnalysis(RefinedAnalysis):
    noun: ClassVar[str] = "Equilibrium path"

    kind: Literal["path"] = "path"
    method: Method = Field(
        default="arc-length",
        title="Method",
        description="What each step controls. Load control can't pass a limit point, "
        "nor displacement control a snap-back.",
    )
    stop: Stop = Field(
        default=Stop(),
        title="Stop at",
        description="Whichever comes first. With none, the first critical point.",
    )
    steps: Annotated[int, Whole(1, MAX_STEPS)] | None = Field(
        default=None,
        title="Equal steps",
        description="Report this many equal steps. Left empty, steps are chosen automatically.",
        json_schema_extra={"advanced": True},
    )
    branches: bool = Field(
        default=True, title="Follow branches", description="Switch onto the branches at each bifurcation."
    )


class SensitivityStudy(RefinedAnalysis):
    noun: ClassVar[str] = "Imperfection sensitivity"

    kind: Literal["sensitivity"] = "sensitivity"
    amplitudes: tuple[Size, ...] = Field(
        min_length=1,
        max_length=MAX_AMPLITUDES,
        title="Amplitudes",
        description="The sizes of the imperfection: its largest offset from the perfect shape.",
    )

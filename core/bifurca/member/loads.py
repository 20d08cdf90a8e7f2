"""The loads on a member. They keep their direction as it buckles."""

from typing import Annotated, ClassVar, Literal

from pydantic import AfterValidator, Field

from bifurca.errors import ModelError
from bifurca.member.attachments import WallName, WallNames, walls_field
from bifurca.member.restraints import MAX_POINTS
from bifurca.model.fields import Force, ForcePerLength, Length, Moment, Stress
from bifurca.model.part import Part, Tagged


def _ascending(span: tuple[float, float]) -> tuple[float, float]:
    if span[0] > span[1]:
        raise ModelError(f"This runs backwards, from {span[0]:g} to {span[1]:g}. Put the smaller first.")
    return span


Span = Annotated[tuple[Length, Length], AfterValidator(_ascending)]


class EndLoad(Part):
    noun: ClassVar[str] = "End load"

    kind: Literal["end"] = "end"
    stress: Stress = Field(default=0, title="Stress", description="Uniform; compression is positive.")
    axial: Force = Field(
        default=0, title="Axial force", description="At the centroid; compression is positive."
    )
    moment_y: Moment = Field(
        default=0, title="Moment about y", description="Positive compresses the +z side."
    )
    moment_z: Moment = Field(
        default=0, title="Moment about z", description="Positive compresses the +y side."
    )


class _Spread(Part):
    kind: str
    x: Span | None = Field(
        default=None,
        title="Along",
        description="The stretch of the member that is loaded. Empty is all of it.",
        json_schema_extra={"items": ["From", "To"]},
    )

    def stretch(self, length: float) -> tuple[float, float]:
        return self.x or (0.0, length)


class _Resultant(_Spread):
    force: tuple[Force, Force, Force] = Field(
        title="Total force", description="Spread evenly.", json_schema_extra={"items": ["x", "y", "z"]}
    )


class LineLoad(_Resultant):
    noun: ClassVar[str] = "Line load"

    kind: Literal["line"] = "line"
    at: tuple[Length, Length] = Field(
        title="At",
        description="A point on the mid-surface of a wall or a stiffener.",
        json_schema_extra={"items": ["y", "z"]},
    )


class PatchLoad(_Resultant):
    noun: ClassVar[str] = "Patch load"

    kind: Literal["patch"] = "patch"
    wall: WallName = Field(title="Wall", description="The wall that it stands on.")
    across: Span | None = Field(
        default=None,
        title="Across",
        description="Distances from the wall's lower y or z edge. Empty is its whole width.",
        json_schema_extra={"items": ["From", "To"]},
    )


class Pressure(_Spread):
    noun: ClassVar[str] = "Pressure"

    kind: Literal["pressure"] = "pressure"
    walls: WallNames = walls_field("The walls that it acts on.")
    value: Stress = Field(
        title="Pressure",
        description="Positive pushes the way that stiffeners point: into a box, +z on a plate.",
    )


class MembraneLoad(Part):
    noun: ClassVar[str] = "Membrane load"

    kind: Literal["membrane"] = "membrane"
    nx: ForcePerLength = Field(
        default=0, title="Nx", description="On the plate's ends; compression is positive."
    )
    ny: ForcePerLength = Field(default=0, title="Ny", description="On its sides; compression is positive.")
    nxy: ForcePerLength = Field(
        default=0, title="Nxy", description="Shear; positive stretches the diagonal x = y."
    )


class PointStresses(Part):
    noun: ClassVar[str] = "End stresses by point"

    kind: Literal["stresses"] = "stresses"
    values: tuple[Stress, ...] = Field(
        max_length=MAX_POINTS,
        title="Stresses",
        description="One for each point of a general section, linear between; compression is positive.",
    )


Load = Annotated[EndLoad | LineLoad | PatchLoad | Pressure | MembraneLoad | PointStresses, Tagged()]

"""The cross-sections of members."""

import math
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from bifurca.errors import ModelError
from bifurca.model.fields import Quantity, Size
from bifurca.model.part import Part, Tagged
from bifurca.model.units import AREA, SECOND_MOMENT

Area = Annotated[float, Quantity(AREA, above=0)]
SecondMoment = Annotated[float, Quantity(SECOND_MOMENT, above=0)]


class GeneralSection(Part):
    noun: ClassVar[str] = "General section"

    shape: Literal["general"] = "general"
    area: Area = Field(title="Area", description="The area of the cross-section.")
    Iy: SecondMoment | None = Field(
        default=None,
        title="Iy",
        description="For bending in the vertical plane through the member. With pinned joints, "
        "it serves only to check the member's own Euler load.",
    )
    Iz: SecondMoment | None = Field(default=None, title="Iz", description="For bending sideways.")
    J: SecondMoment | None = Field(default=None, title="J", description="St Venant's torsion constant.")
    shear_area: Area | None = Field(
        default=None,
        title="Shear area",
        description="Used with shear deformation. Left empty, it is 5/6 of the area.",
        json_schema_extra={"advanced": True},
    )


class Pipe(Part):
    noun: ClassVar[str] = "Pipe"

    shape: Literal["pipe"] = "pipe"
    diameter: Size = Field(title="Diameter", description="The outer diameter.")
    thickness: Size = Field(title="Thickness", description="Of the wall. Half the diameter makes a rod.")

    @model_validator(mode="after")
    def _wall_fits(self) -> Self:
        if self.thickness > self.diameter / 2:
            raise ModelError(
                f"The wall is thicker than the pipe's radius. Keep it to {self.diameter / 2:g} or less.",
                ("thickness",),
            )
        return self

    @property
    def area(self) -> float:
        return math.pi * self.thickness * (self.diameter - self.thickness)

    @property
    def Iy(self) -> float:
        return self.area * (self.diameter**2 + (self.diameter - 2 * self.thickness) ** 2) / 16

    @property
    def Iz(self) -> float:
        return self.Iy

    @property
    def J(self) -> float:
        return 2 * self.Iy

    @property
    def shear_area(self) -> float:
        """Cowper's coefficient for a tube, with ν = 0.3."""
        ratio = (1 - 2 * self.thickness / self.diameter) ** 2
        return self.area * 7.8 * (1 + ratio) ** 2 / (8.8 * (1 + ratio) ** 2 + 23.6 * ratio)


Section = Annotated[GeneralSection | Pipe, Tagged("shape", default="general")]

"""What is added to a member's walls: stiffeners, diaphragms and supports."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from bifurca.errors import ModelError
from bifurca.member.restraints import MAX_POINTS
from bifurca.model.fields import Length, Size, Whole
from bifurca.model.part import Part

MAX_ALONG = 500
MAX_STIFFENERS = 200


def _as_name(given: Any) -> Any:
    """The walls of a general section go by number."""
    return str(given) if isinstance(given, int) and not isinstance(given, bool) else given


def _as_list(given: Any) -> Any:
    return [given] if isinstance(given, str | int | float) else given


WallName = Annotated[str, BeforeValidator(_as_name)]
WallNames = Annotated[tuple[WallName, ...], BeforeValidator(_as_list)]
Places = Annotated[tuple[Length, ...], BeforeValidator(_as_list)]


def walls_field(description: str) -> Any:
    return Field(default=(), max_length=MAX_POINTS, title="Walls", description=f"{description} Empty is all.")


class _Spaced(Part):
    count: Annotated[int, Whole(0, MAX_ALONG)] | None = Field(
        default=None, title="Count", description="How many, evenly spaced, with none at the ends."
    )
    at: Places = Field(
        default=(), max_length=MAX_ALONG, title="At", description="Their x positions, in place of a count."
    )

    @model_validator(mode="after")
    def _has_one_spacing(self) -> Self:
        if self.count is None and not self.at:
            raise ModelError("Give either a count, or their positions in “at”.", ("count",))
        if self.count is not None and self.at:
            raise ModelError("Give a count or positions in “at”, not both.", ("at",))
        return self

    def positions(self, span: float) -> tuple[float, ...]:
        count = self.count or 0
        return self.at or tuple(span * (index + 1) / (count + 1) for index in range(count))


class Stiffeners(_Spaced):
    noun: ClassVar[str] = "Stiffeners"

    at: Places = Field(
        default=(),
        max_length=MAX_STIFFENERS,
        title="At",
        description="Their distances from the wall's lower y or z edge, in place of a count.",
    )
    walls: WallNames = walls_field("The walls that each carry them.")
    shape: Literal["flat", "tee", "angle"] = Field(
        default="flat", title="Shape", description="An angle's flange points away from the wall's lower edge."
    )
    height: Size = Field(title="Height", description="From the wall's mid-surface.")
    thickness: Size = Field(title="Thickness", description="Of the stiffener's web.")
    flange_width: Size | None = Field(
        default=None, title="Flange width", description="Of a tee or an angle. Empty is half the height."
    )
    flange_thickness: Size | None = Field(
        default=None, title="Flange thickness", description="Of a tee or an angle. Empty is the web's."
    )
    flip: bool = Field(default=False, title="Other side", description="Put them on the wall's other face.")
    model: Literal["strip", "beam"] = Field(
        default="strip",
        title="Model",
        description="A strip can bend and buckle by itself. An offset beam keeps the shape of its section.",
    )


class Diaphragms(_Spaced):
    """They fill the closed cells of a section, or if it is open, the space that it spans."""

    noun: ClassVar[str] = "Diaphragms"

    thickness: Size = Field(title="Thickness", description="Of each diaphragm.")


class TransverseStiffeners(_Spaced):
    noun: ClassVar[str] = "Transverse stiffeners"

    walls: WallNames = walls_field("The walls that they cross.")
    height: Size = Field(title="Height", description="From the wall's mid-surface; on an I's web, each way.")
    thickness: Size = Field(title="Thickness", description="Of each stiffener.")


class Supports(_Spaced):
    noun: ClassVar[str] = "Supports"

    fix: tuple[Literal["x", "y", "z"], ...] = Field(
        default=("y", "z"), min_length=1, max_length=3, title="Hold", description="The directions held."
    )
    walls: WallNames = walls_field("The walls that are held, with their stiffeners.")
    point: tuple[Length, Length] | None = Field(
        default=None,
        title="Only at",
        description="Hold one point of the section instead, as a brace does.",
        json_schema_extra={"items": ["y", "z"]},
    )

    @model_validator(mode="after")
    def _holds_walls_or_a_point(self) -> Self:
        if self.walls and self.point:
            raise ModelError("Give walls or a point, not both.", ("point",))
        return self

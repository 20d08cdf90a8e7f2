"""What holds the points of a general section along the whole member: supports, springs and ties."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from bifurca.errors import ModelError
from bifurca.model import units
from bifurca.model.fields import Length, Number, Quantity, Whole
from bifurca.model.part import Part

MAX_POINTS = 500

PointNumber = Annotated[int, Whole(1, MAX_POINTS)]
Freedom = Literal["x", "y", "z", "rx"]
_PerLength = Annotated[float, Quantity(units.STRESS, at_least=0)]
_Lumped = Annotated[float, Quantity(units.FORCE_PER_LENGTH, at_least=0)]


class Fixed(Part):
    noun: ClassVar[str] = "Fixed line"

    point: PointNumber = Field(title="Point", description="The point of the section that is held.")
    fix: tuple[Freedom, ...] = Field(
        min_length=1, max_length=4, title="Hold", description="The motions held; rx is the twist."
    )


class _Spring(Part):
    kind: str
    point: PointNumber = Field(title="Point", description="The point of the section that it acts on.")
    to: PointNumber | None = Field(
        default=None, title="To point", description="The point at its other end. Empty is the ground."
    )
    angle: Annotated[float, Quantity(units.ANGLE)] = Field(
        default=0,
        title="Angle",
        description="Turns its y and z directions, from y towards z.",
        json_schema_extra={"advanced": True},
    )


class Foundation(_Spring):
    noun: ClassVar[str] = "Continuous spring"

    kind: Literal["continuous"] = "continuous"
    x: _PerLength = Field(default=0, title="Along x", description="Stiffness for each unit of length.")
    y: _PerLength = Field(default=0, title="Along y", description="Stiffness for each unit of length.")
    z: _PerLength = Field(default=0, title="Along z", description="Stiffness for each unit of length.")
    rx: Annotated[float, Quantity(units.FORCE, at_least=0)] = Field(
        default=0, title="Twist", description="Moment for each radian and unit of length."
    )


class DiscreteSpring(_Spring):
    """One spring in each half-wave of a signature curve, where its motion is largest."""

    noun: ClassVar[str] = "Spring in each half-wave"

    kind: Literal["discrete"] = "discrete"
    x: _Lumped = Field(default=0, title="Along x", description="Force for each unit of displacement.")
    y: _Lumped = Field(default=0, title="Along y", description="Force for each unit of displacement.")
    z: _Lumped = Field(default=0, title="Along z", description="Force for each unit of displacement.")
    rx: Annotated[float, Quantity(units.MOMENT, at_least=0)] = Field(
        default=0, title="Twist", description="Moment for each radian."
    )


class Constraint(Part):
    """Constraints on the same motion of the same point add up."""

    noun: ClassVar[str] = "Constraint"

    point: PointNumber = Field(title="Point", description="The point that follows.")
    motion: Freedom = Field(title="Motion", description="Its motion that follows.")
    leader: PointNumber = Field(title="Leader", description="The point that it follows.")
    leader_motion: Freedom | None = Field(
        default=None, title="Leader's motion", description="The motion followed, if it is another one."
    )
    factor: Number = Field(default=1, title="Factor", description="It moves this many times as far.")
    arm: Length | None = Field(
        default=None, title="Lever arm", description="Between a twist and a displacement: their ratio."
    )

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if (self.point, self.motion) == (self.leader, self.followed):
            raise ModelError("A motion can't follow itself. Choose another point.", ("leader",))
        if (self.motion == "x") != (self.followed == "x"):
            raise ModelError("A motion along x can be tied only to another along x.", ("leader_motion",))
        mixed = (self.motion == "rx") != (self.followed == "rx")
        if mixed != bool(self.arm):
            raise ModelError("Give a lever arm if, and only if, a twist is tied to a displacement.", ("arm",))
        return self

    @property
    def followed(self) -> Freedom:
        return self.leader_motion or self.motion

    @property
    def ratio(self) -> float:
        return self.factor * (self.arm or 1) ** (-1 if self.motion == "rx" else 1)

"""Cross-sections. Every dimension is between the mid-surfaces of the walls."""

from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from bifurca.errors import ModelError
from bifurca.member.planar import Point
from bifurca.member.restraints import MAX_POINTS, Constraint, DiscreteSpring, Fixed, Foundation, PointNumber
from bifurca.model.fields import Length, Quantity, Size
from bifurca.model.part import Part, Tagged
from bifurca.model.units import LENGTH

UP, DOWN, LEFT, RIGHT = (0.0, 1.0), (0.0, -1.0), (-1.0, 0.0), (1.0, 0.0)

Side = Literal["simple", "clamped", "free"]


@dataclass(frozen=True)
class Wall:
    name: str
    start: Point  # Its lower y edge, or if it is upright, its lower z edge.
    end: Point
    thickness: float
    side: Point  # The unit normal along which its stiffeners point and a positive pressure pushes.
    two_sided: bool = False  # Its transverse stiffeners stand on both sides.

    @property
    def width(self) -> float:
        return abs(complex(*self.end) - complex(*self.start))

    def point_at(self, distance: float, height: float = 0.0) -> Point:
        """At a distance from its start, and a height above its mid-surface on the stiffeners' side."""
        start, end = complex(*self.start), complex(*self.end)
        point = start + (end - start) * distance / self.width + height * complex(*self.side)
        return point.real, point.imag


class _Flanged(Part):
    shape: str
    width: Size = Field(title="Width", description="Along y, between mid-surfaces.")
    depth: Size = Field(title="Depth", description="Along z, between mid-surfaces.")
    flange: Size = Field(title="Flange thickness", description="Of the level walls.")
    web: Size = Field(title="Web thickness", description="Of the upright walls.")

    @model_validator(mode="after")
    def _walls_leave_room(self) -> Self:
        for key, thickness, room in (("flange", self.flange, self.depth), ("web", self.web, self.width)):
            if thickness >= room:
                raise ModelError(
                    f"A wall {thickness:g} thick fills the section. Keep it under {room:g}.", (key,)
                )
        return self

    def _level(self, name: str, left: float, z: float, side: Point, width: float | None = None) -> Wall:
        return Wall(name, (left, z), (left + (width or self.width), z), self.flange, side)

    def _upright(self, name: str, y: float, bottom: float, side: Point, two_sided: bool = False) -> Wall:
        return Wall(name, (y, bottom), (y, bottom + self.depth), self.web, side, two_sided)


class _Lipped(_Flanged):
    lip: Annotated[float, Quantity(LENGTH, at_least=0)] = Field(
        default=0, title="Lip", description="Its width; 0 for none. It is as thick as the flange."
    )

    def _lips(self, top_y: float, bottom_y: float) -> tuple[Wall, ...]:
        if not self.lip:
            return ()
        z, inwards = self.depth / 2, LEFT if bottom_y > 0 else RIGHT
        return (
            Wall("top_lip", (top_y, z - self.lip), (top_y, z), self.flange, LEFT),
            Wall("bottom_lip", (bottom_y, -z), (bottom_y, self.lip - z), self.flange, inwards),
        )


class Box(_Flanged):
    noun: ClassVar[str] = "Box"

    shape: Literal["box"] = "box"

    def outline(self) -> tuple[Wall, ...]:
        y, z = self.width / 2, self.depth / 2
        return (
            self._level("top", -y, z, DOWN),
            self._level("bottom", -y, -z, UP),
            self._upright("left", -y, -z, RIGHT),
            self._upright("right", y, -z, LEFT),
        )


class IGirder(_Flanged):
    noun: ClassVar[str] = "I-girder"

    shape: Literal["i"] = "i"

    def outline(self) -> tuple[Wall, ...]:
        y, z = self.width / 2, self.depth / 2
        web = self._upright("web", 0.0, -z, RIGHT, two_sided=True)
        return self._level("top", -y, z, DOWN), self._level("bottom", -y, -z, UP), web


class Channel(_Lipped):
    """The origin is the middle of the web, and the flanges point to +y."""

    noun: ClassVar[str] = "Channel"

    shape: Literal["channel"] = "channel"

    @model_validator(mode="after")
    def _lips_are_apart(self) -> Self:
        if self.lip >= self.depth / 2:
            raise ModelError(f"The lips would meet. Keep them under {self.depth / 2:g}.", ("lip",))
        return self

    def outline(self) -> tuple[Wall, ...]:
        z = self.depth / 2
        flanges = self._level("top", 0.0, z, DOWN), self._level("bottom", 0.0, -z, UP)
        return *flanges, self._upright("web", 0.0, -z, RIGHT), *self._lips(self.width, self.width)


class Zed(_Lipped):
    """The origin is the middle of the web, and the top flange points to +y."""

    noun: ClassVar[str] = "Z"

    shape: Literal["z"] = "z"

    def outline(self) -> tuple[Wall, ...]:
        z = self.depth / 2
        flanges = self._level("top", 0.0, z, DOWN), self._level("bottom", -self.width, -z, UP)
        web = self._upright("web", 0.0, -z, RIGHT, two_sided=True)
        return *flanges, web, *self._lips(self.width, -self.width)


class Angle(_Flanged):
    """The origin is the heel, and the legs point to +y and +z."""

    noun: ClassVar[str] = "Angle"

    shape: Literal["angle"] = "angle"

    def outline(self) -> tuple[Wall, ...]:
        return self._level("flange", 0.0, 0.0, UP), self._upright("web", 0.0, 0.0, RIGHT)


class Tee(_Flanged):
    """The origin is the middle of the flange, and the web hangs from it."""

    noun: ClassVar[str] = "Tee"

    shape: Literal["tee"] = "tee"

    def outline(self) -> tuple[Wall, ...]:
        web = self._upright("web", 0.0, -self.depth, RIGHT, two_sided=True)
        return self._level("flange", -self.width / 2, 0.0, DOWN), web


class Hat(_Lipped):
    """A box without its bottom, whose lips turn outwards. The origin is the centre of that box."""

    noun: ClassVar[str] = "Hat"

    shape: Literal["hat"] = "hat"

    def outline(self) -> tuple[Wall, ...]:
        y, z = self.width / 2, self.depth / 2
        lips = (
            self._level("left_lip", -y - self.lip, -z, UP, self.lip),
            self._level("right_lip", y, -z, UP, self.lip),
        )
        webs = self._upright("left", -y, -z, RIGHT), self._upright("right", y, -z, LEFT)
        return self._level("top", -y, z, DOWN), *webs, *(lips if self.lip else ())


class Plate(Part):
    noun: ClassVar[str] = "Plate"

    shape: Literal["plate"] = "plate"
    width: Size = Field(title="Width", description="Along y, from the first side.")
    thickness: Size = Field(title="Thickness", description="Of the plate.")
    sides: tuple[Side, Side] = Field(
        default=("simple", "simple"),
        title="Sides",
        description="How the long edges are held. They are free to spread in the plate's plane.",
        json_schema_extra={"items": ["At y = 0", "At the far side"]},
    )

    def outline(self) -> tuple[Wall, ...]:
        return (Wall("plate", (0.0, 0.0), (self.width, 0.0), self.thickness, UP),)


class General(Part):
    noun: ClassVar[str] = "General section"

    shape: Literal["general"] = "general"
    points: tuple[tuple[Length, Length], ...] = Field(
        min_length=2,
        max_length=MAX_POINTS,
        title="Points",
        description="The corners and free edges, on the mid-surfaces.",
        json_schema_extra={"items": ["y", "z"]},
    )
    walls: tuple[tuple[PointNumber, PointNumber, Size], ...] = Field(
        min_length=1,
        max_length=MAX_POINTS,
        title="Walls",
        description="Each runs straight between two points. One that ends on another is welded to it.",
        json_schema_extra={"items": ["From", "To", "Thickness"]},
    )
    fixed: tuple[Fixed, ...] = Field(
        default=(),
        max_length=MAX_POINTS,
        title="Fixed lines",
        description="Points that are held along the whole member.",
        json_schema_extra={"advanced": True},
    )
    springs: tuple[Annotated[Foundation | DiscreteSpring, Tagged(default="continuous")], ...] = Field(
        default=(),
        max_length=MAX_POINTS,
        title="Springs",
        description="Elastic restraints along the whole member, such as sheeting.",
        json_schema_extra={"advanced": True},
    )
    constraints: tuple[Constraint, ...] = Field(
        default=(),
        max_length=4 * MAX_POINTS,
        title="Constraints",
        description="Ties between points, such as the screws of a built-up section.",
        json_schema_extra={"advanced": True},
    )

    @model_validator(mode="after")
    def _numbers_name_points(self) -> Self:
        for index, (first, second, _) in enumerate(self.walls):
            if max(first, second) > len(self.points):
                raise ModelError(f"There is no point {max(first, second)}.", ("walls", index))
            if self.points[first - 1] == self.points[second - 1]:
                raise ModelError("This wall has no width. Give it two different points.", ("walls", index))
        used = {number for wall in self.walls for number in wall[:2]}
        for key in ("fixed", "springs", "constraints"):
            for index, item in enumerate(getattr(self, key)):
                for name in ("point", "to", "leader"):
                    if (number := getattr(item, name, None)) and number not in used:
                        raise ModelError(f"Point {number} is not on any wall.", (key, index, name))
        return self

    @property
    def links(self) -> list[tuple[int, int]]:
        """The pairs of points, counted from 0, that springs and constraints join."""
        ties = [(tie.point - 1, tie.leader - 1) for tie in self.constraints]
        return ties + [(spring.point - 1, spring.to - 1) for spring in self.springs if spring.to]


Section = Annotated[Box | IGirder | Plate | Channel | Zed | Angle | Tee | Hat | General, Tagged("shape")]

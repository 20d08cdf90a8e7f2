"""The structures: a free lattice, and domes and arches by their dimensions."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, PlainValidator, model_validator

from bifurca.errors import ModelError
from bifurca.lattice.actions import MAX_NODES, NODE_NUMBER, XYZ, Imperfection, NodeNumber, Nodes
from bifurca.lattice.patterns import Pattern, approximate_members
from bifurca.lattice.sections import Section
from bifurca.model.base import Structure
from bifurca.model.fields import Length, Quantity, Size, Whole, fixed_mesh
from bifurca.model.part import Part, known_word
from bifurca.model.units import LENGTH

MAX_MEMBERS = 200_000
Freedom = Literal["x", "y", "z", "rx", "ry", "rz"]
FREEDOMS: tuple[Freedom, ...] = ("x", "y", "z", "rx", "ry", "rz")


def _member(given: object) -> tuple[int | str, ...]:
    if not isinstance(given, list | tuple) or not 2 <= len(given) <= 3:
        raise ModelError('A member is two node numbers and perhaps a section: [1, 2] or [1, 2, "rib"].')
    names = (str(name) for name in given[2:] if name not in (None, ""))
    return (NODE_NUMBER.read(given[0]), NODE_NUMBER.read(given[1]), *names)


Member = Annotated[
    tuple[NodeNumber, NodeNumber] | tuple[NodeNumber, NodeNumber, str], PlainValidator(_member)
]


class Support(Part):
    noun: ClassVar[str] = "Support"

    nodes: Nodes = Field(title="Nodes", description="The numbers of the supported nodes, or all.")
    fix: tuple[Freedom, ...] = Field(
        default=("x", "y", "z"),
        max_length=12,
        title="Fixed",
        description="The movements along, and the rotations about, the axes that are held.",
    )


class LatticeMesh(Part):
    noun: ClassVar[str] = "Fixed mesh"

    divisions: Annotated[int, Whole(1, 256)] = Field(
        default=4, title="Divisions", description="Beam elements in each member, when the joints are rigid."
    )


class Framework(Structure):
    """What every structure of members has."""

    joints: Literal["pinned", "rigid"] = Field(
        default="pinned",
        title="Joints",
        description="Pinned members carry axial force alone; rigid ones bend.",
    )
    section: Section = Field(title="Section", description="Of every member that has no other.")
    shear_deformation: bool = Field(
        default=False,
        title="Shear deformation",
        description="With rigid joints, let members deform in shear too.",
        json_schema_extra={"advanced": True},
    )
    imperfections: tuple[Imperfection, ...] = Field(
        default=(), max_length=1000, title="Imperfections", description="They add up, in every analysis."
    )
    mesh: LatticeMesh | None = fixed_mesh()


class Lattice(Framework):
    noun: ClassVar[str] = "Lattice"

    kind: Literal["lattice"] = "lattice"
    plane: Literal["xz"] | None = Field(
        default=None, title="Plane", description="Keep it in this plane, bending about Iy."
    )
    nodes: tuple[tuple[Length, Length, Length], ...] = Field(
        default=(),
        max_length=MAX_NODES,
        title="Nodes",
        description="Their coordinates.",
        json_schema_extra=XYZ,
    )
    members: tuple[Member, ...] = Field(
        default=(),
        max_length=MAX_MEMBERS,
        title="Members",
        description="Each joins two nodes, and may name a section.",
        json_schema_extra={"items": ["From", "To", "Section"]},
    )
    sections: dict[str, Section] = Field(
        default={}, max_length=10_000, title="Named sections", description="For members to choose from."
    )
    supports: tuple[Support, ...] = Field(
        default=(), max_length=MAX_NODES, title="Supports", description="Where it is held."
    )

    @model_validator(mode="after")
    def _members_are_defined(self) -> Self:
        for index, member in enumerate(self.members):
            if (node := max(member[:2])) > len(self.nodes):
                raise ModelError(
                    f"Member {index + 1} ends at node {node}, but there are {len(self.nodes)} nodes.",
                    ("members", index),
                )
            if len(member) == 3 and member[2] not in self.sections:
                if not self.sections:
                    raise ModelError(f"Add “{member[2][:60]}” to the named sections.", ("members", index))
                try:
                    known_word(member[2], self.sections, "section")
                except ModelError as error:
                    raise ModelError(error.reason, ("members", index)) from None
        return self


class Dome(Framework):
    noun: ClassVar[str] = "Dome"

    kind: Literal["dome"] = "dome"
    pattern: Pattern = Field(default="kiewitt", title="Pattern", description="How the members are laid out.")
    span: Size = Field(title="Span", description="The diameter of the base ring.")
    rise: Size = Field(title="Rise", description="The height of the sphere's crown above the base ring.")
    rings: Annotated[int, Whole(1, 300)] = Field(
        default=6, title="Rings", description="How many there are beyond the crown or the oculus."
    )
    sectors: Annotated[int, Whole(3, 720)] = Field(
        default=6, title="Sectors", description="How often the pattern repeats. A three-way grid has six."
    )
    oculus: Annotated[float, Quantity(LENGTH, at_least=0)] = Field(
        default=0.0, title="Oculus", description="The diameter of an opening at the crown, or 0 for none."
    )
    base: Literal["pinned", "clamped"] = Field(
        default="pinned", title="Base", description="How the base ring is held. Clamping needs rigid joints."
    )
    ring_section: Section | None = Field(
        default=None, title="Ring section", description="Of the rings, if it differs."
    )
    diagonal_section: Section | None = Field(
        default=None, title="Diagonal section", description="Of members that are neither ribs nor rings."
    )

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if self.rise > self.span / 2 * (1 + 1e-12):
            raise ModelError(
                f"A dome is at most a hemisphere. Keep the rise to half the span, {self.span / 2:g}.",
                ("rise",),
            )
        if self.oculus > 0.9 * self.span:
            raise ModelError(f"The oculus leaves no dome. Keep it under {0.9 * self.span:g}.", ("oculus",))
        if self.pattern == "three-way" and self.oculus and self.rings < 3:
            raise ModelError("A three-way grid with an oculus needs at least 3 rings.", ("rings",))
        count = approximate_members(self.pattern, self.rings, self.sectors, self.oculus / self.span)
        if count > MAX_MEMBERS:
            raise ModelError(
                f"That makes about {count:,} members, and the limit is {MAX_MEMBERS:,}. Use fewer rings.",
                ("rings",),
            )
        return self


class Arch(Framework):
    noun: ClassVar[str] = "Arch"

    kind: Literal["arch"] = "arch"
    joints: Literal["rigid"] = Field(default="rigid", json_schema_extra={"hidden": True})
    span: Size = Field(title="Span", description="The distance between its supports.")
    rise: Size = Field(title="Rise", description="The height of its crown. It may pass a semicircle's.")
    segments: Annotated[int, Whole(2, 1000)] = Field(
        default=40, title="Segments", description="The straight members that make up the circle."
    )
    ends: tuple[Literal["pinned", "clamped"], Literal["pinned", "clamped"]] = Field(
        default=("pinned", "pinned"),
        title="Ends",
        description="How each end is held.",
        json_schema_extra={"items": ["Left", "Right"]},
    )
    plane: Literal["xz"] = Field(default="xz", json_schema_extra={"hidden": True})


AnyStructure = Lattice | Dome | Arch

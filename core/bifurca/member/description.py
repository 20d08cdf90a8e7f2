"""A thin-walled member, its loads and its analyses, as they stand in a model file."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from bifurca.errors import ModelError
from bifurca.member.attachments import Diaphragms, Stiffeners, Supports, TransverseStiffeners
from bifurca.member.geometry import geometry_of
from bifurca.member.load_checks import check_load
from bifurca.member.loads import Load
from bifurca.member.sections import Section
from bifurca.model import analyses, sweep
from bifurca.model.base import Model, Structure
from bifurca.model.fields import Length, Size, Whole, fixed_mesh
from bifurca.model.part import Part, Tagged

MAX_GROUPS = 200
MAX_LOADS = 200

End = Literal["pinned", "clamped", "free"]
KeptModes = Annotated[int, Whole(0, 500)]
_CONDENSE = "Keep only this many modes inside each block; 0 is Guyan's method. Empty keeps everything."


class StripMesh(Part):
    noun: ClassVar[str] = "Fixed mesh"

    strips: Annotated[int, Whole(1, 32)] = Field(
        default=1, title="Strips", description="Across each flat part between folds and stiffeners."
    )
    degree: Annotated[int, Whole(2, 10)] = Field(
        default=4, title="Degree", description="Of the polynomials across a strip."
    )
    blocks: Annotated[int, Whole(1, 500)] = Field(
        default=1, title="Blocks", description="Along each bay between diaphragms, supports and load edges."
    )
    terms: Annotated[int, Whole(1, 40)] = Field(
        default=7, title="Terms", description="Polynomials along a block, beyond the straight line."
    )


class Member(Structure):
    noun: ClassVar[str] = "Member"

    kind: Literal["member"] = "member"
    length: Size = Field(title="Length", description="Along x.")
    section: Section = Field(title="Section", description="The walls, by their mid-surfaces.")
    ends: tuple[End, End] = Field(
        default=("pinned", "pinned"),
        title="Ends",
        description="Pinned holds the section in its own plane. Clamped also keeps it plane and square.",
        json_schema_extra={"items": ["At x = 0", "At the far end"]},
    )
    stiffeners: tuple[Stiffeners, ...] = Field(
        default=(), max_length=MAX_GROUPS, title="Stiffeners", description="They run the whole length."
    )
    diaphragms: tuple[Diaphragms, ...] = Field(
        default=(), max_length=MAX_GROUPS, title="Diaphragms", description="Plates that fill the section."
    )
    transverse_stiffeners: tuple[TransverseStiffeners, ...] = Field(
        default=(),
        max_length=MAX_GROUPS,
        title="Transverse stiffeners",
        description="Flat bars across walls.",
    )
    supports: tuple[Supports, ...] = Field(
        default=(), max_length=MAX_GROUPS, title="Supports", description="Those part-way along."
    )
    mesh: StripMesh | None = fixed_mesh()

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        geometry_of(self)
        return self


class MemberBuckling(analyses.Buckling):
    prestress: Literal["solved", "beam"] = Field(
        default="solved",
        title="Stresses before buckling",
        description="From a static solve, or for end and membrane loads, straight from beam theory.",
        json_schema_extra={"advanced": True},
    )
    each_kind: bool = Field(
        default=True,
        title="Lowest of each kind",
        description="Also find the lowest local, distortional and global modes, however high they lie.",
    )
    condense: KeptModes | None = Field(
        default=None, title="Condense", description=_CONDENSE, json_schema_extra={"advanced": True}
    )


class MemberVibration(analyses.Vibration):
    condense: KeptModes | None = Field(
        default=None, title="Condense", description=_CONDENSE, json_schema_extra={"advanced": True}
    )


class MemberStatic(analyses.Static):
    probes: tuple[tuple[Length, Length, Length], ...] = Field(
        default=(),
        max_length=200,
        title="Probes",
        description="Points on the walls whose displacements and stresses are listed.",
        json_schema_extra={"items": ["x", "y", "z"]},
    )


class Signature(analyses.RefinedAnalysis):
    noun: ClassVar[str] = "Signature curve"

    kind: Literal["signature"] = "signature"
    half_wavelengths: tuple[Size, ...] = Field(
        default=(),
        max_length=2000,
        title="Half-wavelengths",
        description="Empty gives a range that suits the section.",
    )


class MemberSweep(sweep.Sweep):
    analysis: Annotated[MemberBuckling | MemberVibration | MemberStatic | Signature, Tagged()] = Field(
        default_factory=lambda: MemberBuckling(modes=1, each_kind=False),
        title="Analysis",
        description="What is solved for each value.",
    )


MemberAnalysis = Annotated[
    MemberBuckling | MemberVibration | MemberStatic | Signature | MemberSweep, Tagged()
]


class MemberModel(Model):
    structure: Member
    loads: tuple[Load, ...] = Field(default=(), max_length=MAX_LOADS)
    analyses: tuple[MemberAnalysis, ...] = Field(default=(), max_length=20)

    @model_validator(mode="after")
    def _loads_are_on_the_member(self) -> Self:
        for index, load in enumerate(self.loads):
            try:
                check_load(load, self.structure)
            except ModelError as error:
                raise ModelError(error.reason, ("loads", index, *error.place)) from None
        return self


MODEL = MemberModel

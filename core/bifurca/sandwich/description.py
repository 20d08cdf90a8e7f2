"""A rectangular sandwich panel, its loads and its analyses."""

from itertools import combinations
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from bifurca.errors import ModelError
from bifurca.model import sweep
from bifurca.model.analyses import Buckling, Vibration
from bifurca.model.base import Model, Structure
from bifurca.model.fields import Modulus, Quantity, Size, Whole, fixed_mesh
from bifurca.model.panel import EDGES, MAX_LOADS, EdgeName, UniformMembrane, check_proportions, rigid_motions
from bifurca.model.part import Part, Tagged
from bifurca.model.units import DENSITY, LENGTH

MAX_ASPECT = 30
MAX_STIFFENERS = 24
# The transfer keeps two square matrices for each nodal line. This many numbers in each set is 100 MB.
MAX_TRANSFER_ENTRIES = 12_000_000

Support = Literal["simple", "soft", "clamped", "free"]
_SUPPORTS = (
    "Simple has an insert that keeps the edge from shearing along itself; soft holds the deflection alone."
)


def transfer_entries(along_a: int, along_b: int) -> int:
    return (max(along_a, along_b) + 1) * (3 * (min(along_a, along_b) + 1)) ** 2


class Edges(Part):
    noun: ClassVar[str] = "Edges"

    left: Support = Field(default="simple", description=_SUPPORTS, title="Left")
    right: Support = Field(default="simple", description=_SUPPORTS, title="Right")
    bottom: Support = Field(default="simple", description=_SUPPORTS, title="Bottom")
    top: Support = Field(default="simple", description=_SUPPORTS, title="Top")


class Stiffener(Part):
    """A flat bar of the faces' material, centred on the panel's mid-plane, from edge to edge."""

    noun: ClassVar[str] = "Stiffener"

    along: Literal["x", "y"] = Field(default="x", title="Along", description="The direction that it runs in.")
    at: Annotated[float, Quantity(LENGTH, at_least=0)] = Field(
        title="Position", description="From the bottom edge if it runs along x, else from the left edge."
    )
    height: Size = Field(title="Height", description="Its whole depth, centred on the panel's mid-plane.")
    thickness: Size = Field(title="Thickness", description="Of the flat bar.")

    @property
    def axis(self) -> int:
        """The coordinate that is constant along it."""
        return 1 if self.along == "x" else 0


class ElementMesh(Part):
    noun: ClassVar[str] = "Fixed mesh"

    strips: Annotated[int, Whole(2, 2000)] = Field(default=8, title="Strips", description="They divide a.")
    elements: Annotated[int, Whole(2, 2000)] = Field(
        default=8, title="Elements in a strip", description="They divide b."
    )

    @model_validator(mode="after")
    def _fits_in_memory(self) -> Self:
        if transfer_entries(self.strips, self.elements) > MAX_TRANSFER_ENTRIES:
            raise ModelError("This mesh is too fine: the limit is about 100 × 100, or 2000 × 24.")
        return self


class Sandwich(Structure):
    noun: ClassVar[str] = "Sandwich panel"

    kind: Literal["sandwich"] = "sandwich"
    a: Size = Field(title="Length a", description="The side along x.")
    b: Size = Field(title="Width b", description="The side along y.")
    face_thickness: Size = Field(title="Face thickness", description="Of each of the two faces.")
    core_thickness: Size = Field(title="Core thickness", description="Between the faces.")
    core_shear_modulus: Modulus = Field(title="Core shear modulus", description="G, through the thickness.")
    core_modulus: Modulus | None = Field(
        default=None,
        title="Core modulus",
        description="E through the thickness, for wrinkling. Without it, 2.6 G is taken, as for a foam.",
    )
    core_density: Annotated[float, Quantity(DENSITY, at_least=0)] | None = Field(
        default=None, title="Core density", description="For vibration."
    )
    shear_depth: Literal["faces", "core"] = Field(
        default="faces",
        title="Shear depth",
        description="Faces: the shear stiffness is G·(core + face)²/core. Core: it is G·core.",
        json_schema_extra={"advanced": True},
    )
    edges: Edges = Field(default=Edges(), title="Edges", description="The support of each edge.")
    stiffeners: tuple[Stiffener, ...] = Field(
        default=(), max_length=MAX_STIFFENERS, title="Stiffeners", description="Flat bars from edge to edge."
    )
    mesh: ElementMesh | None = fixed_mesh()

    @model_validator(mode="after")
    def _is_a_panel(self) -> Self:
        check_proportions(self.a, self.b, MAX_ASPECT)
        for index, each in enumerate(self.stiffeners):
            if each.at > self.sides[each.axis] * (1 + 1e-12):
                raise ModelError(
                    f"Stiffener {index + 1} is off the panel. Keep it at {self.sides[each.axis]:g} or less.",
                    ("stiffeners", index, "at"),
                )
        for (first, one), (second, other) in combinations(enumerate(self.stiffeners), 2):
            if one.along == other.along and abs(one.at - other.at) < (one.thickness + other.thickness) / 2:
                raise ModelError(
                    f"Stiffeners {first + 1} and {second + 1} overlap. Move one, or remove it.",
                    ("stiffeners", second, "at"),
                )
        return self

    @property
    def sides(self) -> tuple[float, float]:
        return self.a, self.b

    @property
    def depth(self) -> float:
        return self.core_thickness + 2 * self.face_thickness

    def support(self, edge: EdgeName) -> Support:
        return getattr(self.edges, edge)

    def rigid_motions(self) -> list[str]:
        held = {edge for edge in EDGES if self.support(edge) != "free"}
        return rigid_motions(held, {edge for edge in held if self.support(edge) == "clamped"})


class Sweep(sweep.Sweep):
    analysis: Annotated[Buckling | Vibration, Tagged()] = Field(
        title="Analysis", description="What is solved for each value."
    )


class SandwichModel(Model):
    structure: Sandwich
    loads: tuple[Annotated[UniformMembrane, Tagged()], ...] = Field(
        default=(), max_length=MAX_LOADS, title="Loads"
    )
    analyses: tuple[Annotated[Buckling | Vibration | Sweep, Tagged()], ...] = Field(
        default=(), max_length=50, title="Analyses"
    )


MODEL = SandwichModel

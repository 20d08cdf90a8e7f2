"""A thin skew plate, its loads and its analyses."""

import math
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from bifurca.errors import ModelError
from bifurca.model import analyses, sweep
from bifurca.model.base import Model, Structure
from bifurca.model.fields import Force, ForcePerLength, Modulus, Quantity, Size, Stress, Whole, fixed_mesh
from bifurca.model.panel import EDGES, MAX_LOADS, EdgeName, UniformMembrane, check_proportions, rigid_motions
from bifurca.model.part import Part, Tagged
from bifurca.model.units import ANGLE, FORCE, STRESS

MAX_SKEW = 80
MAX_ASPECT = 50
MAX_MESH_ENTRIES = 2_500_000  # In its stiffness matrix, which then takes about a second to factorise.

Support = Literal["simple", "clamped", "free"]
# How many derivatives, the deflection included, each support holds.
HELD = {"free": 0, "simple": 1, "clamped": 2}
Fraction = Annotated[float, Quantity(at_least=0, at_most=1)]
_FRACTIONS: dict[str, Any] = {"items": ["of a", "of b"]}
_SUPPORTS = "Simple holds the deflection; clamped holds the slope too."


class Edges(Part):
    noun: ClassVar[str] = "Edges"

    left: Support = Field(default="simple", title="Left", description=_SUPPORTS)
    right: Support = Field(default="simple", title="Right", description=_SUPPORTS)
    bottom: Support = Field(default="simple", title="Bottom", description=_SUPPORTS)
    top: Support = Field(default="simple", title="Top", description=_SUPPORTS)


class Spring(Part):
    """It acts on what the edge's own support leaves free."""

    noun: ClassVar[str] = "Edge spring"

    edge: EdgeName = Field(default="left", title="Edge", description="The edge that it runs along.")
    translation: Annotated[float, Quantity(STRESS, at_least=0)] = Field(
        default=0, title="Translation", description="Force per length of a free edge, per unit deflection."
    )
    rotation: Annotated[float, Quantity(FORCE, at_least=0)] = Field(
        default=0, title="Rotation", description="Moment per length of a free or simple edge, per radian."
    )


class Orthotropy(Part):
    """The material's E and ν are then E₁ and ν₁₂."""

    noun: ClassVar[str] = "Orthotropy"

    E2: Modulus = Field(title="Modulus across", description="E₂. The material's modulus is E₁, along axis 1.")
    G12: Modulus = Field(title="Shear modulus", description="G₁₂, in the plane of the plate.")
    angle: Annotated[float, Quantity(ANGLE, at_least=-180, at_most=180)] = Field(
        default=0, title="Angle of axis 1", description="From x towards y."
    )


class StripMesh(Part):
    noun: ClassVar[str] = "Fixed mesh"

    along: Literal["series", "splines"] = Field(
        default="series", title="Along the strips", description="Beam functions, or evenly spaced splines."
    )
    strips: Annotated[int, Whole(1, 200)] = Field(
        default=12, title="Strips", description="They divide a, and span from bottom to top."
    )
    degree: Annotated[int, Whole(2, 12)] = Field(default=3, title="Degree", description="Of the splines.")
    terms: Annotated[int, Whole(1, 100)] = Field(
        default=11, title="Terms", description="Beam functions, or spline intervals, along a strip."
    )

    @property
    def unknowns(self) -> int:
        return (self.strips + self.degree) * (self.terms + (self.degree if self.along == "splines" else 0))

    def fault(self, edges: Edges) -> str:
        """Why it can't be used with these supports, if it can't."""
        band = 2 * self.degree + 1
        if self.unknowns * band * (self.terms if self.along == "series" else band) > MAX_MESH_ENTRIES:
            return "This mesh is too fine. Use fewer strips or terms, or remove it to have the plate refined."
        if self.strips + self.degree <= HELD[edges.left] + HELD[edges.right]:
            return "The supports would hold all of this mesh. Use more strips, or a higher degree."
        if self.along == "splines" and self.terms + self.degree <= HELD[edges.bottom] + HELD[edges.top]:
            return "The supports would hold all of this mesh. Use more terms, or a higher degree."
        return ""


class Plate(Structure):
    noun: ClassVar[str] = "Skew plate"

    kind: Literal["plate"] = "plate"
    a: Size = Field(title="Side a", description="The side along x.")
    b: Size = Field(title="Side b", description="The length of the sloping side.")
    skew: Annotated[float, Quantity(ANGLE, at_least=-MAX_SKEW, at_most=MAX_SKEW)] = Field(
        default=0, title="Skew", description="The angle of side b from the y axis, positive towards +x."
    )
    thickness: Size = Field(title="Thickness", description="Uniform over the plate.")
    edges: Edges = Field(default=Edges(), title="Edges", description="How each edge is supported.")
    springs: tuple[Spring, ...] = Field(
        default=(), max_length=8, title="Edge springs", description="They make an edge elastic."
    )
    orthotropy: Orthotropy | None = Field(
        default=None, title="Orthotropy", description="For a plate that is stiffer one way than the other."
    )
    mesh: StripMesh | None = fixed_mesh()

    @model_validator(mode="after")
    def _is_a_plate(self) -> Self:
        check_proportions(self.a, self.b, MAX_ASPECT)
        if self.mesh and (fault := self.mesh.fault(self.edges)):
            raise ModelError(fault, ("mesh",))
        return self

    @property
    def lean(self) -> float:
        """How far the top edge is moved along x."""
        return self.b * math.sin(math.radians(self.skew))

    @property
    def height(self) -> float:
        return self.b * math.cos(math.radians(self.skew))

    @property
    def least_width(self) -> float:
        """The smaller distance between opposite edges."""
        return min(self.a, self.b) * math.cos(math.radians(self.skew))

    def support(self, edge: EdgeName) -> Support:
        return getattr(self.edges, edge)

    def spring_stiffness(self, edge: EdgeName) -> tuple[float, float]:
        """Against translation and against rotation."""
        own = [spring for spring in self.springs if spring.edge == edge]
        return sum(spring.translation for spring in own), sum(spring.rotation for spring in own)

    def is_held_at(self, *at: float) -> bool:
        return any(at[axis] == end and self.support(edge) != "free" for edge, (axis, end) in EDGES.items())

    def rigid_motions(self) -> list[str]:
        held = {edge for edge in EDGES if self.support(edge) != "free" or self.spring_stiffness(edge)[0]}
        fixed = {edge for edge in EDGES if self.support(edge) == "clamped" or self.spring_stiffness(edge)[1]}
        return rigid_motions(held, fixed, skewed=self.skew != 0)


class Pressure(Part):
    noun: ClassVar[str] = "Pressure"

    kind: Literal["pressure"] = "pressure"
    value: Stress = Field(title="Pressure", description="Over the whole plate. Positive is downwards.")


class Patch(Part):
    noun: ClassVar[str] = "Patch load"

    kind: Literal["patch"] = "patch"
    at: tuple[Fraction, Fraction] = Field(
        default=(0.5, 0.5), title="Centre", description="Fractions of a and b.", json_schema_extra=_FRACTIONS
    )
    size: tuple[Size, Size] = Field(
        title="Size",
        description="Its sides, which are parallel to the plate's.",
        json_schema_extra={"items": ["along a", "along b"]},
    )
    value: Stress = Field(title="Pressure", description="On the patch. Positive is downwards.")

    def extent(self, plate: Plate, axis: int) -> tuple[float, float]:
        """From and to, as fractions of a (axis 0) or b."""
        half = self.size[axis] / (plate.a, plate.b)[axis] / 2
        return self.at[axis] - half, self.at[axis] + half


class PointLoad(Part):
    noun: ClassVar[str] = "Point load"

    kind: Literal["point"] = "point"
    at: tuple[Fraction, Fraction] = Field(
        default=(0.5, 0.5), title="At", description="Fractions of a and b.", json_schema_extra=_FRACTIONS
    )
    force: Force = Field(title="Force", description="Positive is downwards.")


class Membrane(UniformMembrane):
    nx_bending: ForcePerLength = Field(
        default=0,
        title="Bending in nx",
        description="Added to nx at the top edge and taken from it at the bottom, varying linearly.",
    )
    ny_bending: ForcePerLength = Field(
        default=0,
        title="Bending in ny",
        description="Added to ny at the largest x and taken from it at the smallest, varying linearly.",
    )

    def forces_at(self, plate: Plate, xi: float, eta: float) -> tuple[float, float, float]:
        """nx, ny and nxy at these fractions of a and b. They are in equilibrium."""
        across = (plate.a * (2 * xi - 1) + plate.lean * (2 * eta - 1)) / (plate.a + abs(plate.lean))
        return self.nx + (2 * eta - 1) * self.nx_bending, self.ny + across * self.ny_bending, self.nxy


Study = Annotated[
    bool,
    Field(
        title="Convergence study",
        description="Also solve by spline strips, and chart the answer against strips, degree and terms.",
    ),
]


class Static(analyses.Static):
    probes: tuple[tuple[Fraction, Fraction], ...] = Field(
        default=((0.5, 0.5),),
        max_length=500,
        title="Probes",
        description="Points at which to report deflection and moments, as fractions of a and b.",
        json_schema_extra=_FRACTIONS,
    )
    convergence: Study = False


class Vibration(analyses.Vibration):
    convergence: Study = False


class Buckling(analyses.Buckling):
    convergence: Study = False


class Sweep(sweep.Sweep):
    analysis: Annotated[Static | Vibration | Buckling, Tagged()] = Field(
        title="Analysis", description="What is solved for each value."
    )


class PlateModel(Model):
    structure: Plate
    loads: tuple[Annotated[Pressure | Patch | PointLoad | Membrane, Tagged()], ...] = Field(
        default=(), max_length=MAX_LOADS, title="Loads"
    )
    analyses: tuple[Annotated[Static | Vibration | Buckling | Sweep, Tagged()], ...] = Field(
        default=(), max_length=50, title="Analyses"
    )

    @model_validator(mode="after")
    def _patches_are_on_the_plate(self) -> Self:
        for index, load in enumerate(self.loads):
            for axis in (0, 1) if isinstance(load, Patch) else ():
                start, end = load.extent(self.structure, axis)  # type: ignore[union-attr]
                if start < -1e-9 or end > 1 + 1e-9:
                    raise ModelError(
                        f"This patch overhangs side {'ab'[axis]}. Move it inwards, or make it smaller.",
                        ("loads", index, "size"),
                    )
        return self

    @model_validator(mode="after")
    def _orthotropy_is_stable(self) -> Self:
        orthotropy, material = self.structure.orthotropy, self.material
        if orthotropy and material.nu**2 * orthotropy.E2 >= material.E:
            raise ModelError(
                f"No material has ν₁₂² · E₂ above E₁. Keep this under {material.E / material.nu**2:.4g}, "
                "or make axis 1 the stiff one.",
                ("structure", "orthotropy", "E2"),
            )
        return self


MODEL = PlateModel

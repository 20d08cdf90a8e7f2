"""A spherical cap, its pressure and its analyses, as they stand in a model file."""

import math
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from bifurca.errors import ModelError
from bifurca.model import analyses, path, sweep
from bifurca.model.base import Model, Structure
from bifurca.model.fields import Size, Stress, Whole, fixed_mesh
from bifurca.model.part import Part, Tagged

MAX_ELEMENTS = 400
MAX_MULTIPLES = 12
MAX_HARMONIC = 400
CURVED_ABOVE = 13
# Flatter or thinner than this, against the base radius, is a slip of the keyboard.
_SMALLEST_SHARE = 1e-7


class CapMesh(Part):
    noun: ClassVar[str] = "Fixed mesh"

    elements: Annotated[int, Whole(2, MAX_ELEMENTS)] = Field(
        default=12, title="Elements", description="Frusta of equal length, from the crown to the edge."
    )
    multiples: Annotated[int, Whole(1, MAX_MULTIPLES)] = Field(
        default=4,
        title="Multiples",
        description="After a bifurcation into n waves, the harmonics n, 2n, … up to this multiple are "
        "coupled with the axisymmetric state. With 1, as in Hangai's paper, the branch is too stiff.",
    )


class Cap(Structure):
    noun: ClassVar[str] = "Spherical cap"

    kind: Literal["cap"] = "cap"
    base_radius: Size = Field(title="Base radius", description="Of the edge circle, on the mid-surface.")
    rise: Size = Field(title="Rise", description="The height of the crown above the edge.")
    thickness: Size = Field(title="Thickness", description="The same everywhere.")
    edge: Literal["clamped", "pinned"] = Field(
        default="clamped", title="Edge", description="Neither can move. A pinned edge can rotate."
    )
    frusta: Literal["automatic", "conical", "curved"] = Field(
        default="automatic",
        title="Frusta",
        description="Conical ones are those of Hangai's paper. Curved ones follow the sphere, and reach "
        f"the same answer with fewer. Automatic takes them for a pinned edge, or λ above {CURVED_ABOVE}.",
        json_schema_extra={"advanced": True},
    )
    mesh: CapMesh | None = fixed_mesh()

    @model_validator(mode="after")
    def _is_a_cap(self) -> Self:
        base = self.base_radius
        if self.rise > base:
            raise ModelError(
                f"A rise of {self.rise:g} is more than a hemisphere's. "
                f"Keep it within the base radius, {base:g}.",
                ("rise",),
            )
        if self.thickness > base / 2:
            raise ModelError(
                f"A thickness of {self.thickness:g} makes a block, not a shell. "
                f"Keep it under half the base radius, {base / 2:g}.",
                ("thickness",),
            )
        for name in ("rise", "thickness"):
            if getattr(self, name) < _SMALLEST_SHARE * base:
                raise ModelError(
                    f"Beside a base radius of {base:g}, this must be at least {_SMALLEST_SHARE * base:g}.",
                    (name,),
                )
        return self

    @property
    def radius(self) -> float:
        """R, of the sphere."""
        return (self.base_radius**2 + self.rise**2) / (2 * self.rise)

    @property
    def half_angle(self) -> float:
        """β, in radians."""
        return 2 * math.atan2(self.rise, self.base_radius)


class Pressure(Part):
    noun: ClassVar[str] = "Pressure"

    kind: Literal["pressure"] = "pressure"
    value: Stress = Field(
        title="Pressure", description="Positive from outside. It stays normal to the shell."
    )


class CapPath(path.PathAnalysis):
    stop: path.Stop = Field(
        default=path.Stop(),
        title="Stop at",
        description="Whichever comes first. The displacement is the crown's. "
        "With none, the path goes through its limit point and on.",
    )
    branches: bool = Field(
        default=True, title="Follow the branch", description="Switch onto the branch at the bifurcation."
    )
    harmonic: Annotated[int, Whole(1, MAX_HARMONIC)] | None = Field(
        default=None,
        title="Harmonic",
        description="The number of waves whose branch is followed. Left empty, the first to bifurcate.",
        json_schema_extra={"advanced": True},
    )


class CapSensitivity(path.SensitivityStudy):
    harmonic: Annotated[int, Whole(0, MAX_HARMONIC)] | None = Field(
        default=None,
        title="Harmonic",
        description="The imperfection is the mode with this many waves. Left empty, the governing one.",
    )


class CapSweep(sweep.Sweep):
    analysis: Annotated[CapPath | CapSensitivity | analyses.Vibration, Tagged()] = Field(
        default_factory=lambda: CapPath(stop=path.Stop(critical_points=1), branches=False),
        title="Analysis",
        description="What is solved for each value.",
    )


CapAnalysis = Annotated[CapPath | CapSensitivity | analyses.Vibration | CapSweep, Tagged()]


class CapModel(Model):
    structure: Cap
    loads: tuple[Annotated[Pressure, Tagged()], ...] = Field(default=(), max_length=20)
    analyses: tuple[CapAnalysis, ...] = Field(default=(), max_length=20)

    @property
    def pressure(self) -> float:
        """That of all the loads together."""
        return math.fsum(load.value for load in self.loads)

    @property
    def geometric_parameter(self) -> float:
        """λ, where λ² = √(12(1 − ν²))·β²·R/h."""
        cap = self.structure
        return (
            (12 * (1 - self.material.nu**2)) ** 0.25 * cap.half_angle * math.sqrt(cap.radius / cap.thickness)
        )

    @property
    def classical_pressure(self) -> float:
        """That which buckles a whole sphere: 2E(h/R)²/√(3(1 − ν²))."""
        cap, material = self.structure, self.material
        return 2 * material.E * (cap.thickness / cap.radius) ** 2 / math.sqrt(3 * (1 - material.nu**2))


MODEL = CapModel

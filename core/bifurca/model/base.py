"""What every kind of model has, and the edits that make a new model from an old one."""

import hashlib
import json
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, ValidationError, model_validator

from bifurca.errors import ModelError, Place
from bifurca.model.faults import first_fault
from bifurca.model.fields import Modulus, Quantity, Reading, Whole
from bifurca.model.figure import FigureSettings
from bifurca.model.part import Part, known_word, lookup
from bifurca.model.sweep import Sweep
from bifurca.model.units import DENSITY, UnitSystem

FORMAT = 1


class Units(Part):
    noun: ClassVar[str] = "Units"

    length: Literal["mm", "cm", "m", "in", "ft"] = Field(
        default="mm", title="Length", description="The unit of every length typed without one."
    )
    force: Literal["N", "kN", "kgf", "tf", "lbf", "kip"] = Field(
        default="N", title="Force", description="The unit of every force typed without one."
    )


class Material(Part):
    noun: ClassVar[str] = "Material"

    E: Modulus = Field(title="Young's modulus", description="The elastic modulus E.")
    nu: Annotated[float, Quantity(above=-1, below=0.5)] = Field(
        default=0.3, title="Poisson's ratio", description="ν: 0.3 for steel, 0.33 for aluminium."
    )
    density: Annotated[float, Quantity(DENSITY, above=0)] | None = Field(
        default=None, title="Density", description="Needed for vibration and self-weight."
    )
    yield_stress: Modulus | None = Field(
        default=None,
        title="Yield stress",
        description="The analysis stays elastic, but a result above this stress gets a warning.",
    )

    @property
    def shear_modulus(self) -> float:
        return self.E / (2 * (1 + self.nu))


class Structure(Part):
    kind: str
    material: str = Field(title="Material", description="The name of one of the model's materials.")


class Model(Part):
    """Each kind of structure derives its own, and narrows `structure`, `loads` and `analyses`."""

    noun: ClassVar[str] = "Model"

    format: Annotated[int, Whole(1, FORMAT)] = Field(default=FORMAT, json_schema_extra={"hidden": True})
    title: str = Field(default="", max_length=500, title="Title", description="Shown on figures and reports.")
    units: Units = Field(default=Units(), title="Units", description="Changing them converts every value.")
    materials: dict[str, Material]
    structure: Structure
    loads: tuple[Any, ...] = ()
    analyses: tuple[Any, ...] = ()
    figure: FigureSettings | None = Field(default=None, json_schema_extra={"hidden": True})

    @model_validator(mode="after")
    def _material_is_defined(self) -> Self:
        try:
            _ = self.material
        except ModelError as error:
            raise ModelError(error.reason, ("structure", "material")) from None
        return self

    @property
    def material(self) -> Material:
        return self.materials[known_word(self.structure.material, self.materials, "material")]

    @property
    def unit_system(self) -> UnitSystem:
        return UnitSystem(self.units.length, self.units.force)

    def mass_density(self) -> float:
        """The structure's density in consistent units, for analyses that can't do without it."""
        if self.material.density is None:
            name = known_word(self.structure.material, self.materials, "material")
            raise ModelError("This analysis needs a density, in kg/m³.", ("materials", name, "density"))
        return self.unit_system.mass_density(self.material.density)

    @classmethod
    def from_data(cls, data: dict[str, Any], converting_from: UnitSystem | None = None) -> Self:
        """Validate a model as it stands in a file. Every fault is raised as a `ModelError`."""
        try:
            units = Units.model_validate(lookup(data, "units", {}))
        except ValidationError as error:
            fault = first_fault(error)
            raise ModelError(fault.reason, ("units", *fault.place)) from None
        try:
            reading = Reading(UnitSystem(units.length, units.force), converting_from)
            return cls.model_validate(data, context=reading)
        except ValidationError as error:
            raise first_fault(error) from None

    def at(self, place: Place) -> Any:
        """The value at a place. Raises `LookupError` if there is none."""
        value: Any = self
        for key in place:
            if not isinstance(value, Part | tuple | dict) or isinstance(value, tuple) != isinstance(key, int):
                raise KeyError(key)
            entries: Any = dict(value) if isinstance(value, Part) else value
            value = entries[key]
        return value

    def place_of(self, parameter: str) -> Place:
        """The place that a dotted path names, such as `structure.stiffeners.1.height`."""
        place: Place = ()
        for word in parameter.replace("[", ".").replace("]", "").split("."):
            holder = self.at(place)
            if isinstance(holder, tuple):
                if not (word.isdecimal() and 1 <= int(word[:9]) <= len(holder)):
                    raise ModelError(f"In “{parameter}”, “{word}” must be a number from 1 to {len(holder)}.")
                place += (int(word) - 1,)
            elif isinstance(holder, Part | dict):
                place += (known_word(word, dict(holder), f"key of “{parameter}”"),)
            else:
                raise ModelError(f"In “{parameter}”, there is nothing called “{word}”.")
        return place

    def edited(self, changes: Mapping[Any, Any]) -> Self:
        """A validated copy with values, given as in a file, at places or dotted paths.

        `None` puts a key back to its default.
        """
        data: Any = self
        for place, value in changes.items():
            data = _with(data, self.place_of(place) if isinstance(place, str) else place, value)
        return type(self).from_data(dict(data))

    def with_item(self, place: Place, item: Any) -> Self:
        return self.edited({place: (*self.at(place), item)})

    def without_item(self, place: Place) -> Self:
        items = self.at(place[:-1])
        return self.edited({place[:-1]: [item for index, item in enumerate(items) if index != place[-1]]})

    def in_units(self, length: str, force: str) -> Self:
        """The same structure, with every value converted."""
        data = self.to_data() | {"units": {"length": length, "force": force}}
        changes: dict[Place, Any] = {}
        for index, analysis in enumerate(self.analyses):
            if isinstance(analysis, Sweep):
                own = analysis.values_in_units(self, length, force)
                changes |= {("analyses", index, *place): value for place, value in own.items()}
        return type(self).from_data(data, converting_from=self.unit_system).edited(changes)

    def fingerprint(self) -> str:
        """Equal for models that give the same results, whatever their titles and figure settings."""
        data = {key: value for key, value in self.to_data().items() if key not in ("title", "figure")}
        return hashlib.sha256(json.dumps(data, sort_keys=True, default=str).encode()).hexdigest()


def _with(holder: Any, place: Place, value: Any) -> Any:
    """Only the parts along the way are opened, so the rest is neither copied nor validated again."""
    if not place:
        return value
    key, rest = place[0], place[1:]
    if isinstance(key, int):
        items = list(holder)
        items[key] = _with(items[key], rest, value)
        return items
    entries = dict(holder or {})
    entries[key] = _with(entries.get(key), rest, value)
    return {name: entry for name, entry in entries.items() if entry is not None}

"""Dimensions, the units of a model, and quantities typed with a unit of their own."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from bifurca.errors import ModelError
from bifurca.model.expression import evaluate, plain

STANDARD_GRAVITY = 9.80665
METRES = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, "ft": 0.3048}
NEWTONS = {
    "N": 1.0,
    "kN": 1e3,
    "kgf": STANDARD_GRAVITY,
    "tf": 1e3 * STANDARD_GRAVITY,
    "lbf": 4.4482216152605,
    "kip": 4448.2216152605,
}
_POWERS = {1: "", 2: "²", 3: "³", 4: "⁴"}
_STRESS_NAMES = {"N/mm²": "MPa", "N/m²": "Pa", "kN/m²": "kPa", "lbf/in²": "psi", "kip/in²": "ksi"}


@dataclass(frozen=True)
class Dimension:
    name: str
    length: int = 0
    force: int = 0
    fixed_unit: str = ""  # For the dimensions whose bare numbers don't follow the model's units.


NUMBER = Dimension("plain number")
LENGTH = Dimension("length", length=1)
AREA = Dimension("area", length=2)
VOLUME = Dimension("volume", length=3)
SECOND_MOMENT = Dimension("second moment of area", length=4)
FORCE = Dimension("force", force=1)
MOMENT = Dimension("moment", length=1, force=1)
FORCE_PER_LENGTH = Dimension("force per length", length=-1, force=1)
STRESS = Dimension("stress", length=-2, force=1)
DENSITY = Dimension("density", fixed_unit="kg/m³")
ANGLE = Dimension("angle", fixed_unit="°")


@dataclass(frozen=True)
class UnitSystem:
    length: str = "mm"
    force: str = "N"

    def size(self, dimension: Dimension) -> float:
        """One unit of this dimension, in metres and newtons."""
        return METRES[self.length] ** dimension.length * NEWTONS[self.force] ** dimension.force

    def label(self, dimension: Dimension) -> str:
        if dimension.fixed_unit:
            return dimension.fixed_unit
        powers = ((self.force, dimension.force), (self.length, dimension.length))
        above = "·".join(unit + _POWERS[power] for unit, power in powers if power > 0)
        below = "·".join(unit + _POWERS[-power] for unit, power in powers if power < 0)
        label = f"{above or 1}/{below}" if below else above
        return _STRESS_NAMES.get(label, label)

    def mass_density(self, kilograms_per_cubic_metre: float) -> float:
        """A density in the mass unit that goes with this force, this length and the second."""
        return kilograms_per_cubic_metre * METRES[self.length] ** 4 / NEWTONS[self.force]

    @property
    def gravity(self) -> float:
        return STANDARD_GRAVITY / METRES[self.length]

    def converted(self, value: float, dimension: Dimension, source: "UnitSystem") -> float:
        return _without_noise(value * source.size(dimension) / self.size(dimension))

    def parse(self, text: str, dimension: Dimension) -> float:
        """The value of a number or of arithmetic, with or without a unit, in these units."""
        number, unit = _split(plain(text))
        value = evaluate(number)
        target = plain(self.label(dimension))
        if not unit or unit == target:
            return value
        return _without_noise(value * _factor(unit, target, dimension))


# Engineers type these in any letter case, and never mean millipascals or megametres.
_SPELLINGS = {
    unit.lower(): unit
    for unit in (*METRES, *NEWTONS, "MN", "Pa", "kPa", "MPa", "GPa", "psi", "ksi", "psf", "Hz", "kg", "deg")
} | {
    "tf": "force_metric_ton",
    "psf": "(lbf/ft**2)",
    "°": "degree",
    "nmm": "(N*mm)",
    "knm": "(kN*m)",
    "mnm": "(MN*m)",
    "tfm": "(force_metric_ton*m)",
    "kips": "kip",
}
_UNIT_START = re.compile(r"(?<=[\d.,)\s])(?!e[-+]?\d|pi\b|sqrt\b)(?=[^\W\d_]|[°%])", re.IGNORECASE)
_UNIT_FACTOR = re.compile(r"\s*([*/.-]?)\s*([^\W\d_]+|°|%)(?:(?:\^|\*\*)?(-?\d))?")


def _split(text: str) -> tuple[str, str]:
    match = _UNIT_START.search(text)
    return (text[: match.start()].strip(), text[match.start() :]) if match else (text, "")


def _without_noise(value: float) -> float:
    """Drop the last bits that a conversion leaves, so that 1.1 m becomes 1100 mm exactly."""
    return float(f"{value:.15g}")


def _spelt_for_pint(unit: str) -> str:
    """Only names and small powers reach pint, whose own parser would compute whatever it was given."""
    if _UNIT_FACTOR.sub("", unit):
        raise ModelError(f"“{unit}” is not a unit. Write it like mm, kN/m or N/mm2.")
    spelt = "dimensionless"
    for sign, name, power in _UNIT_FACTOR.findall(unit):
        known = "(N*m)" if name in ("Nm", "NM") else _SPELLINGS.get(name.lower(), name)
        spelt += f"{'/' if sign == '/' else '*'}{known}**{power or 1}"
    return spelt


@cache
def _registry() -> Any:
    import pint  # Loading it takes half a second, and most models have no use for it.

    return pint.UnitRegistry()


def _factor(unit: str, target: str, dimension: Dimension) -> float:
    source = _spelt_for_pint(unit)
    try:
        quantity = _registry().parse_expression(source)
    except Exception:  # Pint raises many kinds, not all of them its own.
        raise ModelError(f"“{unit}” is not a known unit. Write it like mm, kN/m or N/mm2.") from None
    try:
        goal = _registry().parse_expression(_spelt_for_pint(target))
        return float(quantity.to(goal.units).magnitude / goal.magnitude)
    except Exception:
        example = f", such as {target}" if target else ""
        raise ModelError(f"This is a {dimension.name}{example}, and “{unit}” is not.") from None

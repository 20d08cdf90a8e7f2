"""Numbers as an engineer would write them in a sentence."""

import math

from bifurca.model.base import Model
from bifurca.model.units import FORCE, MOMENT, STRESS, Dimension, UnitSystem
from bifurca.results.result import Cell

# For metric models: the units to choose from, largest first, with their sizes in metres and newtons.
_HANDY_UNITS = {
    FORCE: (("MN", 1e6), ("kN", 1e3), ("N", 1.0)),
    MOMENT: (("MN·m", 1e6), ("kN·m", 1e3), ("N·m", 1.0)),
    STRESS: (("MPa", 1e6), ("kPa", 1e3), ("Pa", 1.0)),
}
_SMALL_DISPLACEMENT = 0.02  # Of a structure's size. A beam has then turned by some 4°.


def number(value: float, digits: int = 4) -> str:
    """Rounded to significant digits, in plain notation unless it is very large or small."""
    if value == 0 or not math.isfinite(value):
        return f"{abs(value):g}"
    rounded = float(f"{value:.{digits}g}")
    exponent = math.floor(math.log10(abs(rounded)))
    if -4 <= exponent < 7:
        return f"{rounded:.{max(digits - 1 - exponent, 0)}f}"
    return f"{rounded / 10.0**exponent:.{digits - 1}f}e{exponent}"


def quantity(value: float, dimension: Dimension, units: UnitSystem, digits: int = 3) -> str:
    """A value with its unit: 30,600,000 N becomes "30.6 MN"."""
    if units.force in ("N", "kN") and dimension in _HANDY_UNITS and value:
        si, choices = value * units.size(dimension), _HANDY_UNITS[dimension]
        label, size = next((choice for choice in choices if abs(si) >= choice[1]), choices[-1])
        return f"{number(si / size, digits)} {label}"
    return f"{number(value, digits)} {units.label(dimension)}".strip()


def heading(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def accuracy(error_estimate: float) -> str:
    """A relative error as "±0.3 %", rounded up."""
    percent = max(100 * error_estimate, 0.01)
    step = 10.0 ** math.floor(math.log10(percent))
    return f"±{math.ceil(percent / step - 1e-9) * step:g} %"


def cell(value: Cell) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "–"
    if not isinstance(value, float):
        return str(value)
    # A round number was given, not computed, so zeros after it would claim a precision.
    return f"{value:g}" if 1e-4 <= abs(value) < 1e6 and value == float(f"{value:.4g}") else number(value, 5)


def unconverged_warnings(error_estimate: float, tolerance: float) -> tuple[str, ...]:
    if error_estimate <= tolerance:
        return ()
    return (
        f"Not converged: the estimated error is {accuracy(error_estimate)}, "
        f"above the tolerance of {100 * tolerance:g} %.",
    )


def displacement_warnings(largest: float, size: float) -> tuple[str, ...]:
    if largest <= _SMALL_DISPLACEMENT * size:
        return ()
    return (
        f"The displacement is {number(100 * largest / size, 2)} % of the structure's size. "
        "This is linear theory, which holds only for small ones.",
    )


def yield_warnings(largest_stress: float, model: Model) -> tuple[str, ...]:
    limit = model.material.yield_stress
    if limit is None or abs(largest_stress) <= limit:
        return ()
    reached, allowed = (quantity(each, STRESS, model.unit_system) for each in (abs(largest_stress), limit))
    return (
        f"The stress reaches {reached}, above the yield stress of {allowed}. "
        "This is an elastic result: the real structure yields first.",
    )

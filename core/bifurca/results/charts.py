"""Charts as data. How they look is decided where they are drawn."""

from dataclasses import dataclass
from typing import Literal

from bifurca.arrays import Floats


@dataclass(frozen=True, eq=False)
class Series:
    """Series with the same label share a legend entry, and an empty label has none. NaN breaks a line."""

    label: str
    x: Floats
    y: Floats
    line: Literal["solid", "dashed", "dotted", "none"] = "solid"
    marker: Literal["none", "dot", "circle", "square", "diamond", "up", "down", "star"] = "none"
    colour: int | None = 0  # An index into the palette; None is the grey of a reference curve.
    shapes: tuple[int | None, ...] = ()  # For each point, the shape of the result that a click shows.
    notes: tuple[str, ...] = ()  # For each point, a few characters to write beside it.


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    log_x: bool = False
    log_y: bool = False
    whole_x: bool = False  # Ticks at integers only, as for mode numbers.
    y_range: tuple[float, float] | None = None

"""A dimensioned 2D sketch as data, for the property panel and the report."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from bifurca.errors import Place
from bifurca.results import words
from bifurca_gui.scene.drawing import Role

Point = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Stroke:
    points: ArrayLike  # (n, 2), with the second coordinate up. A row of NaN lifts the pen.
    role: Role = "wall"
    width: float = 2.0  # In points.
    dashed: bool = False
    filled: bool = False


@dataclass(frozen=True)
class Span:
    """A dimension line. It stands off to the right of the way from `start` to `end`, by `row` steps."""

    start: Point
    end: Point
    text: str
    place: Place = ()  # It lights up while this field is being edited.
    row: float = 1


@dataclass(frozen=True)
class Note:
    at: Point
    text: str
    place: Place = ()
    offset: Point = (0, 0)  # In points. A note that stands off gets a leader line.


@dataclass(frozen=True, eq=False)
class Sketch:
    title: str
    strokes: tuple[Stroke, ...]
    spans: tuple[Span, ...] = ()
    notes: tuple[Note, ...] = ()
    footer: str = ""  # A line or two of derived figures, such as the area.


def figure(value: float) -> str:
    """A dimension with no trailing zeros."""
    text = words.number(value, 5)
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text

"""A sheet of paper, measured in points from its lower left corner."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.transforms import Affine2D

from bifurca.progress import Progress
from bifurca_gui.figures.lettering import lettering, printable, wrapped
from bifurca_gui.scene.palette import Palette

POINTS_PER_MM = 72 / 25.4
LEADING = 1.3
_DESCENT = 0.32  # From the foot of a line to its baseline, in font sizes.
_FINE = 3.5  # Pixels of a depth buffer to a point: its errors are then under 0.1 mm.
_USUAL_FONT = 9


@dataclass(frozen=True)
class Box:
    left: float
    bottom: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def top(self) -> float:
        return self.bottom + self.height

    @property
    def middle(self) -> float:
        return self.left + self.width / 2

    def trimmed(self, left: float = 0, bottom: float = 0, right: float = 0, top: float = 0) -> "Box":
        return Box(
            self.left + left, self.bottom + bottom, self.width - left - right, self.height - bottom - top
        )

    def inset(self, margin: float) -> "Box":
        return self.trimmed(margin, margin, margin, margin)

    def fitted(self, aspect: float) -> "Box":
        """The largest box in its middle with this width over height."""
        width = min(self.width, self.height * aspect)
        across, up = (self.width - width) / 2, (self.height - width / aspect) / 2
        return self.trimmed(across, up, across, up)

    def cells(self, columns: int, rows: int, gap: float) -> list["Box"]:
        """In reading order."""
        width, height = (self.width + gap) / columns - gap, (self.height + gap) / rows - gap
        return [
            Box(self.left + column * (width + gap), self.top - height - row * (height + gap), width, height)
            for row in range(rows)
            for column in range(columns)
        ]


class Page:
    def __init__(
        self, size: tuple[float, float], font: float, palette: Palette, dpi: float | None, progress: Progress
    ) -> None:
        """With no `dpi` it is bound for a vector file."""
        self.box = Box(0, 0, *size)
        self.font, self.palette, self.dpi, self.progress = font, palette, dpi, progress
        self.figure = Figure((size[0] / 72, size[1] / 72), dpi=144, facecolor=palette.ground)
        self.points = Affine2D().scale(1 / 72) + self.figure.dpi_scale_trans
        self.pixel = 72 / dpi if dpi else 0.0
        self.detail = min(_FINE, 1.3 / self.pixel) if dpi else _FINE
        self.line_scale = (font / _USUAL_FONT) ** 0.75
        self.line = LEADING * font

    def write(self, x: float, foot: float, text: str, size: float = 0, **style: Any) -> None:
        """One line of text, which stands on `foot` with its descenders."""
        size = size or self.font
        baseline = foot + _DESCENT * size
        self.figure.text(
            x, baseline, printable(text), transform=self.points, size=size, va="baseline", **style
        )

    def paragraph(self, box: Box, text: str, *, at_top: bool, bold: bool = False) -> Box:
        """Centres wrapped text at the top or the foot of a box, and returns what is left of the box."""
        lines = wrapped(text, box.width, self.font, bold)
        height = len(lines) * self.line
        top = box.top if at_top else box.bottom + height
        for index, line in enumerate(lines, 1):
            self.write(
                box.middle, top - index * self.line, line, ha="center", weight="bold" if bold else "normal"
            )
        taken = height + self.font / 3 if lines else 0
        return box.trimmed(top=taken) if at_top else box.trimmed(bottom=taken)

    def rule(self, start: tuple[float, float], end: tuple[float, float], colour: str, width: float) -> None:
        x, y = zip(start, end, strict=True)
        self.figure.add_artist(
            Line2D(x, y, color=colour, linewidth=width, transform=self.points, solid_capstyle="butt")
        )

    def rectangle(self, box: Box, **style: Any) -> None:
        corner = (box.left, box.bottom)
        self.figure.add_artist(Rectangle(corner, box.width, box.height, transform=self.points, **style))

    def axes(self, box: Box) -> Axes:
        return self.figure.add_axes(self.shares(box))

    def shares(self, box: Box) -> tuple[float, float, float, float]:
        width, height = self.box.width, self.box.height
        return box.left / width, box.bottom / height, box.width / width, box.height / height


@contextmanager
def new_page(
    size: tuple[float, float], font: float, palette: Palette, dpi: float | None, progress: Progress
) -> Iterator[Page]:
    """Draw on it and save it inside this."""
    with lettering(palette, font):
        yield Page(size, font, palette, dpi, progress)

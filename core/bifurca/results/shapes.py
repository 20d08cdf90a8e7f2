"""Deformed shapes, as points and cells. They are for drawing, and are not the solver's discretisation."""

from dataclasses import dataclass, field

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.results.charts import Chart


@dataclass(frozen=True, eq=False)
class Mesh:
    """Quads that share a point are shaded as one smooth surface, so repeat the points along a fold."""

    points: Floats  # (n, 3)
    quads: Indices = field(default_factory=lambda: np.empty((0, 4), int))  # A triangle repeats a corner.
    bars: Indices = field(default_factory=lambda: np.empty((0, 2), int))
    edges: Indices = field(default_factory=lambda: np.empty((0, 2), int))  # Thin lines: borders and folds.

    @property
    def size(self) -> float:
        """The diagonal of its bounding box."""
        return float(np.linalg.norm(np.ptp(self.points, axis=0)))


@dataclass(frozen=True, eq=False)
class Field:
    label: str
    values: Floats  # One for each point, or with `on_bars` for each bar. NaN where there is none.
    unit: str = ""
    signed: bool = True  # Coloured outwards from zero, in two hues.
    on_bars: bool = False
    contours: int = 0  # How many contour lines to draw; 1 draws only the nodal line, at zero.
    strokes: Floats | None = None  # (k, 2, 3) short undeformed segments, such as principal directions.


@dataclass(frozen=True, eq=False)
class Shape:
    """A mode or a state of equilibrium. Shapes of one result should share their `Mesh` where they can."""

    label: str  # Short: "Mode 2".
    caption: str  # A sentence that can stand under its figure.
    mesh: Mesh
    displacement: Floats  # (n, 3)
    is_mode: bool = True  # A mode has no size of its own and swings; a state is in the model's units.
    fields: tuple[Field, ...] = ()  # What it can be coloured by. Displacement is always offered after them.
    charts: tuple[Chart, ...] = ()  # Plots that belong to this shape alone.
    group: str = ""  # Its kind, such as "local" or "limit".
    natural_amplitude: float | None = None  # The largest displacement that draws a mode well.

    @property
    def name(self) -> str:
        """For choosing it from a list."""
        return self.label if self.group.lower() in self.label.lower() else f"{self.label} ({self.group})"

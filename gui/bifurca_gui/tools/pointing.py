"""Point and click: where the pointer is, and what a click or a drag there would do."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bifurca.arrays import Floats
from bifurca.model.base import Model
from bifurca.results import Mesh
from bifurca_gui.scene.drawing import Role, Selection
from bifurca_gui.scene.picking import REACH, Hit


@dataclass(frozen=True, eq=False)
class Pointer:
    origin: Floats  # A point on the line of sight.
    direction: Floats  # Away from the eye.
    hits: Sequence[Hit]  # What is under it, the likeliest first. Empty during a drag.
    pixel: float  # The length in the model that one pixel covers.
    free: bool = False  # Alt is held: don't snap.
    adding: bool = False  # Ctrl or Shift is held: add to the selection.

    def first(self, *roles: Role) -> Hit | None:
        return next((hit for hit in self.hits if hit.piece.role in roles), None)

    def on_plane(self, point: ArrayLike, normal: ArrayLike) -> Floats | None:
        """Where the line of sight meets a plane, unless the plane is seen edge on."""
        across = np.asarray(normal, float)
        slope = self.direction @ across
        if abs(slope) < 0.02 * np.linalg.norm(across):
            return None
        return self.origin + self.direction * ((np.asarray(point) - self.origin) @ across) / slope

    def along(self, point: ArrayLike, direction: ArrayLike) -> float | None:
        """How far along a line (of unit direction) the pointer is, unless the line is seen end on."""
        way = np.asarray(direction, float)
        seen = way - self.direction * (way @ self.direction)
        return float((self.origin - np.asarray(point)) @ seen / (seen @ seen)) if seen @ seen > 1e-3 else None

    def snapped(self, value: float, marks: Sequence[float] = ()) -> float:
        """The nearest mark if one is close, or else a round number as fine as the zoom allows."""
        if self.free:
            return round_to(value, self.pixel / 10)
        nearest = min(marks, key=lambda mark: abs(mark - value), default=math.inf)
        return (
            float(nearest) if abs(nearest - value) < REACH * self.pixel else round_to(value, 3 * self.pixel)
        )


def round_step(grain: float) -> float:
    """The first of 1, 2, 5, 10, … that is no finer than `grain`."""
    decade = 10.0 ** math.floor(math.log10(grain))
    return next((decade * each for each in (1, 2, 5) if decade * each >= grain), 10 * decade)


def round_to(value: float, grain: float) -> float:
    step = round_step(grain)
    return float(f"{round(value / step) * step:.12g}") + 0.0


@dataclass(frozen=True, eq=False)
class Proposal:
    """An edit that is previewed before it is made."""

    text: str  # Shown beside the preview, and then as the step to undo: "Add a diaphragm at x = 1500 mm".
    make: Callable[[], Model] | None = None  # May raise `ModelError`. None only changes the selection.
    select: Selection | None = None  # None leaves the selection as it is.
    ghost: Mesh | None = None


Drag = Callable[[Pointer], Proposal | None]


@dataclass(frozen=True)
class Tool:
    """While it is on, moving the pointer previews its proposal and a click makes it."""

    name: str
    icon: str  # A qtawesome name.
    key: str
    hint: str
    propose: Callable[[Any, Pointer, Selection], Proposal | None]  # Takes the model first.
    on_toolbar: bool = True  # Else only in the Structure menu. About four fit.

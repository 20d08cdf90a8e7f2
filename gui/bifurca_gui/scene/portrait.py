"""How a shape is shown: how far it is moved, and what it is coloured by."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.results import Field, Film, Result, Shape, words
from bifurca_gui.scene.palette import BAR_MAP, MAGNITUDE_MAP, SIGNED_MAP, colour_map

# The largest displacement that reads well, as a share of the structure's size.
_LEGIBLE = 0.05
# Real displacements above this share are drawn true to scale.
_VISIBLE = 0.02


@dataclass(frozen=True, eq=False)
class Portrait:
    shape: Shape
    fields: tuple[Field, ...]  # All that it could be coloured by.
    field: Field
    limits: tuple[float, float]
    scale: float

    @property
    def colour_map(self) -> Any:
        if self.field.signed:
            return colour_map(SIGNED_MAP)
        return colour_map(MAGNITUDE_MAP if len(self.shape.mesh.quads) else BAR_MAP)

    @property
    def legend_title(self) -> str:
        return words.heading(self.field.label, self.field.unit)

    @property
    def caption(self) -> str:
        if self.shape.is_mode or self.scale == 1:
            return self.shape.caption
        return f"{self.shape.caption} Displacements drawn ×{words.number(self.scale, 2)}."

    def points(self, swing: float = 1.0) -> Floats:
        """Where the points are drawn. A mode swings between -1 and 1."""
        return self.shape.mesh.points + (swing * self.scale) * self.shape.displacement

    def envelope(self) -> Floats:
        """All that a view must hold."""
        return np.vstack([self.points(), self.points(-1.0 if self.shape.is_mode else 0.0)])


def film_of(result: Result, index: int) -> Film | None:
    return next((film for film in result.films if index in film.shapes), None)


class Portraits:
    """The portraits of one result. The states of a film share their scale and their legend."""

    def __init__(self, result: Result, length_unit: str) -> None:
        self.result = result
        self._length_unit = length_unit
        self._ranges: dict[tuple[tuple[int, ...], str], tuple[float, float]] = {}

    def of(self, index: int, field_label: str = "", amplitude: float = 1.0) -> Portrait:
        shape = self.result.shapes[index]
        film = film_of(self.result, index)
        company = film.shapes if film else (index,)
        fields = self._fields(shape)
        field = next((each for each in fields if each.label == field_label), fields[0])
        low, high = self._range(company, field.label)
        reach = max(-low, high) or 1.0
        limits = (-reach, reach) if field.signed else (min(low, 0.0), reach)
        return Portrait(shape, fields, field, limits, amplitude * self._scale(shape, company))

    def _fields(self, shape: Shape) -> tuple[Field, ...]:
        moved = np.linalg.norm(shape.displacement, axis=1)
        if shape.is_mode:
            return (*shape.fields, Field(_MOVED, moved / (moved.max() or 1.0), "relative", signed=False))
        return (*shape.fields, Field(_MOVED, moved, self._length_unit, signed=False))

    def _range(self, company: tuple[int, ...], label: str) -> tuple[float, float]:
        if (company, label) not in self._ranges:
            fields = (field for index in company for field in self._fields(self.result.shapes[index]))
            values = np.concatenate([field.values for field in fields if field.label == label])
            values = values[np.isfinite(values)]
            self._ranges[company, label] = float(values.min(initial=0)), float(values.max(initial=0))
        return self._ranges[company, label]

    def _scale(self, shape: Shape, company: tuple[int, ...]) -> float:
        size = shape.mesh.size
        if shape.is_mode:
            largest = float(np.linalg.norm(shape.displacement, axis=1).max())
            return (shape.natural_amplitude or _LEGIBLE * size) / (largest or 1.0)
        largest = self._range(company, _MOVED)[1]
        if largest == 0 or largest > _VISIBLE * size:
            return 1.0
        return float(f"{(shape.natural_amplitude or _LEGIBLE * size) / largest:.1g}")


_MOVED = "Displacement"

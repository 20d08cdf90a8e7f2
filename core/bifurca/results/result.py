"""The outcome of one analysis."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from bifurca.results.charts import Chart
from bifurca.results.shapes import Shape

Cell = str | int | float | None


@dataclass(frozen=True, eq=False)
class Table:
    title: str
    columns: tuple[str, ...]  # With their units: "Stress (MPa)".
    rows: tuple[tuple[Cell, ...], ...]  # Unrounded; whoever shows them rounds.
    shapes: tuple[int | None, ...] = ()  # For each row, the shape of the result that it stands for.


@dataclass(frozen=True, eq=False)
class Film:
    """States in their order along a path. They are played and scrubbed with one scale and one legend."""

    label: str
    shapes: tuple[int, ...]


@dataclass(frozen=True)
class Measure:
    """A single figure that a sweep can plot."""

    label: str
    value: float
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Result:
    """The entries of `values` are its JSON keys, and can be read as attributes: `result.load_factors`."""

    kind: str
    summary: str  # The answer in an engineer's words, with its accuracy.
    values: Mapping[str, Any] = field(default_factory=dict)
    unknowns: int = 0
    seconds: float = 0.0
    error_estimate: float | None = None
    warnings: tuple[str, ...] = ()
    complete: bool = True  # False if it was stopped or failed; the summary then says why.
    method: str = ""  # For the report: the method, its discretisation and its limits.
    governing: str = ""  # A word or two, such as "local" or "n = 3", by which a sweep colours its points.
    measures: Mapping[str, Measure] = field(default_factory=dict)  # The first is the headline figure.
    tables: tuple[Table, ...] = ()
    charts: tuple[Chart, ...] = ()
    shapes: tuple[Shape, ...] = ()  # The first is the one shown after a solve.
    films: tuple[Film, ...] = ()

    def __getattr__(self, name: str) -> Any:
        values = self.__dict__.get("values", {})
        if name in values:
            return values[name]
        why = "" if self.__dict__.get("complete", True) else f" {self.summary}"
        raise AttributeError(f"This result has no “{name}”, only: {', '.join(values) or 'nothing'}.{why}")

    def to_json(self) -> dict[str, Any]:
        """What `bifurca run --json` prints for it."""
        shared = ("kind", "summary", "complete", "unknowns", "seconds", "error_estimate", "warnings")
        return json_ready({name: getattr(self, name) for name in shared} | dict(self.values))


def json_ready(value: Any) -> Any:
    if isinstance(value, Result):
        return value.to_json()
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: json_ready(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [json_ready(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value

"""A traced path as a result: its chart, tables, films, sentences and JSON."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.progress import Progress
from bifurca.results import Chart, Film, Measure, Result, Series, Shape, Table
from bifurca.results.words import accuracy, number
from bifurca.stability.records import CriticalKind, CriticalPoint, Path, Point

NAMES: dict[CriticalKind, str] = {
    "limit": "limit point",
    "stable-symmetric": "stable symmetric bifurcation",
    "unstable-symmetric": "unstable symmetric bifurcation",
    "asymmetric": "asymmetric bifurcation",
}
MEANINGS: dict[CriticalKind, str] = {
    "limit": "The load turns here. At a peak, the structure snaps through to a distant shape; "
    "imperfections lower the peak in proportion to their size.",
    "stable-symmetric": "The structure bends into this mode, either way, and can take more load as it does. "
    "Imperfections add deflection, but cause no sudden failure here.",
    "unstable-symmetric": "The structure falls into this mode, either way, and sheds load. It is sensitive "
    "to imperfections: the loss grows as their size to the power ⅔, so design well below this load.",
    "asymmetric": "The structure sheds load in one direction of this mode. It is very sensitive to "
    "imperfections: the loss grows as the square root of their size, so design well below this load.",
}
_MARKERS: dict[CriticalKind, Any] = {
    "limit": "circle",
    "stable-symmetric": "up",
    "unstable-symmetric": "down",
    "asymmetric": "diamond",
}
_MULTIPLES = {1: "", 2: "double ", 3: "triple "}
_PARTIAL_SECONDS = 0.25
# A linear buckling load further above the path than this would flatten the chart.
_OFF_THE_CHART = 6.0


@dataclass
class PathView:
    """How one kind of structure shows its paths. The shapes' labels and captions are filled in here."""

    monitor: Floats
    monitor_label: str  # With its unit.
    state_shape: Callable[[Point], Shape]
    mode_shape: Callable[[CriticalPoint, Floats], Shape]
    load_words: Callable[[float], str] | None = None  # A load factor as a load, such as "212 kN in all".
    reference_load: float | None = None  # A load factor to compare with.
    reference_label: str = "Linear buckling"
    _drawn: dict[Any, Shape] = field(default_factory=dict)

    def state(self, point: Point) -> Shape:
        if point not in self._drawn:
            load = number(point.load_factor, 5)
            caption = (
                f"{'Unstable' if point.negative_pivots else 'Stable'} equilibrium at {self.load(point)}."
            )
            self._drawn[point] = replace(
                self.state_shape(point), label=f"λ = {load}", caption=caption, is_mode=False
            )
        return self._drawn[point]

    def mode(self, critical: CriticalPoint, index: int, label: str) -> Shape:
        if (critical, index) not in self._drawn:
            caption = (
                f"{name_of(critical).capitalize()} at {self.load(critical.point)}. {MEANINGS[critical.kind]}"
            )
            shape = self.mode_shape(critical, critical.modes[:, index])
            self._drawn[critical, index] = replace(shape, label=label, caption=caption, group=critical.kind)
        return self._drawn[critical, index]

    def load(self, point: Point) -> str:
        words = self.load_words(point.load_factor) if self.load_words else ""
        return f"a load factor of {number(point.load_factor, 6)}" + (f" ({words})" if words else "")

    def displacements(self, points: list[Point]) -> Floats:
        return np.array([self.monitor @ point.state for point in points])


def name_of(critical: CriticalPoint) -> str:
    return _MULTIPLES.get(critical.multiplicity, f"{critical.multiplicity}-fold ") + NAMES[critical.kind]


class Drawing:
    """Gathers the shapes, curves and films of any number of paths."""

    def __init__(self) -> None:
        self.shapes: list[Shape] = []
        self.curves: list[Series] = []
        self.marks: list[Series] = []
        self.films: list[Film] = []
        self.modes: dict[CriticalPoint, int] = {}
        self.states: dict[Point, int] = {}

    def add(self, path: Path, view: PathView, label: str, colour: int, *, primary: bool = False) -> None:
        for position, critical in enumerate(path.critical_points, 1):
            name = f"Critical point {position}" if primary else f"{label}, critical point {position}"
            self.modes[critical] = len(self.shapes)
            for index in range(min(critical.multiplicity, 6)):
                self.shapes.append(view.mode(critical, index, f"{name}, mode {index + 1}" if index else name))
            self.marks.append(
                Series(
                    NAMES[critical.kind].capitalize(),
                    view.displacements([critical.point]),
                    np.array([critical.load_factor]),
                    line="none",
                    marker=_MARKERS[critical.kind],
                    colour=colour,
                    shapes=(self.modes[critical],),
                    notes=(str(position),) if primary else (),
                )
            )
        points = path.points
        # With no critical point to show first, the last state comes first.
        for point in points if self.shapes else points[::-1]:
            self.states[point] = len(self.shapes)
            self.shapes.append(view.state(point))
        shown = tuple(self.states[point] for point in points)
        self.films.append(Film(label, shown))
        x, y = view.displacements(points), np.array([point.load_factor for point in points])
        for stable, run in groupby(range(len(points) - 1), lambda index: not points[index].negative_pivots):
            steps = list(run)
            span = slice(steps[0], steps[-1] + 2)
            line: Any = "solid" if stable else "dashed"
            name = f"{label}, unstable" if primary and not stable else label
            self.curves.append(Series(name, x[span], y[span], line, colour=colour, shapes=shown[span]))

    def chart(self, view: PathView) -> Chart:
        series = [*self.curves, *self.marks]
        if view.reference_load and self.curves:
            x, y = np.concatenate([each.x for each in series]), np.concatenate([each.y for each in series])
            if view.reference_load <= _OFF_THE_CHART * np.abs(y).max():
                ends, level = np.array([x.min(), x.max()]), np.full(2, view.reference_load)
                series.append(Series(view.reference_label, ends, level, "dotted", colour=None))
        return Chart("Equilibrium path", view.monitor_label, "Load factor", tuple(series))


def path_result(path: Path, view: PathView, error_estimate: float | None = None) -> Result:
    """The caller adds `unknowns`, `method` and its own warnings."""
    drawing = Drawing()
    drawing.add(path, view, "Primary path", 0, primary=True)
    branches = [branch for branch in path.branches if branch.path.points]
    for index, branch in enumerate(branches, 1):
        drawing.add(branch.path, view, f"Branch {index}", index)
    values = path_values(path, view) | {
        "branches": [
            {
                "critical_point": path.critical_points.index(branch.origin) + 1,
                "slope": float(branch.direction.slope),
                "curvature": float(branch.direction.curvature),
            }
            | path_values(branch.path, view)
            for branch in branches
        ]
    }
    warnings = [path.reason] if path.ending in ("method", "failed", "stopped") else []
    warnings += [
        f"Branch {index}: {branch.path.reason}"
        for index, branch in enumerate(branches, 1)
        if branch.path.ending == "failed"
    ]
    first = path.critical_points[0] if path.critical_points else None
    return Result(
        "path",
        _summary(path, view, error_estimate),
        values,
        error_estimate=error_estimate,
        warnings=tuple(warnings),
        complete=path.complete,
        governing=first.kind if first else "",
        measures=_measures(path, view),
        tables=_tables(path, view, drawing),
        charts=(drawing.chart(view),),
        shapes=tuple(drawing.shapes),
        films=tuple(drawing.films),
    )


def path_values(path: Path, view: PathView) -> dict[str, Any]:
    points = path.points
    if path.stations:
        points = path.stations + ([] if path.stations[-1] is points[-1] else points[-1:])
    return {
        "load_factors": [point.load_factor for point in points],
        "displacements": view.displacements(points).tolist(),
        "negative_pivots": [point.negative_pivots for point in points],
        "critical_points": [
            {
                "load_factor": critical.load_factor,
                "displacement": float(view.monitor @ critical.point.state),
                "multiplicity": critical.multiplicity,
                "kind": critical.kind,
            }
            for critical in path.critical_points
        ],
    }


def partial_results(progress: Progress, view: PathView) -> Callable[[Path], None]:
    """A watcher for `trace`, that offers the result so far a few times a second."""
    due = time.perf_counter()

    def watch(path: Path) -> None:
        nonlocal due
        start = time.perf_counter()
        if start >= due:
            progress.partial(lambda: replace(path_result(path, view), complete=False))
            due = start + max(_PARTIAL_SECONDS, 5 * (time.perf_counter() - start))

    return watch


def _summary(path: Path, view: PathView, error_estimate: float | None) -> str:
    within = f", {accuracy(error_estimate)}" if error_estimate is not None else ""
    if not path.critical_points:
        highest = max(path.points, key=lambda point: point.load_factor)
        return f"No critical point up to {view.load(highest)}{within}. {path.reason}".strip()
    first = path.critical_points[0]
    name = name_of(first)
    article = "an" if name[0] in "au8" else "a"
    text = f"The first critical point is {article} {name} at {view.load(first.point)}{within}."
    if view.reference_load and first.load_factor > 0:
        ratio = number(view.reference_load / first.load_factor, 3)
        text += f" {view.reference_label} gives {number(view.reference_load)}, {ratio} times as much."
    return f"{text} {path.reason}".strip()


def _measures(path: Path, view: PathView) -> dict[str, Measure]:
    measures = {}
    if path.critical_points:
        measures["critical_load_factor"] = Measure(
            "First critical load factor", path.critical_points[0].load_factor
        )
    measures["peak_load_factor"] = Measure(
        "Highest load factor", max(each.load_factor for each in path.points)
    )
    if view.reference_load:
        measures["reference_load_factor"] = Measure(
            f"{view.reference_label} load factor", view.reference_load
        )
    return measures


def _tables(path: Path, view: PathView, drawing: Drawing) -> tuple[Table, ...]:
    named = [("Primary", path)] + [(f"Branch {i}", each.path) for i, each in enumerate(path.branches, 1)]
    found = [
        (name, i, critical) for name, each in named for i, critical in enumerate(each.critical_points, 1)
    ]
    criticals = Table(
        "Critical points",
        ("Path", "Point", "Load factor", "Kind", "Multiplicity", view.monitor_label),
        tuple(
            (
                name,
                i,
                each.load_factor,
                NAMES[each.kind],
                each.multiplicity,
                float(view.monitor @ each.point.state),
            )
            for name, i, each in found
        ),
        tuple(drawing.modes[each] for _, _, each in found),
    )
    points = [(name, point) for name, each in named for point in each.points]
    steps = Table(
        "Path",
        ("Path", "Load factor", view.monitor_label, "Negative pivots"),
        tuple(
            (name, each.load_factor, float(view.monitor @ each.state), each.negative_pivots)
            for name, each in points
        ),
        tuple(drawing.states[each] for _, each in points),
    )
    branches = Table(
        "Branches",
        ("Branch", "From point", "Slope", "Curvature"),
        tuple(
            (
                i,
                path.critical_points.index(each.origin) + 1,
                float(each.direction.slope),
                float(each.direction.curvature),
            )
            for i, each in enumerate(path.branches, 1)
        ),
        tuple(drawing.states[each.path.points[-1]] if each.path.points else None for each in path.branches),
    )
    return tuple(table for table in (criticals, steps, branches) if table.rows)

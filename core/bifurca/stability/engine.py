"""The whole of a path analysis: the primary path from no load, and then the branches."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from bifurca.errors import ModelError, SolveError, Stopped
from bifurca.progress import UNWATCHED, Progress
from bifurca.results.words import number
from bifurca.stability.branches import follow
from bifurca.stability.corrector import Metric, corrected, footing_at
from bifurca.stability.records import Branch, Path, Plan, Point
from bifurca.stability.system import System
from bifurca.stability.tracer import Tracer

Watcher = Callable[[Path], None]

_LARGE_MOVEMENT = 0.5  # Weighted. A load scale that moves anything further than this is too high.


def trace(system: System, plan: Plan, progress: Progress = UNWATCHED, watcher: Watcher | None = None) -> Path:
    """A stopped or failed trace returns the path so far. `watcher` is shown the path after each step."""
    origin = np.zeros(len(system.weights) + 1)
    start = footing_at(system, origin, np.append(origin[:-1], 1.0))
    linear = system.weights * start.heading[:-1]
    if not np.abs(linear).max(initial=0) > 0:
        raise ModelError("No load acts on anything that can move. Add one.", ("loads",))
    rate = abs(plan.monitor @ start.heading[:-1])
    if (
        plan.method == "displacement"
        and rate < 1e-9 * np.abs(plan.monitor / system.weights).sum() * np.abs(linear).max()
    ):
        raise ModelError("The load doesn't move the monitored displacement, so that can't control the path.")
    load = min(plan.load_scale, plan.load_factor or np.inf, _LARGE_MOVEMENT / np.abs(linear).max())
    if plan.displacement and rate:
        load = min(load, plan.displacement / rate)
    metric = Metric(system.weights, load * float(np.linalg.norm(linear)), load)
    path = Path()
    tracer = Tracer(system, plan, metric, start, path, progress)

    def after_step() -> None:
        share = 0.6 if plan.branches else 1.0
        text = f"Tracing the path: load factor {number(path.points[-1].load_factor)}"
        progress.report(share * tracer.travelled / (tracer.travelled + 1), text)
        if watcher:
            watcher(path)

    try:
        tracer.run(after_step)
        if plan.steps and not path.stations:
            _space_equally(system, tracer.metric, path, plan.steps, progress)
        if plan.branches:
            follow_branches(system, plan, path, progress.within(0.6, 1.0), watcher)
    except Stopped:
        tracer.end("stopped", "It was stopped before the end.")
    except SolveError as error:
        tracer.end("failed", str(error))
    return path


def follow_branches(
    system: System, plan: Plan, path: Path, progress: Progress = UNWATCHED, watcher: Watcher | None = None
) -> None:
    """Add to `path` the branches of all its bifurcations. Raises `Stopped`."""
    starts = [(origin, direction) for origin in path.critical_points for direction in origin.directions]
    for index, (origin, direction) in enumerate(starts):
        progress.report(index / len(starts), f"Following branch {index + 1} of {len(starts)}")
        path.branches.append(Branch(origin, direction, Path()))
        follow(system, plan, path, path.branches[-1], progress, lambda: watcher(path) if watcher else None)


def _space_equally(system: System, metric: Metric, path: Path, steps: int, progress: Progress) -> None:
    """Add points at equal arc lengths along a path that has been traced."""
    old = path.points
    chords = [after.position - before.position for before, after in pairwise(old)]
    if not chords:
        return
    arcs = np.concatenate([[0.0], np.cumsum([metric.norm(chord) for chord in chords])])
    placed = list(zip(arcs, old, strict=True))
    stations = [old[0]]
    for arc in np.linspace(0, arcs[-1], steps + 1)[1:-1]:
        index = int(np.searchsorted(arcs, arc)) - 1
        chord, length = chords[index], arcs[index + 1] - arcs[index]
        guess = old[index].position + (arc - arcs[index]) / length * chord
        position = corrected(system, metric, guess, metric.normal(chord), length, None, progress)
        if position is None:
            raise SolveError(
                "No equilibrium was found at one of the equal steps. Try another number of them."
            )
        stations.append(Point(position[:-1], float(position[-1]), old[index].negative_pivots))
        placed.append((arc, stations[-1]))
    path.points = [point for _, point in sorted(placed, key=lambda pair: pair[0])]
    path.stations = [*stations, old[-1]]

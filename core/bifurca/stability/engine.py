"""The whole of a path analysis: the primary path from no load, and then the branches."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from bifurca.errors import ModelError, SolveError, Stopped
from bifurca.numerics.factors import SingularMatrix
from bifurca.progress import UNWATCHED, Progress
from bifurca.results.words import number
from bifurca.stability.corrector import Footing, Metric, corrected, footing_at
from bifurca.stability.records import Branch, CriticalPoint, Direction, Path, Plan, Point
from bifurca.stability.system import System
from bifurca.stability.tracer import LONGEST_STEP, Tracer

Watcher = Callable[[Path], None]

_LARGE_MOVEMENT = 0.5  # Weighted. A load scale that moves anything further than this is too high.
_BRANCH_LENGTH = 1.5  # Relative to the primary path's extent.
_BRANCH_CRITICAL_POINTS = 3
_SWITCH_ATTEMPTS = 8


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
    reach = max(float(np.linalg.norm(system.weights * point.state)) for point in path.points)
    metric = Metric(system.weights, reach or 1.0, max(abs(point.load_factor) for point in path.points) or 1.0)
    for index, (origin, direction) in enumerate(starts):
        progress.report(index / len(starts), f"Following branch {index + 1} of {len(starts)}")
        path.branches.append(Branch(origin, direction, Path()))
        _follow(system, plan, metric, path.branches[-1], progress, lambda: watcher(path) if watcher else None)


def _follow(
    system: System, plan: Plan, metric: Metric, branch: Branch, progress: Progress, show: Callable[[], None]
) -> None:
    path = branch.path
    start = _switched(system, metric, branch.origin, branch.direction, plan.fineness, progress)
    path.points.append(replace(branch.origin.point, negative_pivots=start.count if start else 0))
    if start is None:
        path.ending, path.reason = "failed", "No equilibrium was found on this branch."
        return
    onward = Plan(
        plan.monitor,
        plan.load_scale,
        critical_points=_BRANCH_CRITICAL_POINTS,
        load_factor=plan.load_factor if start.position[-1] < (plan.load_factor or 0) else None,
        displacement=plan.displacement
        if abs(plan.monitor @ start.position[:-1]) < (plan.displacement or 0)
        else None,
        fineness=plan.fineness,
    )
    tracer = Tracer(system, onward, metric, start, path, progress)
    tracer.stride = metric.norm(start.position - branch.origin.point.position)
    steps = 0

    def after_step() -> None:
        nonlocal steps
        steps += 1
        if path.ending == "running":
            if tracer.load_turned:
                tracer.end("goal", "It joins another path here.")
            elif tracer.travelled > _BRANCH_LENGTH or steps >= plan.branch_points:
                tracer.end("goal")
        show()

    try:
        tracer.run(after_step)
    except SolveError as error:
        tracer.end("failed", str(error))


def _switched(
    system: System,
    metric: Metric,
    origin: CriticalPoint,
    direction: Direction,
    fineness: float,
    progress: Progress,
) -> Footing | None:
    """The first point of a branch: its prediction, corrected at a fixed amplitude of the mode."""
    first = np.append(direction.first, direction.slope)
    second = np.append(direction.second, direction.curvature) / 2
    amplitude = min(0.3 * LONGEST_STEP / metric.norm(first), 0.05 * metric.norm(first) / metric.norm(second))
    amplitude /= fineness
    normal = metric.normal(np.append(direction.mode, 0.0))
    for _ in range(_SWITCH_ATTEMPTS):
        step = amplitude * first + amplitude**2 * second
        guess, length = origin.point.position + step, metric.norm(step)
        position = corrected(system, metric, guess, normal, length, None, progress)
        if position is not None and metric.norm(position - guess) < 0.02 * length:
            try:
                return footing_at(system, position, metric.normal(step))
            except SingularMatrix:
                pass
        amplitude *= 0.4
    return None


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

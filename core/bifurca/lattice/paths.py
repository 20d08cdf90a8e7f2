"""The equilibrium path of a lattice."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from bifurca.errors import ModelError, SolveError, Stopped
from bifurca.lattice.description import LatticePath, Monitor
from bifurca.lattice.drawing import Painter, busiest
from bifurca.lattice.limits import strength_warnings
from bifurca.lattice.linear import buckling_modes, finished
from bifurca.lattice.refinement import Job, Refined, refined, wave_change
from bifurca.lattice.system import LatticeSystem
from bifurca.progress import Progress
from bifurca.results import Result
from bifurca.stability.engine import follow_branches, trace
from bifurca.stability.presentation import PathView, partial_results, path_result
from bifurca.stability.records import Path, Plan

# Steps along all branches together, times the unknowns: a large dome gets only the start of each.
_BRANCH_EFFORT = 250_000
_FEWEST_BRANCH_POINTS = 8
_LONGEST_STRAIN_TO_A_STOP = 10.0
_SMALL_LOAD = 0.1  # Of the highest. The error of a load under this is relative to this.
METHOD = (
    "Every step is corrected to equilibrium. Critical points are found from the count of negative pivots, "
    "and classified by static perturbation. Loads keep their directions."
)


@dataclass(frozen=True, eq=False)
class Traced:
    system: LatticeSystem
    path: Path
    plan: Plan
    view: PathView
    monitor: Monitor


def primary_path(
    system: LatticeSystem, analysis: LatticePath, progress: Progress, fineness: float = 1.0
) -> Traced:
    monitor = analysis.monitor or busiest(system)
    linear = buckling_modes(system, 1, progress.within(0, 0.1)).values
    view = Painter(system).view(monitor, float(linear[0]) if len(linear) else None)
    if not view.monitor.any() and (analysis.method == "displacement" or analysis.stop.displacement):
        raise ModelError(
            f"Node {monitor.node} is held in {monitor.direction}, so that displacement can neither "
            "control the path nor stop it. Monitor another."
        )
    plan = replace(Plan.of(analysis, view.monitor, view.reference_load or np.inf), fineness=fineness)
    if plan.load_factor or plan.displacement:
        system.longest_strain = _LONGEST_STRAIN_TO_A_STOP
    watcher = partial_results(progress, view)
    path = trace(system, replace(plan, branches=False), progress.within(0.1, 1), watcher)
    return Traced(system, path, plan, view, monitor)


def converged_path(
    job: Job, analysis: LatticePath, progress: Progress, fineness: float = 1.0
) -> Refined[Traced]:
    last: Traced | None = None

    def solve(system: LatticeSystem, progress: Progress) -> Traced:
        nonlocal last
        if last is None:
            last = primary_path(system, analysis, progress, fineness)
            return last
        with suppress(Stopped):
            finer = primary_path(
                system, analysis.model_copy(update={"monitor": last.monitor}), progress, fineness
            )
            if not _was_stopped(finer):
                last = finer
                return last
        # The whole path on the coarser mesh is worth more than a part of it on this one.
        last.path.ending, last.path.reason = "stopped", "It was stopped before the mesh had converged."
        return last

    outcome = refined(job, analysis.tolerance, solve, _difference, progress, _was_stopped)
    return replace(outcome, system=outcome.answer.system)


def _was_stopped(traced: Traced) -> bool:
    return traced.path.ending == "stopped"


def _difference(system: LatticeSystem, coarser: Traced, finer: Traced) -> float:
    """Of the critical loads, and of the paths' ends where those are at a stop."""
    before, after = (
        [each.load_factor for each in traced.path.critical_points for _ in range(each.multiplicity)]
        for traced in (coarser, finer)
    )
    points, criticals = finer.path.points, [each.point for each in finer.path.critical_points]
    floor = _SMALL_LOAD * max(abs(point.load_factor) for point in points) or 1.0

    def change(old: float, new: float) -> float:
        return abs(old - new) / max(abs(new), floor)

    changes = [change(old, new) for old, new in zip(before, after, strict=False)]
    if points[-1] in criticals:
        changes.append(float(not before))
    else:
        changes.append(float(len(before) != len(after)))
        if finer.path.ending == "goal":
            end, moved = coarser.path.points[-1], finer.view.displacements(points)
            reach = max(np.abs(moved).max(), 1e-3 * system.amplitude(points[-1].state))
            changes.append(change(end.load_factor, points[-1].load_factor))
            changes.append(abs(coarser.view.monitor @ end.state - moved[-1]) / reach)
    changes += [wave_change(system, system.resultants(each.state)[:, 0]) for each in (*criticals, points[-1])]
    return float(max(changes))


def add_branches(outcome: Refined[Traced], progress: Progress) -> None:
    system, traced = outcome.system, outcome.answer
    path = traced.path
    count = sum(len(each.directions) for each in path.critical_points)
    if not count or path.ending == "stopped":
        return
    points = max(_BRANCH_EFFORT // (count * system.assembly.size), _FEWEST_BRANCH_POINTS)
    plan = replace(traced.plan, branch_points=min(points, traced.plan.branch_points))
    try:
        follow_branches(system, plan, path, progress, partial_results(progress, traced.view))
    except Stopped:
        path.ending, path.reason = "stopped", "It was stopped while following the branches."
    except SolveError as error:
        path.ending, path.reason = "failed", str(error)


def path_warnings(system: LatticeSystem, path: Path) -> tuple[str, ...]:
    """Up to the first critical point: the real structure doesn't go beyond it."""
    last = path.points.index(path.critical_points[0].point) if path.critical_points else len(path.points)
    history = [(each.load_factor, system.resultants(each.state)) for each in path.points[: last + 1]]
    if len(history) > 1:  # A very slender bar buckles early in the first step, where linear theory holds.
        early = 0.01 * history[1][0]
        history.insert(1, (early, early * system.resultants(system.linear_state, linear=True)))
    return strength_warnings(system, history)


def path(job: Job, analysis: LatticePath, progress: Progress, fineness: float = 1.0) -> Result:
    outcome = converged_path(job, analysis, progress.within(0, 0.7), fineness)
    if analysis.branches:
        add_branches(outcome, progress.within(0.7, 1))
    traced = outcome.answer
    result = path_result(traced.path, traced.view, outcome.error)
    values = {"linear_buckling_load_factor": traced.view.reference_load, "monitor": traced.monitor.to_data()}
    result = replace(result, values={**result.values, **values})
    warnings = path_warnings(outcome.system, traced.path)
    return finished(
        result, outcome, f"The path is traced by the {analysis.method} method. {METHOD}", warnings
    )

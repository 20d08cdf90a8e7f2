"""Switching onto the branches that perturbation predicts, and following them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import SolveError
from bifurca.numerics.factors import Factors, SingularMatrix
from bifurca.progress import Progress
from bifurca.stability.corrector import Footing, Metric, corrected, footing_at
from bifurca.stability.records import Branch, Path, Plan
from bifurca.stability.spectrum import nearest_zero
from bifurca.stability.system import System
from bifurca.stability.tracer import LONGEST_STEP, Tracer

_LENGTH = 1.5  # Relative to the extent of the primary path, or of a telling amplitude if that is more.
_TELLING_CHANGE = 0.05  # Of the load.
_TELLING_MOVEMENT = 0.5  # Weighted.
_CRITICAL_POINTS = 3
_ATTEMPTS = 6
_NEUTRAL = 1e-4  # An eigenvalue this small beside the next can't be told from zero.
_UNBALANCED = 1e-6  # Of the load: the most force that a guide may exert.


class _Guided(System):
    """A system that can't move in one direction.

    On a dome of many sectors, a double point's mode can turn about the axis at next to no cost, and
    Newton's method would drift round with it. The guide stops that, and on a true branch takes no force.
    """

    def __init__(self, system: System, normal: Floats) -> None:
        self._system, self._normal, self.weights = system, normal, system.weights

    def residual(self, state: Floats, load_factor: float) -> Floats:
        return self._system.residual(state, load_factor)

    def tangent(self, state: Floats, load_factor: float) -> Any:
        return self._system.tangent(state, load_factor)

    def load(self, state: Floats) -> Floats:
        return self._system.load(state)

    def factor(self, tangent: Any) -> Factors:
        return _GuidedFactors(self._system.factor(tangent), self._normal)

    def amplitude(self, mode: Floats) -> float:
        return self._system.amplitude(mode)

    def out_of_range(self, state: Floats) -> str:
        return self._system.out_of_range(state)


class _GuidedFactors:
    def __init__(self, factors: Factors, normal: Floats) -> None:
        self._factors, self._normal = factors, normal
        response = factors.solve(normal)
        flexibility = float(normal @ response)
        self._response = response / flexibility
        self.negative_pivots = factors.negative_pivots - (flexibility < 0)

    def solve(self, right_side: Floats, /) -> Floats:
        solved = self._factors.solve(
            right_side - np.multiply.outer(self._normal, self._response @ right_side)
        )
        return solved - np.multiply.outer(self._response, self._normal @ solved)


def follow(
    system: System, plan: Plan, primary: Path, branch: Branch, progress: Progress, show: Callable[[], None]
) -> None:
    """Trace the branch into its own path."""
    path, origin, metric = branch.path, branch.origin.point, _metric(system, primary, branch)
    system, start = _entered(system, metric, branch, plan.fineness, progress)
    path.points.append(replace(origin, negative_pivots=start.count if start else origin.negative_pivots))
    if start is None:
        path.ending, path.reason = "failed", "No equilibrium was found on this branch."
        return
    moved = abs(plan.monitor @ start.position[:-1])
    onward = Plan(
        plan.monitor,
        plan.load_scale,
        critical_points=_CRITICAL_POINTS,
        load_factor=plan.load_factor if start.position[-1] < (plan.load_factor or 0) else None,
        displacement=plan.displacement if moved < (plan.displacement or 0) else None,
        fineness=plan.fineness,
        max_points=3 * plan.branch_points,
    )
    tracer = Tracer(system, onward, metric, start, path, progress)
    tracer.stride = metric.norm(start.position - origin.position)
    steps, guided = 0, isinstance(system, _Guided)

    def after_step() -> None:
        nonlocal steps
        steps += 1
        while guided and len(path.points) > 2 and not _is_balanced(system, path.points[-1].position):
            left = path.points.pop()
            path.critical_points = [each for each in path.critical_points if each.point is not left]
            tracer.end("goal")
        if path.ending == "running" and tracer.load_turned:
            tracer.end("goal", "It joins another path here.")
        elif path.ending == "running" and (tracer.travelled > _LENGTH or steps >= plan.branch_points):
            tracer.end("goal")
        show()

    try:
        tracer.run(after_step)
    except SolveError as error:
        tracer.end("failed", str(error))


def _metric(system: System, primary: Path, branch: Branch) -> Metric:
    """A column hardly moves before it buckles, so the primary path alone is no measure of its branch."""
    direction, load = branch.direction, max(abs(point.load_factor) for point in primary.points)
    mode, change = system.weights * direction.mode, _TELLING_CHANGE * load
    amplitude = 1 / max(
        np.abs(mode).max() / _TELLING_MOVEMENT,
        abs(direction.slope) / change,
        np.sqrt(abs(direction.curvature) / (2 * change)),
    )
    states = [amplitude * mode, *(system.weights * point.state for point in primary.points)]
    return Metric(system.weights, max(float(np.linalg.norm(each)) for each in states), load)


def _entered(
    system: System, metric: Metric, branch: Branch, fineness: float, progress: Progress
) -> tuple[System, Footing | None]:
    if branch.origin.multiplicity != 2:
        return system, _switched(system, metric, branch, fineness, _ATTEMPTS, progress)
    if start := _switched(system, metric, branch, fineness, 2, progress):
        nearest = np.abs(nearest_zero(start.factors, system.weights).values)
        if nearest[0] > _NEUTRAL * nearest[1]:
            return system, start
    images = system.weights[:, None] ** 2 * branch.origin.modes
    first, second = branch.direction.mode @ images
    guided = _Guided(system, images @ [second, -first])
    held = _switched(guided, metric, branch, fineness, _ATTEMPTS, progress)
    if held and _is_balanced(system, held.position):
        return guided, held
    return system, start or _switched(system, metric, branch, fineness, _ATTEMPTS, progress)


def _is_balanced(system: System, position: Floats) -> bool:
    state, load_factor = position[:-1], position[-1]
    unbalanced = np.linalg.norm(system.residual(state, load_factor) / system.weights)
    return bool(unbalanced <= _UNBALANCED * np.linalg.norm(load_factor * system.load(state) / system.weights))


def _switched(
    system: System, metric: Metric, branch: Branch, fineness: float, attempts: int, progress: Progress
) -> Footing | None:
    """The first point of a branch: its prediction, corrected at a fixed amplitude of the mode."""
    direction = branch.direction
    first = np.append(direction.first, direction.slope)
    second = np.append(direction.second, direction.curvature) / 2
    speed, bend = metric.norm(first), metric.norm(second)
    amplitude = 1 / max(speed / (0.3 * LONGEST_STEP), bend / (0.05 * speed)) / fineness
    normal = metric.normal(np.append(direction.mode, 0.0))
    for _ in range(attempts):
        step = amplitude * first + amplitude**2 * second
        guess, length = branch.origin.point.position + step, metric.norm(step)
        position = corrected(system, metric, guess, normal, length, None, progress)
        if position is not None and metric.norm(position - guess) < 0.02 * length:
            try:
                return footing_at(system, position, metric.normal(step))
            except SingularMatrix:
                pass
        amplitude *= 0.4
    return None

"""Following one path of equilibrium, with automatic steps that neither jump paths nor skip a root."""

from collections.abc import Callable

import numpy as np

from bifurca.arrays import Floats
from bifurca.numerics.factors import SingularMatrix
from bifurca.progress import Progress
from bifurca.results.words import number
from bifurca.stability.corrector import Footing, Metric, between, corrected, footing_at
from bifurca.stability.crossing import HOP, Lookout, critical_points_in
from bifurca.stability.records import Ending, Path, Plan, Point
from bifurca.stability.spectrum import nearest_zero
from bifurca.stability.system import System

LONGEST_STEP = 0.1
_SHORTEST_STEP = 1e-9
_TURN = 0.12  # Radians: what a step aims for. Twice as much is refused.
_HOP_TURN = 0.02
_WEAK_CONTROL = 0.2  # Where the controlled quantity all but stands still, arc length finds its turning point.
_REACHED = 1e-9


class Tracer:
    """Adds points to `path` until it ends."""

    def __init__(
        self, system: System, plan: Plan, metric: Metric, start: Footing, path: Path, progress: Progress
    ) -> None:
        self.system, self.plan, self.metric, self.path, self.progress = system, plan, metric, path, progress
        self.here = start
        self.stride = 0.3 * LONGEST_STEP / plan.fineness
        self.travelled = 0.0
        self.load_turned = False  # In the last step, with no change of the count.
        self._behind: Footing | None = None
        self._lookout = Lookout()
        self._extent = metric.norm(start.position)
        self._load = np.append(np.zeros_like(plan.monitor), 1.0)
        self._monitor = np.append(plan.monitor, 0.0)
        self._control = {"load": self._load, "displacement": self._monitor}.get(plan.method)
        self._fastest = 0.0
        self._station = equal_steps(plan)
        path.points.append(start.point())
        if self._station:
            path.stations.append(path.points[-1])
        self._watch(start)

    def run(self, after_step: Callable[[], None]) -> None:
        attempts = 0
        while self.path.ending == "running":
            attempts += 1
            if self._attempt():
                after_step()
            if self.path.ending != "running":
                break
            if self.stride < _SHORTEST_STEP:
                self.end("failed", f"No equilibrium was found beyond a load factor of {self._load_text()}.")
            elif len(self.path.points) >= self.plan.max_points or attempts > 5 * self.plan.max_points:
                self.end("failed", f"The path was given up after {len(self.path.points)} steps.")

    def end(self, ending: Ending, reason: str = "") -> None:
        self.path.ending, self.path.reason = ending, reason

    def _load_text(self) -> str:
        return number(self.path.points[-1].load_factor, 6)

    def _watch(self, footing: Footing, *, beyond: bool = False) -> None:
        if footing.spectrum is None:
            footing.spectrum = nearest_zero(footing.factors, self.system.weights, start=self.here.spectrum)
        self._lookout.note(footing, beyond=beyond)

    def _attempt(self) -> bool:
        here, metric = self.here, self.metric
        hop = HOP * self._extent
        ahead = self._lookout.distance(metric, here, hop)
        length = min(self.stride, ahead - hop / 2 if ahead > hop else ahead + hop / 2)
        heading = metric.unit(here.heading)
        guess, normal = self._predicted(heading, length), self._normal(heading)
        target = self._target_before(guess, 0.2 * length if length == self.stride > 10 * hop else 0.0)
        if target:
            normal, value = target
            length = (value - normal @ here.position) / (normal @ heading)
            guess = self._predicted(heading, length)
            guess += (value - normal @ guess) / (normal @ heading) * heading
        there = self._stepped(guess, normal, length)
        turn = np.inf if there is None else self._turn(here, there)
        crosses = there is not None and there.count != here.count
        hopping = crosses and length <= 1.6 * hop
        if there is None or turn > (_HOP_TURN if hopping else 2 * _TURN / self.plan.fineness):
            self.stride = 0.4 * length
            return False
        if crosses and not hopping:
            self._watch(here) if here.spectrum is None else None
            self._watch(there, beyond=True)
            if not self._extent:
                self.stride = 0.4 * length
            return False
        if not target and self._overshoots(there):
            self.stride = 0.7 * length
            return False
        growth = _TURN / self.plan.fineness / max(turn, 1e-9)
        if length > 0.5 * self.stride or (growth < 1 and not hopping):
            self.stride = min(length * min(growth, 2.5), LONGEST_STEP / self.plan.fineness)
        self._accept(there, length)
        return True

    def _predicted(self, heading: Floats, length: float) -> Floats:
        guess = self.here.position + length * heading
        if self._behind is not None:
            back = self.metric.norm(self.here.position - self._behind.position)
            if length < 3 * back:  # Further than that, the noise in a short step would be magnified.
                return between(self.metric, self._behind, self.here, 1 + length / back)
        return guess

    def _normal(self, heading: Floats) -> Floats | None:
        if self.plan.method == "generalized-inverse":
            return None
        if self._control is not None:
            rate = abs(self._control @ heading) / np.linalg.norm(self._control / self.metric.scales)
            self._fastest = max(self._fastest, float(rate))
            if rate > _WEAK_CONTROL * self._fastest:
                return self._control
        return self.metric.normal(heading)

    def _targets(self) -> list[tuple[Floats, float]]:
        """The values, of the load or of the monitored displacement, that a step must land on."""
        load, displacement = self.plan.load_factor, self.plan.displacement
        if self._station:
            quantity, size = self._station
            if quantity == "load":
                load = size * len(self.path.stations)
            else:
                displacement = size * len(self.path.stations)
        targets = [(self._load, load)] if load else []
        return targets + [(sign * self._monitor, displacement) for sign in (1, -1) if displacement]

    def _target_before(self, guess: Floats, stretch: float) -> tuple[Floats, float] | None:
        heading, nearest, found = self.metric.unit(self.here.heading), np.inf, None
        reach = self.metric.norm(guess - self.here.position) + stretch
        for normal, value in self._targets():
            gap, rate = value - normal @ self.here.position, normal @ heading
            if 0 < gap <= rate * min(reach, nearest):
                nearest, found = gap / rate, (normal, value)
        return found

    def _overshoots(self, there: Footing) -> bool:
        return any(normal @ there.position > value * (1 + _REACHED) for normal, value in self._targets())

    def _stepped(self, guess: Floats, normal: Floats | None, length: float) -> Footing | None:
        position = corrected(
            self.system, self.metric, guess, normal, length, self.here.factors, self.progress
        )
        if position is None:
            return None
        try:
            return footing_at(self.system, position, self.metric.normal(position - self.here.position))
        except SingularMatrix:
            return None

    def _turn(self, here: Footing, there: Footing) -> float:
        """Headings alone would miss a jump to a parallel path, which shows in the chord."""
        chord, angle = there.position - here.position, self.metric.angle
        turns = (
            angle(here.heading, there.heading),
            2 * angle(here.heading, chord),
            2 * angle(chord, there.heading),
        )
        return max(turns) if np.isfinite(turns).all() else np.inf

    def _accept(self, there: Footing, length: float) -> None:
        here, path = self.here, self.path
        self.load_turned = there.count == here.count and here.heading[-1] * there.heading[-1] < 0
        if there.count != here.count:
            self._lookout.forget_bracket()
            self._pass_critical_points(there)
            if path.ending != "running":
                return
        reached = [
            normal for normal, value in self._targets() if normal @ there.position >= value * (1 - _REACHED)
        ]
        self._behind, self.here, self.travelled = here, there, self.travelled + length
        self._record(there.point())
        if reached and self._station:
            path.stations.append(path.points[-1])
        self.metric = self.metric.including(there.position)
        self._extent = max(min(self._extent, np.sqrt(2)), self.metric.norm(there.position))
        # Equal steps are short, and their pivot counts are watch enough until one changes.
        if not self._station or not reached or self._lookout.has_bracket or self.plan.steps < 20:  # type: ignore[operator]
            self._watch(there)
        plan, position = self.plan, there.position
        if position[-1] >= (plan.load_factor or np.inf) * (1 - _REACHED) or abs(self._monitor @ position) >= (
            plan.displacement or np.inf
        ) * (1 - _REACHED):
            self.end("goal")
        elif reason := self.system.out_of_range(position[:-1]):
            self.end("range", reason)
        elif (
            plan.method == "displacement"
            and (self._monitor @ here.heading) * (self._monitor @ there.heading) < 0
        ):
            self.end(
                "method",
                f"Displacement control ends at a load factor of {self._load_text()}: the monitored "
                "displacement turns back there. Use the arc-length method to go on.",
            )

    def _pass_critical_points(self, there: Footing) -> None:
        for critical in critical_points_in(self.system, self.metric, self.here, there, self.progress):
            self._record(critical.point)
            self.path.critical_points.append(critical)
            is_limit = critical.kind == "limit"
            if len(self.path.critical_points) == self.plan.critical_points or (
                is_limit and self.plan.until_limit
            ):
                return self.end("goal")
            if is_limit and self.plan.method == "load":
                return self.end(
                    "method",
                    f"Load control ends at the limit point at {self._load_text()}: there is no equilibrium "
                    "nearby under a higher load. Use the arc-length method to go on.",
                )
        return None

    def _record(self, point: Point) -> None:
        """The short steps round a critical point add nothing to a chart, so each replaces the last."""
        path = self.path
        if len(path.points) > 1:
            before, last = path.points[-2:]
            kept = [each.point for each in path.critical_points[-1:]] + path.stations[-1:]
            gaps = [
                self.metric.norm(np.append(each.state - last.state, each.load_factor - last.load_factor))
                for each in (before, point)
            ]
            if last not in kept and min(gaps) < 0.1 * self.stride:
                path.points.pop()
        path.points.append(point)


def equal_steps(plan: Plan) -> tuple[str, float] | None:
    """The quantity that grows by equal steps, and their size. None if the stop names no such quantity."""
    if plan.steps and plan.method == "load" and plan.load_factor:
        return "load", plan.load_factor / plan.steps
    if plan.steps and plan.method == "displacement" and plan.displacement:
        return "displacement", plan.displacement / plan.steps
    return None

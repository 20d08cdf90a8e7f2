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
from bifurca.stability.stops import Stops
from bifurca.stability.system import System

LONGEST_STEP = 0.1
_SHORTEST_STEP = 1e-9
_TURN = 0.12  # Radians: what a step aims for. Twice as much is refused.
_HOP_TURN = 0.02
_WEAK_CONTROL = 0.2  # Where the controlled quantity all but stands still, arc length finds its turning point.
_MANY_STEPS = 20  # So many equal steps are short, and their pivot counts are watch enough until one changes.
_USE_ARC_LENGTH = "Use the arc-length method to go on."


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
        self._lookout, self._stops = Lookout(), Stops(plan)
        self._extent = metric.norm(start.position)
        self._fastest, self._bend = 0.0, np.inf
        self._last_stretch = np.inf
        path.points.append(start.point())
        if self._stops.equal_steps:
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
            elif len(self.path.points) >= self.plan.max_points or attempts > 2 * self.plan.max_points:
                self.end("failed", f"The path was given up after {len(self.path.points)} steps.")

    def end(self, ending: Ending, reason: str = "") -> None:
        self.path.ending, self.path.reason = ending, reason

    def _load_text(self) -> str:
        return number(self.path.points[-1].load_factor, 6)

    def _watch(self, footing: Footing, *, beyond: bool = False) -> None:
        footing.spectrum = nearest_zero(footing.factors, self.system.weights, start=self.here.spectrum)
        self._lookout.note(footing, beyond=beyond)

    def _attempt(self) -> bool:
        """Try one step, and set the stride for the next."""
        here, hop, fineness = self.here, HOP * self._extent, self.plan.fineness
        ahead = self._lookout.distance(self.metric, here, hop)
        length = min(self.stride, ahead - hop / 2 if ahead > hop else ahead + hop / 2)
        # A step is stretched a little to reach a target, so that no stub of a step is left.
        there, length = self._stepped(length, 1.2 if length == self.stride > 10 * hop else 1.0)
        turn = np.inf if there is None else self._turn(there)
        crosses = there is not None and there.count != here.count
        hopping = crosses and length <= 1.6 * hop
        if there is None or turn > (_HOP_TURN if hopping else 2 * _TURN / fineness):
            self.stride = 0.4 * length
            return False
        if crosses and not hopping:
            if here.spectrum is None:
                self._watch(here)
            self._watch(there, beyond=True)
            if not self._extent:
                self.stride = 0.4 * length
            return False
        if any(target.is_overshot(there.position) for target in self._stops.targets(len(self.path.stations))):
            self.stride = 0.7 * length
            return False
        # Towards a peak the path bends ever more sharply, so the next step expects the same increase.
        bend = max(turn, 1e-9) / length
        expected, self._bend = bend * min(max(bend / self._bend, 1.0), 3.0), bend
        if length > 0.3 * self.stride or turn > _TURN / fineness:
            self.stride = min(_TURN / fineness / expected, 2.5 * length, LONGEST_STEP / fineness)
        self._accept(there, length)
        return True

    def _stepped(self, length: float, stretch: float) -> tuple[Footing | None, float]:
        """A step of this length, or to a target within its reach."""
        here, metric = self.here, self.metric
        heading = metric.unit(here.heading)
        reach, target = length * stretch, None
        for each in self._stops.targets(len(self.path.stations)):
            if 0 < (distance := each.distance(here.position, heading)) <= reach:
                length, reach, target = distance, distance, each
        guess = here.position + length * heading
        if self._behind is not None:
            back = metric.norm(here.position - self._behind.position)
            if length < 3 * back:  # Further than that, the noise in a short step would be magnified.
                guess = between(metric, self._behind, here, 1 + length / back)
        if target:
            guess += target.distance(guess, heading) * heading
        normal = target.normal if target else self._normal(heading)
        position = corrected(self.system, metric, guess, normal, length, here.factors, self.progress)
        if position is None:
            return None, length
        try:
            return footing_at(self.system, position, metric.normal(position - here.position)), length
        except SingularMatrix:
            return None, length

    def _normal(self, heading: Floats) -> Floats | None:
        if self.plan.method == "generalized-inverse":
            return None
        if (control := self._stops.control) is not None:
            rate = abs(control @ heading) / np.linalg.norm(control / self.metric.scales)
            self._fastest = max(self._fastest, float(rate))
            if rate > _WEAK_CONTROL * self._fastest:
                return control
        return self.metric.normal(heading)

    def _turn(self, there: Footing) -> float:
        """Headings alone would miss a jump to a parallel path, which shows in the chord."""
        here, angle = self.here, self.metric.angle
        chord = there.position - here.position
        turns = (
            angle(here.heading, there.heading),
            2 * angle(here.heading, chord),
            2 * angle(chord, there.heading),
        )
        return max(turns) if np.isfinite(turns).all() else np.inf

    def _accept(self, there: Footing, length: float) -> None:
        here, path, stops = self.here, self.path, self._stops
        self.load_turned = there.count == here.count and here.heading[-1] * there.heading[-1] < 0
        if there.count != here.count:
            self._lookout.forget_bracket()
            self._pass_critical_points(there)
            if path.ending != "running":
                return
        self._behind, self.here, self.travelled = here, there, self.travelled + length
        self._record(there.point())
        at_station = any(each.is_reached(there.position) for each in stops.stations(len(path.stations)))
        if at_station:
            path.stations.append(path.points[-1])
        self.metric = self.metric.including(there.position)
        self._extent = max(min(self._extent, np.sqrt(2)), self.metric.norm(there.position))
        if not at_station or stops.equal_steps < _MANY_STEPS or self._lookout.has_bracket:
            there.spectrum = nearest_zero(there.factors, self.system.weights, start=here.spectrum)
            self._lookout.note(there)
        rates = [self.plan.monitor @ each.heading[:-1] for each in (here, there)]
        if stops.is_end(there.position) or self.travelled > self._last_stretch:
            self.end("goal")
        elif reason := self.system.out_of_range(there.position[:-1]):
            self.end("range", reason)
        elif self.plan.method == "displacement" and rates[0] * rates[1] < 0:
            self.end(
                "method",
                f"Displacement control ends at a load factor of {self._load_text()}: the monitored "
                f"displacement turns back there. {_USE_ARC_LENGTH}",
            )

    def _pass_critical_points(self, there: Footing) -> None:
        plan, path = self.plan, self.path
        for critical in critical_points_in(self.system, self.metric, self.here, there, self.progress):
            self._record(critical.point)
            path.critical_points.append(critical)
            is_limit = critical.kind == "limit"
            if len(path.critical_points) == plan.critical_points or (is_limit and plan.until_limit):
                self._last_stretch = min(self._last_stretch, self.travelled + plan.overrun * self._extent)
                if not plan.overrun:
                    self.end("goal")
            elif len(path.critical_points) > (plan.critical_points or np.inf):
                self.end("goal")  # An overrun is for show, and ends at the next critical point.
            elif is_limit and plan.method == "load":
                self.end(
                    "method",
                    f"Load control ends at the limit point at {self._load_text()}: there is no equilibrium "
                    f"nearby under a higher load. {_USE_ARC_LENGTH}",
                )
            if path.ending != "running":
                return

    def _record(self, point: Point) -> None:
        """The short steps round a critical point add nothing to a chart, so each replaces the last."""
        path = self.path
        if len(path.points) > 1:
            before, last = path.points[-2:]
            kept = [each.point for each in path.critical_points[-1:]] + path.stations[-1:]
            gap = min(self.metric.norm(each.position - last.position) for each in (before, point))
            if last not in kept and gap < 0.1 * self.stride:
                path.points.pop()
        path.points.append(point)

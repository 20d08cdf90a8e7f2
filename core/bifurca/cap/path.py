"""The path analysis: the survey of harmonics, the path as far as it was asked for, and the branch."""

from dataclasses import dataclass, replace

import numpy as np

from bifurca.cap.bifurcations import Scan
from bifurca.cap.branching import branch_from
from bifurca.cap.description import CapModel, CapPath
from bifurca.cap.findings import cap_path_result
from bifurca.cap.primary import primary_path
from bifurca.cap.refinement import Level, refined
from bifurca.cap.shell import Shell
from bifurca.cap.stations import Critical
from bifurca.cap.survey import Survey, inside_out, plan_to_limit, surveyed, traced
from bifurca.errors import Stopped
from bifurca.model.path import Stop
from bifurca.progress import Progress
from bifurca.results import Result
from bifurca.stability.records import Path, Plan

# Where waves form first, the axisymmetric path past its limit is never taken, and loops through dozens more.
# By default it ends at one of these, or at a multiple of the largest deflection at the first.
_LIMITS_SHOWN = 3
_PAST_THE_LIMIT = 2.0
_MAX_POINTS = 800
_JUST_PAST = 1 + 1e-6


@dataclass(frozen=True, eq=False)
class _Attempt:
    survey: Survey
    plan: Plan
    path: Path

    def difference(self, other: "_Attempt") -> float:
        """Later limit loads pass through zero, so they are judged against the highest."""
        ours, theirs = self.path, other.path
        pairs = [
            (a.point, b.point) for a, b in zip(ours.critical_points, theirs.critical_points, strict=False)
        ]
        gaps = [self.survey.difference(other.survey)]
        ends = ours.points[-1], theirs.points[-1]
        if ours.ending == theirs.ending == "goal" and self.plan.displacement == other.plan.displacement:
            pairs.append(ends)
            if not ours.critical_points and not self.survey.bifurcations:
                deflections = (
                    float(self.plan.monitor @ ends[0].state),
                    float(other.plan.monitor @ ends[1].state),
                )
                gaps.append(abs(deflections[1] / deflections[0] - 1))
        highest = max(abs(point.load_factor) for point in ours.points)
        return float(np.max(gaps + [abs(a.load_factor - b.load_factor) / highest for a, b in pairs]))


def solve_path(model: CapModel, analysis: CapPath, progress: Progress) -> Result:
    def attempt(level: Level, progress: Progress) -> _Attempt:
        shell = Shell(model, level.meridian(model))
        survey = surveyed(shell, progress.within(0, 0.7), analysis.stop.critical_points or 0)
        plan = _plan(analysis, survey)
        return _Attempt(survey, plan, traced(survey.shell, plan, progress.within(0.7, 1)))

    final, level, error = refined(
        model, analysis.tolerance, attempt, _Attempt.difference, progress.within(0, 0.5)
    )
    survey, shell = final.survey, final.survey.shell
    chosen = survey.chosen(analysis.harmonic) if analysis.harmonic else next(iter(survey.bifurcations), None)
    scan = Scan(shell, final.path, progress.within(0.5, 0.6))
    path = primary_path(scan, level.multiples, analysis.stop.critical_points, progress.within(0.6, 0.75))
    waves = chosen.harmonic if chosen and analysis.branches else 0

    def result() -> Result:
        return cap_path_result(survey, path, level, waves, error, analysis.tolerance)

    origin = next(
        (each for each in path.critical_points if isinstance(each, Critical) and each.harmonic == waves), None
    )
    if chosen and waves and origin:
        progress.partial(lambda: replace(result(), complete=False))
        stops = Plan.of(analysis, shell.crown, final.plan.load_scale)
        try:
            path.branches.append(
                branch_from(shell, chosen, origin, level.multiples_of(waves), stops, progress.within(0.75, 1))
            )
        except Stopped:
            path.ending, path.reason = "stopped", "It was stopped before the branch was traced."
    return result()


def _plan(analysis: CapPath, survey: Survey) -> Plan:
    shell, stop, to_limit = survey.shell, analysis.stop, plan_to_limit(survey.shell)
    plan = Plan.of(analysis, shell.crown, to_limit.load_scale)
    plan = replace(plan, branches=False, max_points=_MAX_POINTS + 2 * (analysis.steps or 0))
    if not (stop.load_factor or stop.displacement):
        plan = replace(plan, displacement=inside_out(shell.model), load_factor=to_limit.load_factor)
    if stop == Stop():
        if survey.bifurcations and survey.limit:
            reach = _PAST_THE_LIMIT * shell.amplitude(survey.limit.point.state)
            plan = replace(plan, displacement=min(reach, inside_out(shell.model)))
        return replace(plan, critical_points=_LIMITS_SHOWN, until_limit=analysis.method == "load")
    if stop.critical_points and stop.critical_points <= len(survey.bifurcations):
        # The engine sees only axisymmetric critical points, so it is told the load of this one.
        last = _JUST_PAST * survey.bifurcations[stop.critical_points - 1].point.load_factor
        return replace(plan, load_factor=min(last, stop.load_factor or last))
    if stop.critical_points:
        return replace(plan, critical_points=stop.critical_points - len(survey.bifurcations))
    return plan

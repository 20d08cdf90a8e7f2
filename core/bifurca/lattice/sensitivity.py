"""The peak load of a lattice against the size of an imperfection."""

from dataclasses import dataclass, replace

from bifurca.errors import ModelError, Stopped
from bifurca.lattice import imperfections
from bifurca.lattice.description import LatticePath, LatticeSensitivity, Monitor
from bifurca.lattice.drawing import Painter
from bifurca.lattice.linear import finished
from bifurca.lattice.paths import METHOD, Traced, add_branches, converged_path, path_warnings
from bifurca.lattice.refinement import GAIN, PRECISION, Job, Refined
from bifurca.lattice.system import Offsets
from bifurca.model.path import MAX_CRITICAL_POINTS
from bifurca.progress import Progress
from bifurca.results import Result
from bifurca.results.words import unconverged_warnings
from bifurca.stability.engine import trace
from bifurca.stability.records import Path, Plan
from bifurca.stability.sensitivity import Specimen, sensitivity_result
from bifurca.tasks import outcomes

_HIGHEST_LOAD = 2.0  # Times the perfect critical load. A path that gets there has no peak.
_PAST_THE_PEAK = 0.4  # Of the path's length, to show how the load falls.


@dataclass(frozen=True, eq=False)
class _Task:
    job: Job
    divisions: int
    monitor: Monitor
    critical_load: float
    overrun: float = _PAST_THE_PEAK


def sensitivity(perfect: Job, analysis: LatticeSensitivity, progress: Progress) -> Result:
    count = min(analysis.mode, MAX_CRITICAL_POINTS) if analysis.shape == "critical" else 1
    ideal_path = LatticePath.model_validate(
        {"tolerance": analysis.tolerance, "monitor": analysis.monitor, "stop": {"critical_points": count}}
    )
    outcome = converged_path(perfect, ideal_path, progress.within(0, 0.2))
    add_branches(outcome, progress.within(0.2, 0.3))
    shape = _shape(perfect, analysis, outcome, progress)
    imperfections.check_size(perfect.frame, shape * max(analysis.amplitudes))
    traced, divisions = outcome.answer, outcome.system.parts.divisions
    load = (traced.path.critical_points or traced.path.points[-1:])[0].load_factor
    ideal, unit = Specimen(0.0, traced.path, traced.view), perfect.model.units.length
    sizes = [sign * each for each in sorted(set(analysis.amplitudes)) for sign in (1, -1)]
    tasks = [_Task(replace(perfect, offsets=shape * size), divisions, traced.monitor, load) for size in sizes]
    solved: dict[int, Specimen] = {}
    troubles, error = [], outcome.error

    def so_far(error: float | None) -> Result:
        return sensitivity_result(ideal, [solved[index] for index in _worse_signs(solved)], unit, error)

    try:
        for done, (index, path) in enumerate(outcomes(_imperfect_path, tasks, progress), 1):
            if isinstance(path, Exception) or not (path.complete or path.critical_points):
                reason = path if isinstance(path, Exception) else path.reason
                troubles.append(f"At an amplitude of {sizes[index]:g} {unit}: {reason}")
                continue
            view = Painter(tasks[index].job.system(divisions)).view(traced.monitor, None)
            solved[index] = Specimen(abs(sizes[index]), path, view)
            progress.report(0.3 + 0.65 * done / len(tasks), f"Imperfect path {done} of {len(tasks)}")
            progress.partial(lambda: replace(so_far(None), complete=False))
        if error is not None and outcome.system.rigid:
            # The most imperfect structure bends most, so it is the test of the perfect one's mesh.
            for index in [index for index in _worse_signs(solved) if solved[index].peak][-1:]:
                rougher = replace(tasks[index], divisions=divisions // 2, overrun=0.0)
                for peak in _imperfect_path(rougher, progress.silent()).critical_points:
                    error = max(error, abs(peak.load_factor / _peak(solved[index]) - 1) / GAIN)
    except Stopped:
        troubles = ["It was stopped before the end."]
    study = so_far(error)
    if troubles:
        study = replace(study, complete=False, summary=f"{study.summary} {troubles[0]}")
    outcome = replace(outcome, error=error, warnings=unconverged_warnings(error or 0.0, analysis.tolerance))
    method = f"Each amplitude is traced with both signs, and the lower peak counts. {METHOD}"
    return finished(study, outcome, method, (*troubles, *path_warnings(outcome.system, traced.path)))


def _worse_signs(solved: dict[int, Specimen]) -> list[int]:
    """Tasks come in pairs of signs. Of each whole pair, the lower peak; the first, if they are alike."""
    pairs = [index for index in sorted(solved) if index % 2 == 0 and index + 1 in solved]
    return [index + (_peak(solved[index + 1]) < (1 - PRECISION) * _peak(solved[index])) for index in pairs]


def _peak(specimen: Specimen) -> float:
    return specimen.peak.load_factor if specimen.peak else float("inf")


def _shape(
    perfect: Job, analysis: LatticeSensitivity, outcome: Refined[Traced], progress: Progress
) -> Offsets:
    """With a largest offset of 1."""
    if analysis.shape == "critical":
        return imperfections.critical_offsets(outcome.system, outcome.answer.path, analysis.mode)
    if analysis.shape == "buckling":
        return imperfections.mode_offsets(outcome.system, "buckling", analysis.mode, progress)
    if analysis.shape == "random":
        return imperfections.random_offsets(perfect.frame, analysis.seed)
    given = imperfections.offsets_of(perfect, progress)
    if given is None or not (size := imperfections.largest_offset(perfect.frame, given)):
        raise ModelError(
            "The study scales the structure's imperfections of shape, but it has none.",
            ("structure", "imperfections"),
        )
    return given * (1 / size)


def _imperfect_path(task: _Task, progress: Progress) -> Path:
    system = task.job.system(task.divisions)
    plan = Plan(
        Painter(system).view(task.monitor, None).monitor,
        task.critical_load,
        critical_points=1,
        load_factor=_HIGHEST_LOAD * task.critical_load,
        overrun=task.overrun,
    )
    path = trace(system, plan, progress)
    progress.check()
    return path

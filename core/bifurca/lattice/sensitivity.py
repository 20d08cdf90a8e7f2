"""The peak load of a lattice against the size of an imperfection."""

from dataclasses import replace

from bifurca.errors import ModelError, Stopped
from bifurca.lattice import imperfections
from bifurca.lattice.description import LatticePath, LatticeSensitivity, Monitor
from bifurca.lattice.drawing import Painter
from bifurca.lattice.linear import finished
from bifurca.lattice.paths import METHOD, Traced, add_branches, converged_path, path_warnings
from bifurca.lattice.refinement import Job, Refined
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

_Task = tuple[Job, int, Monitor, float, bool]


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
    loads = [each.load_factor for each in traced.path.critical_points] or [traced.path.points[-1].load_factor]
    ideal, unit = Specimen(0.0, traced.path, traced.view), perfect.model.units.length
    sizes = [sign * each for each in sorted(set(analysis.amplitudes)) for sign in (1, -1)]
    jobs = [replace(perfect, offsets=shape * size) for size in sizes]
    tasks: list[_Task] = [(job, divisions, traced.monitor, loads[0], True) for job in jobs]
    worst: dict[float, tuple[Specimen, Job]] = {}
    troubles: list[str] = []
    signs_left = {abs(size): 2 for size in sizes}

    def result(error: float | None) -> Result:
        both = [specimen for amplitude, (specimen, _) in worst.items() if not signs_left[amplitude]]
        return sensitivity_result(ideal, both, unit, error)

    error = outcome.error
    try:
        for done, (index, path) in enumerate(outcomes(_imperfect_path, tasks, progress), 1):
            amplitude = abs(sizes[index])
            if isinstance(path, Exception) or not (path.complete or path.critical_points):
                reason = path if isinstance(path, Exception) else path.reason
                troubles.append(f"At an amplitude of {sizes[index]:g} {unit}: {reason}")
                continue
            signs_left[amplitude] -= 1
            view = Painter(jobs[index].system(divisions)).view(traced.monitor, None)
            specimen = Specimen(amplitude, path, view)
            if amplitude not in worst or _peak(specimen) < _peak(worst[amplitude][0]) * (
                1 - 1e-6 * (index % 2 - 0.5)
            ):
                worst[amplitude] = specimen, jobs[index]
            progress.report(0.3 + 0.65 * done / len(tasks), f"Imperfect path {done} of {len(tasks)}")
            progress.partial(lambda: replace(result(None), complete=False))
        if worst and error is not None and outcome.system.rigid:
            # The most imperfect structure bends most, so it is the test of the perfect one's mesh.
            specimen, job = worst[max(worst)]
            coarser = _imperfect_path(
                (job, divisions // 2, traced.monitor, loads[0], False), progress.silent()
            )
            if specimen.peak and coarser.critical_points:
                error = max(error, abs(coarser.critical_points[0].load_factor / _peak(specimen) - 1) / 3)
    except Stopped:
        troubles = ["It was stopped before every amplitude was solved."]
    study = result(error)
    if troubles:
        study = replace(study, complete=False, summary=f"{study.summary} {troubles[0]}")
    outcome = replace(outcome, error=error, warnings=unconverged_warnings(error or 0.0, analysis.tolerance))
    method = f"Each amplitude is traced with both signs, and the lower peak counts. {METHOD}"
    return finished(study, outcome, method, (*troubles, *path_warnings(outcome.system, traced.path)))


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
    job, divisions, monitor, critical_load, goes_on = task
    system = job.system(divisions)
    plan = Plan(
        Painter(system).view(monitor, None).monitor,
        critical_load,
        critical_points=1,
        load_factor=_HIGHEST_LOAD * critical_load,
        overrun=_PAST_THE_PEAK if goes_on else 0.0,
    )
    path = trace(system, plan, progress)
    progress.check()
    return path

"""The peak pressure of caps whose imperfection has the shape of a buckling mode."""

from dataclasses import dataclass, replace

import numpy as np

from bifurca.cap.branching import branch_from
from bifurca.cap.description import CapModel, CapSensitivity
from bifurca.cap.display import Display
from bifurca.cap.findings import cautions, measures, method_words
from bifurca.cap.primary import primary_path
from bifurca.cap.profile import Profile
from bifurca.cap.refinement import Level, refined
from bifurca.cap.shell import Deformation, Shell
from bifurca.cap.sidebands import Sidebands
from bifurca.cap.stations import Critical
from bifurca.cap.survey import Survey, plan_to_limit, surveyed, traced
from bifurca.cap.view import CapView, in_pressure, pressure_words
from bifurca.errors import ModelError, SolveError
from bifurca.progress import Progress
from bifurca.results import Result
from bifurca.results.words import accuracy, number
from bifurca.stability.records import CriticalPoint, Path
from bifurca.stability.sensitivity import Specimen, sensitivity_result
from bifurca.tasks import outcomes

_RINGS_PER_ELEMENT = 40  # Enough to find a mode's largest deflection to four digits.


class _Specimen(Specimen):
    @property
    def peak(self) -> CriticalPoint | None:
        """Even a stable bifurcation counts: what follows it is not traced, so nothing higher is proven."""
        return next(iter(self.path.critical_points), None)


@dataclass(frozen=True, eq=False)
class _Study:
    survey: Survey
    mode: Deformation  # Its largest deflection is 1.
    paths: list[Path]

    def difference(self, other: "_Study") -> float:
        """A peak that only one of the two has is not to be trusted at all."""
        ours, theirs = self._peaks(), other._peaks()
        gaps = [abs(b / a - 1) if a and b else float(a != b) for a, b in zip(ours, theirs, strict=True)]
        return max(gaps)

    def _peaks(self) -> list[float | None]:
        peaks = [path.critical_points[0].load_factor if path.critical_points else None for path in self.paths]
        return [self.survey.load_factors[self.mode.harmonics[0]], *peaks]


def solve_sensitivity(model: CapModel, analysis: CapSensitivity, progress: Progress) -> Result:
    if max(analysis.amplitudes) > model.structure.rise:
        raise ModelError(
            f"An imperfection of {max(analysis.amplitudes):g} is more than the cap's whole rise. "
            "Real ones are about as large as the thickness, or less."
        )

    def attempt(level: Level, progress: Progress) -> _Study:
        survey = surveyed(Shell(model, level.meridian(model)), progress.within(0, 0.1))
        mode = _mode(survey, analysis.harmonic)
        tasks = [(model, level, mode.times(amplitude)) for amplitude in analysis.amplitudes]
        paths: dict[int, Path] = {}
        for index, outcome in outcomes(_imperfect_path, tasks, progress):
            if isinstance(outcome, Exception):
                raise SolveError(f"At an amplitude of {analysis.amplitudes[index]:g}: {outcome}")
            paths[index] = outcome
            progress.report(0.1 + 0.9 * len(paths) / len(tasks), f"Imperfection {len(paths)} of {len(tasks)}")
        return _Study(survey, mode, [paths[index] for index in range(len(tasks))])

    study, level, error = refined(
        model, analysis.tolerance, attempt, _Study.difference, progress.within(0, 0.85)
    )
    survey, shell, waves = study.survey, study.survey.shell, study.mode.harmonics[0]
    display, perfect = (
        Display(model, shell.meridian, waves),
        _perfect(survey, waves, level, progress.within(0.85, 1)),
    )
    specimens = [
        _Specimen(amplitude, path, CapView(display, study.mode.times(amplitude)))
        for amplitude, path in zip(analysis.amplitudes, study.paths, strict=True)
    ]
    result = sensitivity_result(
        Specimen(0.0, perfect, CapView(display)), specimens, model.units.length, error
    )
    return replace(
        result,
        summary=_summary(result, model, waves, error),
        values={**result.values, "harmonic": waves},
        unknowns=len(shell.coupled(waves, level.multiples_of(waves)).weights),
        warnings=(
            *result.warnings,
            *_overtaken(survey, waves),
            *cautions(survey, display, error, analysis.tolerance),
        ),
        method=method_words(level, waves) + " The imperfection is a buckling mode, and is free of stress.",
        governing=f"n = {waves}",
        measures={**result.measures, **measures(survey)},
        charts=tuple(map(in_pressure, result.charts, (model, model), ("Peak pressure", "Pressure"))),
    )


def _summary(result: Result, model: CapModel, waves: int, error: float) -> str:
    peaks = [pair for pair in zip(result.peak_load_factors, result.amplitudes, strict=True) if pair[0]]
    if not peaks:
        return result.summary
    (load, amplitude), perfect = min(peaks), result.perfect_load_factor
    return (
        f"An imperfection of {amplitude:g} {model.units.length} with n = {waves} takes the peak from "
        f"{pressure_words(model, perfect)} to {pressure_words(model, load)}, {accuracy(error)}: "
        f"{number(100 * load / perfect, 3)} % of the perfect cap's."
    )


def _mode(survey: Survey, harmonic: int | None) -> Deformation:
    """An axisymmetric mode is signed to go with the pressure, which is the harmful way."""
    shell, harmonic = survey.shell, survey.governing if harmonic is None else harmonic
    if harmonic:
        mode = survey.chosen(harmonic).mode
    elif survey.limit:
        vector = survey.limit.modes[:, 0]
        mode = shell.deformation(vector * np.sign(shell.load(survey.limit.point.state) @ vector))
    else:
        raise ModelError(
            "This cap has no limit point, so there is no mode to shape the imperfection. "
            "Make it deeper or thinner, with the pressure from outside."
        )
    profile = Profile(shell.model, shell.meridian, _RINGS_PER_ELEMENT * shell.meridian.elements)
    return mode.times(1 / np.abs(profile.motion(mode, np.zeros(1))[..., 2]).max())


def _imperfect_path(task: tuple[CapModel, Level, Deformation], progress: Progress) -> Path:
    model, level, imperfection = task
    waves = imperfection.waves
    shell = Shell(model, level.meridian(model), waves, level.multiples_of(waves), imperfection)
    if shell.waves:
        path = traced(shell, replace(plan_to_limit(shell), critical_points=1), progress)
        return Sidebands(shell, progress).until_unstable(path)
    # A dimpled cap is still axisymmetric, and may well bifurcate before its limit.
    return primary_path(surveyed(shell, progress).scan, level.multiples, 1, progress)


def _perfect(survey: Survey, waves: int, level: Level, progress: Progress) -> Path:
    if not waves:
        return primary_path(survey.scan, level.multiples, 1, progress)
    chosen = survey.chosen(waves)
    path = primary_path(
        survey.scan, level.multiples, survey.bifurcations.index(chosen) + 1, progress.within(0, 0.2)
    )
    path.critical_points = path.critical_points[-1:]
    origin, plan = path.critical_points[0], plan_to_limit(survey.shell)
    assert isinstance(origin, Critical)
    path.branches.append(
        branch_from(survey.shell, chosen, origin, level.multiples_of(waves), plan, progress.within(0.2, 1))
    )
    return path


def _overtaken(survey: Survey, waves: int) -> tuple[str, ...]:
    if not waves or waves == survey.governing:
        return ()
    first = survey.bifurcations[0]
    return (
        f"The perfect cap bifurcates earlier, with n = {first.harmonic} at "
        f"{pressure_words(survey.shell.model, first.point.load_factor)}. "
        "This imperfection may not be the worst.",
    )

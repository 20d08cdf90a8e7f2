"""How the peak load falls as an imperfection grows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bifurca.results import Chart, Measure, Result, Series, Table
from bifurca.results.words import accuracy, heading, number
from bifurca.stability.presentation import NAMES, Drawing, PathView, name_of, path_values
from bifurca.stability.records import CriticalPoint, Path

_MEASURABLE_LOSS = 1e-5


@dataclass(frozen=True, eq=False)
class Specimen:
    """One structure of a study, with the path that it took."""

    amplitude: float
    path: Path
    view: PathView

    @property
    def peak(self) -> CriticalPoint | None:
        """Where it sheds load: the first critical point that is not a stable bifurcation."""
        return next((each for each in self.path.critical_points if each.kind != "stable-symmetric"), None)


def sensitivity_result(
    perfect: Specimen, imperfect: Sequence[Specimen], unit: str, error_estimate: float | None = None
) -> Result:
    """`unit` is that of the amplitudes. The caller adds `unknowns`, `method` and its own warnings."""
    imperfect = sorted(imperfect, key=lambda each: each.amplitude)
    drawing = Drawing()
    drawing.add(perfect.path, perfect.view, "Perfect", 0, primary=True)
    for branch in perfect.path.branches:
        drawing.add(branch.path, perfect.view, "Perfect, branch", 0)
    for colour, each in enumerate(imperfect, 1):
        drawing.add(each.path, each.view, f"{each.amplitude:g} {unit}", colour)
    ideal = perfect.path.critical_points[0] if perfect.path.critical_points else None
    rows = [(0.0, ideal), *((each.amplitude, each.peak) for each in imperfect)]
    amplitudes = np.array([amplitude for amplitude, _ in rows])
    loads = np.array([peak.load_factor if peak else np.nan for _, peak in rows])
    shapes = tuple(drawing.modes[peak] if peak else None for _, peak in rows)
    label, exponent = heading("Amplitude", unit), _exponent(amplitudes[1:], 1 - loads[1:] / loads[0])
    table = Table(
        "Peak loads",
        (label, "Peak load factor", "Share of the perfect", "Kind"),
        tuple(
            (amplitude, float(load), float(load / loads[0]), NAMES[peak.kind] if peak else "no peak")
            for (amplitude, peak), load in zip(rows, loads, strict=True)
        ),
        shapes,
    )
    curve = Series("Peak load", amplitudes, loads, marker="dot", shapes=shapes)
    faults = [each for each in (perfect, *imperfect) if not each.path.complete]
    measures = {}
    if np.isfinite(loads).any():
        measures["lowest_peak_load_factor"] = Measure("Lowest peak load factor", float(np.nanmin(loads)))
    if ideal:
        measures["critical_load_factor"] = Measure("Perfect critical load factor", ideal.load_factor)
    return Result(
        "sensitivity",
        _summary(ideal, imperfect, unit, exponent, error_estimate),
        {
            "amplitudes": amplitudes[1:].tolist(),
            "peak_load_factors": [each.peak.load_factor if each.peak else None for each in imperfect],
            "perfect_load_factor": ideal.load_factor if ideal else None,
            "exponent": exponent,
            "paths": [path_values(each.path, each.view) for each in imperfect],
        },
        error_estimate=error_estimate,
        warnings=tuple(
            f"At an amplitude of {each.amplitude:g} {unit}: {each.path.reason}" for each in faults
        ),
        complete=not faults,
        governing=ideal.kind if ideal else "",
        measures=measures,
        tables=(table,),
        charts=(
            Chart("Imperfection sensitivity", label, "Peak load factor", (curve,)),
            replace(drawing.chart(perfect.view), title="Perfect and imperfect paths"),
        ),
        shapes=tuple(drawing.shapes),
        films=tuple(drawing.films),
    )


def _exponent(amplitudes: np.ndarray, losses: np.ndarray) -> float | None:
    """The power of the amplitude by which the loss grows, between the two smallest that cause one."""
    usable = np.flatnonzero(losses > _MEASURABLE_LOSS)[:2]
    if len(usable) < 2 or amplitudes[usable[0]] == amplitudes[usable[1]]:
        return None
    return float(np.diff(np.log(losses[usable]))[0] / np.diff(np.log(amplitudes[usable]))[0])


def _summary(
    ideal: CriticalPoint | None,
    imperfect: Sequence[Specimen],
    unit: str,
    exponent: float | None,
    error_estimate: float | None,
) -> str:
    text = "The perfect structure has no critical point."
    if ideal:
        within = f", {accuracy(error_estimate)}" if error_estimate is not None else ""
        text = (
            f"The perfect structure is critical at {number(ideal.load_factor, 5)} ({name_of(ideal)}){within}."
        )
    peaks = [(each.peak.load_factor, each.amplitude) for each in imperfect if each.peak]
    if not peaks:
        return f"{text} No imperfect path has a peak." if imperfect else text
    load, amplitude = min(peaks)
    share = f", {number(100 * load / ideal.load_factor, 3)} % of that" if ideal else ""
    text += f" With an imperfection of {amplitude:g} {unit}, the peak is {number(load, 5)}{share}."
    return text + (f" The loss starts as the amplitude to the power {exponent:.2f}." if exponent else "")

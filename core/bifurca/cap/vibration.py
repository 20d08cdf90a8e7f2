"""Natural frequencies of the unloaded cap, harmonic by harmonic."""

import math
from dataclasses import dataclass
from itertools import count

import numpy as np

from bifurca.arrays import Floats
from bifurca.cap.assembly import Assembly, integral, numbered
from bifurca.cap.description import CapModel
from bifurca.cap.display import Display
from bifurca.cap.frusta import Meridian
from bifurca.cap.limits import thickness_warnings
from bifurca.cap.refinement import Level, refined
from bifurca.cap.shell import Deformation
from bifurca.cap.view import waves_words
from bifurca.cap.wall import Wall
from bifurca.model.analyses import Vibration
from bifurca.numerics.eigen import MatrixPencil, lowest_positive
from bifurca.progress import Progress
from bifurca.results import Chart, Measure, Result, Series, Table
from bifurca.results.words import accuracy, number, unconverged_warnings

_CHARTED = 3  # Modes of each harmonic in the chart, whether or not they are among the lowest.
_SPARE = 2  # The search ends with this many harmonics in a row that are too high, and rising.
_SHORTEST_HALF_WAVE = (
    6.0  # Thicknesses. Shorter waves shear the wall, and are slower than this theory has them.
)


@dataclass(frozen=True, eq=False)
class _Mode:
    frequency: float
    harmonic: int
    order: int  # Within its harmonic, from 1.
    deformation: Deformation


@dataclass(frozen=True, eq=False)
class _Spectrum:
    lowest: list[_Mode]  # A mode of waves is there twice.
    charted: list[list[_Mode]]  # By harmonic.

    def difference(self, other: "_Spectrum") -> float:
        pairs = [(self.lowest, other.lowest), *zip(self.charted, other.charted, strict=False)]
        return max(
            abs(b.frequency / a.frequency - 1) for lists in pairs for a, b in zip(*lists, strict=False)
        )


def solve_vibration(model: CapModel, analysis: Vibration, progress: Progress) -> Result:
    density = model.mass_density()

    def attempt(level: Level, progress: Progress) -> _Spectrum:
        return _spectrum(model, level.meridian(model), density, analysis.modes, progress)

    fewest = 5 + math.isqrt(analysis.modes) // 2
    spectrum, level, error = refined(
        model, analysis.tolerance, attempt, _Spectrum.difference, progress, fewest
    )
    lowest, first, meridian = spectrum.lowest, spectrum.lowest[0], level.meridian(model)
    display = Display(model, meridian, half_waves=max(mode.order for mode in lowest))
    modes = lowest + [mode for row in spectrum.charted for mode in row if mode not in lowest]
    labels = [
        f"Mode {i}" if i <= len(lowest) else f"n = {m.harmonic}, order {m.order}"
        for i, m in enumerate(modes, 1)
    ]
    rows = tuple((i, mode.frequency, mode.harmonic, mode.order) for i, mode in enumerate(lowest, 1))
    charted = [mode for row in spectrum.charted for mode in row]
    return Result(
        "vibration",
        f"The lowest frequency is {number(first.frequency)} Hz, {accuracy(error)}: {_words(first).lower()}.",
        {
            "frequencies": [mode.frequency for mode in lowest],
            "harmonics": [mode.harmonic for mode in lowest],
            "harmonic_frequencies": [[mode.frequency for mode in row] for row in spectrum.charted],
        },
        unknowns=int(numbered(meridian, [2]).max()) + 1,
        error_estimate=error,
        warnings=unconverged_warnings(error, analysis.tolerance)
        + (thickness_warnings(model) or _short_wave_warnings(model, lowest)),
        method=f"Sanders' thin-shell theory, with {level}, one harmonic at a time. The cap carries no load.",
        governing=f"n = {first.harmonic}",
        measures={
            "frequency": Measure("Lowest frequency", first.frequency, "Hz"),
            "lambda": Measure("λ", model.geometric_parameter),
        },
        tables=(
            Table("Modes", ("Mode", "Frequency (Hz)", "n", "Order"), rows, tuple(range(len(rows)))),
            Table(
                "By harmonic",
                ("n", "Order", "Frequency (Hz)"),
                tuple((mode.harmonic, mode.order, mode.frequency) for mode in charted),
                tuple(map(modes.index, charted)),
            ),
        ),
        charts=(_chart(charted, modes),),
        shapes=tuple(
            display.mode(mode.deformation, label, f"{_words(mode)}, at {number(mode.frequency)} Hz.")
            for mode, label in zip(modes, labels, strict=True)
        ),
    )


def _spectrum(
    model: CapModel, meridian: Meridian, density: float, wanted: int, progress: Progress
) -> _Spectrum:
    lowest: list[_Mode] = []
    charted: list[list[_Mode]] = []
    for harmonic in count():
        progress.report(harmonic / (harmonic + 5), f"Harmonic {harmonic}")
        # With k modes below it in this harmonic, a mode has some k² below it in all: a start for the count.
        asked = max(_CHARTED, min(wanted, math.isqrt(wanted) + 1))
        while True:
            modes = _modes(model, meridian, density, harmonic, asked, progress)
            ceiling = lowest[-1].frequency if len(lowest) == wanted else math.inf
            if asked >= wanted or len(modes) < asked or modes[-1].frequency > ceiling:
                break
            asked = min(wanted, 3 * asked)
        twins = [_Mode(m.frequency, harmonic, m.order, m.deformation.twin()) for m in modes if harmonic]
        lowest = sorted(lowest + modes + twins, key=lambda mode: mode.frequency)[:wanted]
        charted.append(modes[:_CHARTED])
        firsts = [row[0].frequency for row in charted[-_SPARE - 1 :]]
        if harmonic > _SPARE and firsts == sorted(firsts) and firsts[1] > lowest[-1].frequency:
            break
    return _Spectrum(lowest, charted)


def _modes(
    model: CapModel, meridian: Meridian, density: float, harmonic: int, wanted: int, progress: Progress
) -> list[_Mode]:
    wall, operators = Wall(model), meridian.gauss.operators(harmonic)
    assembly = Assembly(numbered(meridian, [harmonic], torsion=True)[:, 0])
    areas, strains = meridian.areas[..., None, None], operators.gradient[..., :3, :]
    stiffness = integral(strains, areas * (wall.stretching @ strains)) + wall.bending_stiffness(
        operators, meridian.areas
    )
    mass = density * wall.thickness * integral(operators.motion, areas * operators.motion)
    found = lowest_positive(MatrixPencil(assembly.matrix(stiffness), assembly.matrix(mass)), wanted, progress)
    modes = []
    for order, (value, vector) in enumerate(zip(found.values, found.vectors.T, strict=True), 1):
        blocks = assembly.blocks(vector)
        twists = harmonic == 0 and _is_torsion(operators.motion @ blocks[:, None, :, None])
        modes.append(
            _Mode(
                math.sqrt(value) / (2 * math.pi),
                harmonic,
                order,
                Deformation((harmonic,), blocks[:, None], twists),
            )
        )
    return modes


def _is_torsion(motion: Floats) -> bool:
    return bool(np.abs(motion).max(axis=(0, 1, 3)).argmax() == 1)


def _words(mode: _Mode) -> str:
    if mode.harmonic == 0 and mode.deformation.turned:
        return "Twisting about the axis (n = 0)"
    return waves_words(mode.harmonic)


def _short_wave_warnings(model: CapModel, modes: list[_Mode]) -> tuple[str, ...]:
    cap = model.structure
    # As on a circular plate, a mode has about this many half-waves between the crown and the edge.
    half_waves = [mode.order + mode.harmonic / 2 for mode in modes]
    most = cap.radius * cap.half_angle / (_SHORTEST_HALF_WAVE * cap.thickness)
    first = next((index for index, each in enumerate(half_waves, 1) if each > most), None)
    if first is None:
        return ()
    return (
        f"From mode {first} on, the waves are too short for thin-shell theory, and the frequencies too high.",
    )


def _chart(charted: list[_Mode], shown: list[_Mode]) -> Chart:
    series = []
    for order in range(1, _CHARTED + 1):
        modes = [mode for mode in charted if mode.order == order]
        x, y = np.array([(mode.harmonic, mode.frequency) for mode in modes]).T
        series.append(
            Series(
                f"Order {order}", x, y, marker="dot", colour=order - 1, shapes=tuple(map(shown.index, modes))
            )
        )
    return Chart(
        "Frequencies by harmonic", "Waves round the cap, n", "Frequency (Hz)", tuple(series), whole_x=True
    )

"""The lowest load factor of one sine wave at each half-wavelength, and the minima between them."""

from dataclasses import dataclass

import numpy as np

from bifurca.errors import ModelError, SolveError
from bifurca.member.description import MemberModel
from bifurca.member.geometry import geometry_of
from bifurca.member.mesh.across import Across, Division
from bifurca.member.mesh.assembly import check_section_size
from bifurca.member.mesh.blocks import STRESS_TERMS
from bifurca.member.mesh.frame import Frame
from bifurca.member.mesh.loading import beam_compression
from bifurca.member.mesh.transfer import same_unknowns
from bifurca.member.search.design import LADDER
from bifurca.member.search.refinement import FINEST_LEVEL, error_from
from bifurca.member.search.waves import PROVED, LoadedWaves, WaveModes, Waves
from bifurca.progress import Progress

_WIDTHS_FOR_RUNG = (0.13, 0.3)  # Of the section's size: the widest strips that start at the lowest degrees.
LONGEST = 1e4  # Times the section's size. In longer waves, round-off swamps the bending stiffness.


class Level:
    def __init__(self, model: MemberModel, frame: Frame, level: int) -> None:
        size, mesh = geometry_of(model.structure).outline.size, model.structure.mesh
        rungs = np.searchsorted(_WIDTHS_FOR_RUNG, [frame.width(flat) / size for flat in frame.flats])
        divisions = [Division((), LADDER[rung + level]) for rung in rungs]
        if level < 0 and mesh:
            cuts = tuple(index / mesh.strips for index in range(1, mesh.strips))
            divisions = [Division(cuts if flat.foot is None else (), mesh.degree) for flat in frame.flats]
        check_section_size(divisions, limit=30_000)
        self.across = Across(frame, divisions, model.structure.section, model.material)
        forces = beam_compression(model, self.across, self.across.quadrature)
        if forces[2].any():
            raise ModelError(
                "Shear slants the waves, so it has no signature curve. Use a buckling analysis.", ("loads",)
            )
        if not forces.any():
            raise ModelError("A signature curve needs an end load. Add one.", ("loads",))
        self._longest = LONGEST * size
        self.loaded = LoadedWaves(Waves(self.across), STRESS_TERMS, forces)
        self.ceiling = model.material.E / abs(forces / self.across.quadrature.thicknesses).max()

    def lowest(self, length: float, near: WaveModes | None) -> WaveModes:
        if length > self._longest:
            return WaveModes(np.inf, np.empty((self.across.size, 0)))
        found = self.loaded.lowest(np.pi / length, self.ceiling, near if near and near.vectors.size else None)
        if np.isnan(found.value):
            raise SolveError(f"The lowest mode at a half-wavelength of {length:g} could not be found.")
        return found

    def lifted(self, modes: WaveModes, numbers: np.ndarray) -> WaveModes:
        vectors = np.zeros((self.across.size, modes.vectors.shape[1]))
        vectors[numbers] = modes.vectors
        return WaveModes(modes.value * 1.15, vectors)


@dataclass(frozen=True, eq=False)
class WavePoint:
    length: float
    modes: WaveModes
    error: float


def traced_curve(
    model: MemberModel, frame: Frame, lengths: list[float], tolerance: float, progress: Progress
) -> tuple[Level, list[WavePoint]]:
    level, points = Level(model, frame, 0), list[WavePoint]()
    for index, length in enumerate(lengths):
        progress.report(0.4 * index / len(lengths), "Tracing the curve")
        points.append(WavePoint(length, level.lowest(length, points[-1].modes if index else None), np.inf))
    for finer in range(1, FINEST_LEVEL + 1):
        coarse, level = level, Level(model, frame, finer)
        numbers = same_unknowns(coarse.across, level.across)
        for index, point in enumerate(points):
            progress.report(
                0.4 + 0.5 * (finer == 1) * index / len(points) + 0.5 * (finer > 1), "Checking the curve"
            )
            modes = level.lifted(point.modes, numbers)
            if point.error > tolerance:
                modes = level.lowest(point.length, modes)
                points[index] = WavePoint(
                    point.length, modes, error_from(_change(point.modes, modes)) + PROVED
                )
            else:
                points[index] = WavePoint(
                    point.length, WaveModes(point.modes.value, modes.vectors), point.error
                )
        if all(point.error <= max(tolerance, 2 * PROVED) for point in points):
            break
    if model.structure.mesh:
        level = Level(model, frame, -1)
        for index, point in enumerate(points):
            progress.check()
            modes = level.lowest(point.length, points[index - 1].modes if index else None)
            points[index] = WavePoint(point.length, modes, point.error + _change(modes, point.modes))
    return level, points


def _change(coarse: WaveModes, fine: WaveModes) -> float:
    return 0.0 if coarse.value == fine.value else min(abs(coarse.value / fine.value - 1), 1.0)


def minima_of(level: Level, points: list[WavePoint]) -> list[WavePoint]:
    triples = zip(points, points[1:], points[2:], strict=False)
    return [_minimum(level, *three) for three in triples if _dips(*three)]


def _dips(before: WavePoint, point: WavePoint, after: WavePoint) -> bool:
    return bool(
        before.modes.value > point.modes.value * (1 + PROVED)
        and point.modes.value <= after.modes.value
        and np.isfinite(before.modes.value + after.modes.value)
    )


def _minimum(level: Level, *three: WavePoint) -> WavePoint:
    """By parabolas through the three lowest points so far."""
    points = list(three)
    for _ in range(3):
        centre = np.log(points[1].length)
        curve = np.polyfit(
            [np.log(each.length) - centre for each in points],
            np.log([each.modes.value for each in points]),
            2,
        )
        if curve[0] <= 0 or abs(step := -curve[1] / (2 * curve[0])) < 3e-3:
            break
        length = float(np.clip(np.exp(centre + step), 1.001 * points[0].length, 0.999 * points[2].length))
        points = sorted(
            [*points, WavePoint(length, level.lowest(length, points[1].modes), points[1].error)],
            key=lambda each: each.length,
        )
        lowest = min((1, 2), key=lambda index: points[index].modes.value)
        points = points[lowest - 1 : lowest + 2]
    return points[1]

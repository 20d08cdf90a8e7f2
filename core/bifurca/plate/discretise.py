"""The spaces in which a plate is solved: a fixed mesh of strips, or a sequence of graded ones."""

import math
from collections.abc import Iterator

import numpy as np

from bifurca.arrays import Floats
from bifurca.model.panel import EDGES
from bifurca.numerics.grading import graded_points
from bifurca.plate.bases import BeamFunctions, Splines
from bifurca.plate.corners import Corner, CornerFunctions
from bifurca.plate.description import (
    Buckling,
    Patch,
    Plate,
    PlateModel,
    PointLoad,
    Static,
    StripMesh,
    Vibration,
)
from bifurca.plate.space import Space

DEGREE = 5
MAX_UNKNOWNS = 12_000
_MAX_LEVELS = 9
# Each level divides the largest interval by the first, and those at edges and loads by the second.
_STEP, _FOCUS_STEP = 1.35, 1.9
# Shorter intervals than this much of the shorter side lose digits to round-off where the plate moves.
_SHORTEST = 2e-3
# Repeating a knot lets a higher derivative jump there, as it does at the edge of a load.
_PATCH_REPEATS, _POINT_REPEATS = 1, 2
# How fast intervals grow with distance. Slowly around a point load, or its error spreads to distant moments.
_GROWTH, _POINT_GROWTH = 0.9, 0.5
_MOST_MARKS = 16  # Along one side. More loads than this are better served by fine, even intervals.


def strip_space(plate: Plate, mesh: StripMesh) -> Space:
    """The splines across are left free at the sides, where springs hold them, as the method was published."""
    across = Splines(np.linspace(0, 1, mesh.strips + 1), mesh.degree, ("free", "free"))
    ends = plate.edges.bottom, plate.edges.top
    if mesh.along == "series":
        return Space(across, BeamFunctions(mesh.terms, ends), sides_on_springs=True)
    return Space(across, Splines(np.linspace(0, 1, mesh.terms + 1), mesh.degree, ends), sides_on_springs=True)


def graded_spaces(
    model: PlateModel, corners: list[Corner], analysis: Static | Vibration | Buckling
) -> Iterator[Space]:
    """Ever finer, up to the limit on unknowns."""
    edges = model.structure.edges
    for level in range(_MAX_LEVELS):
        across = Splines(_breaks(model, 0, level, analysis), DEGREE, (edges.left, edges.right), graded=True)
        along = Splines(_breaks(model, 1, level, analysis), DEGREE, (edges.bottom, edges.top), graded=True)
        space = Space(across, along, [CornerFunctions(corner, across, along) for corner in corners])
        if space.size > MAX_UNKNOWNS and level > 1:
            return
        yield space


def _breaks(model: PlateModel, axis: int, level: int, analysis: Static | Vibration | Buckling) -> Floats:
    modes = 0 if isinstance(analysis, Static) else analysis.modes
    plate = model.structure
    shorter = min(plate.a, plate.b)
    scale = shorter / (plate.a, plate.b)[axis]
    # Skew squeezes the waves, and so does asking for many of them.
    half_wave = min(1.0, math.sqrt(plate.a * plate.b / max(modes, 1)) / shorter * 1.8)
    squeeze = math.cos(math.radians(plate.skew)) ** 0.6
    largest = half_wave * squeeze / 3.5 / _STEP**level
    finest = max(0.25 * largest * (_STEP / _FOCUS_STEP) ** level, _SHORTEST) * scale
    foci = [(float(end), finest) for along, end in EDGES.values() if along == axis]
    sharpest = max(0.4 * finest, _SHORTEST * scale)
    repeats: dict[float, int] = {}
    for load in () if modes else model.loads:
        if isinstance(load, PointLoad):
            foci.append((load.at[axis], sharpest))
            repeats[load.at[axis]] = _POINT_REPEATS
        elif isinstance(load, Patch):
            spacing = max(min(load.size) / shorter / 2 / _STEP**level, _SHORTEST) * scale
            foci += [(at, spacing) for at in load.extent(plate, axis)]
            repeats |= dict.fromkeys(load.extent(plate, axis), _PATCH_REPEATS)
    if len(repeats) > _MOST_MARKS:
        foci, repeats, largest = foci[:2], {}, largest / 4
    elif repeats and isinstance(analysis, Static):
        # Around a concentrated load, moments vary too quickly to be read off the longest intervals.
        foci += [(probe[axis], largest * scale / 3) for probe in analysis.probes]
    marks = _well_apart(list(repeats), sharpest)
    growth = _POINT_GROWTH if _POINT_REPEATS in repeats.values() else _GROWTH
    breaks = graded_points(largest * scale, growth * squeeze / 1.1**level, foci, marks)
    return np.sort([*breaks, *(mark for mark in marks for _ in range(repeats[mark]))])


def _well_apart(marks: list[float], gap: float) -> list[float]:
    kept = [0.0]
    for mark in sorted(marks):
        if kept[-1] + gap <= mark <= 1 - gap:
            kept.append(mark)
    return kept[1:]

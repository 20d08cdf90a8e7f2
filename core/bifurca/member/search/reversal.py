"""The factor at which the reversed load buckles the member."""

import numpy as np

from bifurca.member.mesh.assembly import Layout, TooLarge
from bifurca.member.mesh.transfer import transferred
from bifurca.member.search.refinement import REMOTE, Search, Solution, error_from

_STEPS = 40
_SETTLED = 0.05  # Of the tolerance: the change in a step at which an iteration ends.
# A column in tension squeezes its diaphragms until they buckle. Nobody designs for that, and it converges
# slowly, so well above the first factor it is found only to this many times the tolerance.
_LOOSER, _WELL_ABOVE = 20.0, 1.5


def reversed_factor(search: Search, solution: Solution) -> tuple[float | None, float | None]:
    """It and its error; None if there is none, or if it is so remote as to mean nothing.

    Mostly the last two meshes serve it too, and their factors of K are at hand.
    """
    values, tolerance = solution.modes.values, search.problem.analysis.tolerance
    ceiling = min(search.ceiling, REMOTE * values[0] if len(values) else np.inf)
    if not (solution.stage.weights.walls < 0).any() and not solution.stage.weights.walls[2].any():
        return None, None
    looser = 1.0
    if len(values) and solution.coarser:
        squeezed = bool(solution.stage.assembly.bulkheads) and search.in_tension(-1)
        step = _SETTLED * tolerance * (_LOOSER / 2 if squeezed else 1)
        coarse, _ = solution.coarser.estimates(-1, 1, _STEPS, step)
        start = transferred(solution.coarser.assembly, coarse.vectors, solution.stage.assembly)
        fine, settled = solution.stage.estimates(-1, 1, _STEPS, step, start)
        before, value = (each.values[0] if len(each.values) else np.inf for each in (coarse, fine))
        if (
            value > 2 * ceiling
            and search.survey.lowest(-ceiling, search.problem.designer.longest_bay) >= ceiling
        ):
            return None, None
        if value > _WELL_ABOVE * values[0] and squeezed:
            looser = _LOOSER
        if value < ceiling and settled:
            error = error_from(abs(before / value - 1)) + 4 * step
            if error <= looser * tolerance and (
                looser > 1 or _resolves(search, solution.stage.assembly.layout, value)
            ):
                return -float(value), float(error)
    try:
        found = search.solve(-1, 1, ceiling, (0.8, 0.9), looser)
    except TooLarge:
        return None, None
    return (-float(found.modes.values[0]), found.error) if len(found.modes.values) else (None, None)


def _resolves(search: Search, layout: Layout, value: float) -> bool:
    """Whether this mesh has as many terms everywhere as the first that would be designed for the value."""
    try:
        needed = search.problem.designer.layout(search.demand(-value), 0)
    except TooLarge:
        return False
    stations = search.problem.designer.graded_stations()
    have, need = (
        np.diff(np.interp(stations, each.stations, np.cumsum([0, *each.degrees])))
        for each in (layout, needed)
    )
    across = [
        np.array([(len(each.cuts) + 1) * each.degree for each in mesh.divisions]) for mesh in (layout, needed)
    ]
    return bool((have >= need - 1e-6).all() and (across[0] >= across[1]).all())

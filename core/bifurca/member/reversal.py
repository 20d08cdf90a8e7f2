"""The factor at which the reversed load buckles the member."""

import numpy as np

from bifurca.member.assembly import Layout, TooLarge
from bifurca.member.refinement import REMOTE, Search, Solution, error_from
from bifurca.member.transfer import transferred

_STEPS = 40
_LOOSER = 2.0  # It is given as a warning of what the other sign would do, so it may be this much less exact.
_SETTLED = 0.02  # Of the tolerance: the change in a step at which an iteration ends.


def reversed_factor(search: Search, solution: Solution) -> float | None:
    """None if there is none, or if it is so remote as to mean nothing.

    Mostly the last two meshes serve it too, and their factors of K are at hand.
    """
    values, tolerance = solution.modes.values, search.problem.analysis.tolerance
    ceiling = min(search.ceiling, REMOTE * values[0] if len(values) else np.inf)
    if not (solution.stage.weights.walls < 0).any() and not solution.stage.weights.walls[2].any():
        return None
    if len(values) and solution.coarser:
        coarse, _ = solution.coarser.estimates(-1, 1, _STEPS, _SETTLED * tolerance)
        start = transferred(solution.coarser.assembly, coarse.vectors, solution.stage.assembly)
        fine, settled = solution.stage.estimates(-1, 1, _STEPS, _SETTLED * tolerance, start)
        before, value = (each.values[0] if len(each.values) else np.inf for each in (coarse, fine))
        if (
            value > 2 * ceiling
            and search.survey.lowest(-ceiling, search.problem.designer.longest_bay) >= ceiling
        ):
            return None
        agreed = value < ceiling and settled and error_from(abs(before / value - 1)) <= _LOOSER * tolerance
        if agreed and _resolves(search, solution.stage.assembly.layout, value):
            return -float(value)
    try:
        values = search.solve(-1, 1, ceiling, (0.8, 0.9)).modes.values
    except TooLarge:
        return None
    return -float(values[0]) if len(values) else None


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

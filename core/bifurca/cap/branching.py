"""What follows a bifurcation into n waves: its kind, and its branch.

The waves' own squares drive the harmonics 0 and 2n, so those three give the kind exactly.
"""

from dataclasses import replace
from functools import cache

import numpy as np

from bifurca.cap.bifurcations import Bifurcation
from bifurca.cap.shell import Shell
from bifurca.cap.sidebands import Sidebands
from bifurca.cap.stations import in_stations
from bifurca.progress import Progress
from bifurca.stability.corrector import factors_at
from bifurca.stability.engine import follow_branches
from bifurca.stability.perturbation import critical_point
from bifurca.stability.records import Branch, CriticalKind, CriticalPoint, Path, Plan, Point

_FOR_THE_KIND = 2
# The last multiple's share of the deflection at which an automatic branch ends.
_SERIES_LIMIT = 0.02
_BRANCH_POINTS = 40


def kind_of(shell: Shell, bifurcation: Bifurcation, multiples: int, progress: Progress) -> CriticalKind:
    coupled = shell.coupled(bifurcation.harmonic, min(multiples, _FOR_THE_KIND))
    return _expanded(shell, coupled, bifurcation.point, progress).kind


def branch_from(
    shell: Shell,
    bifurcation: Bifurcation,
    origin: CriticalPoint,
    multiples: int,
    plan: Plan,
    progress: Progress,
) -> Branch:
    """`origin` is the bifurcation as it stands on the path that is shown. Of `plan`, the stops are used."""
    coupled = shell.coupled(bifurcation.harmonic, multiples)
    if shell.model.structure.mesh is None:
        coupled.series_limit = _SERIES_LIMIT
    start = _expanded(shell, coupled, bifurcation.point, progress)
    # The opposite direction is the same branch, turned by half a wave.
    start = replace(start, directions=start.directions[:1])
    stem = Path([start.point], [start])
    follow_branches(
        coupled, replace(plan, monitor=coupled.crown, branch_points=_BRANCH_POINTS), stem, progress
    )
    branch = stem.branches[0]
    # What is stable with all its waves alike is called stable only if no other pattern upsets it.
    sidebands = cache(lambda: Sidebands(coupled, progress))
    path = in_stations(
        coupled, branch.path, lambda point: point.negative_pivots or sidebands().negative_pivots(point)
    )
    return Branch(origin, branch.direction, path)


def _expanded(shell: Shell, coupled: Shell, point: Point, progress: Progress) -> CriticalPoint:
    rate = factors_at(shell, np.append(point.state, point.load_factor)).solve(shell.load(point.state))
    state, heading = (coupled.state_of(shell.deformation(each)) for each in (point.state, rate))
    factors = factors_at(coupled, np.append(state, point.load_factor))
    return critical_point(coupled, replace(point, state=state), 1, np.append(heading, 1.0), factors, progress)

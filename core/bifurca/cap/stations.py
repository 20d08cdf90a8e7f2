"""Paths of shells with different harmonics, in one form, so that they can be shown together."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from bifurca.cap.shell import Deformation, Shell
from bifurca.stability.records import CriticalPoint, Path, Point

CROWN, VOLUME = np.eye(2)  # They pick the two entries of a station's `state`.


@dataclass(frozen=True, eq=False)
class Station(Point):
    """Its `state` is only the crown's deflection and the swept volume."""

    deformation: Deformation


@dataclass(frozen=True, eq=False, kw_only=True)
class Critical(CriticalPoint):
    """Each column of its `modes` picks one of the `deformations`."""

    harmonic: int
    deformations: tuple[Deformation, ...]


def station(shell: Shell, point: Point, negative_pivots: int) -> Station:
    figures = np.array([shell.crown @ point.state, shell.swept_volume(point.state)])
    return Station(figures, point.load_factor, negative_pivots, shell.deformation(point.state))


def critical_at(place: Station, shell: Shell, found: CriticalPoint) -> Critical:
    """The modes are signed to go with the pressure."""
    load = shell.load(found.point.state)
    modes = tuple(shell.deformation(mode if load @ mode >= 0 else -mode) for mode in found.modes.T)
    return Critical(place, found.kind, np.eye(len(modes)), harmonic=shell.waves, deformations=modes)


def in_stations(
    shell: Shell, path: Path, count: Callable[[Point], int] = attrgetter("negative_pivots")
) -> Path:
    places = {point: station(shell, point, count(point)) for point in path.points}
    criticals: list[CriticalPoint] = [
        critical_at(places[each.point], shell, each) for each in path.critical_points
    ]
    return Path(list(places.values()), criticals, ending=path.ending, reason=path.reason)


def harmonics_of(path: Path) -> list[int]:
    return [each.harmonic for each in path.critical_points if isinstance(each, Critical)]

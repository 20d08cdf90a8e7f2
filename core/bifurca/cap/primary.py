"""The axisymmetric path with the bifurcations of all harmonics put in their places."""

from dataclasses import replace

import numpy as np

from bifurca.cap.bifurcations import Bifurcation, Scan
from bifurca.cap.branching import kind_of
from bifurca.cap.stations import Critical, Station, critical_at, harmonics_of, station
from bifurca.progress import Progress
from bifurca.stability.records import Path


def primary_path(scan: Scan, multiples: int, wanted: int | None, progress: Progress) -> Path:
    """It ends at the `wanted` number of critical points, if there is one.

    With none, it lists the limit points, each harmonic's first bifurcation below the first of those, and any
    other where the cap gains or loses stability. Hundreds more may come and go where it is unstable anyway.
    """
    shell, traced = scan.shell, scan.path
    # A mode of waves counts twice: it can be turned by a quarter of a wave.
    counts = [point.negative_pivots for point in traced.points] + 2 * scan.counts.sum(axis=1)
    limits = {each.point: each for each in traced.critical_points}
    path, places = Path(ending=traced.ending, reason=traced.reason), {}
    past_limit = False
    for step, point in enumerate(traced.points):
        progress.report(step / len(traced.points), "Classifying the critical points")
        count = int(counts[step])
        places[point] = place = station(shell, point, count)
        path.points.append(place)
        if point in limits:
            path.critical_points.append(critical_at(place, shell, limits[point]))
            past_limit = True
        listed = step + 1 < len(counts) and (wanted or not past_limit or not counts[step : step + 2].all())
        for each in scan.bifurcations(step) if listed else ():
            if len(path.critical_points) == wanted:
                break
            count += 2 * each.change
            is_first = not past_limit and each.harmonic not in harmonics_of(path)
            if not (wanted or is_first or count in (0, 2 * each.change)):
                continue
            path.points.append(place := station(shell, each.point, count))
            path.critical_points.append(_critical(scan, each, place, multiples, progress))
        if len(path.critical_points) == wanted:
            path = replace(path, ending="goal", reason="")
            break
    path.stations = [places[point] for point in traced.stations if point in places]
    return path


def _critical(scan: Scan, found: Bifurcation, place: Station, multiples: int, progress: Progress) -> Critical:
    kind = kind_of(scan.shell, found, multiples, progress)
    return Critical(
        place, kind, np.eye(2), harmonic=found.harmonic, deformations=(found.mode, found.mode.twin())
    )

"""What a trace is asked for, and what it finds."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from bifurca.arrays import Floats
from bifurca.model.path import MAX_STEPS, Method, PathAnalysis

CriticalKind = Literal["limit", "stable-symmetric", "unstable-symmetric", "asymmetric"]
# "goal": a stop was reached. "range": the system went out of range. "method": the method can't go on.
Ending = Literal["running", "goal", "range", "method", "failed", "stopped"]


@dataclass(frozen=True, eq=False)
class Plan:
    monitor: Floats  # The monitored displacement is `monitor @ state`.
    load_scale: float  # A guess at the first critical load factor. Within a factor of ten will do.
    method: Method = "arc-length"
    critical_points: int | None = None
    load_factor: float | None = None
    displacement: float | None = None
    until_limit: bool = False  # End at the first limit point, whatever bifurcations come before it.
    overrun: float = 0.0  # Go on this far past the last critical point, relative to the path's extent.
    steps: int | None = None
    branches: bool = False
    max_points: int = 2 * MAX_STEPS
    branch_points: int = 60  # The most steps along one branch.
    fineness: float = 1.0  # 2 halves every automatic step.

    @classmethod
    def of(cls, analysis: PathAnalysis, monitor: Floats, load_scale: float) -> Plan:
        stop = analysis.stop
        displacement = abs(stop.displacement) if stop.displacement else None
        return cls(
            monitor,
            load_scale,
            analysis.method,
            stop.critical_points or (None if stop.load_factor or displacement else 1),
            stop.load_factor,
            displacement,
            steps=analysis.steps,
            branches=analysis.branches,
        )


@dataclass(frozen=True, eq=False)
class Point:
    state: Floats
    load_factor: float
    negative_pivots: int  # From here to the next point. The path is stable where there are none.

    @property
    def position(self) -> Floats:
        return np.append(self.state, self.load_factor)


@dataclass(frozen=True, eq=False)
class Direction:
    """A branch by static perturbation. At an amplitude ξ of `mode`, it is at

    state + ξ·first + ξ²·second/2, under load_factor + ξ·slope + ξ²·curvature/2.
    """

    mode: Floats
    first: Floats
    second: Floats
    slope: float
    curvature: float


@dataclass(frozen=True, eq=False)
class CriticalPoint:
    point: Point  # It is one of its path's points.
    kind: CriticalKind
    modes: Floats  # A column for each, with an amplitude of 1.
    directions: tuple[Direction, ...] = ()  # The branches that are not mere images of one another.

    @property
    def load_factor(self) -> float:
        return self.point.load_factor

    @property
    def multiplicity(self) -> int:
        return int(self.modes.shape[1])


@dataclass(eq=False)
class Path:
    points: list[Point] = field(default_factory=list)
    critical_points: list[CriticalPoint] = field(default_factory=list)
    branches: list[Branch] = field(default_factory=list)
    ending: Ending = "running"
    reason: str = ""  # A sentence on why it ended, unless that was a stop that was asked for.
    stations: list[Point] = field(default_factory=list)  # With equal steps, the points at their ends.

    @property
    def complete(self) -> bool:
        return self.ending in ("goal", "range")


@dataclass(frozen=True, eq=False)
class Branch:
    origin: CriticalPoint
    direction: Direction
    path: Path

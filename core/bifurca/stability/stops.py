"""The values of load and displacement that a path must land on: its stops, and its equal steps."""

from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats
from bifurca.stability.records import Plan

_REACHED = 1e-9


@dataclass(frozen=True, eq=False)
class Target:
    """The plane where `normal @ position` equals a positive value."""

    normal: Floats
    value: float

    def distance(self, position: Floats, heading: Floats) -> float:
        """In lengths of the heading. It is negative if the plane lies behind."""
        rate = float(self.normal @ heading)
        return (self.value - float(self.normal @ position)) / rate if rate > 0 else np.inf

    def is_reached(self, position: Floats) -> bool:
        return bool(self.normal @ position >= self.value * (1 - _REACHED))

    def is_overshot(self, position: Floats) -> bool:
        return bool(self.normal @ position > self.value * (1 + _REACHED))


class Stops:
    def __init__(self, plan: Plan) -> None:
        load, monitor = np.append(np.zeros_like(plan.monitor), 1.0), np.append(plan.monitor, 0.0)
        by_quantity = {
            "load": [Target(load, plan.load_factor)] if plan.load_factor else [],
            "displacement": [Target(sign * monitor, size) for sign in (1, -1) if (size := plan.displacement)],
        }
        self.control = {"load": load, "displacement": monitor}.get(plan.method)
        self._ends = [target for targets in by_quantity.values() for target in targets]
        # Steps are equal in the controlled quantity if a stop gives its range; otherwise in arc length.
        self._divided = by_quantity.get(plan.method, []) if plan.steps else []
        self.equal_steps = (plan.steps or 0) if self._divided else 0

    def stations(self, number: int) -> list[Target]:
        return [Target(end.normal, end.value * number / self.equal_steps) for end in self._divided]

    def targets(self, station: int) -> list[Target]:
        return self.stations(station) + self._ends

    def is_end(self, position: Floats) -> bool:
        return any(end.is_reached(position) for end in self._ends)

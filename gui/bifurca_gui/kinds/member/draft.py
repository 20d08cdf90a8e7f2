"""A section while it is being drawn. Unlike a model's, it may be unfinished or impossible."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.member.planar import Point

DraftWall = tuple[int, int, float]


@dataclass(frozen=True)
class Draft:
    points: tuple[Point, ...] = ()
    walls: tuple[DraftWall, ...] = ()  # Points count from 0.

    @staticmethod
    def of(section: dict[str, Any]) -> "Draft":
        walls = tuple((first - 1, second - 1, thickness) for first, second, thickness in section["walls"])
        return Draft(tuple((y, z) for y, z in section["points"]), walls)

    def to_data(self) -> dict[str, Any]:
        walls = [[first + 1, second + 1, thickness] for first, second, thickness in self.walls]
        return {"shape": "general", "points": self.points, "walls": walls}

    @property
    def segments(self) -> Floats:
        return np.array([(self.points[first], self.points[second]) for first, second, _ in self.walls])

    def with_wall(self, start: Point, end: Point, thickness: float) -> "Draft":
        points = (*self.points, *(each for each in dict.fromkeys((start, end)) if each not in self.points))
        ends = points.index(start), points.index(end)
        if start == end or any({first, second} == set(ends) for first, second, _ in self.walls):
            return self
        return Draft(points, (*self.walls, (*ends, thickness)))

    def moved(self, index: int, to: Point) -> "Draft":
        """Dropped on another point, it becomes that point."""
        if to in self.points and (other := self.points.index(to)) != index:
            walls = [(other if i == index else i, other if j == index else j, t) for i, j, t in self.walls]
            return self._with_only([wall for wall in walls if wall[0] != wall[1]])
        return replace(self, points=(*self.points[:index], to, *self.points[index + 1 :]))

    def thickened(self, index: int, thickness: float) -> "Draft":
        wall = (*self.walls[index][:2], thickness)
        return replace(self, walls=(*self.walls[:index], wall, *self.walls[index + 1 :]))

    def without_wall(self, index: int) -> "Draft":
        return self._with_only([wall for number, wall in enumerate(self.walls) if number != index])

    def without_point(self, index: int) -> "Draft":
        return self._with_only([wall for wall in self.walls if index not in wall[:2]])

    def _with_only(self, walls: list[DraftWall]) -> "Draft":
        used = sorted({point for wall in walls for point in wall[:2]})
        renumbered = tuple((used.index(first), used.index(second), t) for first, second, t in walls)
        return Draft(tuple(self.points[point] for point in used), renumbered)

"""Where every part of a member is: light enough to draw from on each edit. It refuses the impossible."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError, Place
from bifurca.member import planar
from bifurca.member.crosswise import CrossPlate, cross_plates, positions_along
from bifurca.member.planar import TOUCHING, Point
from bifurca.member.properties import Properties, properties_of
from bifurca.member.sections import Wall
from bifurca.member.stiffeners import Stiffener, stiffeners_of
from bifurca.member.walls import Outline, outline_of, wall_indices

if TYPE_CHECKING:
    from bifurca.member.description import Member


@dataclass(frozen=True)
class Support:
    group: int  # Its index in `Member.supports`.
    x: float
    walls: tuple[int, ...]  # Empty if it holds only the group's point.


@dataclass(frozen=True)
class Geometry:
    length: float
    outline: Outline
    stiffeners: tuple[Stiffener, ...]
    diaphragms: tuple[CrossPlate, ...]
    transverse_stiffeners: tuple[CrossPlate, ...]
    supports: tuple[Support, ...]

    @property
    def walls(self) -> tuple[Wall, ...]:
        return self.outline.walls

    @cached_property
    def segments(self) -> Floats:
        """The two ends of each wall, then of each flat part of each stiffener."""
        parts = [(part.start, part.end) for stiffener in self.stiffeners for part in stiffener.segments]
        return np.array([(wall.start, wall.end) for wall in self.walls] + parts)

    @cached_property
    def thicknesses(self) -> Floats:
        parts = [part.thickness for stiffener in self.stiffeners for part in stiffener.segments]
        return np.array([wall.thickness for wall in self.walls] + parts)

    @cached_property
    def properties(self) -> Properties:
        """Of the walls and the stiffeners together."""
        return properties_of(self.segments, self.thicknesses)

    def wall_indices(self, names: tuple[str, ...], place: Place = ()) -> list[int]:
        return wall_indices(self.walls, names, place)

    def nearest(self, point: Point) -> tuple[int, Point, float]:
        """The nearest of `segments`, the nearest point on it, and how far away that is."""
        shares, distances = planar.projections(np.array([point]), self.segments)
        index = int(distances[0].argmin())
        start, end = self.segments[index]
        y, z = start + shares[0, index] * (end - start)
        return index, (float(y), float(z)), float(distances[0, index])

    def check_on_section(self, point: Point, place: Place) -> None:
        """A point within a wall's thickness stands for the one on its mid-surface."""
        index, (y, z), distance = self.nearest(point)
        if distance > self.thicknesses[index] / 2 + TOUCHING * self.outline.size:
            raise ModelError(
                f"The point y = {point[0]:g}, z = {point[1]:g} is off the section. "
                f"The nearest point on it is y = {y:.6g}, z = {z:.6g}.",
                place,
            )


@lru_cache(maxsize=16)
def geometry_of(member: Member) -> Geometry:
    """Raises `ModelError`, with a place within the member, if it can't be built."""
    outline = outline_of(member.section)
    stiffeners = stiffeners_of(member.stiffeners, outline)
    geometry = Geometry(
        member.length, outline, stiffeners, *cross_plates(member, outline), _supports(member, outline)
    )
    for index, group in enumerate(member.supports):
        if group.point:
            geometry.check_on_section(group.point, ("supports", index, "point"))
    return geometry


def _supports(member: Member, outline: Outline) -> tuple[Support, ...]:
    supports = []
    for index, x in positions_along(member, "supports"):
        group = member.supports[index]
        walls = [] if group.point else wall_indices(outline.walls, group.walls, ("supports", index, "walls"))
        supports.append(Support(index, x, tuple(walls)))
    return tuple(supports)

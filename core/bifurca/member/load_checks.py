"""A load must stand on the member that it belongs to."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bifurca.errors import ModelError
from bifurca.member.geometry import geometry_of
from bifurca.member.loads import LineLoad, Load, MembraneLoad, PatchLoad, PointStresses, Pressure
from bifurca.member.planar import TOUCHING
from bifurca.member.sections import General, Plate

if TYPE_CHECKING:
    from bifurca.member.description import Member


def check_load(load: Load, member: Member) -> None:
    geometry, section = geometry_of(member), member.section
    if isinstance(load, LineLoad | PatchLoad | Pressure) and load.x:
        _check_within(load.x, member.length, "member", "x")
    if isinstance(load, LineLoad):
        geometry.check_on_section(load.at, ("at",))
    elif isinstance(load, PatchLoad):
        (wall,) = geometry.wall_indices((load.wall,), ("wall",))
        if load.across:
            _check_within(load.across, geometry.walls[wall].width, "wall", "across")
    elif isinstance(load, Pressure):
        geometry.wall_indices(load.walls, ("walls",))
        if load.x and load.x[0] == load.x[1]:
            raise ModelError("A pressure needs some length to act on.", ("x",))
    elif isinstance(load, MembraneLoad) and not isinstance(section, Plate):
        raise ModelError("A membrane load is for the plate section. Use an end load here.", ("kind",))
    elif isinstance(load, PointStresses):
        if not isinstance(section, General):
            raise ModelError("Stresses by point are for a general section. Use an end load here.", ("kind",))
        if len(load.values) != len(section.points):
            raise ModelError(
                f"There are {len(load.values)} stresses for {len(section.points)} points. Give one for each.",
                ("values",),
            )


def _check_within(span: tuple[float, float], extent: float, what: str, key: str) -> None:
    if span[0] < -TOUCHING * extent or span[1] > (1 + TOUCHING) * extent:
        raise ModelError(
            f"The load from {span[0]:g} to {span[1]:g} is off the {what}. Keep it between 0 and {extent:g}.",
            (key,),
        )

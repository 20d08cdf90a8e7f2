"""Sizes for new parts, in proportion to the member that they are added to."""

from typing import Any

from bifurca.member.description import MemberModel
from bifurca.member.geometry import geometry_of
from bifurca.member.sections import Wall
from bifurca.model.units import FORCE, STRESS, Dimension, UnitSystem


def rounded(value: float) -> float:
    return float(f"{value:.2g}")


def usual(model: MemberModel, in_newtons_and_mm: float, dimension: Dimension) -> float:
    return float(f"{model.unit_system.converted(in_newtons_and_mm, dimension, UnitSystem()):.1g}")


def widest_wall(model: MemberModel) -> Wall:
    return max(geometry_of(model.structure).walls, key=lambda wall: wall.width)


def _like_the_last(groups: tuple[Any, ...]) -> dict[str, Any]:
    data = groups[-1].to_data() if groups else {}
    return {name: value for name, value in data.items() if name not in ("count", "at", "walls")}


def stiffener(model: MemberModel, wall: Wall) -> dict[str, Any]:
    sized = {"height": rounded(min(8 * wall.thickness, wall.width / 8)), "thickness": wall.thickness}
    return _like_the_last(model.structure.stiffeners) or sized


def diaphragm(model: MemberModel) -> dict[str, Any]:
    return _like_the_last(model.structure.diaphragms) or {"thickness": widest_wall(model).thickness}


def transverse_stiffener(model: MemberModel, wall: Wall) -> dict[str, Any]:
    narrowest = min(each.width for each in geometry_of(model.structure).walls)
    sized = {
        "height": rounded(min(wall.width / 8, narrowest / 2)),
        "thickness": rounded(1.5 * wall.thickness),
    }
    return _like_the_last(model.structure.transverse_stiffeners) or sized


def force(model: MemberModel) -> list[float]:
    return [0, 0, -usual(model, 100_000, FORCE)]


def pressure(model: MemberModel) -> float:
    return usual(model, 0.01, STRESS)


def section(model: MemberModel, shape: str) -> dict[str, Any]:
    """All the dimensions that a section of this shape needs, taken from the present one."""
    geometry = geometry_of(model.structure)
    size, thickness = rounded(geometry.outline.size), widest_wall(model).thickness
    if shape == "general":
        joints = zip(geometry.outline.joints, geometry.walls, strict=True)
        walls = [[joint[0] + 1, joint[-1] + 1, wall.thickness] for joint, wall in joints]
        return {"shape": shape, "points": geometry.outline.points, "walls": walls}
    if shape == "plate":
        return {"shape": shape, "width": size, "thickness": thickness}
    width = size if shape in ("box", "angle", "hat") else rounded(0.4 * size)
    lips = {"lip": rounded(size / 10)} if shape in ("channel", "z", "hat") else {}
    return {"shape": shape, "width": width, "depth": size, "flange": thickness, "web": thickness} | lips

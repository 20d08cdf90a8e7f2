"""A member's walls, attachments, supports and loads as pieces."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from bifurca.arrays import Floats
from bifurca.errors import Place
from bifurca.member.description import MemberModel
from bifurca.member.geometry import Geometry, geometry_of
from bifurca.member.loads import EndLoad, LineLoad, Load, MembraneLoad, PatchLoad, Pressure
from bifurca.member.planar import Point, Polygon
from bifurca.member.sections import Plate, Wall
from bifurca.member.stiffeners import Stiffener
from bifurca.results import Mesh
from bifurca_gui.kinds.member.groups import stiffener_place
from bifurca_gui.scene import glyphs
from bifurca_gui.scene.drawing import Piece, Role, joined, polyline, sheet

SECTION: Place = ("structure", "section")
_X = np.array([1.0, 0, 0])


def at_x(x: ArrayLike, points: ArrayLike) -> Floats:
    """Points of the section, in space."""
    across = np.asarray(points, float).reshape(-1, 2)
    return np.column_stack([np.broadcast_to(np.asarray(x, float), len(across)), across])


def strip(start: Point, end: Point, span: tuple[float, float]) -> Mesh:
    return sheet(np.vstack([at_x(span[0], [start, end]), at_x(span[1], [end, start])]))


def stiffener_mesh(stiffener: Stiffener, length: float) -> Mesh:
    return joined(strip(part.start, part.end, (0, length)) for part in stiffener.segments)


def cross_plate(x: float, polygons: Iterable[Polygon]) -> Mesh:
    return joined(sheet(at_x(x, polygon)) for polygon in polygons)


def symbol_size(geometry: Geometry) -> float:
    return max(0.075 * geometry.outline.size, 0.014 * geometry.length)


def pieces(model: MemberModel) -> Iterator[Piece]:
    member, geometry, unit = model.structure, geometry_of(model.structure), model.units.length
    for index, wall in enumerate(geometry.walls):
        mesh = strip(wall.start, wall.end, (0, member.length))
        yield Piece((*SECTION, index), "wall", mesh, f"Wall: {wall.name.replace('_', ' ')}")
    for stiffener in geometry.stiffeners:
        mesh, name = stiffener_mesh(stiffener, member.length), f"Stiffener at {stiffener.distance:.5g} {unit}"
        yield Piece(stiffener_place(member, stiffener), "stiffener", mesh, name)
    crosswise: tuple[tuple[str, str, Role], ...] = (
        ("diaphragms", "Diaphragm", "diaphragm"),
        ("transverse_stiffeners", "Transverse stiffener", "transverse"),
        ("supports", "Support", "support"),
    )
    for key, noun, role in crosswise:
        counts: dict[int, int] = {}
        for item in getattr(geometry, key):
            counts[item.group] = number = counts.get(item.group, -1) + 1
            if key == "supports":
                mesh = support_mesh(geometry, item.x, item.walls, member.supports[item.group].point)
            else:
                mesh = cross_plate(item.x, item.polygons)
            yield Piece(
                ("structure", key, item.group, 0, number), role, mesh, f"{noun} at x = {item.x:.5g} {unit}"
            )
    yield from _edge_supports(model, geometry)
    for index, load in enumerate(model.loads):
        yield Piece(("loads", index), "load", load_mesh(load, geometry), load.noun)


def support_mesh(
    geometry: Geometry, x: float, walls: Iterable[int], point: Point | None = None, clamped: bool = False
) -> Mesh:
    symbol, size = glyphs.clamps if clamped else glyphs.pins, symbol_size(geometry)
    if point:
        return symbol(at_x(x, point), (0, 1, 0), size)
    held = [geometry.walls[index] for index in walls]
    wide = [wall for wall in held if wall.width > 0.15 * geometry.outline.size] or held[:: len(held) // 8 + 1]
    middles = at_x(x, [wall.point_at(wall.width / 2) for wall in wide])
    return symbol(middles, at_x(0, [wall.side for wall in wide]), size)


def _edge_supports(model: MemberModel, geometry: Geometry) -> Iterator[Piece]:
    member = model.structure
    for index, (x, end) in enumerate(zip((0, member.length), member.ends, strict=True)):
        if end != "free":
            mesh = support_mesh(geometry, x, range(len(geometry.walls)), clamped=end == "clamped")
            yield Piece(("structure", "ends", index), "support", mesh, f"{end.capitalize()} end")
    if isinstance(plate := member.section, Plate):
        stations = np.linspace(0, member.length, 7)
        for index, (y, side) in enumerate(zip((0, plate.width), plate.sides, strict=True)):
            if side != "free":
                symbol = glyphs.clamps if side == "clamped" else glyphs.pins
                mesh = symbol(at_x(stations, [(y, 0)] * 7), (0, 0, 1), 0.7 * symbol_size(geometry))
                yield Piece((*SECTION, "sides", index), "support", mesh, f"{side.capitalize()} side")


def load_mesh(load: Load, geometry: Geometry) -> Mesh:
    size = 2.4 * symbol_size(geometry)
    if isinstance(load, MembraneLoad):
        return _membrane_arrows(load, geometry, size)
    if not isinstance(load, LineLoad | PatchLoad | Pressure):
        return _end_arrows(load, geometry, size)
    span = load.stretch(geometry.length)
    stations = np.linspace(*span, int(np.clip(2 * (span[1] - span[0]) / size, 1, 9)) + (span[1] > span[0]))

    def over(points: list[Point], direction: ArrayLike) -> Mesh:
        return glyphs.arrows(np.vstack([at_x(x, points) for x in stations]), direction, size)

    if isinstance(load, LineLoad):
        return joined([over([load.at], load.force), polyline(at_x(span, [load.at] * 2))])
    if isinstance(load, PatchLoad):
        wall = geometry.walls[geometry.wall_indices((load.wall,))[0]]
        edges = [wall.point_at(distance) for distance in load.across or (0, wall.width)]
        return joined(
            [over(edges, load.force), polyline(strip(edges[0], edges[1], span).points, closed=True)]
        )
    walls = (geometry.walls[index] for index in geometry.wall_indices(load.walls))
    return joined(over(_spread(wall, geometry), at_x(0, wall.side) * (load.value or 1)) for wall in walls)


def _spread(wall: Wall, geometry: Geometry) -> list[Point]:
    count = max(round(3 * wall.width / geometry.outline.size), 1)
    return [wall.point_at((index + 0.5) * wall.width / count) for index in range(count)]


def _pushing(points: Floats, inwards: ArrayLike, values: Floats, size: float) -> Mesh:
    """Arrows outside an edge, as long as their values: towards it for compression, away for tension."""
    arrows = []
    for point, value in zip(points, values / (np.abs(values).max() or 1), strict=True):
        if (length := size * abs(value)) > 0.1 * size:
            tip = point if value > 0 else point - length * np.asarray(inwards)
            arrows.append(glyphs.arrows(tip, np.sign(value) * np.asarray(inwards), length))
    return joined(arrows)


def _end_arrows(load: Load, geometry: Geometry, size: float) -> Mesh:
    if isinstance(load, EndLoad):
        points = np.array([point for wall in geometry.walls for point in _spread(wall, geometry)])
        section, (y, z) = geometry.properties, (points - geometry.properties.centroid).T
        uniform = load.stress + load.axial / section.area
        stresses = uniform + load.moment_y * z / section.iy + load.moment_z * y / section.iz
    else:
        points, stresses = np.array(geometry.outline.points), np.array(getattr(load, "values", ()))
    ends = ((0.0, _X), (geometry.length, -_X))
    return joined(_pushing(at_x(x, points), inwards, stresses, size) for x, inwards in ends)


def _membrane_arrows(load: MembraneLoad, geometry: Geometry, size: float) -> Mesh:
    length, width = geometry.length, geometry.walls[0].width
    shares, y_axis = (np.arange(5) + 0.5)[:, None] / 5, np.array([0.0, 1, 0])
    arrows = []
    for corner, run, inwards, push in (
        (0 * _X, width * y_axis, _X, load.nx),
        (length * _X, width * y_axis, -_X, load.nx),
        (0 * _X, length * _X, y_axis, load.ny),
        (width * y_axis, length * _X, -y_axis, load.ny),
    ):
        points = corner + shares * run
        arrows.append(_pushing(points, inwards, np.full(len(points), push), size))
        if load.nxy:
            along = -np.sign(load.nxy) * inwards.sum() * run / np.linalg.norm(run)
            arrows.append(
                glyphs.arrows(points - 0.2 * size * inwards + 0.4 * size * along, along, 0.8 * size)
            )
    return joined(arrows)

"""A cap in 3D: the shell, its edge, the pressure, and the handles that resize it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bifurca.arrays import Floats
from bifurca.cap.description import Cap, CapModel
from bifurca.cap.polar import polar_mesh
from bifurca.model.units import STRESS
from bifurca.results import Mesh
from bifurca.results.words import quantity
from bifurca_gui.scene import glyphs
from bifurca_gui.scene.drawing import Piece, joined, polyline, surface

RISE, RADIUS, EDGE = (("structure", name) for name in ("rise", "base_radius", "edge"))
UP = np.array([0.0, 0.0, 1.0])

_RINGS, _SECTORS, _SUPPORTS, _NET = 20, 72, 24, 12
# Shares of the base radius.
_SUPPORT_SIZE, _ARROW_LENGTH, _STALK, _KNOB = 0.06, 0.16, 0.24, 0.03


def pieces(model: CapModel) -> Iterator[Piece]:
    cap = model.structure
    radii, heights = meridian(cap, np.linspace(0, 1, _RINGS + 1)).T
    yield Piece(("structure",), "wall", joined([polar_mesh(radii, heights, _SECTORS), net(cap)]))
    yield Piece(EDGE, "support", edge_mesh(cap), f"{cap.edge.capitalize()} edge: click to change it")
    for index, load in enumerate(model.loads):
        name = f"Pressure, {quantity(load.value, STRESS, model.unit_system)}"
        yield Piece(("loads", index), "load", _arrows(cap, load.value, index / len(model.loads)), name)
    for place, name in ((RISE, "rise"), (RADIUS, "base radius")):
        foot, knob = handle(cap, place)
        mesh = joined([polyline([foot, knob]), _ball(knob, _KNOB * cap.base_radius)])
        yield Piece(place, "handle", mesh, f"Drag to change the {name}")


def handle(cap: Cap, place: tuple[str, str]) -> tuple[Floats, Floats]:
    """Where its stalk starts on the cap, and its knob."""
    way = UP if place == RISE else np.array([1.0, 0.0, 0.0])
    foot = way * (cap.rise if place == RISE else cap.base_radius)
    return foot, foot + _STALK * cap.base_radius * way


def meridian(cap: Cap, shares: Floats) -> Floats:
    """The radius and the height at these shares of the arc from the crown."""
    angles = cap.half_angle * shares
    return np.column_stack([cap.radius * np.sin(angles), cap.rise - 2 * cap.radius * np.sin(angles / 2) ** 2])


def net(cap: Cap, *, thick: bool = False) -> Mesh:
    """Parallels and meridians: without them, a shallow cap looks flat."""
    parallels = _turned(meridian(cap, np.linspace(0.25, 1, 4)), _SECTORS)
    meridians = _turned(meridian(cap, np.linspace(0, 1, _RINGS + 1)), _NET).swapaxes(0, 1)
    circles = (polyline(each, closed=True, thick=thick) for each in parallels)
    return joined([*circles, *(polyline(each, thick=thick) for each in meridians)])


def edge_mesh(cap: Cap) -> Mesh:
    rim, size = np.array([[cap.base_radius, 0.0]]), _SUPPORT_SIZE * cap.base_radius
    points = _turned(rim, _SUPPORTS, 0.5)[0]
    symbols = glyphs.clamps(points, -points, size) if cap.edge == "clamped" else glyphs.pins(points, UP, size)
    return joined([polyline(_turned(rim, _SECTORS)[0], closed=True), symbols])


def _arrows(cap: Cap, pressure: float, phase: float) -> Mesh:
    """They stand outside the shell either way, where they can be seen."""
    rings = ((0.375, 6), (0.8, 12))
    points = np.vstack(
        [_turned(meridian(cap, np.array([s])), count, 0.5 + phase / 2)[0] for s, count in rings]
    )
    normals, length = (points - (cap.rise - cap.radius) * UP) / cap.radius, _ARROW_LENGTH * cap.base_radius
    if pressure < 0:
        return glyphs.arrows(points + length * normals, normals, length)
    return glyphs.arrows(points, -normals, length)


def _ball(centre: Floats, radius: float) -> Mesh:
    angles = np.linspace(0, np.pi, 9)
    grid = _turned(radius * np.column_stack([np.sin(angles), np.cos(angles)]), 12)
    ball = surface(np.concatenate([grid, grid[:, :1]], axis=1))
    return replace(ball, points=ball.points + centre)


def _turned(profile: Floats, count: int, phase: float = 0.0) -> Floats:
    """Each (radius, height) at `count` equal angles round the axis."""
    angles = 2 * np.pi * (np.arange(count) + phase) / count
    radii, heights = profile.T[:, :, None]
    return np.stack(np.broadcast_arrays(radii * np.cos(angles), radii * np.sin(angles), heights), axis=-1)

"""A lattice's nodes, members, supports, loads and moved nodes as pieces."""

from collections.abc import Iterator

import numpy as np

from bifurca.arrays import Flags, Floats, Indices
from bifurca.lattice.actions import MovedNodes, NodalLoad, SelfWeight, Snow
from bifurca.lattice.description import LatticeModel
from bifurca.lattice.geometry import Frame
from bifurca.lattice.structures import Arch, Lattice
from bifurca.results import Mesh
from bifurca_gui.kinds.lattice import places
from bifurca_gui.scene import glyphs
from bifurca_gui.scene.drawing import Piece, joined

DOWN = np.array([0.0, 0, -1])
_MOST_SYMBOLS = 250  # Of one load or support. More would hide the structure, and slow the view.
_MOST_SNOW_ARROWS = 140
_MOST_PIECES = 300  # Of loads, and of supports.
_ARROW = 3.0  # Its length over a support's size.


def pieces(model: LatticeModel) -> Iterator[Piece]:
    frame = places.frame(model)
    if not len(frame.points):
        return
    yield Piece(places.NODES, "node", Mesh(frame.points), "Node", each=True)
    if len(frame.members):
        yield Piece(places.MEMBERS, "bar", Mesh(frame.points, bars=frame.members), "Member", each=True)
    size = symbol_size(frame)
    yield from _supports(model, frame, size)
    for index, load in enumerate(model.loads[:_MOST_PIECES]):
        yield Piece(("loads", index), "load", _load_mesh(load, frame, _ARROW * size), load.noun)
    for index, each in enumerate(model.structure.imperfections[:_MOST_PIECES]):
        if isinstance(each, MovedNodes) and any(each.offset):
            way = np.array(each.offset) / np.linalg.norm(each.offset)
            tips = _spread(frame.points[frame.indices(each.nodes)]) + 2 * size * way
            yield Piece(
                (*places.IMPERFECTIONS, index), "handle", glyphs.arrows(tips, way, 2 * size), each.noun
            )


def symbol_size(frame: Frame) -> float:
    usual = float(np.median(frame.lengths)) if len(frame.members) else frame.size
    return float(np.clip(0.25 * usual, 0.016 * frame.size, 0.025 * frame.size)) or 1.0


def support_mesh(frame: Frame, nodes: Indices, size: float) -> Mesh:
    """A block holds a rotation, and a pyramid does not. A roller's points along what it holds."""
    meshes = []
    for held in np.unique(frame.fixed[nodes], axis=0):
        points = _spread(frame.points[nodes[(frame.fixed[nodes] == held).all(axis=1)]])
        axis = 2 if held[2] or not held[:3].any() else int(held.argmax())
        way = np.eye(3)[axis]
        rolls = not (held[0] and held[2] and (held[1] or frame.planar))
        meshes.append((glyphs.clamps if held[3:].any() else glyphs.pins)(points, way, size))
        if rolls:
            meshes.append(glyphs.clamps(points - 1.25 * size * way, way, 0.3 * size))
    return joined(meshes)


def force_mesh(frame: Frame, nodes: Indices, force: Floats) -> Mesh:
    return glyphs.arrows(_spread(frame.points[nodes]), force, _ARROW * symbol_size(frame))


def _supports(model: LatticeModel, frame: Frame, size: float) -> Iterator[Piece]:
    structure = model.structure
    if isinstance(structure, Lattice):
        for index, support in enumerate(structure.supports[:_MOST_PIECES]):
            mesh = support_mesh(frame, frame.indices(support.nodes), size)
            yield Piece((*places.SUPPORTS, index), "support", mesh, f"Support: {', '.join(support.fix)}")
    elif isinstance(structure, Arch):
        for index, node in enumerate((0, structure.segments)):
            mesh, name = support_mesh(frame, np.array([node]), size), structure.ends[index].capitalize()
            yield Piece(("structure", "ends", index), "support", mesh, f"{name} end")
    else:
        mesh = support_mesh(frame, np.flatnonzero(frame.fixed.any(axis=1)), size)
        yield Piece(("structure", "base"), "support", mesh, f"{structure.base.capitalize()} base")


def _load_mesh(load: NodalLoad | SelfWeight | Snow, frame: Frame, length: float) -> Mesh:
    if isinstance(load, SelfWeight):
        return glyphs.arrows(frame.points.mean(axis=0) + 1.5 * length * DOWN, DOWN, 1.5 * length)
    nodes = frame.indices(load.nodes)
    points = frame.points[nodes]
    if not len(points):
        return joined(())
    if isinstance(load, Snow):
        shown = _is_under(load, points, frame.planar) & ~frame.fixed[nodes, 2]
        return glyphs.arrows(_spread(points[shown], _MOST_SNOW_ARROWS), DOWN, 0.85 * length)
    points = _spread(points)
    meshes = [glyphs.arrows(points, load.force, length)] if any(load.force) else []
    if load.moment and any(load.moment):  # A double head, by the right-hand rule.
        way = np.array(load.moment) / np.linalg.norm(load.moment)
        meshes += [glyphs.arrows(points - back * length * way, way, length) for back in (0, 0.3)]
    return joined(meshes)


def _is_under(snow: Snow, points: Floats, planar: bool) -> Flags:
    if snow.over == "all":
        return np.ones(len(points), bool)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    side = np.array([np.cos(np.radians(snow.side)), np.sin(np.radians(snow.side)), 0])
    if planar:
        side = np.array([1.0 if side[0] > -1e-9 else -1.0, 0, 0])
    return (points - middle) @ side >= -1e-9 * np.ptp(points, axis=0).max()


def _spread(points: Floats, most: int = _MOST_SYMBOLS) -> Floats:
    """At most so many of them: the highest in each square of a grid in plan."""
    if len(points) <= most:
        return points
    points = points[np.argsort(-points[:, 2], kind="stable")]
    plan = (points[:, :2] - points[:, :2].min(axis=0)) / (np.ptp(points[:, :2], axis=0).max() or 1.0)
    squares = most
    while True:
        kept = np.unique(np.floor(plan * (squares - 1e-6)) @ [squares, 1], return_index=True)[1]
        if len(kept) <= most:
            return points[kept]
        squares = min(int(squares * np.sqrt(most / len(kept))), squares - 1)

"""The tools that add nodes, members, supports and loads, and select rings; and the dragging of nodes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats
from bifurca.lattice.description import LatticeModel
from bifurca.lattice.geometry import Frame
from bifurca.lattice.structures import Lattice
from bifurca.results import Mesh
from bifurca_gui.kinds.lattice import defaults, drawing, edits, places
from bifurca_gui.kinds.lattice.places import MEMBERS, NODES, SUPPORTS, chosen, in_words, numbered, selecting
from bifurca_gui.scene import glyphs
from bifurca_gui.scene.drawing import Selection, polyline
from bifurca_gui.scene.picking import Hit
from bifurca_gui.tools.pointing import Drag, Pointer, Proposal, Tool

PINNED = ("x", "y", "z")
_SHARES = (1 / 2, 1 / 3, 2 / 3, 1 / 4, 3 / 4)
_CLEAR_PIXELS = 20
_FEW_NODES = 40  # With more, every position would be in line with one of them.
_CROWDED_NODES = 400  # With more, there is no room between them to grab the view and turn it.


@dataclass(frozen=True, eq=False)
class _Spot:
    """Where a new node would go, and the member that it would divide."""

    point: Floats
    member: int | None = None


def with_notice(model: LatticeModel, text: str) -> str:
    return text if isinstance(model.structure, Lattice) else f"{text} (makes it a free lattice)"


def _in_facing_plane(frame: Frame, pointer: Pointer, through: Floats, guides: Floats) -> Floats | None:
    """In the plane of two axes that faces the eye most, in line with a guide or at round coordinates."""
    normal = 1 if frame.planar else int(np.abs(pointer.direction).argmax())
    if (point := pointer.on_plane(through, np.eye(3)[normal])) is None:
        return None
    guides = frame.points if len(frame.points) <= _FEW_NODES else guides
    main, snapped = np.abs(point - through).argmax(), through.copy()
    for axis in {0, 1, 2} - {normal}:
        # Along the main direction, marks close to the start would swallow every small move.
        marks = np.append(guides[:, axis], [0.0, through[axis]])
        far = np.abs(marks - through[axis]) > _CLEAR_PIXELS * pointer.pixel
        snapped[axis] = pointer.snapped(point[axis], marks[far | (axis != main)].tolist())
    return snapped


def _spot(frame: Frame, pointer: Pointer, beside: Sequence[int]) -> _Spot | None:
    if hit := pointer.first("bar"):
        member = int(hit.place[-1])
        start, end = frame.points[frame.members[member]]
        length = float(np.linalg.norm(end - start))
        along = pointer.snapped(float(np.linalg.norm(hit.point - start)), [each * length for each in _SHARES])
        return _Spot(start + (end - start) * along / length, member) if 0 < along < length else None
    through = frame.points[beside[0]] if beside else np.zeros(3)
    if frame.planar and len(frame.points):
        through = np.array([through[0], frame.points[0, 1], through[2]])
    point = _in_facing_plane(frame, pointer, through, frame.points[list(beside[:_FEW_NODES])])
    return None if point is None else _Spot(point)


def _node(model: LatticeModel, pointer: Pointer, selection: Selection) -> Proposal | None:
    frame = places.frame(model)
    if hit := pointer.first("node"):
        text = f"Work in the plane of node {int(hit.place[-1]) + 1}"
        return Proposal(text, select=(hit.place,), ghost=Mesh(hit.point[None]))
    if (spot := _spot(frame, pointer, chosen(selection, NODES))) is None:
        return None
    verb = "Add a node" if spot.member is None else f"Divide member {spot.member + 1}"
    return Proposal(
        with_notice(model, f"{verb} at {places.position(model, spot.point)}"),
        lambda: edits.with_node(model, spot.point, spot.member),
        selecting(NODES, [len(frame.points)]),
        Mesh(spot.point[None]),
    )


def _member(model: LatticeModel, pointer: Pointer, selection: Selection) -> Proposal | None:
    """It runs from the one selected node, and selects its far end, so that clicks make a chain."""
    frame, hit, starts = places.frame(model), pointer.first("node"), chosen(selection, NODES)
    if len(starts) != 1:
        if hit is None:
            return _node(model, pointer, ())
        text = f"Start at node {int(hit.place[-1]) + 1}"
        return Proposal(text, select=(hit.place,), ghost=Mesh(hit.point[None]))
    start, end = starts[0], int(hit.place[-1]) if hit else len(frame.points)
    if end == start:
        return Proposal("End the chain here", select=(MEMBERS,))
    if (spot := _Spot(hit.point) if hit else _spot(frame, pointer, starts)) is None:
        return None

    def make() -> LatticeModel:
        return edits.with_member(
            model if hit else edits.with_node(model, spot.point, spot.member), start, end
        )

    target = f"node {end + 1}" if hit else places.position(model, spot.point)
    text = with_notice(model, f"Add a member from node {start + 1} to {target}")
    return Proposal(text, make, selecting(NODES, [end]), polyline([frame.points[start], spot.point]))


def _ring(model: LatticeModel, pointer: Pointer, selection: Selection) -> Proposal | None:
    if (hit := pointer.first("node", "bar")) is None:
        return None
    frame, index = places.frame(model), int(hit.place[-1])
    if hit.piece.role == "node":
        found = np.flatnonzero(frame.rings == frame.rings[index])
        noun, ghost = "node", Mesh(frame.points[found])
    else:
        joined = np.sort(frame.rings[frame.members], axis=1)
        found = np.flatnonzero((joined == joined[index]).all(axis=1))
        noun, ghost = "member", Mesh(frame.points, bars=frame.members[found])
    kept = (place for place in selection if pointer.adding and place[:-1] in (NODES, MEMBERS))
    ring = tuple(dict.fromkeys((*kept, *selecting(hit.piece.place, found))))
    return Proposal(f"Select this ring: {in_words(noun, numbered(found))}", select=ring, ghost=ghost)


def _aimed_at(hit: Hit, selection: Selection) -> list[int]:
    """Pointing at one of the selected nodes means all of them."""
    return chosen(selection, NODES) if hit.place in selection else [int(hit.place[-1])]


def supporting(model: LatticeModel, nodes: list[int], fix: Sequence[str]) -> Proposal:
    edited = edits.supported(model, nodes, fix)
    text = f"{'Support' if fix else 'Release'} {in_words('node', numbered(nodes))}"
    place = (*SUPPORTS, len(edited.at(SUPPORTS)) - 1)
    return Proposal(text, lambda: edited, (place,) if fix else selecting(NODES, nodes))


def _support(model: LatticeModel, pointer: Pointer, selection: Selection) -> Proposal | None:
    if (hit := pointer.first("node")) is None:
        return None
    frame, nodes = places.frame(model), _aimed_at(hit, selection)
    fix = () if frame.fixed[nodes].any(axis=1).all() else PINNED
    return Proposal(
        with_notice(model, f"{'Pin' if fix else 'Release'} {in_words('node', numbered(nodes))}"),
        lambda: edits.supported(model, nodes, fix),
        (SUPPORTS,),
        glyphs.pins(frame.points[nodes], -drawing.DOWN, 1.1 * drawing.symbol_size(frame)),
    )


def _load(model: LatticeModel, pointer: Pointer, selection: Selection) -> Proposal | None:
    if (hit := pointer.first("node")) is None:
        return None
    nodes = _aimed_at(hit, selection)
    return Proposal(
        f"Load {in_words('node', numbered(nodes))}",
        lambda: model.with_item(("loads",), defaults.nodal_load(model, nodes)),
        (("loads", len(model.loads)),),
        drawing.force_mesh(places.frame(model), np.array(nodes), np.array(defaults.force(model))),
    )


TOOLS = (
    Tool(
        "Node",
        "mdi6.vector-point",
        "N",
        "Click to add a node, or to divide a member. Alt: no snapping.",
        _node,
    ),
    Tool(
        "Member",
        "mdi6.vector-line",
        "M",
        "Click from node to node. Click the last one again to end.",
        _member,
    ),
    Tool(
        "Ring",
        "mdi6.selection-ellipse",
        "R",
        "Click a node or a member to select its ring. Ctrl adds.",
        _ring,
    ),
    Tool("Support", "mdi6.triangle-outline", "H", "Click a node to pin it, or to release it.", _support),
    Tool("Point load", "mdi6.arrow-down-bold", "L", "Click a node to load it.", _load),
)


def drag_of(model: LatticeModel, hit: Hit, selection: Selection) -> Drag | None:
    """A node of a generated or a crowded lattice must be selected first: a slip only turns the view."""
    frame = places.frame(model)
    guarded = not isinstance(model.structure, Lattice) or len(frame.points) > _CROWDED_NODES
    if hit.piece.role != "node" or (guarded and hit.place not in selection):
        return None
    nodes, grabbed = _aimed_at(hit, selection), int(hit.place[-1])

    def drag(pointer: Pointer) -> Proposal | None:
        start, attached = frame.points[grabbed], frame.members[np.isin(frame.members, nodes).any(axis=1)]
        neighbours = frame.points[attached[(attached == grabbed).any(axis=1)].ravel()]
        if (end := _in_facing_plane(frame, pointer, start, neighbours)) is None or (end == start).all():
            return None
        points = frame.points.copy()
        points[nodes] += end - start
        points[grabbed] = end
        return Proposal(
            with_notice(model, f"Move {in_words('node', numbered(nodes))} to {places.position(model, end)}"),
            lambda: edits.moved(model, nodes, points[nodes]),
            selecting(NODES, nodes),
            Mesh(points, bars=attached) if len(attached) else Mesh(points[nodes]),
        )

    return drag

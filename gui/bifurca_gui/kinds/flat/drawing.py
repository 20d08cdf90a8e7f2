"""The pieces and sketch strokes that every flat panel has: its edges, corners and in-plane loads."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import Place
from bifurca.model.panel import EDGES, EdgeName
from bifurca.results import Mesh
from bifurca_gui.kinds.flat.outline import UP, Outline
from bifurca_gui.scene import glyphs
from bifurca_gui.scene.drawing import Piece, joined, polyline, sheet
from bifurca_gui.scene.sketch import Note, Point, Span, Stroke, figure

Supports = Callable[[EdgeName], str]

# The corners that can be dragged, by the field that each stands for. The fourth is the origin.
HANDLES = {"a": (1, 0), "b": (0, 1), "size": (1, 1)}
_SYMBOLS = {"simple": glyphs.pins, "soft": glyphs.pins, "clamped": glyphs.clamps, "elastic": glyphs.springs}
_GAPS = {"simple": 2.6, "soft": 5.2, "clamped": 1.5, "elastic": 2.6}
_FLAT = (1, 1, 0.15)  # Flattened, a pin reads as a triangle from every side.
_PEN_WIDTHS = {"simple": 2.0, "soft": 2.0, "clamped": 4.5, "elastic": 2.0}


def slab(corners: Floats, top: float, bottom: float) -> Mesh:
    upper, lower = corners + top * UP, corners + bottom * UP
    sides = ([upper[i - 1], upper[i], lower[i], lower[i - 1]] for i in range(4))
    return joined(map(sheet, (upper, lower, *sides)))


def edge_pieces(outline: Outline, support_of: Supports, depth: float) -> Iterator[Piece]:
    for edge in EDGES:
        support = support_of(edge)
        parts = [polyline(outline.line(*EDGES[edge]), thick=support != "free")]
        if support != "free":
            # Seen from above, symbols under the far edges would be hidden, so they stand beside them.
            tips = outline.along_edge(edge, _GAPS[support])
            symbols = _SYMBOLS[support](tips, -outline.outward(edge), 1.15 * outline.symbol)
            parts.append(replace(symbols, points=symbols.points * _FLAT - depth / 2 * UP))
        yield Piece(
            ("structure", "edges", edge), "support", joined(parts), f"{edge.capitalize()} edge: {support}"
        )


def handle_pieces(outline: Outline, hints: dict[str, str]) -> Iterator[Piece]:
    for field, at in HANDLES.items():
        yield Piece(("structure", field), "handle", Mesh(outline.at([at])), f"Drag to change {hints[field]}")


def membrane_piece(
    outline: Outline, place: Place, forces_at: Callable[[float, float], Sequence[float]]
) -> Piece:
    """Arrows for the force on each edge: one from nx and ny, and one from nxy."""
    arrows = []
    for edge in EDGES:
        normal = outline.outward(edge)
        for point in outline.along_edge(edge, 4.2):
            nx, ny, nxy = forces_at(*outline.fractions(point))
            arrows += [(point, normal, force) for force in (-normal * (nx, ny, 0), nxy * normal[[1, 0, 2]])]
    largest = max(np.linalg.norm(force) for *_, force in arrows)
    meshes = []
    for point, normal, force in arrows:
        if (size := np.linalg.norm(force)) > 0.02 * largest:
            length, way = float(outline.symbol * (1.2 + 2 * size / largest)), force / size
            middle = point + 2.1 * outline.symbol * normal + length / 2 * way * np.round(way @ normal)
            meshes.append(glyphs.arrows(middle + way * length / 2, way, length))
    return Piece(place, "load", joined(meshes), "Membrane load")


def flat(point: Floats) -> Point:
    return float(point[0]), float(point[1])


def plan_strokes(outline: Outline, support_of: Supports) -> Iterator[Stroke]:
    yield Stroke(outline.corners()[[0, 1, 2, 3, 0], :2], width=0.8, filled=True)
    for edge in EDGES:
        if (support := support_of(edge)) != "free":
            line = outline.line(*EDGES[edge])[:, :2]
            yield Stroke(line, "support", _PEN_WIDTHS[support], dashed=support in ("soft", "elastic"))


def plan_spans(outline: Outline) -> tuple[Span, ...]:
    origin, right, far, _ = map(flat, outline.corners())
    return (
        Span(origin, right, f"a = {figure(outline.a)}", ("structure", "a")),
        Span(right, far, f"b = {figure(outline.b)}", ("structure", "b")),
    )


def edge_notes(outline: Outline) -> tuple[Note, ...]:
    """Their names, for the form of the supports."""
    offsets = {"left": (-8, 0), "right": (8, 0), "bottom": (0, -7), "top": (0, 7)}
    return tuple(
        Note(flat(outline.line(*EDGES[edge], 0.5)[0]), edge, ("structure", "edges", edge), offsets[edge])
        for edge in EDGES
    )

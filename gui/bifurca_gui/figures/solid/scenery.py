"""A model's pieces or a deformed shape as coloured triangles and lines, in the model's coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.colors import to_rgb

from bifurca.arrays import Flags, Floats, Indices
from bifurca.results import Mesh
from bifurca_gui.figures.colours import is_grey
from bifurca_gui.scene.cuts import contour_lines, triangles
from bifurca_gui.scene.drawing import SYMBOLS, Piece, all_points, joined
from bifurca_gui.scene.palette import Palette
from bifurca_gui.scene.portrait import Portrait
from bifurca_gui.scene.strokes import riding_on

_BANDS = 20
_EDGE_SHADE = 0.55
_CREASE = 0.93  # The cosine past which a model's facets are shaded flat, as on an arrow.
_BAR_PARTS = 4000  # Bars are drawn in up to this many parts in all, to show colours that vary along them.
_MOST_PARTS = 8
# Widths in points.
_EDGE, _CONTOUR = 0.45, 0.35


@dataclass(frozen=True, eq=False)
class Lines:
    segments: Floats  # (k, 2, 3). A segment of no length is a dot.
    colours: Floats  # RGB: one for all, or one each.
    width: float
    solid: bool = False  # A bar or a node: it has a dark rim, and gets thinner in a crowd.
    cuttable: bool = True


@dataclass(frozen=True, eq=False)
class Scenery:
    corners: Floats  # (n, 3, 3)
    normals: Floats  # At each corner.
    tones: Floats  # At each corner. Its whole part is a row of `colours`.
    cuttable: Flags
    colours: Floats
    lines: Sequence[Lines]
    extent: Floats  # The points that the view must hold.
    body: Floats  # Those that the cut-away is measured on.


def band_colours(portrait: Portrait, palette: Palette) -> Floats:
    """Contour lines fall on the borders of bands; without them, zero is in the middle of one."""
    field = portrait.field
    gaps = field.contours + 1
    count = gaps * max(round(_BANDS / gaps), 1) if field.contours > 1 else _BANDS + field.signed
    middles = (np.arange(count) + 0.5) / count
    if is_grey(palette):
        return np.repeat(0.99 - 0.72 * middles[:, None], 3, axis=1)
    return portrait.colour_map(middles)[:, :3]


def model_scenery(pieces: Sequence[Piece], palette: Palette) -> Scenery:
    pieces = [piece for piece in pieces if piece.role != "handle"]
    roles = list(dict.fromkeys(piece.role for piece in pieces))
    meshes = [joined(piece.mesh for piece in pieces if piece.role == role) for role in roles]
    colours = np.array([to_rgb(palette.roles[role]) for role in roles]).reshape(-1, 3)
    lines = []
    for role, part, colour in zip(roles, meshes, colours, strict=True):
        cuttable = role not in SYMBOLS
        dots = all_points([piece for piece in pieces if piece.role == role and piece.is_dots])
        lines += [
            Lines(part.points[part.edges], _EDGE_SHADE * colour, _EDGE, cuttable=cuttable),
            Lines(part.points[part.bars], colour, 1.6, solid=True, cuttable=cuttable),
            Lines(np.stack([dots, dots], axis=1), colour, 3.2, solid=True, cuttable=cuttable),
        ]
    mesh = joined(meshes)
    cells = triangles(mesh)
    role_of = np.repeat(np.arange(len(roles)), [len(part.points) for part in meshes])[cells]
    is_body = np.array([role not in SYMBOLS for role in roles], bool)
    return Scenery(
        mesh.points[cells],
        _normals(mesh.points, cells, _CREASE),
        role_of + 0.5,
        is_body[role_of[:, 0]],
        colours,
        sorted(lines, key=lambda each: each.width),
        mesh.points,
        all_points([piece for piece in pieces if piece.role not in SYMBOLS]),
    )


def shape_scenery(
    portrait: Portrait, palette: Palette, *, outline: bool, swing: float = 1.0, extent: Floats | None = None
) -> Scenery:
    mesh, field, points = portrait.shape.mesh, portrait.field, portrait.points(swing).astype(float)
    bands = band_colours(portrait, palette)
    low, high = portrait.limits
    tones = np.clip((field.values.astype(float) - low) / (high - low), 0, 1 - 1e-9) * len(bands)
    colours, blank = np.vstack([bands, to_rgb(palette.roles["wall"])]), len(bands) + 0.5
    cells = triangles(mesh)
    cell_tones = np.full(cells.shape, blank) if field.on_bars else tones[cells]
    cell_tones[np.isnan(cell_tones).any(axis=1)] = blank
    ink, lines = np.array(to_rgb(palette.ink)), []
    if outline:
        at_rest = mesh.points[np.vstack([mesh.bars, mesh.edges])]
        lines.append(Lines(at_rest, np.array(to_rgb(palette.faint)), _CONTOUR, cuttable=False))
    if field.contours and not field.on_bars:
        contours = contour_lines(mesh, field, portrait.limits).of(points)
        lines.append(Lines(contours, ink, _CONTOUR))
    if field.strokes is not None:
        lines.append(Lines(riding_on(field.strokes, mesh.points, points), ink, _EDGE))
    lines.append(Lines(points[mesh.edges], ink, _EDGE))
    bars, bar_tones = _bars(mesh, points, tones, field.on_bars)
    lines.append(Lines(bars, colours[np.nan_to_num(bar_tones, nan=blank).astype(int)], 1.8, solid=True))
    if extent is None:
        extent = np.vstack([points, mesh.points]) if outline else points
    whole = np.ones(len(cells), bool)
    normals = _normals(points, cells, 0)
    return Scenery(points[cells], normals, cell_tones, whole, colours, lines, extent, portrait.envelope())


def _bars(mesh: Mesh, points: Floats, tones: Floats, on_bars: bool) -> tuple[Floats, Floats]:
    if on_bars:
        return points[mesh.bars], tones
    parts = int(np.clip(_BAR_PARTS // max(len(mesh.bars), 1), 1, _MOST_PARTS))
    shares = (np.arange(parts)[:, None] + [0, 1]) / parts
    weights = np.stack([1 - shares, shares], axis=-1)
    middles = tones[mesh.bars] @ weights.mean(axis=1).T
    places = np.einsum("pej,bjk->bpek", weights, points[mesh.bars])
    return places.reshape(-1, 2, 3), middles.ravel()


def _normals(points: Floats, cells: Indices, crease: float) -> Floats:
    """On the side from which each triangle runs anticlockwise."""
    corners = points[cells]
    flat = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    sums = np.zeros(points.shape)
    np.add.at(sums, cells, flat[:, None])
    smooth, own = _unit(sums)[cells], _unit(flat)[:, None]
    return np.where((smooth * own).sum(axis=-1, keepdims=True) > crease, smooth, own)


def _unit(vectors: Floats) -> Floats:
    return vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + 1e-300)

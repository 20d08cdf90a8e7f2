"""How much of a mode is local, distortional and global.

The folds and the feet of the stiffeners carry the section along as a frame. What the walls add to that is
local. Of the frame's motion, the rigid part that the section's own folds make is global, and the rest is
distortional. So stiffeners that sway together between corners that stay put are never global.
"""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from bifurca.arrays import Floats
from bifurca.member import planar
from bifurca.member.mesh import ties
from bifurca.member.mesh.across import Across, unresisted
from bifurca.member.mesh.assembly import Assembly, applied
from bifurca.member.mesh.strip import NODE
from bifurca.numerics.factors import SparseFactors

KINDS = ("local", "distortional", "global")
_KINK = 0.02  # The sine of the least angle that makes a fold.
_CORNER_STEP, _CORNER = 0.05, 0.2  # Of the section's size: the folds of one rounded corner, and all of it.
_STIFF, _SLIGHT, _STRETCHY = 1e4, 1e-3, 3.0


def folds_of(across: Across, *, with_stiffeners: bool = True) -> list[int]:
    """The nodes where walls meet at an angle, and those that are held. A rounded corner counts once."""
    frame = across.frame
    directions: dict[int, list[Floats]] = {}
    for flat, direction in zip(frame.flats, across.directions, strict=True):
        for node in (flat.start, flat.end) if with_stiffeners or not flat.is_stiffener else ():
            directions.setdefault(node, []).append(direction)
    folds = {
        node for node, each in directions.items() if abs(planar.cross(each[0], np.array(each))).max() > _KINK
    }
    size = np.ptp(frame.points[list(directions)], axis=0).max()
    bends = {node for node in folds if len(directions[node]) == 2}
    steps = [
        (flat.start, flat.end)
        for flat in frame.flats
        if {flat.start, flat.end} <= bends and frame.width(flat) < _CORNER_STEP * size
    ]
    pieces = np.array(planar.pieces(len(frame.points), steps))
    for piece in np.flatnonzero(np.bincount(pieces) > 1):
        corner = np.flatnonzero(pieces == piece)
        points = frame.points[corner]
        if np.ptp(points, axis=0).max() < _CORNER * size:
            folds -= set(
                np.delete(corner, np.linalg.norm(points - points.mean(axis=0), axis=1).argmin()).tolist()
            )
    return sorted(folds | {node for node, _ in ties.held_lines(across.section)})


class Classifier:
    def __init__(self, across: Across) -> None:
        self.across = across
        samples, roots = across.quadrature, np.sqrt(across.areas)[:, None]
        # The square of this is the integral of the squared displacement in the section's plane.
        self.measure = sparse.vstack([motion * roots for motion in samples.motion[1:]], "csr")
        self.fold_motions = self._motions_of(folds_of(across))
        vectors, misfits = across.rigid_motions(1.0)
        in_plane = [ties.Y, ties.Z, ties.RX]
        rigid = vectors[0][:, in_plane] @ unresisted(misfits[:, in_plane])
        self.rigid = (
            rigid @ np.linalg.inv(np.linalg.qr(self.measure @ rigid, mode="r")) if rigid.size else rigid
        )

    def _motions_of(self, folds: list[int]) -> Any:
        nodes = NODE * np.array(folds, int)
        return self.across.nodes[np.concatenate([nodes + ties.Y, nodes + ties.Z])]

    def _springs_on(self, motions: Any) -> Any:
        return _STIFF * self._modulus * (motions.T @ motions)

    @cached_property
    def fold_springs(self) -> Any:
        return self._springs_on(self.fold_motions)

    @property
    def _modulus(self) -> float:
        return self.across.strips[0].strip.modulus

    @cached_property
    def _frame(self) -> tuple[SparseFactors, Any]:
        factors, bending, slight = self._held_by(self.fold_springs)
        return factors, bending + slight if ties.held_lines(self.across.section) else bending

    @cached_property
    def _corner_frame(self) -> tuple[SparseFactors, Any] | None:
        """None where it would be the frame itself, or where there is no rigid motion to find."""
        corners = self._motions_of(folds_of(self.across, with_stiffeners=False))
        if not self.rigid.size or corners.shape == self.fold_motions.shape:
            return None
        return self._held_by(self._springs_on(corners))[:2]

    def _held_by(self, springs: Any) -> tuple[SparseFactors, Any, Any]:
        across = self.across
        # If walls couldn't stretch, a rounded corner that turns would bow the frame like an arch.
        size = np.ptp(across.frame.segments, axis=(0, 1)).max()
        scales = [
            np.repeat(
                [_STRETCHY * each.strip.thickness / size, 1], [half.shape[1] for half in each.strip.strains]
            )
            for each in across.strips
        ]
        scale = np.concatenate(scales)[:, None]
        still = across.strains[0][: len(scale)] * scale
        bending = still.T @ still
        # Where the folds leave the frame free to move rigidly, it follows the walls, unless a line is held.
        thinnest, girth = across.quadrature.thicknesses.min(), across.widths.sum()
        slight = _SLIGHT * self._modulus * thinnest**2 / girth**4 * (self.measure.T @ self.measure)
        along_x = sparse.diags_array(across.warping * bending.diagonal())
        return SparseFactors(bending + slight + springs + along_x), bending, slight

    def squares(self, sections: Floats) -> Floats:
        """For each column of section unknowns, the squared sizes of its three parts."""
        sections = sections * ~self.across.warping[:, None]
        factors, pull = self._frame
        local = factors.solve(pull @ sections)
        frame = corners = sections - local
        if self._corner_frame:
            factors, pull = self._corner_frame
            corners = frame - factors.solve(pull @ frame)
        rigid = self.measure @ self.rigid
        whole = rigid.T @ (self.measure @ corners)
        parts = (self.measure @ local, self.measure @ frame - rigid @ whole, whole)
        return np.array([(each**2).sum(axis=0) for each in parts])


def mode_shares(assembly: Assembly, vectors: Floats) -> Floats:
    """A row of three shares for each mode."""
    along, across = assembly.along, assembly.across
    classifier, squares = Classifier(across), np.zeros((vectors.shape[1], len(KINDS)))
    mean_slide = across.areas @ across.quadrature.motion[0] / np.sqrt(across.areas.sum())
    for mode, total in enumerate(squares):
        assembly.progress.check()
        sections = applied(along.quadrature[0], assembly.walls(vectors)[..., mode]).T
        total += classifier.squares(sections) @ along.weights
        total[2] += (mean_slide @ sections) ** 2 @ along.weights
    for placed in assembly.bulkheads:
        # A bulkhead that bulges out of its own plane is a wall that bends between lines that stay put.
        plate = placed.bulkhead
        out = (plate.motions @ vectors[placed.unknowns])[: len(plate.points)]
        own = np.isin(np.arange(len(plate.points)), plate.own)
        plane = np.column_stack([np.ones(len(out)), plate.points - plate.points.mean(axis=0)])
        bulge = (out - plane @ np.linalg.lstsq(plane[~own], out[~own])[0])[own]
        squares[:, 0] += (bulge**2).sum(axis=0) * (plate.areas.sum(axis=1) @ plate.thicknesses) / len(out)
    return squares / squares.sum(axis=1, keepdims=True)


def kind_of(shares: Floats) -> str:
    return KINDS[int(shares.argmax())]

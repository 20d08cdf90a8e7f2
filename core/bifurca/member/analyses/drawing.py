"""Meshes to draw modes and states on. The walls' points come first, station by station along x."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.member.mesh import triangles
from bifurca.member.mesh.across import Across
from bifurca.member.mesh.along import Along
from bifurca.member.mesh.assembly import Assembly
from bifurca.member.mesh.frame import Frame, locate
from bifurca.member.planar import TOUCHING
from bifurca.results import Mesh

_WALL_QUADS, _BULKHEAD_QUADS = 9000, 3500
_PER_DEGREE = 2.0  # Stations along a block, where there is room for them.
_LEAST_PER_DEGREE = 0.9


class SectionDrawing:
    def __init__(self, across: Across, density: float = 1.0) -> None:
        strips: list[int] = []
        shares: list[float] = []
        pairs: list[tuple[int, int]] = []
        size = np.ptp(across.frame.segments, axis=(0, 1)).max()
        # Strips of one flat wall share their points, so that it is shaded as one surface.
        numbers: dict[tuple[int, int], int] = {}
        for index, (flat, placed) in enumerate(zip(across.frame.flats, across.strips, strict=True)):
            steps = max(round(density * min(1.5 * placed.strip.degree, 24 * placed.strip.width / size)), 1)
            steps = max(steps, 2 * (placed.strip.degree > 3))
            chain = []
            for step in range(steps + 1):
                key = (
                    (flat.segment, flat.end if step else flat.start)
                    if step in (0, steps)
                    else (-1, len(strips))
                )
                if key not in numbers:
                    numbers[key] = len(strips)
                    strips.append(index)
                    shares.append(step / steps)
                chain.append(numbers[key])
            pairs += pairwise(chain)
        self.samples = across.sample(np.array(strips), np.array(shares))
        self.pairs: Indices = np.array(pairs)
        borders = np.flatnonzero(np.bincount(self.pairs.ravel()) == 1)
        self._borders = borders[
            np.unique(np.round(self.samples.points[borders] @ [1, 1j], 9), return_index=True)[1]
        ]

    def mesh(self, stations: Floats) -> Mesh:
        count = len(self.samples.points)
        points = np.column_stack(
            [np.repeat(stations, count), np.tile(self.samples.points, (len(stations), 1))]
        )
        offsets = count * np.arange(len(stations) - 1, dtype=np.int32)[:, None, None]
        quads = offsets + np.hstack([self.pairs, self.pairs[:, ::-1] + count]).astype(np.int32)
        folds = offsets + self._borders[:, None] + [0, count]
        edges = np.vstack([folds.reshape(-1, 2), self.pairs, self.pairs + len(points) - count])
        return Mesh(points.astype(np.float32), quads.reshape(-1, 4), edges=edges.astype(np.int32))

    def displacement(self, sections: Floats) -> Floats:
        """From a row of section unknowns for each station."""
        return np.stack([(motion @ sections.T).T.ravel() for motion in self.samples.motion], axis=1)


def fitted(across: Across, along: Along) -> tuple[SectionDrawing, Floats]:
    """A drawing of the section, and stations, that show the waves and stay light."""
    section = SectionDrawing(across)
    if (room := _WALL_QUADS / len(section.pairs) / along.degrees.sum()) < _PER_DEGREE:
        section = SectionDrawing(across, max(np.sqrt(room / _PER_DEGREE), 0.3))
    room = _WALL_QUADS / len(section.pairs) / along.degrees.sum()
    density = min(max(room, min(_LEAST_PER_DEGREE, 3 * room)), max(_PER_DEGREE, 60 / along.degrees.sum()))
    steps = np.maximum(np.floor(density * along.degrees), 1).astype(int)
    parts = [
        np.linspace(*block, count + 1)[1:]
        for block, count in zip(pairwise(along.stations), steps, strict=True)
    ]
    return section, np.concatenate([along.stations[:1], *parts])


class MemberDrawing:
    def __init__(self, assembly: Assembly) -> None:
        self.assembly = assembly
        self.section, self.stations = fitted(assembly.across, assembly.along)
        self.along = assembly.along.sample(self.stations)
        walls = self.section.mesh(self.stations)
        plates = [each.bulkhead for each in assembly.bulkheads]
        detailed = (
            sum(len(each.nodes) * len(triangles.facets(each.degree)) for each in plates) <= _BULKHEAD_QUADS
        )
        points, quads, edges = [walls.points], [walls.quads], [walls.edges]
        self.shown: list[Indices] = []  # For each bulkhead, the nodes that are drawn.
        for placed, plate in zip(assembly.bulkheads, plates, strict=True):
            cells = (
                triangles.facets(plate.degree)
                if detailed
                else np.array(triangles.corners(plate.degree))[[0, 1, 2, 2]]
            )
            nodes, numbers = np.unique(plate.nodes[:, cells], return_inverse=True)
            first, facets = sum(map(len, points)), numbers.reshape(-1, 4)
            quads.append(first + facets)
            edges.append(first + _outline(facets, plate.points[nodes], assembly.across.frame))
            points.append(
                np.column_stack(
                    [np.full(len(nodes), assembly.along.stations[placed.station]), plate.points[nodes]]
                )
            )
            self.shown.append(nodes)
        self.mesh = Mesh(
            np.vstack(points).astype(np.float32),
            np.vstack(quads).astype(np.int32),
            edges=np.vstack(edges).astype(np.int32),
        )

    def displacement(self, vector: Floats) -> Floats:
        parts = [self.section.displacement(self.along[0] @ self.assembly.walls(vector))]
        for placed, nodes in zip(self.assembly.bulkheads, self.shown, strict=True):
            parts.append((placed.bulkhead.motions @ vector[placed.unknowns]).reshape(3, -1).T[nodes])
        return np.vstack(parts)

    def on_walls(self, values: Floats, bulkheads: Sequence[Floats] = ()) -> Floats:
        """A field from its values by station and point of the section. Bulkheads get NaN by default."""
        rest = bulkheads or [np.full(len(nodes), np.nan) for nodes in self.shown]
        return np.concatenate([values.ravel(), *rest]).astype(np.float32)


def _outline(facets: Indices, points: Floats, frame: Frame) -> Indices:
    """The free edges and the welds of a bulkhead."""
    sides = np.sort(np.stack([facets, np.roll(facets, 1, axis=1)], axis=2).reshape(-1, 2))
    sides, uses = np.unique(sides[sides[:, 0] != sides[:, 1]], axis=0, return_counts=True)
    from_walls = locate(frame, points[sides].mean(axis=1))[2]
    return sides[(uses == 1) | (from_walls <= TOUCHING * np.ptp(points, axis=0).max())]


def unit_mode(displacement: Floats) -> Floats:
    """Scaled so that its largest component is +1."""
    return (displacement / displacement.flat[abs(displacement).argmax()]).astype(np.float32)

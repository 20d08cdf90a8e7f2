"""The unknowns of one cross-section, and the operators that give its fields and strains from them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from bifurca.arrays import Flags, Floats, Indices
from bifurca.member.mesh import ties
from bifurca.member.mesh.frame import Frame, divided
from bifurca.member.mesh.strip import FIELDS, NODE, A, Strip, U, V, W, shared, to_strip_axes
from bifurca.member.sections import Section
from bifurca.model.base import Material

_UNRESISTED = 1e-7
_DIGITS = 11  # Strips that agree to this many digits are equal.


@dataclass(frozen=True)
class Division:
    """How one flat is made of strips."""

    cuts: tuple[float, ...]  # Shares of its width.
    degree: int


@dataclass(frozen=True, eq=False)
class PlacedStrip:
    strip: Strip
    unknowns: Indices
    gather: Floats  # Gives the strip's own unknowns from those of the section.


@dataclass(frozen=True, eq=False)
class Samples:
    """Points of the section."""

    strips: Indices
    points: Floats
    directions: Floats
    thicknesses: Floats
    values: Any  # Gives the five fields from the unknowns: all of u, then all of v, and so on.
    slopes: Any  # Likewise, their derivatives across.

    def field(self, index: int, *, slope: bool = False) -> Any:
        count = len(self.strips)
        return (self.slopes if slope else self.values)[index * count : (index + 1) * count]

    @cached_property
    def motion(self) -> tuple[Any, Any, Any]:
        """The operators of the displacements along x, y and z."""
        y, z = self.directions.T[..., None]
        v, w = self.field(V), self.field(W)
        return self.field(U), (v * y - w * z).tocsr(), (v * z + w * y).tocsr()


class Across:
    """Without `poisson`, walls keep their width as they stretch, as beam theory has it."""

    def __init__(
        self,
        frame: Frame,
        divisions: list[Division],
        section: Section,
        material: Material,
        *,
        poisson: bool = True,
    ) -> None:
        self.section = section
        self.frame = divided(frame, [each.cuts for each in divisions])
        self.parents = np.repeat(range(len(divisions)), [len(each.cuts) + 1 for each in divisions])
        along = np.diff(self.frame.segments, axis=1)[:, 0]
        self.directions = np.round(along / np.linalg.norm(along, axis=1, keepdims=True), 14) + 0.0
        motions, free = ties.node_motions(self.frame, section)
        meeting = np.bincount([node for flat in self.frame.flats for node in (flat.start, flat.end)])
        numbers = np.full(len(free), -1)  # Of the independent motions, in the order of the walk.
        fields: list[int] = []  # For each unknown: a node's motion, or NODE plus a strip's field.
        self.strips: list[PlacedStrip] = []
        for flat, parent, direction in zip(self.frame.flats, self.parents, self.directions, strict=True):
            is_beam = flat.foot is not None
            strip = shared(
                Strip(
                    float(f"{self.frame.width(flat):.{_DIGITS}g}"),
                    flat.thickness,
                    1 if is_beam else divisions[parent].degree,
                    (bool(meeting[flat.start] == 1), bool(meeting[flat.end] == 1)),
                    material.E,
                    material.shear_modulus,
                    0.0 if is_beam else material.nu,
                    material.nu if poisson and not is_beam else 0.0,
                )
            )
            touched, edges = _edge_motions(motions, flat.start, flat.end)
            new = touched[numbers[touched] < 0]
            numbers[new] = len(fields) + np.arange(len(new))
            inner = len(fields) + len(new) + np.arange(len(strip.inner_fields))
            fields += [*(new % NODE), *(NODE + strip.inner_fields)]
            gather = np.zeros((2 * NODE + len(inner), len(touched) + len(inner)))
            gather[: 2 * NODE, : len(touched)] = (to_strip_axes(direction) @ edges).reshape(2 * NODE, -1)
            gather[2 * NODE :, len(touched) :] = np.eye(len(inner))
            self.strips.append(PlacedStrip(strip, np.concatenate([numbers[touched], inner]), gather))
        self.size = len(fields)
        # Those that move along x, and so are a quarter of a wave out of step with the rest.
        self.warping: Flags = np.isin(fields, (ties.X, ties.RY, ties.RZ, NODE + U, NODE + A))
        self.numbers = numbers
        own = np.flatnonzero(numbers >= 0)
        self._pick = sparse.csr_array((np.ones(len(own)), (own, numbers[own])), (len(free), self.size))
        self.nodes = motions @ self._pick  # Gives the six motions of every node.
        self.first_point = np.cumsum([0, *(len(each.strip.quadrature[0]) for each in self.strips)])
        self.widths = np.concatenate([each.strip.quadrature[1] for each in self.strips])

    def sample(self, strips: Indices, shares: Floats) -> Samples:
        groups = [(index, np.flatnonzero(strips == index)) for index in np.unique(strips)]
        tables = [self.strips[index].strip.shapes(shares[rows]) for index, rows in groups]
        return self._samples(strips, shares, groups, tables)

    @cached_property
    def quadrature(self) -> Samples:
        """At the points for which `widths` stand."""
        strips = np.repeat(range(len(self.strips)), np.diff(self.first_point))
        shares = np.concatenate([each.strip.quadrature[0] for each in self.strips])
        groups = list(enumerate(np.split(np.arange(len(strips)), self.first_point[1:-1])))
        return self._samples(strips, shares, groups, [each.strip.at_quadrature for each in self.strips])

    @cached_property
    def areas(self) -> Floats:
        return self.widths * self.quadrature.thicknesses

    def _samples(self, strips: Indices, shares: Floats, groups: list, tables: list[Floats]) -> Samples:
        offsets = len(strips) * np.arange(FIELDS)[:, None]
        blocks = [
            ((offsets + rows).ravel(), self.strips[index].unknowns, table @ self.strips[index].gather)
            for (index, rows), table in zip(groups, tables, strict=True)
        ]
        start, end = self.frame.segments[strips].transpose(1, 0, 2)
        thicknesses = np.array([flat.thickness for flat in self.frame.flats])[strips]
        values, slopes = _stacked(blocks, (FIELDS * len(strips), self.size))
        points = start + shares[:, None] * (end - start)
        return Samples(strips, points, self.directions[strips], thicknesses, values, slopes)

    def springs(self, kind: str = "continuous") -> Any:
        return ties.spring_rows(self.section, len(self.frame.points), kind) @ self.nodes

    @cached_property
    def strains(self) -> tuple[Any, Any]:
        """S, such that |S[0]·d + S[1]·d′|² is twice the strain energy in a unit length."""
        blocks, rows = [], 0
        for placed in self.strips:
            table = np.concatenate(placed.strip.strains, axis=1) @ placed.gather
            blocks.append((rows + np.arange(table.shape[1]), placed.unknowns, table))
            rows += table.shape[1]
        still, sloped = _stacked(blocks, (rows, self.size))
        springs = self.springs()
        return sparse.vstack([still, springs], "csr"), sparse.vstack([sloped, 0 * springs], "csr")

    @cached_property
    def stiffness(self) -> tuple[Any, Any, Any]:
        """The matrices of d·d, d·d′ and d′·d′ in the strain energy."""
        still, sloped = self.strains
        return (still.T @ still).tocsr(), (still.T @ sloped).tocsr(), (sloped.T @ sloped).tocsr()

    def rigid_motions(self, length: float) -> tuple[Floats, Floats]:
        """The six rigid motions at x = 0 and at `length`, and how far each breaks the ties.

        They are the three translations, then the three rotations, each scaled to move about one unit.
        """
        points = self.frame.points
        used = np.unique([(flat.start, flat.end) for flat in self.frame.flats])
        size = np.ptp(points[used], axis=0).max()
        motions = np.zeros((2, len(points), NODE, NODE))
        for end, x in enumerate((0, length)):
            arms = np.column_stack([np.full(len(used), x), points[used] - points[used].mean(axis=0)])
            for axis, unit in enumerate(np.eye(3)):
                turn = unit / (size if axis == 0 else max(size, length))
                motions[end, used, axis, axis] = 1
                motions[end, used, :3, 3 + axis], motions[end, used, 3:, 3 + axis] = (
                    np.cross(turn, arms),
                    turn,
                )
        full = motions.reshape(2, -1, NODE)
        vectors = np.array([self._pick.T @ each for each in full])
        scale = np.tile([1, 1, 1, size, size, size], len(points))[:, None]
        misfits = [scale * (self.nodes @ vector - each) for vector, each in zip(vectors, full, strict=True)]
        return vectors, np.vstack(misfits)


def unresisted(misfits: Floats) -> Floats:
    """The mixes of the columns that leave no misfit."""
    _, sizes, turns = np.linalg.svd(misfits, full_matrices=False)
    return turns[sizes < _UNRESISTED].T


def _edge_motions(motions: Any, start: int, end: int) -> tuple[Indices, Floats]:
    """The independent motions that two nodes depend on, and how."""
    rows = [
        slice(*motions.indptr[row : row + 2])
        for node in (start, end)
        for row in range(NODE * node, NODE * (node + 1))
    ]
    touched = {int(column): None for row in rows for column in motions.indices[row]}
    place = {column: index for index, column in enumerate(touched)}
    table = np.zeros((2 * NODE, len(touched)))
    for index, row in enumerate(rows):
        table[index, [place[column] for column in motions.indices[row]]] = motions.data[row]
    return np.array(list(touched), int), table.reshape(2, NODE, -1)


def _stacked(blocks: list[tuple[Indices, Indices, Floats]], shape: tuple[int, int]) -> tuple[Any, Any]:
    """Two sparse matrices from pairs of dense blocks, each given with its rows and columns."""
    rows = np.concatenate([np.repeat(each, len(columns)) for each, columns, _ in blocks])
    columns = np.concatenate([np.tile(each, len(rows)) for rows, each, _ in blocks])
    first, second = (
        sparse.csr_array((values[values != 0], (rows[values != 0], columns[values != 0])), shape)
        for values in np.hstack([table.reshape(2, -1) for *_, table in blocks])
    )
    return first, second

"""A whole member on one mesh: strips in blocks, bulkheads and supports.

A vector holds, for each function along, the unknowns of the section; then those of each bulkhead.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.errors import ModelError, SolveError
from bifurca.member.description import Member, MemberModel
from bifurca.member.geometry import geometry_of
from bifurca.member.mesh.across import Across, Division
from bifurca.member.mesh.along import Along
from bifurca.member.mesh.blocks import StripHalf, halves_of
from bifurca.member.mesh.bulkhead import Bulkhead, Patch, Plating
from bifurca.member.mesh.frame import Frame
from bifurca.member.mesh.supports import holding_of
from bifurca.numerics.fronts import Dissection
from bifurca.progress import Progress

MAX_UNKNOWNS = 1_000_000
MAX_SECTION_UNKNOWNS = 5000
# Each station leaves two dense matrices of the section's size in the factors: this many entries are 3 GB.
MAX_STATION_ENTRIES = 2e8
SHORTER = "Model a shorter length, or use the signature curve."


class TooLarge(SolveError):
    """The mesh is past the limits, and has not been allocated."""


@dataclass(frozen=True)
class Layout:
    divisions: tuple[Division, ...]
    stations: tuple[float, ...]
    degrees: tuple[int, ...]
    bulkhead_degree: int
    bulkhead_rings: int = 0


@dataclass(frozen=True, eq=False)
class PlacedBulkhead:
    bulkhead: Bulkhead
    station: int
    unknowns: Indices


@dataclass(frozen=True)
class BlockPiece:
    half: StripHalf
    strip: int | None  # None for the springs along the member.
    block: int


@dataclass(frozen=True)
class PatchPiece:
    patch: Patch
    bulkhead: int


@dataclass(frozen=True)
class SpringPiece:
    station: int
    unknowns: tuple[int, ...]


Piece = BlockPiece | PatchPiece | SpringPiece


class Assembly:
    def __init__(self, model: MemberModel, frame: Frame, layout: Layout, progress: Progress) -> None:
        self.model, self.layout, self.progress = model, layout, progress
        _check_size(layout)
        self.across = Across(frame, list(layout.divisions), model.structure.section, model.material)
        if self.across.springs("discrete").shape[0]:
            raise ModelError(
                "A spring in each half-wave has a meaning only in a signature curve. Make it continuous.",
                ("structure", "section", "springs"),
            )
        self.along = Along(np.array(layout.stations), np.array(layout.degrees))
        self.holding = holding_of(model.structure, self.across, self.along, model.material.E)
        self.size = self.wall_size = self.along.size * self.across.size
        self.bulkheads: list[PlacedBulkhead] = []
        made: dict[Plating, Bulkhead] = {}
        for station, plating in platings_of(model.structure, self.along):
            if plating not in made:
                progress.check()
                made[plating] = Bulkhead(
                    plating, self.across, model.material, layout.bulkhead_degree, layout.bulkhead_rings
                )
            own = self.size + np.arange(made[plating].size)
            self.size += len(own)
            if self.size > MAX_UNKNOWNS:
                raise TooLarge(f"The mesh would have more than the limit of {MAX_UNKNOWNS:,} unknowns.")
            self.bulkheads.append(
                PlacedBulkhead(made[plating], station, np.r_[self.at_station(station), own])
            )

    def at_station(self, station: int) -> Indices:
        return self.along.first[station] * self.across.size + np.arange(self.across.size)

    def walls(self, vectors: Floats) -> Floats:
        """A view by function along, and unknown across."""
        return vectors[: self.wall_size].reshape(self.along.size, self.across.size, *vectors.shape[1:])

    @cached_property
    def alike(self) -> dict[Bulkhead, Indices]:
        """For each different bulkhead, the unknowns of each copy in a column."""
        kinds = dict.fromkeys(each.bulkhead for each in self.bulkheads)
        return {
            kind: np.stack([each.unknowns for each in self.bulkheads if each.bulkhead is kind], 1)
            for kind in kinds
        }

    @cached_property
    def _kronecker_factors(self) -> list[tuple[Any, Any]]:
        (values, mixed, slopes), (still, coupled, sloped) = self.along.products, self.across.stiffness
        return [(values, still), (mixed, coupled), (mixed.T.tocsr(), coupled.T.tocsr()), (slopes, sloped)]

    def stiffness(self, vectors: Floats) -> Floats:
        columns = np.ascontiguousarray(vectors).reshape(self.size, -1)
        forces, walls = np.zeros_like(columns), self.walls(columns)
        turned = swapped(walls)
        for along, across in self._kronecker_factors:
            self.walls(forces)[:] += applied(along, swapped(applied(across, turned)))
        for station, springs in self.holding.springs.items():
            self.walls(forces)[self.along.first[station]] += springs @ walls[self.along.first[station]]
        for bulkhead, unknowns in self.alike.items():
            gathered = columns.take(unknowns, axis=0)
            forces[unknowns] += bulkhead.stiffness(gathered.reshape(len(unknowns), -1)).reshape(
                gathered.shape
            )
        return forces.reshape(vectors.shape)

    @cached_property
    def pieces(self) -> tuple[Dissection, dict[int, Piece]]:
        """Strips are joined into blocks, and blocks and bulkheads from one end to the other."""
        tree, pieces, size = Dissection(self.size), {}, self.across.size

        def node(piece: Piece, unknowns: Indices) -> int:
            pieces[number := tree.piece(unknowns)] = piece
            return number

        halves = halves_of(self.across)
        bulkheads = {each.station: index for index, each in enumerate(self.bulkheads)}
        behind: list[int] = []
        for station in range(len(self.along.stations)):
            self.progress.check()
            if (
                station in self.holding.springs
                and (held := np.unique(self.holding.springs[station].indices)).size
            ):
                behind.append(node(SpringPiece(station, tuple(held)), self.at_station(station)[held]))
            if (index := bulkheads.get(station)) is not None:
                placed = self.bulkheads[index]
                for patches in placed.bulkhead.patches:
                    nodes = [
                        [node(PatchPiece(patch, index), placed.unknowns[patch.unknowns])] for patch in patches
                    ]
                    behind.append(tree.join_by_halves(nodes))
            if station < len(self.along.lengths):
                rows = size * np.arange(self.along.first[station], self.along.first[station + 1] + 1)[:, None]
                strips = [
                    [
                        node(BlockPiece(half, strip, station), (rows + unknowns).ravel())
                        for half, unknowns in pair
                    ]
                    for strip, pair in halves
                ]
                behind.append(tree.join_by_halves(strips))
            behind = [tree.join(behind)]
        tree.analyse(self.progress)
        return tree, pieces

    @cached_property
    def block_keys(self) -> list[Hashable]:
        return [
            (f"{length:.10g}", int(degree))
            for length, degree in zip(self.along.lengths, self.along.degrees, strict=True)
        ]


def platings_of(member: Member, along: Along) -> list[tuple[int, Plating]]:
    """The stations that have a bulkhead, and its plates."""
    geometry = geometry_of(member)
    found: dict[int, Plating] = {}
    for plate in (*geometry.diaphragms, *geometry.transverse_stiffeners):
        station = along.station_at(plate.x)
        found[station] = (*found.get(station, ()), (plate.thickness, plate.polygons))
    return sorted(found.items())


def swapped(array: Floats) -> Floats:
    return np.ascontiguousarray(array.swapaxes(0, 1))


def applied(operator: Any, array: Floats) -> Floats:
    """The operator's product with the first axis."""
    return (operator @ array.reshape(len(array), -1)).reshape(-1, *array.shape[1:])


def check_section_size(divisions: Sequence[Division], limit: int = MAX_SECTION_UNKNOWNS) -> int:
    count = sum((len(each.cuts) + 1) * (5 * each.degree + 1) for each in divisions)
    if count > limit:
        raise TooLarge(f"The section would have {count:,} unknowns, and the limit is {limit:,}.")
    return count


def _check_size(layout: Layout) -> None:
    across = check_section_size(layout.divisions)
    if across * sum(layout.degrees) > MAX_UNKNOWNS or across**2 * len(layout.stations) > MAX_STATION_ENTRIES:
        raise TooLarge(
            f"The mesh would have {across * sum(layout.degrees):,} unknowns in "
            f"{len(layout.degrees):,} blocks, which is past the limit. {SHORTER}"
        )

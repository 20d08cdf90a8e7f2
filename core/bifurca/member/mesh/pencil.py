"""K and G of a member, by their action and their factors."""

from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from bifurca.arrays import Floats
from bifurca.member.mesh.assembly import Assembly, BlockPiece, PatchPiece, Piece, applied, swapped
from bifurca.member.mesh.blocks import field_roots
from bifurca.member.mesh.strip import FIELDS
from bifurca.member.mesh.weights import Weights, evened
from bifurca.numerics.eigen import Pencil
from bifurca.numerics.factors import Factors, SingularMatrix
from bifurca.numerics.fronts import FrontalFactors


def stiffness_factors(assembly: Assembly) -> Factors:
    tree, pieces = assembly.pieces
    factors = FrontalFactors(
        tree,
        lambda node: _stiffness_key(assembly, pieces[node]),
        lambda node: piece_stiffness(assembly, pieces[node]),
        assembly.progress,
    )
    if factors.negative_pivots:
        raise SingularMatrix("Some part can move without straining, or is too slender for the arithmetic.")
    return factors


def _stiffness_key(assembly: Assembly, piece: Piece) -> Hashable:
    if isinstance(piece, BlockPiece):
        return piece.half, assembly.block_keys[piece.block]
    return piece.patch if isinstance(piece, PatchPiece) else piece.station


def piece_stiffness(assembly: Assembly, piece: Piece) -> Floats:
    if isinstance(piece, BlockPiece):
        return piece.half.matrix(
            assembly.along.lengths[piece.block], int(assembly.along.degrees[piece.block])
        )
    if isinstance(piece, PatchPiece):
        return piece.patch.stiffness
    return assembly.holding.springs[piece.station].toarray()[np.ix_(piece.unknowns, piece.unknowns)]


class MemberPencil:
    """Parts whose weights agree to within `evening` are given their mean, and are then factored once."""

    def __init__(self, assembly: Assembly, weights: Weights, evening: float) -> None:
        self.assembly, self.size, self.terms = assembly, assembly.size, weights.terms
        self.stiffness = assembly.stiffness
        self._walls = weights.walls.copy()
        self._classes: dict[tuple[int, int], int] = {}
        kinds: dict[Hashable, list[tuple[int, int]]] = {}
        for strip, placed in enumerate(assembly.across.strips):
            for block, key in enumerate(assembly.block_keys):
                kinds.setdefault((placed.strip, key), []).append((strip, block))
        for places in kinds.values():
            assembly.progress.check()
            leaders = evened([self._of_block(*place) for place in places], evening)
            self._classes |= dict(zip(places, leaders.tolist(), strict=True))
        self._bulkhead_class = list(range(len(assembly.bulkheads)))
        self._elements: dict[int, Floats] = {}
        for bulkhead in assembly.alike:
            copies = [index for index, each in enumerate(assembly.bulkheads) if each.bulkhead is bulkhead]
            arrays = [weights.bulkheads[index].copy() for index in copies]
            for index, array, leader in zip(copies, arrays, evened(arrays, evening), strict=True):
                self._bulkhead_class[index] = copies[leader]
                if copies[leader] == index:
                    self._elements[index] = bulkhead.element_weights(self.terms, array)

    def _of_block(self, strip: int, block: int) -> Floats:
        along, across = self.assembly.along.first_point, self.assembly.across.first_point
        return self._walls[:, along[block] : along[block + 1], across[strip] : across[strip + 1]]

    @cached_property
    def _wall_operators(self) -> tuple[list[tuple[Any, Any]], Floats]:
        """For each derivative, its operators along and across; and the weight of each quadrature point."""
        across, along = self.assembly.across, self.assembly.along
        samples = across.quadrature
        roots = field_roots(samples.thicknesses).reshape(-1, 1)
        values, slopes = (samples.values * roots).tocsr(), (samples.slopes * roots).tocsr()
        operators = [
            (along.quadrature[0], values),
            (along.quadrature[1], values),
            (along.quadrature[0], slopes),
        ]
        return operators, np.tile(
            (self._walls * across.widths * along.weights[:, None]).swapaxes(1, 2), (1, FIELDS, 1)
        )

    @cached_property
    def _bulkhead_operators(self) -> list[tuple[Any, np.ndarray, Any]]:
        found = []
        for leader, elements in self._elements.items():
            placed = self.assembly.bulkheads
            copies = [
                each.unknowns
                for each, kind in zip(placed, self._bulkhead_class, strict=True)
                if kind == leader
            ]
            bulkhead = placed[leader].bulkhead
            found.append(
                (
                    bulkhead.motions,
                    np.stack(copies, 1),
                    sparse.block_diag([bulkhead.scalar_weight(elements)] * 3, "csr"),
                )
            )
        return found

    def weight(self, vectors: Floats, /) -> Floats:
        columns = np.ascontiguousarray(vectors).reshape(self.size, -1)
        forces = np.zeros_like(columns)
        operators, weights = self._wall_operators
        walls = self.assembly.walls(columns)
        derivatives = {
            index: applied(operators[index][1], swapped(applied(operators[index][0], walls)))
            for index in {index for term in self.terms for index in term}
        }
        for index in derivatives:
            flux: Any = sum(
                weight[..., None] * derivatives[sum(term) - index]
                for term, weight in zip(self.terms, weights, strict=True)
                if index in term
            )
            along, across = operators[index]
            self.assembly.walls(forces)[:] += applied(along.T, swapped(applied(across.T, flux)))
        for motions, unknowns, scalar in self._bulkhead_operators:
            forces[unknowns] += applied(
                motions.T, applied(scalar, applied(motions, columns.take(unknowns, axis=0)))
            )
        return forces.reshape(vectors.shape)

    def piece_matrix(self, piece: Piece, shift: float) -> Floats:
        """Its share of K − shift·G."""
        assembly = self.assembly
        if isinstance(piece, BlockPiece) and piece.strip is not None:
            length, degree = assembly.along.lengths[piece.block], int(assembly.along.degrees[piece.block])
            return piece.half.matrix(
                length, degree, self.terms, shift * self._of_block(piece.strip, piece.block)
            )
        if isinstance(piece, PatchPiece):
            elements = self._elements[self._bulkhead_class[piece.bulkhead]]
            weight = assembly.bulkheads[piece.bulkhead].bulkhead.patch_weight(piece.patch, elements)
            return piece.patch.stiffness - shift * weight
        return piece_stiffness(assembly, piece)

    def piece_weight(self, piece: Piece) -> Floats:
        """Its share of G."""
        if isinstance(piece, BlockPiece) and piece.strip is not None:
            piece = replace(piece, half=replace(piece.half, stiffness=0 * piece.half.stiffness))
        elif isinstance(piece, PatchPiece):
            piece = replace(piece, patch=replace(piece.patch, stiffness=0 * piece.patch.stiffness))
        else:
            return 0 * piece_stiffness(self.assembly, piece)
        return self.piece_matrix(piece, -1.0)

    def _key(self, piece: Piece) -> Hashable:
        kind = None
        if isinstance(piece, BlockPiece) and piece.strip is not None:
            kind = self._classes[piece.strip, piece.block]
        elif isinstance(piece, PatchPiece):
            kind = self._bulkhead_class[piece.bulkhead]
        return _stiffness_key(self.assembly, piece), kind

    def factor(self, shift: float, /) -> Factors:
        tree, pieces = self.assembly.pieces
        return FrontalFactors(
            tree,
            lambda node: self._key(pieces[node]),
            lambda node: self.piece_matrix(pieces[node], shift),
            self.assembly.progress,
        )


class Floating:
    """The vibration of what can also move rigidly: those motions are held, and their inertia is taken out."""

    def __init__(self, pencil: Pencil, rigid: Floats) -> None:
        self._pencil, self.size, self.stiffness = pencil, pencil.size, pencil.stiffness
        momenta = pencil.weight(rigid)
        whitening = np.linalg.inv(np.linalg.cholesky(rigid.T @ momenta)).T
        self.rigid, self.momenta = rigid @ whitening, momenta @ whitening

    def weight(self, vectors: Floats, /) -> Floats:
        return self._pencil.weight(vectors) - self.momenta @ (self.momenta.T @ vectors)

    def factor(self, shift: float, /) -> Factors:
        return _Updated(self._pencil.factor(shift), self.momenta * np.sqrt(shift))

    def released(self, vectors: Floats) -> Floats:
        """The modes about the centre of mass."""
        return vectors - self.rigid @ (self.momenta.T @ vectors)


class _Updated:
    """Of A + U·Uᵀ, by Woodbury's identity. The count follows from Haynsworth's."""

    def __init__(self, factors: Factors, update: Floats) -> None:
        self._factors, self._solved = factors, factors.solve(update)
        self._small = np.eye(update.shape[1]) + update.T @ self._solved
        self.negative_pivots = factors.negative_pivots - int(
            np.count_nonzero(np.linalg.eigvalsh(self._small) < 0)
        )

    def solve(self, right_side: Floats, /) -> Floats:
        return self._factors.solve(right_side) - self._solved @ np.linalg.solve(
            self._small, self._solved.T @ right_side
        )

"""Block condensation: inside each block, only the static shapes of its ends and its lowest modes are kept."""

from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from bifurca.arrays import Floats
from bifurca.errors import SolveError
from bifurca.member.mesh.assembly import Piece
from bifurca.member.mesh.blocks import scattered
from bifurca.member.mesh.pencil import Floating, piece_stiffness
from bifurca.member.search.refinement import Solution, Stage
from bifurca.numerics.davidson import lowest_near
from bifurca.numerics.eigen import MatrixPencil, Modes, Pencil, lowest_positive
from bifurca.numerics.factors import SparseFactors

_MOST_ENTRIES = 1.5e8  # Of the static shapes, which are dense.
_COLUMNS_AT_ONCE = 64


def condensed_modes(solution: Solution, kept: int) -> tuple[Modes, int]:
    """The modes with the inside of each block recovered, and the number of unknowns that were left."""
    stage, progress = solution.stage, solution.stage.assembly.progress
    assembly = stage.assembly
    width, first = assembly.across.size, assembly.along.first
    if assembly.wall_size * (2 * width + kept) > _MOST_ENTRIES:
        raise SolveError("This member is too large to condense. Solve it without.")
    stiffness, weight = _matrices(stage)
    inner = [np.arange((start + 1) * width, end * width) for start, end in pairwise(first)]
    outer = np.setdiff1d(np.arange(assembly.size), np.concatenate(inner))
    reduced: tuple[list, list] = ([], [])
    recoveries, size = [], len(outer)
    for block, inside in enumerate(inner):
        progress.report(0.8, f"Condensing block {block + 1} of {len(inner)}")
        ends = np.r_[assembly.at_station(block), assembly.at_station(block + 1)]
        own = MatrixPencil(stiffness[inside][:, inside], weight[inside][:, inside])
        factors, pulls = SparseFactors(own.stiffness_matrix), -stiffness[inside][:, ends].toarray()
        shapes = []
        for column in range(0, len(ends), _COLUMNS_AT_ONCE):
            progress.check()
            shapes.append(factors.solve(pulls[:, column : column + _COLUMNS_AT_ONCE]))
        if kept:
            shapes.append(
                lowest_positive(own, min(kept, len(inside)), progress, ceiling=solution.ceiling).vectors
            )
        basis = np.hstack(shapes)
        numbers = np.r_[np.searchsorted(outer, ends), size + np.arange(basis.shape[1] - len(ends))]
        size += basis.shape[1] - len(ends)
        recoveries.append((inside, basis, numbers))
        for parts, matrix in zip(reduced, (stiffness, weight), strict=True):
            dense, coupling = basis.T @ (matrix[inside][:, inside] @ basis), matrix[ends][:, inside] @ basis
            dense[: len(ends)] += coupling
            dense[:, : len(ends)] += coupling.T
            parts.append((dense, numbers))

    pick = sparse.csr_array((np.ones(len(outer)), (outer, np.arange(len(outer)))), (assembly.size, size))
    pencil: Pencil = MatrixPencil(
        *(
            pick.T @ matrix @ pick + scattered(parts, size)
            for parts, matrix in zip(reduced, (stiffness, weight), strict=True)
        )
    )
    if isinstance(stage.pencil, Floating):
        pencil = Floating(pencil, pick.T @ stage.pencil.rigid)
    values = solution.modes.values
    modes = lowest_near(pencil, len(values), 1.02 * values[-1], progress, ceiling=solution.ceiling)
    vectors = np.zeros((assembly.size, len(modes.values)))
    vectors[outer] = modes.vectors[: len(outer)]
    for inside, basis, numbers in recoveries:
        vectors[inside] = basis @ modes.vectors[numbers]
    return Modes(modes.values, vectors), size


def _matrices(stage: Stage) -> tuple[Any, Any]:
    assembly = stage.assembly
    tree, pieces = assembly.pieces

    def stiffness(piece: Piece) -> Floats:
        assembly.progress.check()
        own = piece_stiffness(assembly, piece)
        # Most pairs of terms are orthogonal, and leave only round-off.
        return own * (abs(own) > 1e-15 * np.sqrt(np.outer(own.diagonal(), own.diagonal())))

    first, second = (
        scattered(((matrix(piece), tree.pieces[node]) for node, piece in pieces.items()), assembly.size)
        for matrix in (stiffness, stage.matrices.piece_weight)
    )
    return first, second

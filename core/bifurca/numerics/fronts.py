"""A multifrontal factorisation of a sum of dense pieces, which does the work for equal pieces only once."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.linalg import blas, lapack

from bifurca.arrays import Floats, Indices
from bifurca.numerics.factors import SingularMatrix
from bifurca.progress import UNWATCHED, Progress

# Adding a run of columns at a time beats adding single entries once the runs are this long.
_LONG_RUN = 6
_LONGEST_RUN = 300
# The triangular routines halve the work but hold the GIL, so they are for fronts of fewer operations.
_BRIEF_CALL = 4e9


@dataclass(frozen=True)
class _Front:
    unknowns: Indices  # Those that it eliminates come first.
    own: int
    places: tuple[Indices, ...]  # Where its piece, or what each child leaves, goes in it.
    pattern: Hashable


class Dissection:
    """The order of elimination: pieces are joined into ever larger ones, until one is left.

    An unknown is eliminated as soon as every piece that has it is in the same front.
    """

    def __init__(self, size: int) -> None:
        self.size = size
        self.pieces: dict[int, Indices] = {}
        self.children: list[tuple[int, ...]] = []
        self.fronts: list[_Front] = []

    def piece(self, unknowns: Indices) -> int:
        self.pieces[len(self.children)] = unknowns
        self.children.append(())
        return len(self.children) - 1

    def join(self, nodes: Sequence[int]) -> int:
        if len(nodes) == 1:
            return nodes[0]
        self.children.append(tuple(nodes))
        return len(self.children) - 1

    def join_by_halves(self, groups: Sequence[Sequence[int]]) -> int:
        """For groups of nodes in an order that keeps neighbours together."""
        if len(groups) <= 2:
            return self.join([node for group in groups for node in group])
        half = len(groups) // 2
        return self.join([self.join_by_halves(groups[:half]), self.join_by_halves(groups[half:])])

    def analyse(self, progress: Progress = UNWATCHED) -> None:
        shared_by = np.bincount(np.concatenate(list(self.pieces.values())), minlength=self.size)
        last, tally = np.empty(self.size, int), np.zeros(self.size, int)
        left: dict[int, tuple[Indices, Indices]] = {}
        members = []
        for node, children in enumerate(self.children):
            progress.check()
            parts = [left.pop(child) for child in children] or [(self.pieces[node], np.ones(1, int))]
            fresh = []
            for unknowns, counts in parts:
                fresh.append(unknowns[tally[unknowns] == 0])
                tally[unknowns] += counts
            unknowns = np.concatenate(fresh)
            counts, tally[unknowns] = tally[unknowns], 0
            done = counts == shared_by[unknowns]
            last[unknowns[done]] = node
            left[node] = unknowns[~done], counts[~done]
            members.append((unknowns, int(done.sum())))
        # In the order of elimination, a child's unknowns fall in a few long runs of its parent's.
        rank, place = last * self.size + np.arange(self.size), tally
        for node, (unknowns, own) in enumerate(members):
            ordered = unknowns[np.argsort(rank[unknowns])]
            place[ordered] = np.arange(len(ordered))
            handed = [self.fronts[child].unknowns[self.fronts[child].own :] for child in self.children[node]]
            places = tuple(place[each] for each in handed or [self.pieces[node]])
            self.fronts.append(_Front(ordered, own, places, (own, *(each.tobytes() for each in places))))


@dataclass(frozen=True)
class _Step:
    """Equal fronts, each with a pivot block A for which whitening·A·whiteningᵀ = diag(signs)."""

    own: Indices  # One column for each front.
    rest: Indices
    whitening: Floats
    coupling: Floats
    signs: Floats | None
    overlaps: bool  # Two of the fronts hand on the same unknown.


class FrontalFactors:
    """Pieces with equal keys must have equal matrices."""

    def __init__(
        self,
        dissection: Dissection,
        key_of: Callable[[int], Hashable],
        matrix_of: Callable[[int], Floats],
        progress: Progress = UNWATCHED,
    ) -> None:
        self.negative_pivots = 0
        self._steps: list[_Step] = []
        first_with: dict[Hashable, int] = {}
        model_of: list[int] = []
        copies: dict[int, list[int]] = {}
        for node, (front, children) in enumerate(zip(dissection.fronts, dissection.children, strict=True)):
            content = tuple(model_of[child] for child in children) if children else ("piece", key_of(node))
            model_of.append(first_with.setdefault((content, front.pattern), node))
            copies.setdefault(model_of[-1], []).append(node)
        uses = Counter(model_of[child] for node in copies for child in dissection.children[node])
        remainders: dict[int, Floats] = {}
        # Fresh memory costs as much as the arithmetic, unless it comes in a few large pieces.
        fronts = [dissection.fronts[node] for node in copies]
        store = np.empty(sum(front.own * len(front.unknowns) for front in fronts))
        scratch = np.empty(max(len(front.unknowns) for front in fronts) ** 2)
        for (node, equals), front in zip(copies.items(), fronts, strict=True):
            progress.check()
            size, children = len(front.unknowns), tuple(model_of[each] for each in dissection.children[node])
            matrix: Floats
            if children:
                matrix = scratch[: size**2].reshape(size, size)
                matrix.fill(0)
                for child, places in zip(children, front.places, strict=True):
                    uses[child] -= 1
                    _add_lower(matrix, places, remainders[child] if uses[child] else remainders.pop(child))
            else:
                order = np.argsort(front.places[0])
                matrix = matrix_of(node).take(order, axis=0).take(order, axis=1)
            remainders[node] = matrix[front.own :, front.own :].copy()
            if front.own:
                kept, store = store[: front.own * size].reshape(size, front.own), store[front.own * size :]
                kept[:] = matrix[:, : front.own]
                unknowns = np.stack([dissection.fronts[each].unknowns for each in equals], axis=1)
                self._eliminate(kept, remainders[node], unknowns)

    def _eliminate(self, columns: Floats, remainder: Floats, unknowns: Indices) -> None:
        """In place. Only the lower triangle of a symmetric matrix is ever read."""
        own = columns.shape[1]
        whitening, coupling = columns[:own], columns[own:]
        signs = _whiten(whitening)
        if signs is None and coupling.size and own * len(columns) ** 2 < _BRIEF_CALL:
            blas.dtrmm(1.0, whitening.T, coupling.T, trans_a=True, overwrite_b=True)
            blas.dsyrk(-1.0, coupling.T, 1.0, remainder.T, trans=True, overwrite_c=True)
        else:
            coupling[:] = coupling @ whitening.T
            remainder -= coupling @ coupling.T
        if signs is not None:
            self.negative_pivots += int(np.count_nonzero(signs < 0)) * unknowns.shape[1]
            negative = coupling[:, signs[:, 0] < 0]
            remainder += (2 * negative) @ negative.T
        rest = unknowns[own:]
        overlaps = rest.shape[1] > 1 and bool((np.diff(np.sort(rest, axis=None)) == 0).any())
        self._steps.append(_Step(unknowns[:own], rest, whitening, coupling.T, signs, overlaps))

    def solve(self, right_side: Floats, /) -> Floats:
        work = np.array(right_side, dtype=float, order="C").reshape(len(right_side), -1)
        width = work.shape[1]
        halves = []
        for step in self._steps:
            half = step.whitening @ work.take(step.own, axis=0).reshape(len(step.own), -1)
            halves.append(half)
            signed = half if step.signs is None else step.signs * half
            change = (step.coupling.T @ signed).reshape(*step.rest.shape, width)
            if step.overlaps:
                for column in range(step.rest.shape[1]):
                    work[step.rest[:, column]] -= change[:, column]
            else:
                work[step.rest] = work.take(step.rest, axis=0) - change
        for step, half in zip(self._steps[::-1], halves[::-1], strict=True):
            half -= step.coupling @ work.take(step.rest, axis=0).reshape(len(step.rest), half.shape[1])
            signed = half if step.signs is None else step.signs * half
            work[step.own] = (step.whitening.T @ signed).reshape(*step.own.shape, width)
        return work.reshape(right_side.shape)


def _whiten(block: Floats) -> Floats | None:
    """Overwrite a pivot block by its whitening. Returns the signs, unless it is positive definite."""
    try:
        block[:] = np.linalg.cholesky(block)
    except np.linalg.LinAlgError:
        diagonal = np.abs(block.diagonal())
    else:
        lapack.dtrtri(block.T, overwrite_c=True)
        return None
    if not (np.isfinite(block).all() and diagonal.all()):
        raise SingularMatrix("The stiffness matrix has a zero pivot.")
    scale = diagonal**-0.5
    values, vectors = np.linalg.eigh(block * scale * scale[:, None])
    if not values.all():
        raise SingularMatrix("The stiffness matrix is singular.")
    block[:] = vectors.T * scale / np.sqrt(np.abs(values))[:, None]
    return np.sign(values)[:, None]


def _add_lower(matrix: Floats, places: Indices, addend: Floats) -> None:
    """`places` ascend, so one lower triangle falls within the other."""
    breaks = (np.flatnonzero(np.diff(places) != 1) + 1).tolist()
    if (len(breaks) + 1) * _LONG_RUN > len(places):
        matrix[places[:, None], places] += addend
        return
    ends = sorted({*breaks, *range(0, len(places), _LONGEST_RUN), len(places)})
    runs = [(slice(a, b), slice(places[a], places[a] + b - a)) for a, b in pairwise(ends)]
    for index, (columns, to_columns) in enumerate(runs):
        if len(runs) ** 2 * _LONG_RUN > 2 * len(places):
            matrix[places[columns.start :], to_columns] += addend[columns.start :, columns]
        else:
            for rows, to_rows in runs[index:]:
                matrix[to_rows, to_columns] += addend[rows, columns]

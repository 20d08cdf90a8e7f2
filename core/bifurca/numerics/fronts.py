"""A multifrontal factorisation of a sum of dense pieces, which does the work for equal pieces only once."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.linalg.lapack import dtrtri

from bifurca.arrays import Floats, Indices
from bifurca.numerics.factors import SingularMatrix
from bifurca.progress import UNWATCHED, Progress

# Adding a run of columns at a time beats adding single entries once the runs are this long.
_LONG_RUN = 6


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
        for node, equals in copies.items():
            progress.check()
            front, children = dissection.fronts[node], [model_of[each] for each in dissection.children[node]]
            if children:
                matrix = np.zeros((len(front.unknowns),) * 2)
                for child, places in zip(children, front.places, strict=True):
                    uses[child] -= 1
                    _add(matrix, places, remainders[child] if uses[child] else remainders.pop(child))
            else:
                order = np.argsort(front.places[0])
                matrix = matrix_of(node).take(order, axis=0).take(order, axis=1)
            unknowns = np.stack([dissection.fronts[each].unknowns for each in equals], axis=1)
            remainders[node] = self._eliminate(matrix, front.own, unknowns) if front.own else matrix

    def _eliminate(self, matrix: Floats, own: int, unknowns: Indices) -> Floats:
        whitening, signs = _whitened(matrix[:own, :own])
        coupling = whitening @ matrix[:own, own:]
        update = coupling.T @ coupling
        if signs is not None:
            self.negative_pivots += int(np.count_nonzero(signs < 0)) * unknowns.shape[1]
            negative = coupling[signs[:, 0] < 0]
            update -= (2 * negative.T) @ negative
        rest = unknowns[own:]
        overlaps = rest.shape[1] > 1 and bool((np.diff(np.sort(rest, axis=None)) == 0).any())
        self._steps.append(_Step(unknowns[:own], rest, whitening, coupling, signs, overlaps))
        return np.subtract(matrix[own:, own:], update, out=update)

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


def _whitened(block: Floats) -> tuple[Floats, Floats | None]:
    try:
        return dtrtri(np.linalg.cholesky(block).T, overwrite_c=True)[0].T, None
    except np.linalg.LinAlgError:
        diagonal = np.abs(block.diagonal())
    if not (np.isfinite(block).all() and diagonal.all()):
        raise SingularMatrix("The stiffness matrix has a zero pivot.")
    scale = diagonal**-0.5
    values, vectors = np.linalg.eigh(block * scale * scale[:, None])
    if not values.all():
        raise SingularMatrix("The stiffness matrix is singular.")
    return vectors.T * scale / np.sqrt(np.abs(values))[:, None], np.sign(values)[:, None]


def _add(matrix: Floats, places: Indices, addend: Floats) -> None:
    if not len(places):
        return
    ends = [0, *(np.flatnonzero(np.diff(places) != 1) + 1).tolist(), len(places)]
    runs = [(slice(a, b), slice(places[a], places[a] + b - a)) for a, b in pairwise(ends)]
    if len(runs) ** 2 * _LONG_RUN <= len(places):
        for rows, to_rows in runs:
            for columns, to_columns in runs:
                matrix[to_rows, to_columns] += addend[rows, columns]
    elif len(runs) * _LONG_RUN <= len(places):
        for columns, to_columns in runs:
            matrix[places, to_columns] += addend[:, columns]
    else:
        matrix[places[:, None], places] += addend

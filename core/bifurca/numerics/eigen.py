"""The lowest eigenvalues of K·x = λ·G·x, with a pivot count to prove that none was skipped.

G is the geometric stiffness (compression positive) or the mass. Every shift is found from the problem
itself, so the answer doesn't depend on the scale of G.
"""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from scipy.sparse.linalg import ArpackError, ArpackNoConvergence, LinearOperator, eigsh

from bifurca.arrays import Floats
from bifurca.errors import SolveError
from bifurca.numerics.factors import Factors, SingularMatrix, SparseFactors
from bifurca.progress import UNWATCHED, Progress

# A factor this many times that of the opposite load has no physical meaning: it "doesn't buckle".
REMOTE = 1e4
# Eigenvalues closer than this are one repeated value to the pivot count.
CLUSTER = 1e-6
DENSE_SIZE = 150
_SHIFT_MARGIN = 0.97
_SURVEY_STEPS = 16
_MAX_ROUNDS = 30


class Pencil(Protocol):
    """K and G by their action, so that a solver can use its own structure."""

    @property
    def size(self) -> int: ...

    def stiffness(self, vectors: Floats, /) -> Floats: ...

    def weight(self, vectors: Floats, /) -> Floats: ...

    def factor(self, shift: float, /) -> Factors:
        """Of K − shift·G."""
        ...


@dataclass(frozen=True)
class MatrixPencil:
    stiffness_matrix: Any
    weight_matrix: Any

    @property
    def size(self) -> int:
        return int(self.stiffness_matrix.shape[0])

    def stiffness(self, vectors: Floats, /) -> Floats:
        return self.stiffness_matrix @ vectors

    def weight(self, vectors: Floats, /) -> Floats:
        return self.weight_matrix @ vectors

    def factor(self, shift: float, /) -> Factors:
        return SparseFactors(self.stiffness_matrix - shift * self.weight_matrix)


@dataclass(frozen=True)
class Reversed:
    """The pencil of the opposite load."""

    pencil: Pencil

    @property
    def size(self) -> int:
        return self.pencil.size

    def stiffness(self, vectors: Floats, /) -> Floats:
        return self.pencil.stiffness(vectors)

    def weight(self, vectors: Floats, /) -> Floats:
        return -self.pencil.weight(vectors)

    def factor(self, shift: float, /) -> Factors:
        return self.pencil.factor(-shift)


@dataclass(frozen=True)
class Modes:
    values: Floats  # Ascending.
    vectors: Floats  # One column for each value.


def lowest_positive(
    pencil: Pencil,
    count: int,
    progress: Progress = UNWATCHED,
    *,
    guess: float | None = None,
    ceiling: float = np.inf,
) -> Modes:
    """Up to `count` of the lowest positive eigenvalues under `ceiling`. K must be positive definite.

    A `guess` at the first, such as a coarser model's, saves a factorisation.
    """
    if pencil.size <= max(DENSE_SIZE, 3 * count):
        return _dense(pencil, count, ceiling)
    if guess is None:
        guess, opposite = _survey(pencil, 0.0, _positive_definite(pencil), progress)
        ceiling = min(ceiling, REMOTE * opposite)
        if guess >= ceiling:
            if not np.isfinite(ceiling) or _count_below(pencil, ceiling) == 0:
                return Modes(np.empty(0), np.empty((pencil.size, 0)))
            guess = ceiling
    shift, factors = _shift_below_first(pencil, guess, progress)
    return _counted(pencil, count, shift, factors, min(ceiling, REMOTE**2 * shift), progress)


def nearest_negative(pencil: Pencil, ceiling: float, progress: Progress = UNWATCHED) -> Modes:
    """The first mode of the reversed load, if the size of its factor is under `ceiling`."""
    if np.isfinite(ceiling) and _count_below(Reversed(pencil), ceiling) == 0:
        return Modes(np.empty(0), np.empty((pencil.size, 0)))
    modes = lowest_positive(Reversed(pencil), 1, progress, ceiling=ceiling)
    return Modes(-modes.values, modes.vectors)


def _positive_definite(pencil: Pencil) -> Factors:
    factors = pencil.factor(0.0)
    if factors.negative_pivots:
        raise SingularMatrix("The stiffness matrix is singular: some part can move without straining.")
    return factors


def _count_below(pencil: Pencil, value: float) -> int:
    try:
        return pencil.factor(value).negative_pivots
    except SingularMatrix:
        return pencil.factor(value * (1 + 0.1 * CLUSTER)).negative_pivots


def _dense(pencil: Pencil, count: int, ceiling: float) -> Modes:
    identity = np.eye(pencil.size)
    try:
        whitening = np.linalg.inv(np.linalg.cholesky(pencil.stiffness(identity)))
    except np.linalg.LinAlgError:
        raise SingularMatrix(
            "The stiffness matrix is singular: some part can move without straining."
        ) from None
    inverses, vectors = np.linalg.eigh(whitening @ pencil.weight(identity) @ whitening.T)
    floor = max(1 / ceiling, -inverses.min(initial=0) / REMOTE, inverses.max(initial=0) / REMOTE**3)
    kept = np.flatnonzero(inverses > floor)[::-1][:count]
    return Modes(1 / inverses[kept], whitening.T @ vectors[:, kept])


def _survey(pencil: Pencil, shift: float, factors: Factors, progress: Progress) -> tuple[float, float]:
    """Upper bounds on the distances from the shift to the nearest eigenvalues above and below it."""
    basis: list[Floats] = []
    images: list[Floats] = []
    vector = factors.solve(pencil.weight(np.random.default_rng(0).standard_normal(pencil.size)))
    pushes: list[Floats] = []
    for _ in range(_SURVEY_STEPS):
        progress.check()
        before = np.abs(vector).max()
        for _ in range(2):
            for earlier, image in zip(basis, images, strict=True):
                vector = vector - (image @ vector) * earlier
        if not np.abs(vector).max() > 1e-10 * before:
            break
        push = pencil.weight(vector)
        image = pencil.stiffness(vector) - shift * push
        norm = np.sqrt(abs(vector @ image))
        basis.append(vector / norm)
        images.append(image / norm)
        pushes.append(push / norm)
        vector = factors.solve(pushes[-1])
    inverses = np.linalg.eigvalsh(np.array(basis) @ np.array(pushes).T) if basis else np.zeros(1)
    above, below = (1 / each if each > 0 else np.inf for each in (inverses[-1], -inverses[0]))
    return float(above), float(below)


def _shift_below_first(pencil: Pencil, guess: float, progress: Progress) -> tuple[float, Factors]:
    """A shift close under the first eigenvalue, where crowded ones spread apart."""
    upper, retreat = np.inf, _SHIFT_MARGIN
    shift = retreat * guess
    for _ in range(2 * _MAX_ROUNDS):
        progress.check()
        try:
            factors: Factors | None = pencil.factor(shift)
        except SingularMatrix:
            factors = None
        if factors is None or factors.negative_pivots:
            upper, retreat = shift, max(retreat**4, 0.1)
            shift *= retreat
            continue
        if retreat == _SHIFT_MARGIN and upper == np.inf:
            return shift, factors
        upper = min(upper, shift + _survey(pencil, shift, factors, progress)[0])
        if shift >= 0.8 * upper:
            return shift, factors
        shift, retreat = max(_SHIFT_MARGIN * upper, shift), _SHIFT_MARGIN
    raise SingularMatrix("No load is low enough to be stable: the stiffness matrix is nearly singular.")


def _counted(
    pencil: Pencil, count: int, shift: float, factors: Factors, ceiling: float, progress: Progress
) -> Modes:
    values, vectors = np.empty(0), np.empty((pencil.size, 0))
    wanted = count + 1  # One more shows where there is a gap to count in.
    for seed in range(_MAX_ROUNDS):
        more = _lanczos(pencil, wanted, shift, factors, Modes(values, vectors), seed, progress)
        values, vectors = np.concatenate([values, more.values]), np.hstack([vectors, more.vectors])
        order = np.argsort(values)
        values, vectors = values[order], vectors[:, order]
        reported = min(count, int(np.count_nonzero(values < ceiling)))
        bound = ceiling if reported < count else _just_above(values, count)
        progress.check()
        found = int(np.count_nonzero(values < bound))
        missing = _count_below(pencil, bound) - found
        if missing > 0 and reported == count:
            # What is missing may only be more copies of the last value, and those need not be found.
            under = values[count - 1] * (1 - CLUSTER)
            if _count_below(pencil, under) == np.count_nonzero(values < under):
                missing = 0
        if missing == 0:
            return Modes(values[:reported], vectors[:, :reported])
        if missing < 0:
            break
        wanted = min(missing, count + 8)
    raise SolveError("The pivot count doesn't agree with the modes found, so a lower one may be missing.")


def _just_above(values: Floats, count: int) -> float:
    """Above the last reported value and its repeats, clear of round-off but short of the next value."""
    last = values[count - 1]
    beyond = values[values > last * (1 + 100 * CLUSTER)]
    return float(
        min(last * (1 + 1e-3), (last + beyond[0]) / 2) if len(beyond) else last * (1 + 200 * CLUSTER)
    )


def _lanczos(
    pencil: Pencil, count: int, shift: float, factors: Factors, known: Modes, seed: int, progress: Progress
) -> Modes:
    """The next modes above the shift, with the known ones deflated."""

    def shifted(vector: Floats) -> Floats:
        return pencil.stiffness(vector) - shift * pencil.weight(vector)

    images = shifted(known.vectors) if len(known.values) else known.vectors
    inverses = shift / (known.values - shift)

    def deflated(vector: Floats) -> Floats:
        progress.check()
        # Times the shift, ARPACK sees numbers of the same size whatever the scale of the load.
        return shift * pencil.weight(vector) - images @ (inverses * (images.T @ vector))

    def operator(action: Any) -> LinearOperator:
        return LinearOperator((pencil.size, pencil.size), matvec=action, dtype=float)

    count = min(count, pencil.size - 2)
    try:
        found, vectors = eigsh(
            operator(deflated),
            count,
            M=operator(shifted),
            Minv=operator(factors.solve),
            which="LA",
            v0=np.random.default_rng(seed).standard_normal(pencil.size),
            ncv=min(max(2 * count + 10, 24) + 10 * seed, pencil.size),
            tol=1e-8,
            maxiter=40,
        )
    except ArpackNoConvergence as partial:
        found, vectors = partial.eigenvalues, partial.eigenvectors
    except ArpackError:
        found, vectors = np.empty(0), np.empty((pencil.size, 0))
    above = found > 1 / REMOTE**2
    return Modes(shift + shift / found[above], vectors[:, above])

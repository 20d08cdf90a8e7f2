"""The lowest eigenvalues when a factorisation is dear and their size is roughly known.

One factorisation just above the wanted values both counts them and draws a block of vectors towards them.
"""

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import SolveError
from bifurca.numerics.eigen import DENSE_SIZE, Modes, Pencil, lowest_positive
from bifurca.numerics.factors import Factors, SingularMatrix
from bifurca.progress import UNWATCHED, Progress

# The count proves the last value to this share, when too many others crowd against it to find them all.
CROWDED = 1e-4
_SETTLED = 1e-6
_SPARE = 12  # Finding this many more modes than wanted costs less than another factorisation.
_GUARDS = 1
_STEPS = 14
_ROUNDS = 40
_DEPENDENT = 1e-12


class Subspace:
    """A growing K-orthonormal basis, in rows. Its Ritz values are upper bounds that only ever fall."""

    def __init__(self, pencil: Pencil, progress: Progress = UNWATCHED) -> None:
        self.pencil, self.progress = pencil, progress
        self._random = np.random.default_rng(0)
        self._rows = np.empty((3, 0, pencil.size))  # The basis, and its products with K and with G.
        self._used = 0
        self._projected = np.empty((0, 0))
        self.inverses: Floats = np.empty(0)  # 1/λ, descending.
        self._mixes: Floats = np.empty((0, 0))

    @property
    def values(self) -> Floats:
        return 1 / self.inverses[self.inverses > 0]

    def modes(self, count: int) -> Modes:
        values = self.values[:count]
        return Modes(values, (self._mixes[:, : len(values)].T @ self._rows[0, : self._used]).T)

    def seed(self, factors: Factors, count: int, start: Floats | None = None) -> None:
        """Add the `start`, and this many random vectors."""
        vectors: Floats = self._random.standard_normal((self.pencil.size, count))
        if count:
            vectors = factors.solve(self.pencil.weight(vectors))
        if start is not None:
            self.extend(start)
        if count:
            self.extend(factors.solve(self.pencil.weight(vectors)))

    def converge(self, factors: Factors, count: int, steps: int, settled: float = _SETTLED) -> bool:
        """Whether the first `count` values stopped changing within this many steps."""
        block = count + _GUARDS * (count > 1)
        active = np.arange(min(block, self._used))
        for _ in range(steps):
            self.progress.check()
            if self._used > max(5 * block, 40):
                self._shrink(2 * block + 8)
            before, mixes = self.inverses[:block], self._mixes[:, active].T
            stiff, heavy = mixes @ self._rows[1:, : self._used]
            self.extend(factors.solve((heavy - self.inverses[active, None] * stiff).T))
            changes = np.full(min(block, self._used), np.inf)
            changes[: len(before)] = abs(self.inverses[: len(before)] - before)
            active = np.flatnonzero(changes > settled * abs(self.inverses[:block]))
            if not (active < count).any():
                return True
        return False

    def extend(self, vectors: Floats) -> None:
        basis, stiff, _ = self._rows[:, : self._used]
        new = np.ascontiguousarray(vectors.T)
        new = new / np.maximum(abs(new).max(axis=1, keepdims=True), np.finfo(float).tiny)
        for _ in range(2):
            overlaps = new @ stiff.T
            new -= overlaps @ basis
        images = self.pencil.stiffness(new.T).T
        gram = new @ images.T
        # What the second pass still cut down is round-off inside the basis, and would double a mode.
        is_new = gram.diagonal() > (overlaps**2).sum(axis=1)
        scale = is_new * np.maximum(gram.diagonal(), np.finfo(float).tiny) ** -0.5
        sizes, turns = np.linalg.eigh(gram * scale * scale[:, None])
        kept = sizes > np.sqrt(_DEPENDENT)
        kept[: max(len(kept) - (self.pencil.size - self._used), 0)] = False
        if not kept.any():
            return
        whitening = (turns[:, kept] / np.sqrt(sizes[kept])).T * scale
        new, images = whitening @ new, whitening @ images
        self._append(new, images, self.pencil.weight(new.T).T)

    def _append(self, *rows: Floats) -> None:
        old, self._used = self._used, self._used + len(rows[0])
        if self._used > self._rows.shape[1]:
            grown = np.empty((3, self._used + max(3 * len(rows[0]), 40), self.pencil.size))
            grown[:, :old] = self._rows[:, :old]
            self._rows = grown
        for store, new in zip(self._rows, rows, strict=True):
            store[old : self._used] = new
        projected = np.zeros((self._used,) * 2)
        projected[:old, :old] = self._projected
        projected[old:] = rows[2] @ self._rows[0, : self._used].T
        self._projected = projected
        inverses, mixes = np.linalg.eigh(projected)
        self.inverses, self._mixes = inverses[::-1], np.ascontiguousarray(mixes[:, ::-1])

    def _shrink(self, count: int) -> None:
        self._rows[:, :count] = self._mixes[:, :count].T @ self._rows[:, : self._used]
        self._used, self.inverses = count, self.inverses[:count]
        self._projected, self._mixes = np.diag(self.inverses), np.eye(count)


def lowest_near(
    pencil: Pencil,
    count: int,
    guess: float,
    progress: Progress = UNWATCHED,
    *,
    ceiling: float = np.inf,
    start: Floats | None = None,
    prove: bool = True,
    neighbours: list[Floats] | None = None,
) -> Modes:
    """Up to `count` of the lowest positive eigenvalues under `ceiling`. K must be positive definite.

    `guess` is best just above the last one. Without `prove`, those above it may go uncounted.
    To `neighbours` are added the vectors just beyond the last, which help to `start` a finer mesh.
    """
    if pencil.size <= max(DENSE_SIZE, 3 * count):
        return lowest_positive(pencil, count, progress, ceiling=ceiling)
    space = Subspace(pencil, progress)
    shift, retreat = min(guess, ceiling), 0.01 if prove else 0.04
    proved, too_high = 0.0, np.inf
    for _ in range(_ROUNDS):
        factors = None  # Frees the last ones before the next are made.
        try:
            factors = pencil.factor(shift)
        except SingularMatrix:
            shift *= 1 - CROWDED / 7
            continue
        below = factors.negative_pivots
        if below == 0 and shift >= ceiling:
            return space.modes(0)
        if below > count + _SPARE:
            too_high, retreat = shift, min(4 * retreat, 3.0) if too_high < np.inf else retreat
            last = space.values[count - 1] if len(space.values) >= count else np.inf
            shift = np.sqrt(proved * too_high) if proved else shift / (1 + retreat)
            if proved < last * (1 - CROWDED) < too_high:
                shift = last * (1 - CROWDED)
            continue
        wanted = below if shift >= ceiling else max(count, below)
        fresh = wanted + _GUARDS - (0 if start is None else start.shape[1])
        space.seed(factors, max(fresh, int(start is None)), start)
        settled = space.converge(factors, wanted, _STEPS, _SETTLED if prove else 30 * _SETTLED)
        start, values = None, space.values
        last = values[count - 1] if len(values) >= count else np.inf
        if np.count_nonzero(values < shift) == below:
            proved = max(proved, shift)
            counted = shift >= ceiling or last <= shift * (1 + 2 * CROWDED)
            if settled and (counted or (not prove and last < ceiling)):
                reported = min(count, int(np.count_nonzero(values < ceiling)))
                modes = space.modes(wanted + _GUARDS)
                if neighbours is not None:
                    neighbours.append(modes.vectors[:, reported:])
                return Modes(modes.values[:reported], modes.vectors[:, :reported])
        shift = min(last * (1 + CROWDED), 30 * shift, ceiling)
        if shift >= too_high:
            near = last * (1 - CROWDED)
            shift = near if near < too_high else np.sqrt(max(proved, too_high / 2) * too_high)
    raise SolveError(
        "The pivot count doesn't agree with the modes found, so a lower one may be missing. "
        "Round-off does this to a structure that is extremely slender."
    )

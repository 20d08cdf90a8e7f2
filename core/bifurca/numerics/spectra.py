"""The lowest eigenvalues of a model that is solved again and again, each time more finely."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import SolveError

Solution = TypeVar("Solution")

# A reversed factor this many times the first is no concern of the design, and is not refined for.
_RELEVANT_REVERSAL = 10
# The least error to own up to while a mesh is too coarse to rule out a lower mode with shorter waves.
UNPROVEN_ERROR = 0.05


@dataclass(frozen=True, eq=False)
class Spectrum:
    values: Floats  # Frequencies or load factors, ascending.
    reversed_factor: float | None = None

    def difference(self, other: "Spectrum") -> float:
        """The largest relative one. It is infinite if only one of the two has found some value."""
        if len(self.values) != len(other.values):
            return np.inf
        moving = self.values > 0
        largest = np.abs(other.values[moving] / self.values[moving] - 1).max(initial=0)
        first = self.values[0] if len(self.values) else np.inf
        if self.reversed_factor is not None and -self.reversed_factor < _RELEVANT_REVERSAL * first:
            largest = max(largest, self.reversed_difference(other))
        return float(largest)

    def reversed_difference(self, other: "Spectrum") -> float:
        if self.reversed_factor is None:
            return 0.0
        return abs((other.reversed_factor or np.inf) / self.reversed_factor - 1)


def until_converged(
    solutions: Iterable[Solution], error_of: Callable[[list[Solution]], float], tolerance: float
) -> tuple[list[Solution], float]:
    """Take solutions until the error of the last is within the tolerance, or there are no more.

    `error_of` gets all so far, at least two. If a fine one fails, the others stand, with their own error.
    """
    history: list[Solution] = []
    error = np.inf
    try:
        for solution in solutions:
            history.append(solution)
            if len(history) > 1 and (error := error_of(history)) <= tolerance:
                break
    except SolveError:
        if not np.isfinite(error):
            raise
    return history, min(error, 1.0)

"""Solving on finer and finer meshes until two agree."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from bifurca.cap.description import CURVED_ABOVE, MAX_ELEMENTS, CapModel
from bifurca.cap.frusta import Meridian
from bifurca.progress import Progress

Answer = TypeVar("Answer")

# The error falls as h² at the slowest, so the finer of two meshes errs by less than their difference.
_GROWTH = 1.5
_CONICAL_PER_LAMBDA, _CURVED_PER_LAMBDA = 1.2, 0.45
_FEWEST = 4
_FIRST_MULTIPLES = 3
_DIMPLES_ROUND = 3
_MAX_LEVELS = 6
_NOISE = 1e-6  # Critical points are located no closer than this.


@dataclass(frozen=True)
class Level:
    elements: int
    curved: bool
    multiples: int
    is_fixed: bool = False

    def multiples_of(self, waves: int) -> int:
        """A dimple is of much the same size however few there are, so a few need more multiples."""
        if self.is_fixed or not waves:
            return self.multiples
        return math.ceil(self.multiples * max(1, _DIMPLES_ROUND / waves))

    def meridian(self, model: CapModel) -> Meridian:
        return Meridian(model.structure, self.elements, curved=self.curved)

    def __str__(self) -> str:
        return f"{self.elements} {'curved' if self.curved else 'conical'} frustum elements of degree 5"


def refined(
    model: CapModel,
    tolerance: float,
    solve: Callable[[Level, Progress], Answer],
    difference: Callable[[Answer, Answer], float],
    progress: Progress,
    fewest: int = _FEWEST,
) -> tuple[Answer, Level, float]:
    """The answer, its discretisation and its estimated error. A fixed mesh is judged by a finer one."""
    cap, slenderness = model.structure, model.geometric_parameter
    # Many cones are needed for a thin cap, and on a pinned edge, where the last one's lean acts as a moment.
    cones_serve = cap.edge == "clamped" and slenderness <= CURVED_ABOVE
    curved = cap.frusta == "curved" or (cap.frusta == "automatic" and not cones_serve)
    if cap.mesh:
        level = Level(cap.mesh.elements, curved, cap.mesh.multiples, is_fixed=True)
        answer = solve(level, progress.within(0, 0.4))
        elements = max(math.ceil(_GROWTH * level.elements), 2 * fewest, math.ceil(slenderness))
        finer = Level(elements, True, max(level.multiples, _FIRST_MULTIPLES) + 2)
        return answer, level, max(difference(answer, solve(finer, progress.within(0.4, 1))), _NOISE)
    first = max(fewest, slenderness * (_CURVED_PER_LAMBDA if curved else _CONICAL_PER_LAMBDA))
    level = Level(math.ceil(first), curved, _FIRST_MULTIPLES)
    answer, error = solve(level, progress.within(0, 0.3)), math.inf
    for index in range(1, _MAX_LEVELS):
        level = Level(math.ceil(_GROWTH * level.elements), curved, level.multiples + 1)
        coarse, answer = answer, solve(level, progress.within(1 - 0.7 / index**2, 1 - 0.7 / (index + 1) ** 2))
        error = max(difference(answer, coarse), _NOISE)
        if error <= tolerance or _GROWTH * level.elements > MAX_ELEMENTS:
            break
    return answer, level, error

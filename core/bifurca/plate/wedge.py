"""How a plate deflects near a corner: Williams' solutions w = r^λ·f(θ), for any supports and rigidity.

With s = λ − 1, the energy of r^(1+s)·f against r^(1−s)·g vanishes for every admissible g. Polynomials for
f and g make that a small eigenvalue problem, quartic in s. Moments are unbounded where Re λ < 2.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.polynomial import legendre

from bifurca.arrays import Floats
from bifurca.plate.bases import gauss_rule
from bifurca.plate.description import HELD, Support
from bifurca.plate.geometry import turned

_DEGREE = 19
_TABLE_STEPS = 1024
# Smoother solutions than this are left to the splines.
_SMOOTH_EXPONENT = 2.3
# Exponents this near 1 or 2 belong to rigid turns and to constant curvatures, which are no singularities.
_NEAR_ONE, _NEAR_TWO = 0.02, 0.002


@dataclass(frozen=True, eq=False)
class WedgeSolution:
    exponent: complex
    opening: float
    table: Any  # At r = 1 and evenly spaced θ: w, wx, wy, wxx, wyy and wxy, with x along the first edge.

    @property
    def is_unbounded(self) -> bool:
        return self.exponent.real < 2


@lru_cache(maxsize=64)
def wedge_solutions(
    opening: float, supports: tuple[Support, Support], rigidity: tuple[float, ...]
) -> tuple[WedgeSolution, ...]:
    """The first edge is along x, and the second at `opening` from it. Of a conjugate pair, one is given."""
    shapes = _admissible(supports)
    angles, weights = gauss_rule(np.array([0, opening]), 2 * _DEGREE)
    f, slope, bend = _sampled(shapes, angles, opening)
    zero = np.zeros_like(f)
    # The polar curvatures, by powers of s.
    powers = np.array([[zero, f + bend, zero], [f, f, 2 * slope], [f, zero, zero]])
    cartesian = np.einsum("ijq,pjqn->piqn", turned(-angles), powers)
    moments = np.einsum("ij,pjqn->piqn", np.reshape(rigidity, (3, 3)), cartesian) * weights[:, None]
    size = f.shape[1]
    terms = np.zeros((5, size, size))
    for test, trial in np.ndindex(3, 3):
        terms[test + trial] += (-1) ** test * np.tensordot(cartesian[test], moments[trial], ([0, 1], [0, 1]))
    companion = np.eye(4 * size, k=size)
    companion[-size:] = -np.linalg.solve(terms[4], np.hstack(list(terms[:4])))
    roots, vectors = np.linalg.eig(companion)
    return tuple(
        _tabulated(1 + complex(root), shapes @ vector[:size], opening)
        for root, vector in zip(roots, vectors.T, strict=True)
        if _NEAR_ONE < root.real < _SMOOTH_EXPONENT - 1 and 0 <= root.imag < 3 and abs(root - 1) > _NEAR_TWO
    )


def _admissible(supports: tuple[Support, Support]) -> Floats:
    """Legendre coefficients of polynomials that meet the supports, a column for each."""
    first, second = (HELD[support] for support in supports)
    factor = legendre.legfromroots([-1] * first + [1] * second)
    shapes = np.zeros((_DEGREE + 1, _DEGREE + 1 - first - second))
    for degree in range(shapes.shape[1]):
        product = legendre.legmul(factor, np.eye(degree + 1)[degree])
        shapes[: len(product), degree] = product
    return np.linalg.qr(shapes)[0]


def _sampled(coefficients: Any, angles: Floats, opening: float) -> list[Any]:
    """f, f′ and f″ at these angles."""
    polynomials = legendre.legvander(2 * angles / opening - 1, _DEGREE)
    return [
        polynomials[:, : _DEGREE + 1 - order] @ legendre.legder(coefficients, order, scl=2 / opening)
        for order in range(3)
    ]


def _tabulated(exponent: complex, coefficients: Any, opening: float) -> WedgeSolution:
    angles = np.linspace(0, opening, _TABLE_STEPS + 1)
    f, slope, bend = _sampled(coefficients / coefficients[np.argmax(np.abs(coefficients))], angles, opening)
    cos, sin = np.cos(angles), np.sin(angles)
    polar = np.array([exponent * (exponent - 1) * f, exponent * f + bend, 2 * (exponent - 1) * slope])
    xx, yy, twice_xy = np.einsum("ijq,jq->iq", turned(-angles), polar)
    gradient = exponent * f * cos - slope * sin, exponent * f * sin + slope * cos
    table = np.array([f, *gradient, xx, yy, twice_xy / 2])
    return WedgeSolution(exponent, opening, table if exponent.imag else table.real)

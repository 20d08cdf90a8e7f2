"""Finite rotations, given as rotation vectors θ. Every function takes a row for each node."""

from math import factorial

import numpy as np

from bifurca.arrays import Floats, Indices

# Power series in t² = θ·θ have no trouble at zero, and these are exact to round-off for a turn and a half.
_ORDERS = np.arange(28)
_SERIES = np.array([[(-1) ** k / factorial(2 * k + n) for n in (1, 2, 3)] for k in range(len(_ORDERS) + 1)])
_SERIES = np.hstack([_SERIES[:-1], 2 * (_ORDERS[:, None] + 1) * _SERIES[1:, 1:]])
IDENTITY = np.eye(3)


def skew(vectors: Floats) -> Floats:
    """The matrices of the cross products with these vectors."""
    matrices = np.zeros((len(vectors), 3, 3))
    matrices[:, [2, 0, 1], [1, 2, 0]] = vectors
    matrices[:, [1, 2, 0], [2, 0, 1]] = -vectors
    return matrices


def cross(first: Floats, second: Floats) -> Floats:
    """Several times quicker than numpy's on short arrays."""
    return first[..., [1, 2, 0]] * second[..., [2, 0, 1]] - first[..., [2, 0, 1]] * second[..., [1, 2, 0]]


def dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("...i,...i->...", first, second)


def outer(first: Floats, second: Floats) -> Floats:
    return first[..., :, None] * second[..., None, :]


def symmetric(matrices: Floats) -> Floats:
    return (matrices + matrices.mT) / 2


class Rotations:
    def __init__(self, vectors: Floats) -> None:
        self._vectors = vectors
        squares = dot(vectors, vectors)
        terms = 9 if squares.max(initial=0) < 0.25 else len(_ORDERS)
        # sin t/t, (1 − cos t)/t², (t − sin t)/t³, and the derivatives of the last two over t.
        series = np.vander(squares, terms, increasing=True) @ _SERIES[:terms]
        sine, cosine, self._rest, self._cosine_rate, self._rest_rate = series.T[:, :, None, None]
        once = skew(vectors)
        twice = once @ once
        self.change = sine * once + cosine * twice  # R − I, which keeps its digits when θ is small.
        self.spin = IDENTITY + cosine * once + self._rest * twice  # The spin in space, for a change of θ.

    def stiffness_under(self, moments: Floats, nodes: Indices) -> Floats:
        """The second derivative, by θ, of the work that moments in space do on the spins of these nodes."""
        vectors = self._vectors[nodes]
        turned = cross(vectors, moments)
        return symmetric(
            self._rest[nodes] * (dot(vectors, moments)[:, None, None] * IDENTITY - outer(moments, vectors))
            - self._cosine_rate[nodes] * outer(turned, vectors)
            + self._rest_rate[nodes] * outer(cross(vectors, turned), vectors)
        )

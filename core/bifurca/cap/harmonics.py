"""The stiffness of an axisymmetric state against waves round the cap. Each harmonic stands alone."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.cap.assembly import HELD, Assembly, factored, integral, numbered
from bifurca.cap.frusta import PER_ELEMENT, VERTICAL
from bifurca.cap.shell import Deformation, Shell
from bifurca.cap.wall import volume_matrix
from bifurca.numerics.factors import SingularMatrix, SparseFactors
from bifurca.stability.records import Point

_NUDGE = 1e-11  # Relative. It moves a state off a root that it hit to the last digit.


class Disturbance(ABC):
    """Movements that a state's own equilibrium leaves out, and against which it may be unstable."""

    @abstractmethod
    def stiffness(self, point: Point) -> Any: ...

    @abstractmethod
    def deformation(self, vector: Floats) -> Deformation: ...

    def factors(self, point: Point) -> SparseFactors:
        try:
            return factored(self.stiffness(point))
        except SingularMatrix:
            return factored(self.stiffness(replace(point, state=(1 + _NUDGE) * point.state)))

    def determinant(self, point: Point) -> tuple[int, float]:
        """The count of negative pivots, and the logarithm of the determinant's size."""
        factors = self.factors(point)
        return factors.negative_pivots, float(np.log(np.abs(factors.pivots)).sum())

    def mode(self, point: Point) -> Deformation:
        """Where the matrix is all but singular, inverse iteration finds its null vector at once."""
        factors = self.factors(point)
        vector: Floats = np.random.default_rng(0).standard_normal(len(factors.pivots))
        for _ in range(3):
            vector = factors.solve(vector / np.abs(vector).max())
        # The sign is set by the largest movement, so that it is the same on every mesh.
        mode = self.deformation(vector)
        vertical = mode.coefficients[..., VERTICAL].ravel()
        return mode.times(-np.sign(vertical[np.abs(vertical).argmax()]) or 1.0)


class Harmonics(Disturbance):
    """Several are factored as one block-diagonal matrix, which is much quicker than one by one."""

    def __init__(self, shell: Shell, harmonics: Sequence[int]) -> None:
        self.shell, self.harmonics = shell, tuple(harmonics)
        meridian = shell.meridian
        numbers = np.stack([numbered(meridian, [n])[:, 0] for n in harmonics])
        sizes = numbers.max(axis=(1, 2)) + 1
        self._starts = np.cumsum(sizes) - sizes
        numbers = np.where(numbers == HELD, HELD, numbers + self._starts[:, None, None])
        self._assembly = Assembly(numbers.reshape(-1, PER_ELEMENT))
        operators = [meridian.gauss.operators(n) for n in harmonics]
        self._gradient = np.stack([each.gradient for each in operators])
        self._bending = np.stack([shell.wall.bending_stiffness(each, meridian.areas) for each in operators])
        self._volume = shell.pressure * np.stack([volume_matrix(each, meridian.areas) for each in operators])

    def counts(self, point: Point) -> Indices:
        """For each harmonic, how many of its modes are unstable."""
        return np.add.reduceat(self.factors(point).pivots < 0, self._starts, dtype=int)

    def stiffness(self, point: Point) -> Any:
        moduli = self.shell.meridian.areas[..., None, None] * self.shell.moduli(point.state)[:, :, 0]
        membrane = integral(self._gradient, moduli @ self._gradient)
        return self._assembly.matrix(membrane + self._bending + point.load_factor * self._volume)

    def deformation(self, vector: Floats) -> Deformation:
        blocks = self._assembly.blocks(vector).reshape(len(self.harmonics), -1, PER_ELEMENT)
        return Deformation(self.harmonics, blocks.swapaxes(0, 1))

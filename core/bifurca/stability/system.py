"""What the path engine needs to know of a structure."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.numerics.factors import Factors, SparseFactors


class System(ABC):
    """A conservative system, in equilibrium where `residual(state, load_factor)` is zero.

    The state is a plain vector that is zero when there is no load.
    """

    # One for each unknown, so that `weights * state` has no units, and is about 1 for a movement that
    # changes the stiffness utterly: one over a member's length or a shell's rise, and 1 for a rotation.
    weights: Floats

    @abstractmethod
    def residual(self, state: Floats, load_factor: float) -> Floats:
        """Internal forces less the loads."""

    @abstractmethod
    def tangent(self, state: Floats, load_factor: float) -> Any:
        """The residual's derivative by the state: a symmetric matrix that `factor` takes."""

    @abstractmethod
    def load(self, state: Floats) -> Floats:
        """The reference load: minus the residual's derivative by the load factor."""

    def factor(self, tangent: Any) -> Factors:
        """Its `solve` must take a matrix of right sides, too."""
        return SparseFactors(tangent)

    def amplitude(self, mode: Floats) -> float:
        """A mode's largest displacement. Slopes and curvatures of branches are per unit of it."""
        return float(np.abs(mode).max())

    def out_of_range(self, state: Floats) -> str:
        """A sentence on why there is no sense in going further, or nothing if there is."""
        return ""

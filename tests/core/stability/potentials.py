"""Small systems whose paths are known in closed form."""

import numpy as np

from bifurca.stability.engine import trace
from bifurca.stability.records import Plan
from bifurca.stability.system import System


class Forces(System):
    """From a formula for the internal forces. The load pushes on the first unknown."""

    def __init__(self, size, internal):
        self.weights, self.internal = np.ones(size), internal

    def residual(self, state, load_factor):
        return np.array(self.internal(*state)) - load_factor * self.load(state)

    def tangent(self, state, load_factor):
        steps = 1e-30j * np.eye(len(state))
        return np.array([np.imag(self.internal(*(state + step))) / 1e-30 for step in steps])

    def load(self, state):
        return np.eye(len(state))[0]


def buckling(cubic=0.0, quartic=0.0, flaw=0.0):
    """V = u²/2 + (1 − u)·w²/2 + cubic·w³/3 + quartic·w⁴/4 − flaw·u·w − λ·u.

    With no flaw it bifurcates at λ = 1, onto λ = 1 + cubic·w + (quartic − ½)·w².
    """
    return Forces(
        2, lambda u, w: [u - w**2 / 2 - flaw * w, (1 - u) * w + cubic * w**2 + quartic * w**3 - flaw * u]
    )


def snapping(depth=1.0):
    """λ = (u − 1)³ − depth·(u − 1) + 1 − depth, which turns at u = 1 ± √(depth/3)."""
    return Forces(1, lambda u: [(u - 1) ** 3 - depth * (u - 1) + 1 - depth])


def traced(system, load_scale=1.0, **options):
    return trace(system, Plan(np.eye(len(system.weights))[0], load_scale, **options))

"""Pin-jointed bars, with engineering strain. Movements have a row of x, y and z for each node."""

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.lattice.rotations import IDENTITY, dot, outer

_OPPOSED = np.array([[1.0, -1.0], [-1.0, 1.0]])
_SHARED = np.array([[2.0, 1.0], [1.0, 2.0]]) / 6


def stretched(chords: Floats, lengths: Floats, shift: Floats) -> tuple[Floats, Floats]:
    """New chords and their extensions, without the loss of digits in a difference of lengths."""
    moved = chords + shift
    return moved, dot(chords + moved, shift) / (lengths + np.sqrt(dot(moved, moved)))


def _both_ends(pattern: Floats, blocks: Floats) -> Floats:
    return (pattern[None, :, None, :, None] * blocks[:, None, :, None, :]).reshape(-1, 6, 6)


class Bars:
    freedoms = 3

    def __init__(self, points: Floats, ends: Indices, rigidity: Floats) -> None:
        self.ends, self._chords = ends, points[ends[:, 1]] - points[ends[:, 0]]
        self.lengths = np.sqrt(dot(self._chords, self._chords))
        self._stiffness = rigidity / self.lengths

    def _shift(self, movement: Floats) -> Floats:
        return movement.take(self.ends[:, 1], axis=0) - movement.take(self.ends[:, 0], axis=0)

    def _state(self, movement: Floats) -> tuple[Floats, Floats, Floats]:
        chords, extension = stretched(self._chords, self.lengths, self._shift(movement))
        lengths = self.lengths + extension
        return chords / lengths[:, None], lengths, self._stiffness * extension

    def resultants(self, movement: Floats, *, linear: bool = False) -> Floats:
        """A column with each bar's tension."""
        if linear:
            return (self._stiffness * dot(self._chords, self._shift(movement)) / self.lengths)[:, None]
        return self._state(movement)[2][:, None]

    def forces(self, movement: Floats) -> Floats:
        along, _, tension = self._state(movement)
        pull = tension[:, None] * along
        return np.hstack([-pull, pull])

    def tangent(self, movement: Floats) -> Floats:
        along, lengths, tension = self._state(movement)
        return self._matrices(along, self._stiffness, tension / lengths)

    def geometric(self, movement: Floats) -> Floats:
        """The stiffness that the forces of this small movement add to the unloaded structure."""
        tension = self.resultants(movement, linear=True)[:, 0]
        return self._matrices(self._chords / self.lengths[:, None], 0 * tension, tension / self.lengths)

    def mass(self, per_length: Floats, _polar: Floats) -> Floats:
        return _both_ends(_SHARED, (per_length * self.lengths)[:, None, None] * IDENTITY)

    @staticmethod
    def _matrices(along: Floats, axial: Floats, sideways: Floats) -> Floats:
        blocks = outer((axial - sideways)[:, None] * along, along) + sideways[:, None, None] * IDENTITY
        return _both_ends(_OPPOSED, blocks)

"""Members divided into equal elements. The model's nodes come first, then each member's inner ones."""

from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.lattice.geometry import Frame
from bifurca.lattice.rotations import cross, dot


@dataclass(frozen=True, eq=False)
class Subdivision:
    points: Floats
    chains: Indices  # For each member, its nodes from end to end.

    @classmethod
    def of(cls, frame: Frame, divisions: int) -> "Subdivision":
        count, members = len(frame.points), frame.members
        shares = np.arange(1, divisions)[:, None] / divisions
        inner = frame.points[members[:, :1]] + shares * frame.chords[:, None]
        numbers = count + np.arange(inner.size // 3).reshape(len(members), divisions - 1)
        chains = np.hstack([members[:, :1], numbers, members[:, 1:]])
        return cls(np.vstack([frame.points, inner.reshape(-1, 3)]), chains)

    @property
    def divisions(self) -> int:
        return self.chains.shape[1] - 1

    @property
    def ends(self) -> Indices:
        return np.column_stack([self.chains[:, :-1].ravel(), self.chains[:, 1:].ravel()])

    def resampled(self, movement: Floats, onto: "Subdivision") -> Floats:
        """Small movements and rotations on another subdivision, by the elements' own cubics."""
        places = np.arange(onto.divisions + 1) * self.divisions / onto.divisions
        element = np.minimum(places.astype(int), self.divisions - 1)
        t = (places - element)[:, None]
        first, second = self.chains[:, element], self.chains[:, element + 1]
        chord = self.points[second] - self.points[first]
        straight = (1 - t) * movement[first] + t * movement[second]
        shift = movement[second, :3] - movement[first, :3]
        square = dot(chord, chord)[..., None]
        sway = shift - dot(shift, chord)[..., None] * chord / square
        leaving, arriving = (cross(movement[end, 3:], chord) - sway for end in (first, second))
        straight[..., :3] += t * (1 - t) * ((1 - t) * leaving - t * arriving)
        straight[..., 3:] -= 3 * t * (1 - t) * cross(chord, leaving + arriving) / square
        result = np.zeros((len(onto.points), 6))
        result[onto.chains] = straight
        return result

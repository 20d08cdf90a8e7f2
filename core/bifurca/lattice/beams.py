"""Cubic beams in space, with rotations of any size and small strains.

The energy depends on six measures that no rigid motion changes: the chord's extension, the slopes of the two
ends against the chord along the section's y, the same along its z, and the twist. Forces and tangent are its
exact derivatives, so the tangent is symmetric. Movements have a row of x, y, z and θ for each node.
"""

from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.lattice.bars import stretched
from bifurca.lattice.rotations import IDENTITY, Rotations, cross, dot, outer, skew, symmetric

_Y, _Z = slice(1, 3), slice(3, 5)
_ALIKE, _OPPOSED = np.ones((2, 2)), np.array([[1.0, -1.0], [-1.0, 1.0]])
# Derivatives are taken by the chord and the two rotations. These lead on to the twelve freedoms.
_SOURCE = np.array([0, 1, 2, 3, 4, 5, 0, 1, 2, 6, 7, 8])
_SIGN = np.array([-1.0] * 3 + [1.0] * 9)
_CUBIC_MASS = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) / 420
_UPRIGHT = 1e-6  # A member that leans less than this is vertical.


@dataclass(frozen=True, eq=False)
class Rigidities:
    axial: Floats
    about_y: Floats
    about_z: Floats
    torsional: Floats
    shear: Floats  # Infinite for no shear deformation.


def level_axes(chords: Floats, *, planar: bool) -> Floats:
    """Each section's y, which is level. A vertical or plane member's is the model's y."""
    level = cross(IDENTITY[2], chords)
    level[planar | (dot(level, level) < _UPRIGHT**2 * dot(chords, chords))] = IDENTITY[1]
    return level


def section_axes(chords: Floats, level: Floats) -> Floats:
    """Rows of x along each member, y as near to `level` as can be, and z."""
    axes = np.stack([chords, cross(cross(chords, level), chords), cross(chords, level)], axis=1)
    return axes / np.linalg.norm(axes, axis=2, keepdims=True)


class _Pose:
    """The measures of every beam, and their derivatives by the chord and the spins of the ends."""

    def __init__(self, ends: Indices, lengths: Floats, axes: Floats, movement: Floats) -> None:
        self.rotations = Rotations(movement[:, 3:])
        shift = movement[ends[:, 1], :3] - movement[ends[:, 0], :3]
        chords, extension = stretched(lengths[:, None] * axes[:, 0], lengths, shift)
        self.lengths = (lengths + extension)[:, None]
        self.along = along = chords / self.lengths
        # In the order y at both ends, then z at both ends.
        change = (axes[:, None, 1:] @ self.rotations.change[ends].mT).swapaxes(1, 2).reshape(-1, 4, 3)
        self.triads = triads = axes[:, [1, 1, 2, 2]] + change
        swing = (shift - extension[:, None] * axes[:, 0]) / self.lengths
        leans = dot(change, axes[:, :1]) + dot(triads, swing[:, None])
        twist = dot(axes[:, 1], change[:, 2]) + dot(change[:, 1], triads[:, 2])
        twist -= dot(axes[:, 2], change[:, 0]) + dot(change[:, 3], triads[:, 0])
        self.sines = np.column_stack([-leans, twist / 2])
        self.measures = np.column_stack([extension, np.arcsin(self.sines)])
        self.secants = 1 / np.sqrt(1 - self.sines**2)
        rates = np.zeros((len(ends), 6, 9))
        rates[:, 0, :3] = along
        rates[:, 1:5, :3] = (leans[:, :, None] * along[:, None] - triads) / self.lengths[:, None]
        turning = cross(along[:, None], triads)
        rates[:, [1, 3], 3:6], rates[:, [2, 4], 6:] = turning[:, [0, 2]], turning[:, [1, 3]]
        rates[:, 5, 3:6] = (cross(triads[:, 2], triads[:, 1]) - cross(triads[:, 0], triads[:, 3])) / 2
        rates[:, 5, 6:] = -rates[:, 5, 3:6]
        rates[:, 1:] *= self.secants[:, :, None]
        self.rates = rates

    def curvature_under(self, resultants: Floats) -> Floats:
        """The second derivatives of the extension and of the sines, weighted by these forces."""
        along, lengths = self.along, self.lengths[:, :, None]
        weights = resultants[:, 1:] * self.secants
        square = IDENTITY - outer(along, along)
        matrices = np.zeros((len(along), 9, 9))
        matrices[:, :3, :3] = resultants[:, :1, None] * square / lengths
        pairs = outer(self.triads[:, 1], self.triads[:, 2]) - outer(self.triads[:, 3], self.triads[:, 0])
        pairs *= weights[:, 4:, None] / 2
        twisting = pairs - np.einsum("nii->n", pairs)[:, None, None] * IDENTITY
        matrices[:, 3:6, 6:], matrices[:, 6:, 3:6] = -twisting, -twisting.mT
        for end, spin in enumerate((slice(3, 6), slice(6, 9))):
            arm = -np.einsum("nk,nki->ni", weights[:, end:4:2], self.triads[:, end::2])
            lean = dot(arm, along)[:, None, None]
            across = arm - lean[:, 0] * along
            matrices[:, :3, :3] -= (2 * symmetric(outer(across, along)) + lean * square) / lengths**2
            matrices[:, :3, spin] = -square @ skew(arm) / lengths
            matrices[:, spin, :3] = matrices[:, :3, spin].mT
            matrices[:, spin, spin] = symmetric(outer(along, arm) + twisting) - lean * IDENTITY
        return matrices


class Beams:
    freedoms = 6

    def __init__(
        self, points: Floats, ends: Indices, axes: Floats, rigidities: Rigidities, unstressed: Floats
    ) -> None:
        """`unstressed` is a movement that the beams were made with: an imperfection that bends them."""
        self.ends, self._axes, self._unstressed = ends, axes, unstressed
        self._straight = np.linalg.norm(points[ends[:, 1]] - points[ends[:, 0]], axis=1)
        self._rest = self._pose(0 * unstressed)
        self.lengths = self._rest.lengths[:, 0]
        self._axial = rigidities.axial / self.lengths
        length = self.lengths[:, None, None]
        self._bending, self._bowing = np.zeros((2, len(ends), 6, 6))
        self._bending[:, 5, 5] = rigidities.torsional / self.lengths
        # The energy's cubic term, twist·yᵀ·C·z: the section turns along the beam, and a bent beam twists.
        self._coupling = self._bending[:, 5:, 5:] * np.array([[0.0, 1.0], [-1.0, 0.0]])
        for slopes, rigidity, pattern in (
            (_Y, rigidities.about_z, [[1.0, -1.0], [1.0, -1.0]]),
            (_Z, rigidities.about_y, [[-1.0, -1.0], [1.0, 1.0]]),
        ):
            bending = rigidity[:, None, None] / length
            share = 1 / (1 + 12 * bending / length / rigidities.shear[:, None, None])  # That is not shear.
            self._bending[:, slopes, slopes] = bending * (_OPPOSED + 3 * share * _ALIKE)
            self._bowing[:, slopes, slopes] = length * (_OPPOSED / 12 + share**2 * _ALIKE / 20)
            self._coupling = self._coupling + bending * share * np.array(pattern)

    def _pose(self, movement: Floats) -> _Pose:
        return _Pose(self.ends, self._straight, self._axes, self._unstressed + movement)

    def _stretching(self, measures: Floats) -> Floats:
        """The derivative of the axis's extension, to which the beam's bow adds."""
        rates = np.matvec(self._bowing, measures)
        rates[:, 0] = 1.0
        return rates

    def _cubic(self, strains: Floats) -> Floats:
        """The second derivatives of the cubic term."""
        matrices = np.zeros((len(strains), 6, 6))
        matrices[:, _Y, _Z] = strains[:, 5:, None] * self._coupling
        matrices[:, _Y, 5] = np.matvec(self._coupling, strains[:, _Z])
        matrices[:, _Z, 5] = np.vecmat(strains[:, _Y], self._coupling)
        return matrices + matrices.mT

    def _resultants(self, pose: _Pose) -> Floats:
        strains = pose.measures - self._rest.measures
        tension = self._axial * dot(self._stretching(pose.measures - strains / 2), strains)
        bending = np.matvec(self._bending + self._cubic(strains) / 2, strains)
        return tension[:, None] * self._stretching(pose.measures) + bending

    def _linear(self, movement: Floats) -> tuple[Floats, Floats]:
        rest = self._rest
        spins = np.matvec(rest.rotations.spin, movement[:, 3:])[self.ends].reshape(-1, 6)
        shift = movement[self.ends[:, 1], :3] - movement[self.ends[:, 0], :3]
        strains, rates = np.matvec(rest.rates, np.hstack([shift, spins])), self._stretching(rest.measures)
        return strains, (self._axial * dot(rates, strains))[:, None] * rates + np.matvec(
            self._bending, strains
        )

    def resultants(self, movement: Floats, *, linear: bool = False) -> Floats:
        """Columns of tension, the moments about z at both ends, those about y, and torque."""
        return self._linear(movement)[1] if linear else self._resultants(self._pose(movement))

    def forces(self, movement: Floats) -> Floats:
        pose = self._pose(movement)
        forces = np.vecmat(self._resultants(pose), pose.rates)
        forces[:, 3:] = np.vecmat(forces[:, 3:].reshape(-1, 2, 3), pose.rotations.spin[self.ends]).reshape(
            -1, 6
        )
        return forces[:, _SOURCE] * _SIGN

    def tangent(self, movement: Floats) -> Floats:
        pose = self._pose(movement)
        rates = self._stretching(pose.measures)
        elastic = self._bending + outer(self._axial[:, None] * rates, rates)
        return self._matrices(pose, pose.measures - self._rest.measures, self._resultants(pose), elastic)

    def geometric(self, movement: Floats) -> Floats:
        """The stiffness that the forces of this small movement add to the unloaded structure."""
        return self._matrices(self._rest, *self._linear(movement), np.zeros(()))

    def _matrices(self, pose: _Pose, strains: Floats, resultants: Floats, elastic: Floats) -> Floats:
        local = elastic + resultants[:, :1, None] * self._bowing + self._cubic(strains)
        angles = np.arange(1, 6)
        local[:, angles, angles] += resultants[:, 1:] * pose.sines * pose.secants  # From the arcsine.
        matrices = pose.rates.mT @ local @ pose.rates + pose.curvature_under(resultants)
        spins = np.zeros((len(local), 9, 12))
        spins[:, :3, :3], spins[:, :3, 6:9] = -IDENTITY, IDENTITY
        spins[:, 3:6, 3:6], spins[:, 6:, 9:] = pose.rotations.spin[self.ends.T]
        matrices = spins.mT @ matrices @ spins
        moments = np.vecmat(resultants, pose.rates)
        for end, block in enumerate((slice(3, 6), slice(9, 12))):
            at_end = moments[:, 3 + 3 * end : 6 + 3 * end]
            matrices[:, block, block] += pose.rotations.stiffness_under(at_end, self.ends[:, end])
        return matrices

    def mass(self, per_length: Floats, polar: Floats) -> Floats:
        """Consistent, with no rotary inertia in bending."""
        count, lengths = len(self.ends), self.lengths
        local = np.zeros((count, 12, 12))
        for first, inertia in ((0, per_length), (3, polar)):
            local[:, first::6, first::6] = (inertia * lengths / 6)[:, None, None] * (_ALIKE + np.eye(2))
        for freedoms, sign in (([1, 5, 7, 11], 1), ([2, 4, 8, 10], -1)):
            scale = np.column_stack([np.ones(count), sign * lengths] * 2)
            block = (per_length * lengths)[:, None, None] * _CUBIC_MASS * outer(scale, scale)
            local[:, np.array(freedoms)[:, None], freedoms] = block
        turn = np.einsum("ab,nij->naibj", np.eye(4), self._axes).reshape(count, 12, 12)
        return turn.mT @ local @ turn

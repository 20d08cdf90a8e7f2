"""A lattice as a system of equations."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError
from bifurca.lattice.assembly import Assembly
from bifurca.lattice.bars import Bars
from bifurca.lattice.beams import Beams, Rigidities, level_axes, section_axes
from bifurca.lattice.description import LatticeModel
from bifurca.lattice.geometry import Frame
from bifurca.lattice.loading import member_weights, nodal_forces
from bifurca.lattice.subdivision import Subdivision
from bifurca.numerics.factors import Factors, SparseFactors
from bifurca.stability.system import System

MAX_UNKNOWNS = 400_000
OUT_OF_PLANE = [1, 3, 5]
_SHEAR_SHARE = 5 / 6
_CRUSHED = -0.9  # A strain.
# A path with no critical point has to end somewhere. Beams, unlike bars, assume small strains.
_LONGEST_STRAIN = {"pinned": 0.5, "rigid": 0.05}
# Radians. In space, a rotation vector is singular at a full turn.
_FURTHEST_TURN = {False: 5.5, True: 9.0}


@dataclass(frozen=True, eq=False)
class Offsets:
    """How the unloaded structure differs from the perfect one."""

    joints: Floats  # (nodes, 3). Members stay straight between them.
    bends: Floats | None = None  # With rigid joints, the movements and rotations of a subdivision's nodes.
    divisions: int = 1  # Of that subdivision.

    def __mul__(self, factor: float) -> "Offsets":
        return Offsets(
            factor * self.joints, None if self.bends is None else factor * self.bends, self.divisions
        )

    def __add__(self, other: "Offsets") -> "Offsets":
        bent = [each for each in (self, other) if each.bends is not None]
        bends = np.sum([each.bends for each in bent], axis=0) if bent else None  # type: ignore[arg-type]
        return Offsets(self.joints + other.joints, bends, bent[0].divisions if bent else 1)


def unknowns_of(frame: Frame, divisions: int) -> int:
    """About how many a rigid-jointed lattice has."""
    return (3 if frame.planar else 6) * (len(frame.points) + (divisions - 1) * len(frame.members))


def check_unknowns(model: LatticeModel, frame: Frame, divisions: int) -> None:
    if (count := unknowns_of(frame, divisions)) > MAX_UNKNOWNS:
        raise ModelError(
            f"Members in {divisions} parts make about {count:,} unknowns, and the limit is "
            f"{MAX_UNKNOWNS:,}. Use fewer members or divisions, or pinned joints.",
            ("structure", "mesh", "divisions") if model.structure.mesh else ("structure", "joints"),
        )


class LatticeSystem(System):
    def __init__(
        self, model: LatticeModel, frame: Frame, divisions: int = 1, offsets: Offsets | None = None
    ) -> None:
        self.model, self.frame, self.rigid = model, frame, model.structure.joints == "rigid"
        self.longest_strain = _LONGEST_STRAIN[model.structure.joints]
        if self.rigid:
            check_unknowns(model, frame, divisions)
        built = replace(frame, points=frame.points + offsets.joints) if offsets else frame
        self.parts = parts = Subdivision.of(built, divisions)
        unstressed: Floats = np.zeros((len(parts.points), 6))
        if offsets and offsets.bends is not None:
            unstressed = Subdivision.of(built, offsets.divisions).resampled(offsets.bends, parts)
        self.points = parts.points + unstressed[:, :3]
        self.rigidity = model.material.E * self.by_element("area")
        self.elements = (
            self._beams(built, unstressed) if self.rigid else Bars(self.points, parts.ends, self.rigidity)
        )
        free = np.ones((len(self.points), 6), bool)
        free[: len(frame.points)] = ~frame.fixed
        free[np.setdiff1d(np.arange(len(free)), parts.chains)] = False
        free[:, OUT_OF_PLANE] &= not frame.planar
        self.free = free[:, : self.elements.freedoms]
        self.assembly = Assembly(parts.ends, self.free)
        self.weights = self.assembly.gathered(self._weights())

    def by_element(self, name: str) -> Floats:
        return np.repeat(self.frame.by_member(name), self.parts.divisions)

    def _beams(self, built: Frame, unstressed: Floats) -> Beams:
        material, parts = self.model.material, self.parts
        about_y = self.by_element("Iy")
        about_z, torsion = (about_y if built.planar else self.by_element(name) for name in ("Iz", "J"))
        shear = np.full(len(about_y), np.inf)
        if self.model.structure.shear_deformation:
            given = self.by_element("shear_area")
            shear = np.where(np.isnan(given), _SHEAR_SHARE * self.by_element("area"), given)
        elastic, rigid = material.E, material.shear_modulus
        rigidities = Rigidities(
            self.rigidity, elastic * about_y, elastic * about_z, rigid * torsion, rigid * shear
        )
        # An imperfection must not swing a column's section round, so y stays as near as it can to the ideal.
        level = level_axes(self.frame.chords, planar=built.planar)
        axes = np.repeat(section_axes(built.chords, level), parts.divisions, axis=0)
        return Beams(parts.points, parts.ends, axes, rigidities, unstressed)

    def _weights(self) -> Floats:
        chains, count = self.parts.chains, len(self.points)
        lengths = np.bincount(chains.ravel(), np.repeat(self.frame.lengths, chains.shape[1]), count)
        weights = np.ones(self.free.shape)
        weights[:, :3] = (np.bincount(chains.ravel(), minlength=count) / np.maximum(lengths, 1e-300))[:, None]
        return weights

    @cached_property
    def forces(self) -> Floats:
        """(nodes, 6): the reference load, with each member's weight spread along it."""
        frame, parts = self.frame, self.parts
        forces = np.zeros((len(self.points), 6))
        forces[: len(frame.points)] = nodal_forces(self.model, frame)
        share = member_weights(self.model, frame)[:, None] / parts.divisions
        forces[parts.chains[:, 1:-1], 2] -= share
        np.add.at(forces[:, 2], frame.members, share * (parts.divisions - 1) / 2)
        return forces

    @cached_property
    def _load(self) -> Floats:
        return self.assembly.gathered(self.forces[:, : self.elements.freedoms])

    @cached_property
    def stiffness(self) -> Any:
        return self.tangent(np.zeros(self.assembly.size), 0.0)

    @cached_property
    def linear_state(self) -> Floats:
        """Under the reference load, by linear theory."""
        if not self._load.any():
            raise ModelError("No load acts on anything that can move. Add one.", ("loads",))
        return self.factor(self.stiffness).solve(self._load)

    def residual(self, state: Floats, load_factor: float) -> Floats:
        return (
            self.assembly.vector(self.elements.forces(self.assembly.spread(state))) - load_factor * self._load
        )

    def tangent(self, state: Floats, load_factor: float) -> Any:
        return self.assembly.matrix(self.elements.tangent(self.assembly.spread(state)))

    def load(self, state: Floats) -> Floats:
        return self._load

    def factor(self, tangent: Any) -> Factors:
        return SparseFactors(tangent, "NATURAL")

    def translations(self, state: Floats) -> Floats:
        return self.assembly.spread(state)[:, :3]

    def amplitude(self, mode: Floats) -> float:
        """A member that only twists has no displacement to speak of, and is measured by its rotation."""
        largest = float(np.linalg.norm(self.translations(mode), axis=1).max())
        return max(largest, 1e-3 * float(np.abs(self.weights * mode).max() * self.frame.lengths.min()))

    def resultants(self, state: Floats, *, linear: bool = False) -> Floats:
        return self.elements.resultants(self.assembly.spread(state), linear=linear)

    def out_of_range(self, state: Floats) -> str:
        strains = self.resultants(state)[:, 0] / self.rigidity
        for element in (strains.argmax(), strains.argmin()):
            if not _CRUSHED < strains[element] < self.longest_strain:
                member = element // self.parts.divisions + 1
                return f"The path ends where member {member} has a strain of {100 * strains[element]:.0f} %."
        turn = np.linalg.norm(self.assembly.spread(state)[:, 3:], axis=1).max()
        if turn > _FURTHEST_TURN[self.frame.planar]:
            return f"The path ends where a joint has turned through {np.degrees(turn):.0f}°."
        return ""

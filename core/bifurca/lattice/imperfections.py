"""A model's imperfections of shape, as offsets from the perfect structure."""

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError, SolveError, Stopped
from bifurca.lattice.actions import ModeImperfection, MovedNodes, RandomImperfection
from bifurca.lattice.description import LatticePath
from bifurca.lattice.geometry import Frame
from bifurca.lattice.linear import buckling_modes
from bifurca.lattice.paths import primary_path
from bifurca.lattice.refinement import Job
from bifurca.lattice.subdivision import Subdivision
from bifurca.lattice.system import LatticeSystem, Offsets
from bifurca.model.path import MAX_CRITICAL_POINTS
from bifurca.progress import Progress
from bifurca.stability.records import CriticalPoint, Path

_SAMPLES = 16  # Along each member, to find a bent shape's largest offset.
_LARGEST_SHARE = 0.5  # Of a member's length, that its ends may be offset against each other.


def offsets_of(perfect: Job, progress: Progress) -> Offsets | None:
    total, frame = None, perfect.frame
    for index, each in enumerate(perfect.model.structure.imperfections):
        try:
            if isinstance(each, MovedNodes):
                offsets = Offsets(np.zeros_like(frame.points))
                offsets.joints[frame.indices(each.nodes)] = each.offset
            elif isinstance(each, RandomImperfection):
                offsets = random_offsets(frame, each.seed) * each.amplitude
            elif isinstance(each, ModeImperfection):
                offsets = mode_offsets(perfect.system(), each.of, each.mode, progress) * each.amplitude
            else:
                continue
            total = offsets if total is None else total + offsets
            check_size(frame, total)
        except ModelError as error:
            raise ModelError(error.reason, error.place or ("structure", "imperfections", index)) from None
    return total


def random_offsets(frame: Frame, seed: int) -> Offsets:
    """Normally distributed in every direction that is free, with the largest 1."""
    joints = np.random.default_rng(seed).standard_normal(frame.points.shape) * ~frame.fixed[:, :3]
    joints[:, 1] *= not frame.planar
    return Offsets(joints / (np.linalg.norm(joints, axis=1).max() or 1.0))


def mode_offsets(system: LatticeSystem, source: str, number: int, progress: Progress) -> Offsets:
    if source == "critical":
        analysis = LatticePath.model_validate({"stop": {"critical_points": min(number, MAX_CRITICAL_POINTS)}})
        return critical_offsets(system, primary_path(system, analysis, progress.silent()).path, number)
    modes = buckling_modes(system, number, progress.silent())
    if len(modes.values) < number:
        raise ModelError(
            f"There is no buckling mode {number}: the perfect structure has {len(modes.values)}."
        )
    return _as_offsets(system, _downwards(system, modes.vectors[:, -1]))


def critical_offsets(system: LatticeSystem, path: Path, number: int) -> Offsets:
    """At a bifurcation, the mode of the branch that falls fastest."""
    if path.ending == "stopped":
        raise Stopped
    if len(path.critical_points) < number:
        reason = f"The perfect path has no critical point {number} to take a shape from. {path.reason}"
        raise SolveError(reason) if path.ending == "failed" else ModelError(reason)
    critical: CriticalPoint = path.critical_points[number - 1]
    return _as_offsets(
        system,
        critical.directions[0].mode if critical.directions else _downwards(system, critical.modes[:, 0]),
    )


def _downwards(system: LatticeSystem, mode: Floats) -> Floats:
    """Signed so that its largest displacement is against its axis."""
    moved = system.translations(mode).ravel()
    return -np.sign(moved[np.flatnonzero(np.abs(moved) >= (1 - 1e-6) * np.abs(moved).max())[0]]) * mode


def _as_offsets(system: LatticeSystem, mode: Floats) -> Offsets:
    movement = system.assembly.spread(mode / system.amplitude(mode))
    offsets = (
        Offsets(0 * system.frame.points, movement, system.parts.divisions)
        if system.rigid
        else Offsets(movement)
    )
    size = largest_offset(system.frame, offsets)
    if size < 0.5:
        raise ModelError("That mode only twists members, so it has no offset to scale. Choose another.")
    return offsets * (1 / size)


def _sampled(frame: Frame, offsets: Offsets) -> Floats:
    """(members, samples, 3): the offsets along each member."""
    shares = np.linspace(0, 1, _SAMPLES + 1)[:, None]
    along = (1 - shares) * offsets.joints[frame.members[:, :1]] + shares * offsets.joints[
        frame.members[:, 1:]
    ]
    if offsets.bends is None:
        return along
    fine = Subdivision.of(frame, _SAMPLES)
    return along + Subdivision.of(frame, offsets.divisions).resampled(offsets.bends, fine)[fine.chains, :3]


def largest_offset(frame: Frame, offsets: Offsets) -> float:
    return float(np.linalg.norm(_sampled(frame, offsets), axis=2).max())


def check_size(frame: Frame, offsets: Offsets) -> None:
    distortion = np.linalg.norm(np.diff(_sampled(frame, offsets), axis=1), axis=2).sum(axis=1) / frame.lengths
    if distortion.max() > _LARGEST_SHARE:
        raise ModelError(
            f"This distorts member {distortion.argmax() + 1} by {distortion.max():.0%} of its length, "
            "which is no imperfection but another structure. Make it smaller, or check its unit."
        )

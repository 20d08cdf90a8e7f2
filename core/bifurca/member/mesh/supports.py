"""The ends and the supports of a member, as stiff springs on the section at their stations."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from bifurca.arrays import Flags, Floats
from bifurca.errors import ModelError
from bifurca.member.description import Member
from bifurca.member.geometry import geometry_of
from bifurca.member.mesh.across import Across, unresisted
from bifurca.member.mesh.along import Along
from bifurca.member.mesh.frame import locate
from bifurca.member.mesh.strip import A, B, W
from bifurca.member.sections import Plate

# In units of E·t. The member is then within a millionth of being rigidly held, and keeps ten digits.
_STIFF = 1e6
_MOTIONS = (
    "slide along x",
    "slide along y",
    "slide along z",
    "twist about x",
    "turn about y",
    "turn about z",
)


@dataclass(frozen=True, eq=False)
class Holding:
    springs: dict[int, Any]  # For a station, its stiffness matrix.
    loose: Floats  # The rigid motions that nothing resists, at the two ends. Springs of their own stop them.
    mixes: Floats  # Those motions in terms of the three translations and three rotations.


def holding_of(member: Member, across: Across, along: Along, modulus: float) -> Holding:
    rows: dict[int, list[Any]] = {}
    everywhere = np.ones(len(across.widths), bool)
    for station, end in zip((0, len(along.lengths)), member.ends, strict=True):
        if end != "free":
            rows.setdefault(station, []).extend(_held(member, across, everywhere, ("y", "z")))
        if end == "clamped":
            rows[station] += _plane_and_square(across, slides=station > 0 and member.ends[0] == "clamped")
    walls = np.array([flat.wall for flat in across.frame.flats])[across.quadrature.strips]
    for support in geometry_of(member).supports:
        group = member.supports[support.group]
        if group.point:
            motion = across.sample(*locate(across.frame, np.array([group.point]))[:2]).motion
            held = [motion["xyz".index(axis)] for axis in group.fix]
        else:
            held = _held(member, across, np.isin(walls, support.walls), group.fix)
        rows.setdefault(along.station_at(support.x), []).extend(held)
    stacked = {station: sparse.vstack(each, "csr") for station, each in rows.items()}
    rigid, resisted = across.rigid_motions(member.length)
    at_stations = along.linear(rigid)[along.first]
    sprung = across.springs().toarray()
    sprung /= np.maximum(abs(sprung).max(axis=1, keepdims=True), np.finfo(float).tiny)
    strained = (each @ at_stations[station] for station, each in stacked.items())
    mixes = unresisted(np.vstack([resisted, *(sprung @ rigid), *strained]))
    stiffness = modulus * across.quadrature.thicknesses.max()
    springs = {station: _STIFF * stiffness * (each.T @ each) for station, each in stacked.items()}
    if mixes.size:
        stops = sparse.csr_array(_stops(across, rigid[0] @ mixes))
        springs[0] = springs.get(0, 0) + stiffness * (stops.T @ stops)
    return Holding({station: each.tocsr() for station, each in springs.items()}, rigid @ mixes, mixes)


def check_stands(member: Member, holding: Holding) -> None:
    """A member may be free to slide along x, and a plate to move in its plane, but no more."""
    harmless = (0, 1, 5) if isinstance(member.section, Plate) else (0,)
    sizes = np.linalg.norm(holding.mixes, axis=1)
    if free := [_MOTIONS[index] for index in range(6) if sizes[index] > 0.3 and index not in harmless]:
        raise ModelError(
            f"The member is not held: it can {' and '.join(free[-2:])} without straining. "
            "Clamp an end, pin both, or add a support.",
            ("structure", "ends"),
        )


def _held(member: Member, across: Across, chosen: Flags, axes: tuple[str, ...]) -> list[Any]:
    samples, shares = across.quadrature, chosen * across.areas / across.areas.sum()
    roots = np.sqrt(shares)[:, None]
    rows = []
    for axis in axes:
        motion = samples.motion["xyz".index(axis)]
        if axis == "y" and isinstance(member.section, Plate):
            # The plate may spread: only its mean is held, and its stiffeners are kept from leaning.
            on_plate = np.array([flat.segment == 0 for flat in across.frame.flats])[samples.strips]
            rows.append(sparse.csr_array((shares * on_plate)[None] @ motion))
            rows.append(samples.field(W, slope=True) * (roots * (~on_plate * across.widths)[:, None]))
        else:
            rows.append(motion * roots)
    if "y" in axes and "z" in axes:
        rows.append(samples.field(B) * (roots * 10 * samples.thicknesses[:, None]))
    return rows


def _plane_and_square(across: Across, *, slides: bool) -> list[Any]:
    samples, shares = across.quadrature, across.areas / across.areas.sum()
    roots, along_x = np.sqrt(shares)[:, None], samples.motion[0]
    if slides:
        along_x = along_x - along_x[np.zeros(len(shares), int)]
    return [along_x * roots, samples.field(A) * (roots * 10 * samples.thicknesses[:, None])]


def _stops(across: Across, motions: Floats) -> Floats:
    """Rows that measure these motions as means over the first section, and so restrain nothing else."""
    samples, shares = across.quadrature, (across.areas / across.areas.sum())[:, None]
    tilt = samples.field(A) * (samples.thicknesses[:, None] / np.sqrt(12))
    rows = sum((each.T @ (shares * (each @ motions))).T for each in (*samples.motion, tilt))
    return np.linalg.solve(rows @ motions, rows) * np.sqrt(np.diag(rows @ motions))[:, None]

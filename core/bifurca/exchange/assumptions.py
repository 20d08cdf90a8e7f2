"""Makes a wireframe into a model that can be solved at once, and says what that assumes."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.errors import ModelError
from bifurca.exchange.standing import is_mechanism, likely_supports
from bifurca.exchange.wireframe import Wireframe
from bifurca.lattice.description import LatticeModel
from bifurca.lattice.structures import FREEDOMS
from bifurca.model.units import FORCE, METRES, STRESS, UnitSystem

_STEEL_MPA = 205_000
_LARGEST_IN_METRES = 500  # No lattice is wider, so a larger one is in millimetres.
_USUAL_FORCE = {"mm": "N", "cm": "kN", "m": "kN", "in": "kip", "ft": "kip"}
_FLAT = 1e-9  # Of its size.
_LENGTH_OVER_DIAMETER = 25
_DIAMETER_OVER_THICKNESS = 30


@dataclass(frozen=True)
class Choices:
    """What the user has settled. The rest comes from the files, or is assumed."""

    length_unit: str = ""
    force_unit: str = ""
    up: str = "z"
    joints: str = ""
    supports: tuple[int, ...] = ()  # Node numbers of the model.


def likely_units(wireframe: Wireframe) -> tuple[str, str]:
    size = np.ptp(wireframe.points, axis=0).max()
    length = wireframe.length_unit or ("mm" if size > _LARGEST_IN_METRES else "m")
    return length, wireframe.force_unit or _USUAL_FORCE[length]


def lattice_model(wireframe: Wireframe, title: str, choices: Choices) -> tuple[LatticeModel, list[str]]:
    """The model, and a sentence on each thing that it rests on."""
    length = choices.length_unit or likely_units(wireframe)[0]
    units = UnitSystem(length, choices.force_unit or wireframe.force_unit or _USUAL_FORCE[length])
    notes = [_units_note(wireframe, choices, units)]
    turn, planar = _upright(wireframe.points, choices.up, notes)
    points, members = wireframe.points @ turn + 0.0, wireframe.members
    supports = _supports(wireframe, points, turn, planar, choices, notes)
    held = np.zeros((len(points), 3), bool)
    for node, flags in supports.items():
        held[node] = flags[:3]
    joints = choices.joints or (
        "rigid" if is_mechanism(points, members, held | [False, planar, False]) else "pinned"
    )
    if not choices.joints:
        why = ", because with pinned ones it is a mechanism" if joints == "rigid" else ""
        notes.append(f"Joints: assumed {joints}{why}.")
    structure = {
        "kind": "lattice",
        "material": "steel",
        "joints": joints,
        "plane": "xz" if planar else None,
        "nodes": points.tolist(),
        "supports": [
            {"nodes": nodes, "fix": [name for name, is_held in zip(FREEDOMS, flags, strict=True) if is_held]}
            for flags, nodes in _grouped(list(supports.items())).items()
        ],
    } | _members_and_sections(wireframe, units, notes)
    free = np.intersect1d(np.flatnonzero(~held[:, 2]), members)
    steel = {"E": units.converted(_STEEL_MPA, STRESS, UnitSystem()), "nu": 0.3, "density": 7850}
    model = LatticeModel.from_data(
        {
            "title": title[:200],
            "units": {"length": units.length, "force": units.force},
            "materials": {"steel": steel},
            "structure": structure,
            "loads": _loads(wireframe, turn, free, units, notes),
            "analyses": ["path"],
        }
    )
    return model, [*notes, *wireframe.notes]


def _units_note(wireframe: Wireframe, choices: Choices, units: UnitSystem) -> str:
    stated, size = wireframe.length_unit, np.ptp(wireframe.points, axis=0).max()
    if stated:
        basis = "as the file says" if stated == units.length else f"although the file says {stated}"
    else:
        basis = "as chosen" if choices.length_unit else "assumed from its size"
    return f"Units: {units.length}, {basis}, and {units.force}. It is {size:.4g} {units.length} across."


def _upright(points: Floats, up: str, notes: list[str]) -> tuple[Floats, bool]:
    """The rotation that puts z up, and a plane structure into x and z."""
    extent = np.ptp(points, axis=0)
    flat = extent <= _FLAT * extent.max()
    y_up, about_z = (
        np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]]),
        np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 1]]),
    )
    turn = y_up if up == "y" or (flat[2] and not flat[1]) else np.eye(3)
    if up != "y" and turn is y_up:
        notes.append("It lies in the plane of x and y, and is stood up: its y is now z.")
    flat = flat @ np.abs(turn) > 0
    if flat[0] and not flat[1]:
        notes.append("It stands across x, and is turned into the plane of x and z.")
        turn = turn @ about_z
    if planar := bool(flat[0] or flat[1]):
        notes.append("It is plane, and is kept in its plane.")
    return turn, planar


def _grouped(pairs: list[tuple[int, Any]]) -> dict[Any, list[int]]:
    """Node numbers by what they share."""
    groups: dict[Any, list[int]] = defaultdict(list)
    for node, shared in pairs:
        groups[shared].append(node + 1)
    return groups


def _supports(
    wireframe: Wireframe, points: Floats, turn: Floats, planar: bool, choices: Choices, notes: list[str]
) -> dict[int, tuple[bool, ...]]:
    if wireframe.supports and not choices.supports:
        notes.append(f"Supports: {len(wireframe.supports):,} nodes, from the table.")
        order = np.abs(turn).argmax(axis=0)
        return {
            node: tuple(held[i] for i in (*order, *order + 3)) for node, held in wireframe.supports.items()
        }
    if choices.supports:
        if not 1 <= min(choices.supports) <= max(choices.supports) <= len(points):
            raise ModelError(f"The supported nodes must be from 1 to {len(points)}.")
        nodes = np.unique(choices.supports) - 1
        notes.append(f"Supports: {len(nodes):,} nodes are pinned, as chosen.")
    else:
        nodes = likely_supports(points, wireframe.members, planar)
        notes.append(f"Supports: assumed. The {len(nodes):,} nodes at its foot are pinned.")
    return dict.fromkeys(nodes.tolist(), (True, True, True, False, False, False))


def _loads(
    wireframe: Wireframe, turn: Floats, free: Indices, units: UnitSystem, notes: list[str]
) -> list[Any]:
    usual = float(f"{units.converted(1, FORCE, UnitSystem('m', 'kN')):.1g}")
    given = wireframe.loads or [(node, None) for node in free.tolist()]
    totals: dict[int, Floats] = defaultdict(lambda: np.zeros(3))
    scale = UnitSystem(force=wireframe.force_unit or units.force).size(FORCE) / units.size(FORCE)
    for node, force in given:
        totals[node] = np.array([0, 0, -usual]) if force is None else totals[node] + scale * (force @ turn)
    if any(force is None for _, force in given):
        which = "listed" if wireframe.loads else "free"
        notes.append(
            f"Loads: assumed. {usual:g} {units.force} acts down on each of the {len(totals):,} {which} nodes."
        )
    elif given:
        notes.append(f"Loads: on {len(totals):,} nodes, from the table.")
    groups = _grouped([(node, tuple((force + 0.0).tolist())) for node, force in totals.items()])
    return [{"kind": "nodal", "nodes": nodes, "force": force} for force, nodes in groups.items()]


def _pipe(diameter: float, digits: int) -> dict[str, Any]:
    thickness = diameter / _DIAMETER_OVER_THICKNESS
    return {
        "shape": "pipe",
        "diameter": float(f"{diameter:.{digits}g}"),
        "thickness": float(f"{thickness:.{digits}g}"),
    }


def _members_and_sections(wireframe: Wireframe, units: UnitSystem, notes: list[str]) -> dict[str, Any]:
    lengths = np.linalg.norm(np.subtract(*wireframe.points[wireframe.members.T]), axis=1)
    if not lengths.any():
        raise ModelError("None of the members has any length.")
    usual = _pipe(float(np.median(lengths[lengths > 0])) / _LENGTH_OVER_DIAMETER, 2)
    spelling = {name.lower(): name for name in reversed(wireframe.groups)}
    sections = {spelling[name.lower()]: usual for name in dict.fromkeys(wireframe.groups) if name}
    scale = (METRES[wireframe.area_unit or units.length] / METRES[units.length]) ** 2
    per_diameter = np.pi * (_DIAMETER_OVER_THICKNESS - 1) / _DIAMETER_OVER_THICKNESS**2
    for name, area in wireframe.areas.items():
        if name.lower() in spelling:
            sections[spelling[name.lower()]] = _pipe((scale * area / per_diameter) ** 0.5, 9)
    if wireframe.areas:
        notes.append("Sections: the areas are from the table. They are assumed to be steel pipes.")
    else:
        size = f"{usual['diameter']:g} × {usual['thickness']:g} {units.length}"
        notes.append(f"Section: assumed. Every member is a steel pipe of {size}.")
    names = [spelling[name.lower()] for name in wireframe.groups]
    if len(spelling) == 1:
        usual, sections, names = next(iter(sections.values()), usual), {}, [""] * len(names)
    elif not wireframe.areas:
        notes.append(f"The {len(sections):,} layers or section names are kept as named sections, to fill in.")
    members = [(*ends, name) for ends, name in zip((wireframe.members + 1).tolist(), names, strict=True)]
    return {"section": usual, "sections": sections, "members": members}

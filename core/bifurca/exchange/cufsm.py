"""Models saved by CUFSM, the finite strip program, in any of its versions.

Its x and z, in the section's plane, are y and z here. Its files name no units.
"""

import io
import math
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from scipy.io import loadmat, whosmat

from bifurca.arrays import Floats
from bifurca.errors import ModelError
from bifurca.kinds import model_from_data
from bifurca.model.base import Model
from bifurca.model.units import STRESS, UnitSystem
from bifurca.storage import read_bytes

MAX_FILE_BYTES = 200_000_000  # Files hold every mode shape, none of which is read.
_MAX_ENTRIES = 100_000
_VARIABLES = ("prop", "node", "elem", "lengths", "springs", "constraints", "BC", "m_all", "GBTcon")
_MOTIONS = ("y", "z", "x", "rx")  # In the order of CUFSM's freedoms.
_ENDS = {"S": "pinned", "C": "clamped", "F": "free"}
_USUAL_UNITS = (
    ("in", "kip"),
    ("mm", "N"),
    ("m", "N"),
    ("in", "lbf"),
    ("cm", "kgf"),
    ("cm", "kN"),
    ("mm", "kN"),
    ("m", "kN"),
)
_USUAL_MODULI = (204e9, 70e9)  # Steel and aluminium, in pascals.
_SLIT = 1e-4  # Of the section's size: the gap left between nodes that coincide but aren't joined.


def likely_units(path: str | Path) -> tuple[str, str]:
    """The length and force units in which its Young's modulus is nearest that of steel or aluminium."""
    modulus = abs(_table(_variables(Path(path)), "prop", 6, Path(path))[0, 1]) or 1.0

    def misfit(units: tuple[str, str]) -> float:
        return min(
            abs(math.log(modulus * UnitSystem(*units).size(STRESS) / usual)) for usual in _USUAL_MODULI
        )

    return min(_USUAL_UNITS, key=misfit)


def read_with_units(path: Path, length_unit: str = "", force_unit: str = "") -> tuple[Model, list[str]]:
    """In the likely units, unless others are given. The first note says which."""
    length, force = likely_units(path)
    units = length_unit or length, force_unit or force
    model, notes = read_cufsm(path, *units)
    return model, [f"Units: CUFSM files have none. The numbers are read as {' and '.join(units)}.", *notes]


def read_cufsm(path: str | Path, length_unit: str, force_unit: str) -> tuple[Model, list[str]]:
    """The model, and a note for each thing in the file that is not carried over."""
    file = Path(path)
    variables, notes = _variables(file), list[str]()
    prop, node, elem = (
        _table(variables, name, columns, file) for name, columns in (("prop", 6), ("node", 8), ("elem", 4))
    )
    try:
        if not (solid := elem[:, 3] > 0).all():
            notes.append(f"Strips with no thickness are left out: {_listed(elem[~solid, 0])}.")
        numbers = {label: index + 1 for index, label in enumerate(node[:, 0].tolist())}
        section = _section(node, elem[solid], numbers, variables, notes)
        material = _material(prop, elem[solid], UnitSystem(length_unit, force_unit), notes)
        structure = {"kind": "member", "material": "material", "section": section}
        data = {
            "title": file.stem,
            "units": {"length": length_unit, "force": force_unit},
            "materials": {"material": material},
            "structure": structure,
            "loads": [{"kind": "stresses", "values": node[:, 7].tolist()}] if node[:, 7].any() else [],
        }
        data["analyses"] = _analyses(variables, structure, bool(data["loads"]), "density" in material, notes)
        if _uses_constrained_modes(variables.get("GBTcon")):
            notes.append(
                "Its choice of constrained (cFSM) modes is not carried over: all modes are solved for."
            )
        return model_from_data(data), notes
    except ModelError as error:
        raise ModelError(error.reason, error.place, source=file.name) from None


def _variables(file: Path) -> dict[str, Any]:
    content = read_bytes(file, MAX_FILE_BYTES)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            sizes = [
                math.prod(shape) for name, shape, _ in whosmat(io.BytesIO(content)) if name in _VARIABLES
            ]
            if max(sizes, default=0) <= _MAX_ENTRIES:
                return loadmat(io.BytesIO(content), mat_dtype=True, variable_names=_VARIABLES)
        reason = f"A table in it has more than the limit of {_MAX_ENTRIES:,} entries."
    except NotImplementedError:
        reason = "This is a MATLAB 7.3 file. Save it again from MATLAB with the -v7 option."
    except Exception:  # A damaged file makes the reader raise almost anything.
        reason = "This is not a MATLAB file, or it is damaged."
    raise ModelError(reason, source=file.name)


def _numbers(value: Any) -> Floats | None:
    if (
        isinstance(value, np.ndarray)
        and value.dtype.kind in "fiub"
        and value.ndim == 2
        and np.isfinite(value).all()
    ):
        return value.astype(float)
    return None


def _table(variables: dict[str, Any], name: str, columns: int, file: Path) -> Floats:
    table = _numbers(variables.get(name))
    if table is None or not len(table) or table.shape[1] < columns:
        raise ModelError(
            f"This is not a CUFSM model: it needs a table “{name}” of {columns} columns of numbers.",
            source=file.name,
        )
    return table


def _optional(variables: dict[str, Any], name: str, columns: int) -> list[list[float]]:
    """CUFSM writes a single 0 where there are none."""
    if name not in variables or not np.size(variables[name]):
        return []
    table = _numbers(variables[name])
    if table is None or (table.any() and table.shape[1] < columns):
        raise ModelError(f"The table “{name}” needs {columns} columns of numbers.")
    return [row for row in table.tolist() if any(row)]


def _listed(labels: Floats) -> str:
    return ", ".join(f"{label:g}" for label in labels[:12]) + ", …" * (len(labels) > 12)


def _point(numbers: dict[float, int], label: float) -> int:
    if label not in numbers:
        raise ModelError(f"It refers to node {label:g}, which isn't among its nodes.")
    return numbers[label]


def _motion(freedom: float) -> str:
    if freedom not in (1, 2, 3, 4):
        raise ModelError(f"A spring or a constraint names freedom {freedom:g}. They go from 1 to 4.")
    return _MOTIONS[int(freedom) - 1]


def _section(
    node: Floats, elem: Floats, numbers: dict[float, int], variables: dict[str, Any], notes: list[str]
) -> dict[str, Any]:
    walls = [
        [_point(numbers, first), _point(numbers, second), t] for first, second, t in elem[:, 1:4].tolist()
    ]
    used = {number for wall in walls for number in wall[:2]}
    fixed = [
        {
            "point": index + 1,
            "fix": [motion for motion, free in zip(_MOTIONS, row[3:7], strict=True) if not free],
        }
        for index, row in enumerate(node)
        if not row[3:7].all() and index + 1 in used
    ]
    springs = [_spring(row, node, numbers) for row in _optional(variables, "springs", 4)]
    if any(row[8] for row in _optional(variables, "springs", 4) if len(row) >= 10):
        notes.append("Discrete springs act in each half-wave, at the same share of its length.")
    constraints = [_constraint(row, numbers) for row in _optional(variables, "constraints", 5)]
    section = {"shape": "general", "points": node[:, 1:3].tolist(), "walls": walls, "fixed": fixed}
    if not (constraints or any("to" in spring for spring in springs)):
        section["points"] = _with_slits(node, walls, notes)
    return section | {"springs": springs, "constraints": constraints}


def _with_slits(node: Floats, walls: list[list], notes: list[str]) -> list[list[float]]:
    """CUFSM joins strips by their node numbers alone, so two nodes in one place make a slit."""
    points, seen = node[:, 1:3].copy(), dict[tuple, int]()
    gap = _SLIT * np.ptp(points, axis=0).max()
    for first, second, _ in walls:
        for number, other in ((first, second), (second, first)):
            step = node[other - 1, 1:3] - node[number - 1, 1:3]
            twin = seen.setdefault(tuple(node[number - 1, 1:3]), number)
            if twin != number and step.any() and (points[number - 1] == node[number - 1, 1:3]).all():
                points[number - 1] += gap * step / np.linalg.norm(step)
                notes.append(
                    f"Nodes {twin} and {number} coincide but aren't joined: a slit of {gap:.2g} is left."
                )
    return points.tolist()


def _spring(row: list[float], node: Floats, numbers: dict[float, int]) -> dict[str, Any]:
    if len(row) < 10:
        label, freedom, stiffness, spread = row[:4]
        return {
            "kind": "continuous" if spread else "discrete",
            "point": _point(numbers, label),
            _motion(freedom): stiffness,
        }
    _, first, second, across, along, normal, twist, local, discrete, place = row[:10]
    spring: dict[str, Any] = {
        "kind": "discrete" if discrete else "continuous",
        "point": _point(numbers, first),
    }
    if second:
        spring["to"] = _point(numbers, second)
        y, z = node[spring["to"] - 1, 1:3] - node[spring["point"] - 1, 1:3]
        spring["angle"] = math.degrees(math.atan2(z, y)) if local else 0.0
    sine = math.sin(math.pi * place) ** 2 if discrete else 1.0
    cosine = 1 - sine if discrete else 1.0
    return spring | {"x": along * cosine, "y": across * sine, "z": normal * sine, "rx": twist * sine}


def _constraint(row: list[float], numbers: dict[float, int]) -> dict[str, Any]:
    motion, factor, followed = _motion(row[1]), row[2], _motion(row[4])
    tie: dict[str, Any] = {
        "point": _point(numbers, row[0]),
        "motion": motion,
        "leader": _point(numbers, row[3]),
    }
    if followed != motion:
        tie["leader_motion"] = followed
    if (motion == "rx") == (followed == "rx"):
        return tie | {"factor": factor}
    return tie | ({"arm": 1 / factor if motion == "rx" else factor} if factor else {"arm": 1, "factor": 0})


def _material(prop: Floats, elem: Floats, units: UnitSystem, notes: list[str]) -> dict[str, float]:
    labels, counts = np.unique(elem[:, 4] if elem.shape[1] > 4 else prop[:1, 0], return_counts=True)
    rows = [prop[prop[:, 0] == label] for label in labels[np.argsort(-counts, kind="stable")]]
    if not rows or not all(len(each) for each in rows):
        raise ModelError("Its strips need a thickness, and a material that is in its table “prop”.")
    label, across, along, nu, other_nu, shear, *rest = rows[0][0].tolist()
    if any((each[0, 1:] != rows[0][0, 1:]).any() for each in rows):
        notes.append(f"It has several materials. Every wall is given material {label:g}, the most used.")
    if not np.allclose([across, other_nu, 2 * shear * (1 + nu)], [along, nu, along], rtol=0.01):
        notes.append(
            f"Its material is not isotropic. E = {along:g} and ν = {nu:g} are used in every direction."
        )
    density = {"density": rest[0] / units.mass_density(1.0)} if rest and rest[0] > 0 else {}
    return {"E": along, "nu": nu} | density


def _analyses(
    variables: dict[str, Any], structure: dict[str, Any], loaded: bool, heavy: bool, notes: list[str]
) -> list[dict[str, Any]]:
    """Also gives the structure its length and its ends."""
    table = _numbers(variables.get("lengths"))
    lengths = [] if table is None else table[table > 0].tolist()
    size = float(np.ptp(structure["section"]["points"], axis=0).max())
    condition = "".join(map(str, np.ravel(variables.get("BC", "S-S")))).strip().upper()
    terms = [np.ravel(each).tolist() for each in np.ravel(variables.get("m_all", []))]
    one_wave = condition == "S-S" and all(each in ([1], []) for each in terms)
    ends = [_ENDS.get(letter) for letter in condition.split("-")]
    if len(ends) != 2 or None in ends:
        notes.append(f"Its ends, “{condition[:10]}”, are not carried over: both are pinned.")
        ends = ["pinned", "pinned"]
    structure["ends"] = ends
    if not loaded and not heavy:
        notes.append("It has no stresses. Add a load before solving.")
    if (loaded or not heavy) and (one_wave or not lengths):
        structure["length"] = float(f"{10 * size:.2g}")
        return [{"kind": "signature", "half_wavelengths": lengths}]
    structure["length"] = lengths[0] if lengths else 10 * size
    notes.append("Its series terms are not carried over: the mesh along the member is refined automatically.")
    analysis = {"kind": "buckling", "prestress": "beam"} if loaded else {"kind": "vibration"}
    if len(lengths) < 2:
        return [analysis]
    once = analysis | {"modes": 1} | ({"each_kind": False} if loaded else {})
    return [{"kind": "sweep", "parameter": "structure.length", "values": lengths, "analysis": once}]


def _uses_constrained_modes(settings: Any) -> bool:
    names = getattr(getattr(settings, "dtype", None), "names", None) or ()
    flags = (
        _numbers(settings.flat[0][name])
        for name in ("glob", "dist", "local", "other")
        if name in names and settings.size
    )
    return any(each is not None and each.any() for each in flags)

"""Random skew plates, ordinary and awkward, for the check of the error estimate."""

import numpy as np

from tests.core.plate.plates import SIDE, E, membrane, plate, solved
from tests.verification.honesty import Trial

FINER_TOLERANCE = 1e-4


def random_supports(random, letters="scf"):
    while True:
        supports = "".join(random.choice(list(letters), 4))
        if "c" in supports or supports.count("f") < 3:
            return supports


def random_forces(random, names):
    forces = {name: random.uniform(-0.6, 1) for name in names if random.random() < 0.4}
    return forces | {str(random.choice(names[:3])): 1.0}


def modal_trial(label, model, kind, modes, finer):
    """Compares the default answer with one of a `finer` tolerance, which also looks for more modes."""
    default = solved(model, kind, modes=modes)
    fine = solved(model, kind, modes=modes + 2, tolerance=finer_than(default, finer))
    key = "frequencies" if kind == "vibration" else "load_factors"
    mine, true = np.array(default.values[key]), np.array(fine.values[key][:modes])
    skipped = len(mine) < len(true)
    errors = np.abs(mine - true[: len(mine)]) / np.maximum(true[: len(mine)], 1e-300)
    return Trial(label, float(errors.max(initial=0)), default.error_estimate, is_doubted(default), skipped)


def finer_than(result, tolerance):
    """A tolerance that the result's own discretisation doesn't already meet."""
    return max(min(tolerance, result.error_estimate / 10), 1e-6)


def is_doubted(result):
    return any("Not converged" in warning for warning in result.warnings)


def trial(seed):
    random = np.random.default_rng(seed)
    aspect = np.exp(random.uniform(-1, 1) * random.choice([1, 1, 2.7]))
    skew = random.choice([0, random.uniform(-45, 45), random.uniform(45, 75), -75])
    supports, structure = random_supports(random), {"a": SIDE * aspect, "skew": skew}
    if random.random() < 0.25:
        ratio = 10 ** random.uniform(-1.3, 0)
        structure["orthotropy"] = {"E2": E * ratio, "G12": 0.4 * E * ratio, "angle": random.uniform(-90, 90)}
    if random.random() < 0.25:
        stiffness = {"translation": 10 ** random.uniform(-2, 4), "rotation": 10 ** random.uniform(3, 7)}
        structure["springs"] = [{"edge": str(random.choice(["left", "top"])), **stiffness}]
    kind = ("static", "vibration", "buckling")[seed % 3]
    label = f"{kind} {supports} {structure}"
    if kind == "static":
        return _bending_trial(label, supports, structure, random)
    forces = random_forces(random, ["nx", "ny", "nxy", "nx_bending"])
    model = plate(supports, membrane(**forces), **structure)
    return modal_trial(f"{label} {forces}", model, kind, int(random.choice([1, 3, 8])), FINER_TOLERANCE)


def _bending_trial(label, supports, structure, random):
    at = random.uniform(0.15, 0.85, 2).tolist()
    size = (random.uniform(0.03, 0.3, 2) * [structure["a"], SIDE]).tolist()
    load = (
        {"kind": "pressure", "value": 0.01},
        {"kind": "patch", "at": at, "size": size, "value": 0.1},
        {"kind": "point", "at": at, "force": 1000},
    )[random.integers(3)]
    model, probes = plate(supports, [load], **structure), [[0.5, 0.5], at]
    default = solved(model, "static", probes=probes)
    fine = solved(model, "static", probes=probes, tolerance=finer_than(default, FINER_TOLERANCE))
    errors = [default.largest_deflection / fine.largest_deflection - 1]
    moment = max(abs(probe[key] or 0) for probe in fine.probes for key in ("m1", "m2"))
    # Where a plate hardly bends, as beyond the load on a cantilever, a relative error means nothing.
    field = np.abs([each.values for each in fine.shapes[0].fields if "Principal" in each.label]).max(axis=0)
    moment = max(moment, 0.2 * np.nanpercentile(field, 90))
    for mine, true in zip(default.probes, fine.probes, strict=True):
        errors.append((mine["w"] - true["w"]) / fine.largest_deflection)
        errors += [(mine[key] - true[key]) / moment for key in ("m1", "m2") if true[key] is not None]
    return Trial(f"{label} {load}", float(np.abs(errors).max()), default.error_estimate, is_doubted(default))

"""Random caps for the trial of error estimates: flat to hemispherical, thick to very thin."""

import math

import numpy as np

import bifurca
from bifurca.cap.description import CapModel
from tests.verification.honesty import Trial


def trial(seed):
    random = np.random.default_rng([6, seed])
    kind = ("path", "vibration", "path", "sensitivity", "path")[seed % 5]
    model = _model(random, kind, awkward=seed % 3 == 2 and seed > 2)
    slenderness = model.geometric_parameter
    elements = math.ceil(4 + slenderness if kind == "sensitivity" else 14 + 1.3 * slenderness)
    mesh = {"elements": elements, "multiples": 10 if slenderness < 6.5 else 6}
    finer = {("structure", "mesh"): mesh, ("structure", "frusta"): "curved"}
    default, fine = (bifurca.solve(each)[0] for each in (model, model.edited(finer)))
    label = f"{kind}, λ = {model.geometric_parameter:.3f}, {model.structure.edge}"
    assert default.complete, f"{label}: {default.summary}"
    error, skipped = {"path": _paths, "vibration": _frequencies, "sensitivity": _peaks}[kind](default, fine)
    warned = any(warning.startswith("Not converged") for warning in default.warnings)
    return Trial(label, error, default.error_estimate, warned, skipped)


def _model(random, kind, awkward):
    nu, base = random.uniform(0, 0.45), 10 ** random.uniform(0, 4)
    angle = random.uniform(0.02, math.pi / 2 if awkward else 0.45)
    slenderness = math.exp(random.uniform(*np.log((10, 45) if awkward else (2.5, 14))))
    if kind == "sensitivity":
        slenderness = random.uniform(4, 16 if awkward else 10)
    radius = base / math.sin(angle)
    thickness = math.sqrt(12 * (1 - nu**2)) * angle**2 * radius / slenderness**2
    analysis = {
        "path": {"branches": False},
        "vibration": {"modes": int(random.integers(1, 40))},
        "sensitivity": {"amplitudes": list(thickness * 10 ** random.uniform(-2.5, -0.3, 2))},
    }[kind]
    structure = {"base_radius": base, "rise": base * math.tan(angle / 2), "thickness": thickness}
    edge = str(random.choice(["clamped", "pinned"]))
    return CapModel.from_data(
        {
            "materials": {"any": {"E": 10 ** random.uniform(3, 6), "nu": nu, "density": 2500}},
            "structure": {"kind": "cap", "material": "any", "edge": edge, **structure},
            "loads": [{"kind": "pressure", "value": 10 ** random.uniform(-5, 3)}],
            "analyses": [{"kind": kind, **analysis}],
        }
    )


def _paths(default, fine):
    """A harmonic that only one of them finds must lie at the limit load, where harmonics come and go."""
    limits = [each.harmonic_load_factors[0] or each.load_factors[-1] for each in (default, fine)]
    pairs = zip(default.harmonic_load_factors, fine.harmonic_load_factors, strict=False)
    errors = [abs((a or limits[0]) / (b or limits[1]) - 1) for a, b in pairs if a or b]
    ours, theirs = (
        [point["load_factor"] for point in each.critical_points if point["kind"] == "limit"]
        for each in (default, fine)
    )
    highest = max(fine.load_factors)
    errors += [abs(a - b) / highest for a, b in zip(ours, theirs, strict=False)]
    if not fine.critical_points:
        errors.append(abs(default.load_factors[-1] / fine.load_factors[-1] - 1))
    beyond = any(fine.harmonic_load_factors[len(default.harmonic_load_factors) :])
    return max(errors), beyond or len(ours) < len(theirs)


def _frequencies(default, fine):
    error = np.abs(np.divide(default.frequencies, fine.frequencies) - 1).max()
    return float(error), len(default.frequencies) < len(fine.frequencies)


def _peaks(default, fine):
    pairs = list(
        zip(*([each.perfect_load_factor, *each.peak_load_factors] for each in (default, fine)), strict=True)
    )
    return max(abs(a / b - 1) for a, b in pairs if a and b), any(b and not a for a, b in pairs)

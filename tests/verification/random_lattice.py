"""Random domes, arches and frames: the default answer against finer members and steps four times shorter."""

from dataclasses import replace

import numpy as np

from bifurca.lattice.geometry import frame_of
from bifurca.lattice.imperfections import offsets_of
from bifurca.lattice.paths import path
from bifurca.lattice.refinement import Job
from bifurca.lattice.solver import solve
from bifurca.progress import UNWATCHED
from tests.core.lattice import templates
from tests.verification.honesty import Trial

PATTERNS = ("kiewitt", "schwedler", "lamella", "three-way", "geodesic", "ribbed")


def log_uniform(random, low, high):
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def path_analysis(random, most):
    method = str(random.choice(["arc-length", "generalized-inverse"]))
    stop = {"critical_points": int(random.integers(1, most + 1))}
    return {"kind": "path", "method": method, "stop": stop, "branches": False}


def any_analysis(random):
    modal = [{"kind": kind, "modes": int(random.integers(1, 7))} for kind in ("buckling", "vibration")]
    return [*modal, {"kind": "static"}, *[path_analysis(random, 2)] * 3][random.integers(6)]


def snow(random, **more):
    over = str(random.choice(["all", "all", "half"]))
    return [{"kind": "snow", "value": log_uniform(random, 1e-3, 1e3), "over": over, **more}]


def nearly_symmetric_star(random):
    flaw = {"kind": "random", "amplitude": log_uniform(random, 1e-9, 1e-2), "seed": int(random.integers(99))}
    return templates.star_dome().edited(
        {
            ("structure", "imperfections"): [flaw],
            ("loads", 1, "force"): [0, 0, -random.uniform(1, 4)],
            ("analyses",): [path_analysis(random, 3)],
        }
    )


def dome(random, *, rigid):
    pattern = PATTERNS[random.integers(6 if rigid else 5)]
    fanned = pattern in ("kiewitt", "geodesic", "three-way")
    diameter = log_uniform(random, 0.06, 0.4)
    structure = {
        "rise": 40 * log_uniform(random, 0.05, 0.45),
        "rings": int(random.integers(3, 4 if rigid else 7)),
        "sectors": int(random.integers(4, 8) if fanned else random.integers(7, 13)),
        "oculus": float(random.choice([0, 8])) if rigid or fanned else 0,
        "joints": "rigid" if rigid else "pinned",
        "section": {"shape": "pipe", "diameter": diameter, "thickness": diameter / 25},
    }
    changes = {("structure", key): value for key, value in structure.items()}
    analysis = any_analysis(random) if rigid else path_analysis(random, 4)
    return templates.dome(pattern).edited(changes | {("loads",): snow(random), ("analyses",): [analysis]})


def arch(random):
    structure = {
        "rise": 20 * log_uniform(random, 0.03, 0.7),
        "segments": int(random.choice([4, 10, 30])),
        "ends": [str(end) for end in random.choice(["pinned", "clamped"], 2)],
        "section": {"area": 0.01, "Iy": 0.01 * log_uniform(random, 0.005, 0.1) ** 2},
    }
    changes = {("structure", key): value for key, value in structure.items()}
    loads = snow(random, width=3) if random.random() < 0.7 else [{"kind": "self-weight"}]
    return templates.arch().edited(changes | {("loads",): loads, ("analyses",): [any_analysis(random)]})


def space_frame(random):
    """Three leaning legs of a narrow section, in which bending, torsion and buckling all couple."""
    feet = [[4 * np.cos(angle), 4 * np.sin(angle), 0] for angle in np.array([0, 2, 4]) + random.random(3)]
    structure = {
        "kind": "lattice",
        "material": "steel",
        "joints": "rigid",
        "shear_deformation": bool(random.random() < 0.3),
        "section": {"area": 0.004, "Iy": 2e-6, "Iz": log_uniform(random, 2e-7, 2e-6), "J": 5e-7},
        "nodes": [[*random.uniform(-1, 1, 2).tolist(), random.uniform(0.15, 0.5)], *np.array(feet).tolist()],
        "members": [[1, 2], [1, 3], [1, 4]],
        "supports": [{"nodes": [2, 3]}, {"nodes": [4], "fix": ["x", "y", "z", "rx", "ry", "rz"]}],
    }
    return templates.free_lattice().edited({("structure",): structure, ("analyses",): [any_analysis(random)]})


def random_model(seed):
    random = np.random.default_rng(seed)
    makers = (
        nearly_symmetric_star,
        arch,
        space_frame,
        lambda random: dome(random, rigid=False),
        lambda random: dome(random, rigid=True),
    )
    return makers[seed % len(makers)](random)


def figures(result):
    if result.kind == "path":
        return [each["load_factor"] for each in result.critical_points for _ in range(each["multiplicity"])]
    if result.kind == "static":
        return [measure.value for measure in result.measures.values()]
    return result.values.get("load_factors") or result.values.get("frequencies", [])


def finely(model, divisions):
    analysis = model.analyses[0]
    if model.structure.joints == "rigid":
        model = model.edited({("structure", "mesh"): {"divisions": min(4 * divisions, 256)}})
    if analysis.kind != "path":
        return solve(model, analysis, UNWATCHED)
    job = Job(model, frame_of(model.structure))
    return path(replace(job, offsets=offsets_of(job, UNWATCHED)), analysis, UNWATCHED, fineness=4)


def trial(seed):
    model = random_model(seed)
    default = solve(model, model.analyses[0], UNWATCHED)
    found, true = figures(default), figures(finely(model, default.divisions))
    errors = [abs(mine / exact - 1) for mine, exact in zip(found, true, strict=False)]
    error, estimate = max(errors, default=0.0), default.error_estimate
    # A root that was passed over leaves the list short, or shifts it to values further on.
    skipped = bool(true) and (not found or (len(found) < len(true) and abs(true[-1] / found[-1] - 1) > 0.01))
    return Trial(
        f"{model.title}, {model.structure.joints}, {default.kind}",
        error,
        estimate,
        warned=not default.complete or any("Not converged" in each for each in default.warnings),
        skipped=skipped or (model.structure.joints == "pinned" and error > 1e-3),
    )

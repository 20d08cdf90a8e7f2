"""Random members, ordinary and awkward, solved by default and much more finely."""

from dataclasses import replace

import numpy as np

import bifurca
from bifurca.kinds import model_from_data
from bifurca.member.mesh.assembly import TooLarge
from bifurca.member.search.design import Designer
from bifurca.member.search.refinement import Problem, Search
from bifurca.progress import UNWATCHED
from tests.verification.honesty import Trial

SHAPES = ("i", "channel", "plate", "box", "z", "hat", "tee", "angle", "general")
ENDS = (["pinned", "pinned"],) * 3 + (["clamped", "clamped"], ["clamped", "pinned"], ["clamped", "free"])
# A finer solve that is this much lower has found a mode that the default passed over.
SKIPPED = 0.05


def random_section(random, shape, depth, thickness):
    width = depth * random.uniform(0.35, 1.0)
    if shape == "plate":
        sides = [str(random.choice(["simple", "clamped"])), str(random.choice(["simple", "clamped", "free"]))]
        return (
            {"shape": shape, "width": depth, "thickness": thickness, "sides": sides},
            "plate",
            [depth / 3, 0],
        )
    if shape == "general":  # A sloping-sided box girder with an overhanging deck.
        points = [
            [-width, depth],
            [-0.6 * width, depth],
            [0.6 * width, depth],
            [width, depth],
            [0.4 * width, 0],
            [-0.4 * width, 0],
        ]
        pairs = [(1, 2), (2, 3), (3, 4), (3, 5), (5, 6), (6, 2)]
        return (
            {"shape": shape, "points": points, "walls": [[*pair, thickness] for pair in pairs]},
            "4",
            points[2],
        )
    section = {
        "shape": shape,
        "width": width,
        "depth": depth,
        "flange": thickness * random.uniform(1, 2),
        "web": thickness,
    }
    if shape in ("channel", "z", "hat"):
        section["lip"] = width * random.choice([0, 0.15, 0.3])
    top = {"box": [-width / 2, depth / 2], "hat": [-width / 2, depth / 2], "tee": [0, 0], "angle": [0, 0]}
    return section, "left" if shape in ("box", "hat") else "web", top.get(shape, [0, depth / 2])


def random_model(seed):
    random = np.random.default_rng(seed)
    shape, depth = SHAPES[seed % len(SHAPES)], 500.0
    thickness = depth / np.exp(random.uniform(np.log(25), np.log(400)))
    length = depth * np.exp(random.uniform(np.log(0.8), np.log(40 if random.random() < 0.25 else 8)))
    section, web, top = random_section(random, shape, depth, thickness)
    structure = {
        "kind": "member",
        "material": "steel",
        "length": length,
        "section": section,
        "ends": ENDS[random.integers(len(ENDS))],
    }
    if random.random() < 0.4:
        structure["stiffeners"] = [
            {
                "walls": [web],
                "count": int(random.integers(1, 3)),
                "height": min(thickness * random.uniform(5, 14), 60),
                "thickness": thickness,
                "shape": str(random.choice(["flat", "tee", "angle"])),
                "model": str(random.choice(["strip", "strip", "beam"])),
            }
        ]
    crosswise, close = random.random(), [0.5 * length, 0.5 * length + max(8 * thickness, 0.03 * length)]
    spacing = (
        {"count": int(random.integers(1, 4))}
        if random.random() < 0.7
        else {"at": [min(x, length) for x in close]}
    )
    if crosswise < 0.25 and shape != "plate":
        structure["diaphragms"] = [spacing | {"thickness": thickness}]
    elif crosswise < 0.45:
        structure["transverse_stiffeners"] = [
            spacing | {"walls": [web], "height": 70, "thickness": thickness}
        ]
    elif crosswise < 0.55:
        structure["supports"] = [{"at": [0.4 * length]}]
    kind = str(random.choice(["buckling"] * 5 + ["vibration"] * 2 + ["static", "signature"]))
    loads = [{"kind": "end", "stress": 1}]
    choice = random.random()
    if shape == "plate" and kind != "signature":
        loads = [
            {
                "kind": "membrane",
                "nx": random.uniform(0, 1),
                "ny": random.uniform(-0.2, 0.5),
                "nxy": random.uniform(0, 1),
            }
        ]
        loads += [{"kind": "pressure", "value": 0.01}] * (kind == "static")
    elif kind == "static" or (choice < 0.35 and kind != "signature"):
        start = random.uniform(0.2, 0.6) * length
        loads = [
            {
                "kind": "line",
                "at": top,
                "x": [start, start + random.uniform(0.02, 0.3) * length],
                "force": [0, 0, -1000],
            }
        ]
    elif choice < 0.6 and shape != "plate":
        loads[0]["moment_y"] = random.uniform(0, 3) * thickness * depth**2
    analysis = {"kind": kind} | (
        {"modes": int(random.integers(1, 5))} if kind in ("buckling", "vibration") else {}
    )
    return model_from_data(
        {
            "materials": {"steel": {"E": 205000, "nu": 0.3, "density": 7850}},
            "structure": structure,
            "loads": loads,
            "analyses": [analysis],
        }
    )


def finer_eigenvalues(model, highest, count):
    """On a mesh designed for a higher load, with every degree well above the default's, and halved blocks."""
    analysis = model.analyses[0].model_copy(update={"tolerance": 1e-6})
    designer = Designer(model, loaded=analysis.kind == "buckling")
    search = Search(Problem(model, analysis, designer, UNWATCHED))
    layout = designer.layout(search.demand(1.5 * highest, in_bulkheads=True), 3)
    middles = np.convolve(layout.stations, [0.5, 0.5], "valid")
    halved = replace(
        layout,
        stations=tuple(np.union1d(layout.stations, middles)),
        degrees=tuple(np.repeat([degree // 2 + 3 for degree in layout.degrees], 2)),
    )
    try:
        return search.solve_on(halved, count).modes.values
    except TooLarge:
        return search.solve_on(layout, count).modes.values


def trial(seed):
    model = random_model(seed)
    kind = model.analyses[0].kind
    (result,) = bifurca.solve(model)
    assert result.complete, result.summary
    if kind == "buckling":
        found = np.array(result.load_factors)
        finer = finer_eigenvalues(model, found[-1], len(found)) if len(found) else found
    elif kind == "vibration":
        found = np.array(result.frequencies)
        finer = np.sqrt(finer_eigenvalues(model, (2 * np.pi * found[-1]) ** 2, len(found))) / (2 * np.pi)
    else:
        key = "load_factors" if kind == "signature" else "largest_displacement"
        (fine,) = bifurca.solve(model.edited({("analyses", 0, "tolerance"): 1e-6}))
        found, finer = (np.atleast_1d(np.array(each.values[key], float)) for each in (result, fine))
    error = float(np.nanmax(abs(found / finer - 1), initial=0))
    warned = any(warning.startswith("Not ") for warning in result.warnings)
    label = f"{kind} of a {model.structure.section.shape}"
    return Trial(label, error, result.error_estimate or 0.0, warned, skipped=error > SKIPPED and not warned)

"""Small lattices for the tests."""

import numpy as np

from bifurca.analysis import run_analysis
from bifurca.lattice.description import LatticeModel
from bifurca.progress import UNWATCHED

CLAMPED = ["x", "y", "z", "rx", "ry", "rz"]
E, G = 1e4, 4e3


def lattice(structure, loads, analysis, **more):
    return LatticeModel.from_data(
        {
            "units": {"length": "m", "force": "N"},
            "materials": {"steel": {"E": E, "nu": 0.25, "density": 1}},
            "structure": {"kind": "lattice", "material": "steel", "section": {"area": 1}} | structure,
            "loads": loads,
            "analyses": [analysis],
            **more,
        }
    )


def nodal(nodes, force, **more):
    return {"kind": "nodal", "nodes": nodes, "force": list(force), **more}


def path_to(**stop):
    return {"kind": "path", "stop": stop}


def solved(model, progress=UNWATCHED):
    return run_analysis(model, model.analyses[0], progress)


def critical_loads(result):
    return [each["load_factor"] for each in result.critical_points]


def star(analysis, ring_load=2, decimals=15, **structure):
    """Hangai's 24-bar dome. With EA = 10⁴, a load factor is in his units."""
    angles = -np.pi / 3 * np.arange(6)
    plan = [(0, 0)] + [
        (r * np.cos(a - lag), r * np.sin(a - lag)) for r, lag in ((25, 0), (50, np.pi / 6)) for a in angles
    ]
    nodes = np.column_stack([np.round(plan, decimals), [8.216] + [6.216] * 6 + [0] * 6])
    members = [[2 + k, end] for k in range(6) for end in (1, 2 + (k + 1) % 6, 8 + k, 8 + (k - 1) % 6)]
    shape = {"nodes": nodes.tolist(), "members": members, "supports": [{"nodes": list(range(8, 14))}]}
    loads = [nodal([1], (0, 0, -1)), nodal([2, 3, 4, 5, 6, 7], (0, 0, -ring_load))]
    return lattice(shape | structure, loads, analysis)


def beam(loads, analysis, supports=None, end=(10, 0, 0), **structure):
    """One member from the origin, a cantilever unless other supports are given."""
    shape = {
        "joints": "rigid",
        "section": {"area": 1, "Iy": 2e-4, "Iz": 1e-4, "J": 1.5e-4},
        "nodes": [[0, 0, 0], list(end)],
        "members": [[1, 2]],
        "supports": supports or [{"nodes": [1], "fix": CLAMPED}],
    }
    return lattice(shape | structure, loads, analysis)


def column(analysis, **structure):
    """Pin-ended, with an Euler load of 2π²/100."""
    supports = [{"nodes": [1], "fix": ["x", "z"]}, {"nodes": [2], "fix": ["z"]}]
    return beam([nodal([2], (-1, 0, 0))], analysis, supports, plane="xz", **structure)


def guyed_post(analysis):
    """A stiff post held by one sloping guy, whose foot sinks with it so that the post stays upright."""
    shape = {
        "plane": "xz",
        "section": {"area": 1e-4},
        "sections": {"post": {"area": 1}},
        "nodes": [[0, 0, 0], [0, 0, 1], [1, 0, 0], [1, 0, -1]],
        "members": [[1, 2, "post"], [4, 3, "post"], [2, 3]],
        "supports": [{"nodes": [1, 4]}, {"nodes": [3], "fix": ["x"]}],
    }
    return lattice(shape, [nodal([2, 3], (0, 0, -1))], analysis)

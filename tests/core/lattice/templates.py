"""Whole models for tests to change."""

import numpy as np

from bifurca.lattice.description import LatticeModel
from bifurca.lattice.patterns import usual_sectors

_STEEL = {"E": 205e6, "nu": 0.3, "density": 7850}
_PIPE = {"shape": "pipe", "diameter": 0.1652, "thickness": 0.005}


def dome(pattern="kiewitt"):
    """A 40 m steel dome under snow. A ribbed dome stands only with rigid joints."""
    sectors = usual_sectors(pattern)
    structure = {"kind": "dome", "pattern": pattern, "span": 40, "rise": 6, "rings": 5, "sectors": sectors}
    joints = {"joints": "rigid" if pattern == "ribbed" else "pinned"}
    return _model(f"{pattern.capitalize()} dome", structure | joints, [{"kind": "snow", "value": 1}], None, 2)


def arch():
    """A shallow circular arch with pinned ends, loaded at its crown."""
    structure = {"kind": "arch", "span": 20, "rise": 2, "segments": 20}
    return _model("Circular arch", structure, [_down([11], 1)], 11, 2)


def star_dome():
    """Hangai's 24-bar dome, ten times his size, with ring loads twice the crown's."""
    ring = [(2.5, -k * np.pi / 3, 0.6216) for k in range(6)]
    base = [(5.0, -(k + 0.5) * np.pi / 3, 0.0) for k in range(6)]
    nodes = [[radius * np.cos(angle), radius * np.sin(angle), z] for radius, angle, z in ring + base]
    structure = {
        "kind": "lattice",
        "nodes": (np.round([[0, 0, 0.8216], *nodes], 14) + 0.0).tolist(),
        "members": [[2 + k, end] for k in range(6) for end in (1, 2 + (k + 1) % 6, 8 + k, 8 + (k - 1) % 6)],
        "supports": [{"nodes": list(range(8, 14))}],
    }
    return _model("Star dome", structure, [_down([1], 1), _down(list(range(2, 8)), 2)], 2, 4)


def free_lattice():
    """A shallow pyramid of four bars, to draw on from."""
    structure = {
        "kind": "lattice",
        "nodes": [[0, 0, 0.3], [3, 0, 0], [0, 3, 0], [-3, 0, 0], [0, -3, 0]],
        "members": [[1, end] for end in range(2, 6)],
        "supports": [{"nodes": [2, 3, 4, 5]}],
    }
    return _model("Lattice", structure, [_down([1], 1)], None, 2)


def _down(nodes, force):
    return {"kind": "nodal", "nodes": nodes, "force": [0, 0, -force]}


def _model(title, structure, loads, monitor, critical_points):
    path = {"kind": "path", "stop": {"critical_points": critical_points}}
    return LatticeModel.from_data(
        {
            "title": title,
            "units": {"length": "m", "force": "kN"},
            "materials": {"steel": _STEEL},
            "structure": structure | {"material": "steel", "section": _PIPE},
            "loads": loads,
            "analyses": [path | ({"monitor": {"node": monitor}} if monitor else {})],
        }
    )

"""Caps to test with."""

import math

import bifurca
from bifurca.cap.description import CapModel

FIRST = {"kind": "path", "stop": {"critical_points": 1}, "branches": False}


def cap(slenderness, analysis=FIRST, *, angle=0.1, nu=0.3, share=1.0, **structure):
    """A steel cap with this λ and half angle, under this share of its classical pressure."""
    radius = 1000 / math.sin(angle)
    thickness = math.sqrt(12 * (1 - nu**2)) * angle**2 * radius / slenderness**2
    pressure = 2 * 205000 * (thickness / radius) ** 2 / math.sqrt(3 * (1 - nu**2))
    sizes = {"base_radius": 1000, "rise": 1000 * math.tan(angle / 2), "thickness": thickness}
    return CapModel.from_data(
        {
            "materials": {"steel": {"E": 205000, "nu": nu, "density": 7850}},
            "structure": {"kind": "cap", "material": "steel", **sizes, **structure},
            "loads": [{"kind": "pressure", "value": share * pressure}],
            "analyses": [analysis],
        }
    )


def solved(model):
    return bifurca.solve(model)[0]

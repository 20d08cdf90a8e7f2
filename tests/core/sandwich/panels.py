"""Panels for tests: 1 mm aluminium faces on a 20 mm core, 1000 mm square unless a test says otherwise."""

import math

from bifurca.kinds import model_from_data
from tests.core.plate.plates import edges

E, NU, DENSITY, WIDTH, FACE, CORE = 70_000, 0.3, 2700, 1000, 1, 20
RIGIDITY = E * ((CORE + 2 * FACE) ** 3 - CORE**3) / (12 * (1 - NU**2))
EULER_FORCE = math.pi**2 * RIGIDITY / WIDTH**2


def panel(supports="ssss", epsilon=0.1, forces=None, **structure):
    defaults = {
        "kind": "sandwich",
        "material": "aluminium",
        "a": WIDTH,
        "b": WIDTH,
        "face_thickness": FACE,
        "core_thickness": CORE,
        "core_shear_modulus": EULER_FORCE / (epsilon * CORE),
        "core_density": 0,
        "shear_depth": "core",
        "edges": edges(supports),
    }
    return model_from_data(
        {
            "materials": {"aluminium": {"E": E, "nu": NU, "density": DENSITY}},
            "structure": defaults | structure,
            "loads": [{"kind": "membrane", **(forces or {"nx": 1})}],
        }
    )

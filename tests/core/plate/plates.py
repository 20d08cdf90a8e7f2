"""Plates for tests: steel, 1000 × 1000 × 10 mm unless a test says otherwise."""

import math

import bifurca
from bifurca.kinds import model_from_data

E, NU, DENSITY, SIDE, THICKNESS = 205_000, 0.3, 7850, 1000, 10
RIGIDITY = E * THICKNESS**3 / (12 * (1 - NU**2))
EULER_FORCE = math.pi**2 * RIGIDITY / SIDE**2
SUPPORTS = {"s": "simple", "c": "clamped", "f": "free", "o": "soft"}


def edges(letters):
    """From a letter each for left, right, bottom and top."""
    return dict(zip(("left", "right", "bottom", "top"), map(SUPPORTS.get, letters), strict=True))


def plate(supports="ssss", loads=(), **structure):
    defaults = {"kind": "plate", "material": "steel", "a": SIDE, "b": SIDE, "thickness": THICKNESS}
    return model_from_data(
        {
            "materials": {"steel": {"E": E, "nu": NU, "density": DENSITY}},
            "structure": defaults | {"edges": edges(supports)} | structure,
            "loads": list(loads),
        }
    )


def membrane(**forces):
    return [{"kind": "membrane", **forces}]


def solved(model, kind, **options):
    (result,) = bifurca.solve(model.edited({("analyses",): [{"kind": kind, **options}]}))
    assert result.complete, result.summary
    return result

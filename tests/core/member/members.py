"""Small members for the tests."""

import numpy as np

import bifurca
from bifurca.kinds import model_from_data

E, NU, DENSITY = 205000.0, 0.3, 7.85e-9
G = E / (2 * (1 + NU))
UNIT_STRESS = ({"kind": "end", "stress": 1},)


def flanged(shape, width=200, depth=200, flange=5, web=5, **more):
    return {"shape": shape, "width": width, "depth": depth, "flange": flange, "web": web} | more


def plate(width=1000, thickness=5, sides=("simple", "simple")):
    return {"shape": "plate", "width": width, "thickness": thickness, "sides": list(sides)}


def general(points, walls, thickness=5, **more):
    return {"shape": "general", "points": points, "walls": [[*pair, thickness] for pair in walls]} | more


def plate_stress(width=1000, thickness=5):
    """The critical stress for a buckling coefficient of 1."""
    return np.pi**2 * E / (12 * (1 - NU**2)) * (thickness / width) ** 2


def member(section, length=2000, loads=UNIT_STRESS, analysis=None, **structure):
    return model_from_data(
        {
            "materials": {"steel": {"E": E, "nu": NU, "density": 7850}},
            "structure": {"kind": "member", "material": "steel", "length": length, "section": section}
            | structure,
            "loads": list(loads),
            "analyses": [analysis or buckling()],
        }
    )


def buckling(modes=1, **options):
    return {"kind": "buckling", "modes": modes, "each_kind": False} | options


def solved(*arguments, **options):
    (result,) = bifurca.solve(member(*arguments, **options))
    assert result.complete, result.summary
    return result


def first_factor(*arguments, **options):
    return solved(*arguments, **options).load_factors[0]

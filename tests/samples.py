"""Small models for tests of what every kind shares."""

from bifurca.files import loads

BOX = """\
format = 1
title = "Short box"
units = { length = "mm", force = "N" }

[materials.steel]
E = 205000
nu = 0.3
density = 7850

[structure]
kind = "member"
material = "steel"
length = 1000
section = { shape = "box", width = 1000, depth = 1000, flange = 10, web = 10 }
ends = ["pinned", "pinned"]

[[loads]]
kind = "end"
stress = 1

[[analyses]]
kind = "buckling"
modes = 1
each_kind = false
"""

PLATE = """\
format = 1
title = "Square plate"
units = { length = "mm", force = "N" }

[materials.steel]
E = 205000
nu = 0.3
density = 7850

[structure]
kind = "plate"
material = "steel"
a = 1000
b = 1000
skew = 0
thickness = 10
edges = { left = "simple", right = "simple", bottom = "simple", top = "simple" }

[[loads]]
kind = "membrane"
nx = 10

[[analyses]]
kind = "buckling"
modes = 1
"""

PLATE_STRESS = 74.113  # 4·π²·E·(t/b)² / (12·(1 − ν²))


def box():
    return loads(BOX)


def plate():
    return loads(PLATE)


def plate_sweep(values, parameter="structure.thickness", **options):
    sweep = {
        "kind": "sweep",
        "parameter": parameter,
        "values": values,
        "analysis": {"kind": "buckling", "modes": 1},
    }
    return plate().edited({("analyses",): [sweep | options]})

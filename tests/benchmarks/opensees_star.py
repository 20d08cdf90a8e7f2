"""Shows with OpenSeesPy alone that the rigid-jointed star dome bifurcates just before its peak.

    PYTHON tests/benchmarks/opensees_star.py

PYTHON is the interpreter of a separate environment that has openseespy. A tiny moment tilts the crown. The
tilt grows without bound and changes sign at the bifurcation, while the load is still rising.
"""

import math
from itertools import pairwise

import openseespy.opensees as ops

DIVISIONS, MODULUS = 32, 7e6
AREA, INERTIA = math.pi * 0.08 * 0.72, math.pi / 64 * (0.8**4 - 0.64**4)

points = [(0.0, 0.0, 9.1)]
for radius, lag, height in ((25, 0.0, 6.6), (50, 0.5, 0.0)):
    angles = [-(k + lag) * math.pi / 3 for k in range(6)]
    points += [(radius * math.cos(angle), radius * math.sin(angle), height) for angle in angles]
links = []
for k in range(6):
    for end in (1, 2 + (k + 1) % 6, 8 + k, 8 + (k - 1) % 6):
        chain = [2 + k, *range(len(points) + 1, len(points) + DIVISIONS), end]
        spans = list(zip(points[1 + k], points[end - 1], strict=True))
        points += [tuple(a + (b - a) * j / DIVISIONS for a, b in spans) for j in range(1, DIVISIONS)]
        links += pairwise(chain)

ops.model("basic", "-ndm", 3, "-ndf", 6)
ops.geomTransf("Corotational", 1, 0, 0, 1)
for number, point in enumerate(points, 1):
    ops.node(number, *point)
for number in range(8, 14):
    ops.fix(number, 1, 1, 1, 0, 0, 0)
for number, ends in enumerate(links, 1):
    ops.element(
        "elasticBeamColumn", number, *ends, AREA, MODULUS, MODULUS / 2.6, 2 * INERTIA, INERTIA, INERTIA, 1
    )
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
ops.load(1, 0, 0, -1, 0, 1e-6, 0)
ops.system("UmfPack")
ops.numberer("RCM")
ops.constraints("Plain")
ops.test("NormDispIncr", 1e-10, 100)
ops.algorithm("Newton")
ops.integrator("DisplacementControl", 1, 3, -0.048)
ops.analysis("Static")
ops.analyze(20)
ops.integrator("DisplacementControl", 1, 3, -0.006)
print("crown (cm)  load (N)  tilt (rad)")
for _ in range(12):
    ops.analyze(1)
    print(f"{ops.nodeDisp(1, 3):10.3f} {ops.getLoadFactor(1):9.3f} {ops.nodeDisp(1, 5):11.2e}")

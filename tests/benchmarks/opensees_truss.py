"""The peer of `domes.py`, run in its own environment. Reads a truss, prints its time and crown deflection."""

import json
import sys
import time

import openseespy.opensees as ops

job = json.load(sys.stdin)
ops.model("basic", "-ndm", 3, "-ndf", 3)
ops.uniaxialMaterial("Elastic", 1, job["modulus"])
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
for node, (point, held) in enumerate(zip(job["points"], job["held"], strict=True), 1):
    ops.node(node, *point)
    if held:
        ops.fix(node, 1, 1, 1)
    else:
        ops.load(node, 0.0, 0.0, -1.0)
for member, (first, second) in enumerate(job["members"], 1):
    ops.element("corotTruss", member, first + 1, second + 1, job["area"], 1)
ops.system("SparseSYM")
ops.numberer("RCM")
ops.constraints("Plain")
ops.test("NormDispIncr", 1e-10, 20)
ops.algorithm("Newton")
ops.integrator("LoadControl", job["load"] / job["steps"])
ops.analysis("Static")
start = time.process_time()
if ops.analyze(job["steps"]):
    sys.exit("OpenSees did not converge.")
print(json.dumps([time.process_time() - start, ops.nodeDisp(1, 3)]), flush=True)

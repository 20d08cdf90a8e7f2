"""Domes: fifty load steps against OpenSeesPy, and the time and memory of large ones.

    python -m tests.benchmarks.domes [--opensees PYTHON] [--large]

PYTHON is the interpreter of a separate environment that has openseespy. Times are processor times.
"""

import argparse
import json
import resource
import subprocess
import time
from importlib.resources import files
from pathlib import Path

from threadpoolctl import threadpool_limits

import bifurca
from bifurca.lattice import solver  # noqa: F401  Loading the solver is not part of its time.
from bifurca.lattice.geometry import frame_of
from tests.core.lattice import templates

STEPS, LAST_LOAD, AREA = 50, 1.4, 0.001


def kiewitt(rings, **analysis):
    structure = {"span": 90, "rise": 18, "rings": rings, "section": {"area": AREA}}
    changes = {("structure", key): value for key, value in structure.items()}
    loads = [{"kind": "nodal", "nodes": "all", "force": [0, 0, -1]}]
    path = {"kind": "path", "monitor": {"node": 1}} | analysis
    return templates.dome().edited(changes | {("loads",): loads, ("analyses",): [path]})


def timed(model):
    start = time.process_time()
    (result,) = bifurca.solve(model)
    return time.process_time() - start, result


def against_opensees(python):
    model = kiewitt(24, method="load", steps=STEPS, stop={"load_factor": LAST_LOAD})
    seconds, result = min((timed(model) for _ in range(3)), key=lambda run: run[0])
    print(f"5,112 bars, {STEPS} load steps: {seconds:.2f} s, crown at {result.displacements[-1]:.8f}")
    if not python:
        return
    frame = frame_of(model.structure)
    job = {
        "points": frame.points.tolist(),
        "members": frame.members.tolist(),
        "held": frame.fixed[:, 2].tolist(),
        "modulus": model.material.E,
        "area": AREA,
        "steps": STEPS,
        "load": LAST_LOAD,
    }
    command = [python, str(Path(__file__).with_name("opensees_truss.py"))]
    runs = [
        subprocess.run(command, input=json.dumps(job), capture_output=True, text=True, check=True)
        for _ in range(3)
    ]
    peer, crown = min(json.loads(run.stdout.splitlines()[0]) for run in runs)
    print(f"OpenSeesPy: {peer:.2f} s, crown at {crown:.8f}. Bifurca is {peer / seconds:.1f} times as fast.")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--opensees", metavar="PYTHON")
    parser.add_argument("--large", action="store_true", help="add a dome of 50,000 bars")
    options = parser.parse_args()
    against_opensees(options.opensees)
    models = {
        "5,112 bars": kiewitt(24),
        "60 m rigid dome": bifurca.load(str(files("bifurca_resources") / "examples" / "rigid-dome.toml")),
    }
    for name, model in (models | ({"50,400 bars": kiewitt(75)} if options.large else {})).items():
        seconds, result = timed(model)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
        print(
            f"{name}: {seconds:.1f} s, {peak:.2f} GB, {result.unknowns} unknowns. {result.summary}",
            flush=True,
        )


if __name__ == "__main__":
    with threadpool_limits(1):
        main()

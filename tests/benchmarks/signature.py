"""The signature curve of a CUFSM file, against pyCUFSM.

    python -m tests.benchmarks.signature FILE.mat PYTHON

PYTHON is the interpreter of a separate environment that has pycufsm and numpy below 2.3. Both programs run
on one thread. Times are the best of three processor times, of the solve alone.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

import bifurca
from bifurca.exchange.cufsm import likely_units, read_cufsm

GOAL, REPEATS = 5, 3


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("python")
    options = parser.parse_args()
    model, _ = read_cufsm(options.file, *likely_units(options.file))
    times = []
    with threadpool_limits(1):
        for _ in range(REPEATS):
            start = time.process_time()
            (result,) = bifurca.solve(model)
            times.append(time.process_time() - start)
    script = Path(__file__).with_name("signature_peer.py")
    one_thread = os.environ | dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    command = [options.python, "-P", script, options.file, str(REPEATS)]
    printed = subprocess.run(command, env=one_thread, stdout=subprocess.PIPE, text=True, check=True).stdout
    peer = json.loads(printed.splitlines()[-1])
    differences = abs(np.array(result.load_factors) / peer["load_factors"] - 1)
    ratio = peer["seconds"] / min(times)
    print(f"{len(differences)} half-wavelengths: Bifurca {min(times):.2f} s, pyCUFSM {peer['seconds']:.2f} s")
    print(f"{ratio:.1f} times faster (the goal is {GOAL})")
    print(f"They differ by {np.median(differences):.2%} in the median, and {differences.max():.1%} at most")
    return 0 if ratio >= GOAL else 1


if __name__ == "__main__":
    sys.exit(main())

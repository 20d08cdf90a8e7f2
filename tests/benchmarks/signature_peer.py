"""Run by signature.py in pyCUFSM's own environment. For files with no springs or constraints."""

import json
import sys
import time

import numpy as np
from pycufsm.fsm import strip
from scipy.io import loadmat

saved = loadmat(sys.argv[1], mat_dtype=True)
if saved["springs"].any() or saved["constraints"].any():
    sys.exit("Choose a file with no springs or constraints.")
nodes, elements, lengths = saved["node"], saved["elem"], saved["lengths"].ravel()
nodes[:, 0] -= 1
elements[:, :3] -= 1
all_modes = {
    "glob": [0],
    "dist": [0],
    "local": [0],
    "other": [0],
    "o_space": 1,
    "couple": 1,
    "orth": 2,
    "norm": 0,
}
times = []
for _ in range(int(sys.argv[2])):
    start = time.process_time()
    curve, *_ = strip(
        saved["prop"],
        nodes,
        elements,
        lengths,
        np.array([]),
        np.array([]),
        all_modes,
        "S-S",
        np.ones((len(lengths), 1)),
        1,
        {},
    )
    times.append(time.process_time() - start)
print(json.dumps({"seconds": min(times), "load_factors": curve.tolist()}))

"""Random sandwich panels, from nearly rigid cores to ones that crimp, for the check of the error estimate."""

import numpy as np

from tests.core.sandwich.panels import WIDTH, panel
from tests.verification.random_plate import modal_trial, random_forces, random_supports

FINER_TOLERANCE = 3e-4


def trial(seed):
    random = np.random.default_rng(seed)
    length = WIDTH * np.exp(random.uniform(-1, 1) * random.choice([1, 1, 2]))
    epsilon = 10 ** random.uniform(-3, 0.2)
    supports, forces = random_supports(random, "sscfo"), random_forces(random, ["nx", "ny", "nxy"])
    stiffeners = []
    for along, side in (("x", WIDTH), ("y", length)):
        count, bar = random.choice([0, 0, 0, 0, 1, 1, 4]), {"height": random.uniform(25, 150), "thickness": 3}
        shares = (np.arange(count) + random.uniform(0.6, 1.4)) / (count + 1)
        stiffeners += [bar | {"along": along, "at": side * share} for share in shares]
    model = panel(supports, epsilon, forces, a=length, stiffeners=stiffeners)
    kind = "vibration" if seed % 3 == 1 else "buckling"
    label = f"{kind} {supports} a={length:.0f} ε={epsilon:.3g} {forces}, {len(stiffeners)} stiffeners"
    return modal_trial(label, model, kind, int(random.choice([1, 3, 6])), FINER_TOLERANCE)

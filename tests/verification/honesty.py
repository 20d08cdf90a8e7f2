"""Is the error estimate honest? Solves seeded random models by default and much more finely.

    python -m tests.verification.honesty [--models N] [--first SEED] [KIND ...]

Each kind has a module `random_<kind>.py` here, with `trial(seed) -> Trial`.
"""

import argparse
import sys
from dataclasses import dataclass
from importlib import import_module

KINDS = ("member", "plate", "sandwich", "lattice", "cap")
NEGLIGIBLE, SERIOUS, REQUIRED_SHARE = 0.001, 0.02, 0.95


@dataclass(frozen=True)
class Trial:
    label: str
    true_error: float  # The largest relative difference from the finer solve.
    estimate: float
    warned: bool  # The result said that it is not converged or not to be trusted.
    skipped: bool = False  # The finer solve found a mode or a critical point that the default passed over.

    @property
    def honest(self):
        return self.true_error <= max(2 * self.estimate, NEGLIGIBLE)

    @property
    def dangerous(self):
        return self.skipped or (self.true_error > SERIOUS and not self.warned)


def run_trial(kind, seed):
    return import_module(f"tests.verification.random_{kind}").trial(seed)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=KINDS)
    parser.add_argument("--models", type=int, default=40, help="of each kind")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    options = parser.parse_args()
    everything = []
    for kind in options.kinds:
        trials = []
        for seed in range(options.first, options.first + options.models):
            trials.append(trial := run_trial(kind, seed))
            if trial.dangerous or not trial.honest:
                print(f"  {kind} {seed}: {trial}", flush=True)
        silent = max((trial.true_error for trial in trials if not trial.warned), default=0)
        print(
            f"{kind}: {sum(trial.honest for trial in trials)} of {len(trials)} honest, "
            f"{sum(trial.warned for trial in trials)} warned, largest error without a warning {silent:.2%}",
            flush=True,
        )
        everything += trials
    enough = sum(trial.honest for trial in everything) >= REQUIRED_SHARE * len(everything)
    return 0 if enough and not any(trial.dangerous for trial in everything) else 1


if __name__ == "__main__":
    sys.exit(main())

"""The box column ten times as long, with 69 diaphragms, against the box column itself.

    python -m tests.benchmarks.long_box

Each is solved in a process of its own, so that its time and its peak memory are its own. Not for Windows.
"""

import os
import subprocess
import sys
import tempfile
import time
from importlib.resources import files
from pathlib import Path

import bifurca

MOST_TIMES, MOST_GIGABYTES = 15, 2.0
_SOLVE = "import sys, bifurca; print(bifurca.solve(bifurca.load(sys.argv[1]))[0].summary)"
_KILOBYTES = 1 if sys.platform == "darwin" else 1024  # The unit of ru_maxrss, in bytes.


def measured(label, model):
    with tempfile.TemporaryDirectory() as folder:
        bifurca.save(model, path := Path(folder) / "model.toml")
        start = time.perf_counter()
        with subprocess.Popen(
            [sys.executable, "-c", _SOLVE, path], stdout=subprocess.PIPE, text=True
        ) as process:
            summary = process.stdout.read().strip()
            _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{label}: the solve failed.")
    processor, gigabytes = usage.ru_utime + usage.ru_stime, usage.ru_maxrss * _KILOBYTES / 1e9
    print(
        f"{label}: {time.perf_counter() - start:.1f} s, {processor:.1f} s of processor,",
        f"{gigabytes:.2f} GB.",
        summary,
    )
    return processor, gigabytes


def main():
    box = bifurca.load(str(files("bifurca_resources") / "examples" / "box-column.toml"))
    long = box.edited({("structure", "length"): 70000, ("structure", "diaphragms", 0, "count"): 69})
    (base, _), (seconds, gigabytes) = measured("7 m", box), measured("70 m", long)
    print(
        f"{seconds / base:.1f} times the processor time (at most {MOST_TIMES}),",
        f"and {gigabytes:.2f} GB (at most {MOST_GIGABYTES})",
    )
    return 0 if seconds <= MOST_TIMES * base and gigabytes <= MOST_GIGABYTES else 1


if __name__ == "__main__":
    sys.exit(main())

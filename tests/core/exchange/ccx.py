"""Runs CalculiX on a deck, and reads its answers."""

import os
import re
import shutil
import subprocess

CCX = shutil.which("ccx")


def run(deck, threads=1):
    """The text of its .dat file."""
    settings = os.environ | {"OMP_NUM_THREADS": str(threads), "OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run([CCX, deck.stem], cwd=deck.parent, env=settings, capture_output=True, timeout=900)
    log = done.stdout.decode(errors="replace")
    assert done.returncode == 0, log[-1500:]
    assert "*ERROR" not in log, log[-1500:]
    return deck.with_suffix(".dat").read_text()


def _rows(text, heading):
    table = re.search(rf"{heading}.*?\n((?: +\d+ +[-\d].*?\n)+)", text, re.DOTALL)[1]
    return [[float(word) for word in line.split()] for line in table.splitlines()]


def load_factors(text):
    return sorted(row[1] for row in _rows(text, "B U C K L I N G") if row[1] > 0)


def frequencies(text):
    return [row[3] for row in _rows(text, "E I G E N V A L U E   O U T P U T")]


def displacements(text):
    return [row[1:] for row in _rows(text, "displacements")]

"""`bifurca import`."""

import argparse
import sys
from pathlib import Path

import bifurca
from bifurca.errors import ModelError
from bifurca.model.units import METRES, NEWTONS


def add_import_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", dest="out", type=Path, required=True, metavar="MODEL.toml", help="the file to write")
    add("--length-unit", choices=list(METRES), default="", help="of the numbers in the files")
    add("--force-unit", choices=list(NEWTONS), default="", help="of the numbers in the files")
    add("--up", choices=["z", "y"], default="z", help="of a lattice: the files' vertical axis")
    add("--joints", choices=["pinned", "rigid"], default="", help="of a lattice")
    add("--supports", default="", metavar="NODES", help="of a lattice: the nodes to pin, such as 1-30,45")


def run_import(options: argparse.Namespace) -> int:
    from bifurca.exchange.assumptions import Choices  # The readers load SciPy.
    from bifurca.exchange.importing import node_numbers, read_import

    if any(options.out.resolve() == path.resolve() for path in options.files):
        raise ModelError(
            "The model would overwrite this file. Give -o another name.", source=options.out.name
        )
    supports = node_numbers(options.supports)
    choices = Choices(options.length_unit, options.force_unit, options.up, options.joints, supports)
    source = read_import(options.files)
    if not source.is_lattice and choices != Choices(options.length_unit, options.force_unit):
        raise ModelError("--up, --joints and --supports are for tables and drawings, not for CUFSM files.")
    model, notes = source.model(choices)
    bifurca.save(model, options.out)
    print(f"Wrote {options.out}.", *notes, sep="\n", file=sys.stderr)
    return 0

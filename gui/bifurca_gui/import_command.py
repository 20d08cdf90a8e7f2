"""`bifurca import`."""

import argparse
from pathlib import Path

import bifurca


def add_import_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", dest="out", type=Path, required=True, metavar="MODEL.toml", help="the file to write"
    )


def run_import(options: argparse.Namespace) -> int:
    bifurca.save(bifurca.load(options.files[0]), options.out)
    return 0

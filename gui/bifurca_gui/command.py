"""The `bifurca` command. Each subcommand imports what it needs, so `run` loads neither Qt nor VTK."""

import argparse
import io
import json
import sys
from collections.abc import Sequence
from pathlib import Path

import bifurca
from bifurca.errors import ModelError
from bifurca.model.base import Model
from bifurca.printing import result_text
from bifurca.progress import Progress
from bifurca.results import Result
from bifurca.solving import results_of
from bifurca.storage import write_failure

DONE, BAD_INPUT, UNFINISHED, INTERRUPTED = 0, 2, 3, 130


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # A legacy console can't show ± or λ.
    options = _parser().parse_args(arguments)
    try:
        return int(options.action(options))
    except ModelError as error:
        print(f"bifurca: {error}", file=sys.stderr)
    except OSError as error:
        print(f"bifurca: {write_failure(error)}", file=sys.stderr)
    except KeyboardInterrupt:
        return INTERRUPTED
    return BAD_INPUT


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="bifurca")
    commands = parser.add_subparsers(required=True)
    run = commands.add_parser("run", help="run every analysis and print the results")
    run.add_argument("file", type=Path, help="a model file")
    run.add_argument("--json", action="store_true", help="print JSON instead of tables")
    run.set_defaults(action=_run)
    return parser


def _run(options: argparse.Namespace) -> int:
    results = _solved(bifurca.load(options.file))
    if options.json:
        print(json.dumps({"results": [result.to_json() for result in results]}, allow_nan=False))
    else:
        print("\n\n\n".join(map(result_text, results)))
    return _status(results)


def _solved(model: Model) -> list[Result]:
    return list(results_of(model, Progress()))


def _status(results: Sequence[Result]) -> int:
    unfinished = [result for result in results if not result.complete]
    for result in unfinished:
        print(f"bifurca: {result.summary}", file=sys.stderr)
    return UNFINISHED if unfinished else DONE

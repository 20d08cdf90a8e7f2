"""The `bifurca` command. Each subcommand imports what it needs, so `run` loads neither Qt nor VTK."""

import argparse
import io
import json
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import bifurca
from bifurca.errors import ModelError, Stopped
from bifurca.files import load_with_notes
from bifurca.model.base import Model
from bifurca.printing import result_text
from bifurca.progress import UNWATCHED, Progress
from bifurca.results import Result
from bifurca.solving import results_of
from bifurca.storage import write_failure
from bifurca_gui.import_command import add_import_options, run_import

DONE, BAD_INPUT, UNFINISHED, INTERRUPTED = 0, 2, 3, 130

Action = Callable[[argparse.Namespace], int]


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # A legacy console can't show ± or λ.
    options = _parse(list(sys.argv[1:] if arguments is None else arguments))
    try:
        return int(options.action(options))
    except ModelError as error:
        print(f"bifurca: {error}", file=sys.stderr)
    except BrokenPipeError:
        return DONE
    except OSError as error:
        print(f"bifurca: {write_failure(error)}", file=sys.stderr)
    except (KeyboardInterrupt, Stopped):
        return INTERRUPTED
    return BAD_INPUT


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="bifurca",
        usage="bifurca [FILE] | bifurca COMMAND ...",
        description="Buckling and vibration of structures. With no command, it opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"Bifurca {bifurca.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND", prog="bifurca")

    def command(name: str, action: Action, purpose: str) -> argparse.ArgumentParser:
        own = commands.add_parser(name, help=purpose, description=purpose)
        own.set_defaults(action=action, scheduler=None)
        if name == "import":
            own.add_argument("files", type=Path, nargs="+", metavar="FILE")
        else:
            own.add_argument("file", type=Path, metavar="FILE", help="a model file, or a CUFSM .mat file")
        return own

    run = command("run", _run, "run every analysis and print the results")
    run.add_argument("--json", action="store_true", help="print JSON instead of tables")
    run.add_argument("--scheduler", metavar="ADDRESS", help="send the points of studies to a Dask cluster")
    export = command("export", _export, "solve, and write a picture, an animation or data")
    export.add_argument("out", type=Path, metavar="OUT", help=".png .svg .pdf .gif .mp4 .csv .vtu or .inp")
    export.add_argument("--mode", type=int, metavar="N", help="which mode, counting from 1")
    report = command("report", _report, "solve, and write the calculation report")
    report.add_argument("out", type=Path, metavar="OUT", help=".html .pdf or .docx")
    add_import_options(
        command("import", run_import, "make a model from CUFSM, DXF, or node and member tables")
    )
    if not arguments or (
        len(arguments) == 1 and arguments[0] not in commands.choices and arguments[0][:1] != "-"
    ):
        return argparse.Namespace(action=_window, file=Path(arguments[0]) if arguments else None)
    return parser.parse_args(arguments)


def _window(options: argparse.Namespace) -> int:
    from bifurca_gui.launch import open_window

    return open_window(options.file)


def _run(options: argparse.Namespace) -> int:
    results = _solved(*load_with_notes(options.file), options.scheduler)
    if options.json:
        print(json.dumps({"results": [result.to_json() for result in results]}, allow_nan=False))
    else:
        print("\n\n\n".join(map(result_text, results)))
    return _status(results)


def _export(options: argparse.Namespace) -> int:
    model, notes = load_with_notes(options.file)
    if _suffix(options.out, ".png .svg .pdf .gif .mp4 .csv .vtu .inp") == ".inp":
        from bifurca.exchange.calculix import write_deck

        write_deck(model, options.out)
        return DONE
    from bifurca_gui.figures.export import export
    from bifurca_gui.kinds import workbench_of

    results = _solved(model, notes)
    if any(result.shapes or result.complete for result in results):
        export(options.out, model, workbench_of(model), results, UNWATCHED, mode=options.mode)
    return _status(results)


def _report(options: argparse.Namespace) -> int:
    from bifurca_gui.figures.report import write_report
    from bifurca_gui.kinds import workbench_of

    model, notes = load_with_notes(options.file)
    _suffix(options.out, ".html .pdf .docx")
    results = _solved(model, notes)
    write_report(options.out, model, workbench_of(model), results, UNWATCHED)
    return _status(results)


def _suffix(out: Path, known: str) -> str:
    """Checked first, so that a slip doesn't cost a whole solve."""
    if out.suffix.lower() not in known.split():
        raise ModelError(f"The name must end in one of: {known}", source=out.name)
    return out.suffix.lower()


def _solved(model: Model, notes: Sequence[str], scheduler: str | None = None) -> list[Result]:
    """What reading the file left out is a warning on every result."""

    def tell(fraction: float, activity: str) -> None:
        print(f"\r{fraction:4.0%} {activity[:70]:70}", end="", file=sys.stderr, flush=True)

    watched = sys.stderr.isatty()
    try:
        results = results_of(model, Progress(tell if watched else None, scheduler=scheduler))
        return [replace(result, warnings=(*result.warnings, *notes)) for result in results]
    finally:
        if watched:
            print(f"\r{'':75}\r", end="", file=sys.stderr)


def _status(results: Sequence[Result]) -> int:
    unfinished = [result for result in results if not result.complete]
    for result in unfinished:
        print(f"bifurca: {result.summary}", file=sys.stderr)
    return UNFINISHED if unfinished else DONE

"""Other programs' files, read once and then made into a model as often as the user's choices change."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from bifurca.errors import ModelError
from bifurca.exchange import assumptions
from bifurca.exchange.assumptions import Choices
from bifurca.exchange.dxf import read_dxf
from bifurca.exchange.lattice_tables import MAX_TABLES, read_tables
from bifurca.lattice.actions import MAX_NODES
from bifurca.model.base import Model

_ALONE = (".mat", ".dxf")


@dataclass(frozen=True)
class Import:
    likely_units: tuple[str, str]  # Of length and force.
    is_lattice: bool  # If not, only the units can be chosen.
    model: Callable[[Choices], tuple[Model, Sequence[str]]]  # With what was assumed or left out.


def read_import(paths: Sequence[Path]) -> Import:
    paths = list(dict.fromkeys(paths))
    if len(paths) > 1 and (alone := next((path for path in paths if path.suffix.lower() in _ALONE), None)):
        raise ModelError(
            "A drawing or a CUFSM file is a whole model. Import it by itself.", source=alone.name
        )
    if len(paths) > MAX_TABLES:
        raise ModelError(f"At most {MAX_TABLES} files can be imported together.")
    first = paths[0]
    if first.suffix.lower() == ".mat":
        return _cufsm(first)
    wireframe = read_dxf(first) if first.suffix.lower() == ".dxf" else read_tables(paths)
    name = first.stem if len(paths) == 1 else first.resolve().parent.name
    title = re.sub(r"[\W_]+", " ", name).strip() or "Imported lattice"
    return Import(
        assumptions.likely_units(wireframe),
        True,
        lambda choices: assumptions.lattice_model(wireframe, title[0].upper() + title[1:], choices),
    )


def node_numbers(text: str) -> tuple[int, ...]:
    """From a list such as "1-30, 45"."""
    numbers: list[int] = []
    for item in filter(None, re.split(r"[\s,;]+", re.sub(r"\s*[-–]\s*", "-", text))):
        match = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", item)
        run = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        if not 0 < len(run) <= MAX_NODES - len(numbers):
            raise ModelError(f"“{item[:40]}” is not a node or a run of nodes. Write them like 1-30, 45.")
        numbers += run
    return tuple(numbers)


def _cufsm(path: Path) -> Import:
    from bifurca.exchange import cufsm  # It loads the members' description.

    def model(choices: Choices) -> tuple[Model, Sequence[str]]:
        return cufsm.read_with_units(path, choices.length_unit, choices.force_unit)

    return Import(cufsm.likely_units(path), False, model)

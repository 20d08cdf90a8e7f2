"""Model files."""

import os
import re
import tomllib
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import tomli_w

from bifurca.errors import ModelError
from bifurca.kinds import model_from_data
from bifurca.model.base import Model
from bifurca.model.text import decode
from bifurca.storage import read_bytes, replacing

_LINE_LENGTH = 100
# What a word processor or a web page puts in place of spaces and quotes.
_WORD_PROCESSED = str.maketrans({"\u00a0": " ", "\u3000": " ", "“": '"', "”": '"'})


def load(path: str | os.PathLike[str]) -> Model:
    """Read a model file or a CUFSM file. Raises `ModelError`, which names the place and the cause.

    What had to be assumed or left out of a CUFSM file is given as Python warnings.
    """
    model, notes = load_with_notes(Path(path))
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return model


def load_with_notes(file: Path) -> tuple[Model, Sequence[str]]:
    if file.suffix.lower() == ".mat":
        from bifurca.exchange import cufsm  # It loads SciPy.

        return cufsm.read_with_units(file)
    try:
        return loads(decode(read_bytes(file))), ()
    except ModelError as error:
        raise ModelError(error.reason, error.place, source=error.source or file.name) from None


def save(model: Model, path: str | os.PathLike[str]) -> None:
    """Write a model file. If that fails with an `OSError`, the old file is still whole."""
    with replacing(Path(path)) as draft:
        draft.write_text(dumps(model), encoding="utf-8")


def loads(text: str) -> Model:
    try:
        return model_from_data(_tables(text))
    except RecursionError:
        raise ModelError("This is nested too deeply to be a model.") from None


def _tables(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except ValueError as error:
        if (retyped := text.translate(_WORD_PROCESSED)) != text:
            return _tables(retyped)
        line = re.search(r"at line (\d+)", str(error))
        quoted = " The line is: " + text.split("\n")[int(line[1]) - 1].strip()[:80] if line else ""
        raise ModelError(f"This is not a valid model file: {error}.{quoted}") from None


def dumps(model: Model) -> str:
    """Laid out as one would type it: a section for each big thing, and a line for each row of a table."""
    data = model.to_data()
    sections = [(f"[materials.{_key(name)}]", entry) for name, entry in data.pop("materials").items()]
    sections.append(("[structure]", data.pop("structure")))
    sections += [(f"[[{name}]]", entry) for name in ("loads", "analyses") for entry in data.pop(name, ())]
    if "figure" in data:
        sections.append(("[figure]", data.pop("figure")))
    return "\n".join([_entries(data), *(f"{header}\n{_entries(entry)}" for header, entry in sections)])


def _entries(table: dict[str, Any]) -> str:
    lines = []
    for key, value in table.items():
        text = _inline(value)
        if len(text) > _LINE_LENGTH and isinstance(value, list) and isinstance(value[0], list | dict):
            text = "[\n" + "".join(f"  {_inline(row)},\n" for row in value) + "]"
        lines.append(f"{_key(key)} = {text}\n")
    return "".join(lines)


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_inline(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return tomli_w.dumps({"v": value}).removeprefix("v = ").rstrip("\n")


def _key(key: str) -> str:
    return tomli_w.dumps({key: 0}).removesuffix(" = 0\n")

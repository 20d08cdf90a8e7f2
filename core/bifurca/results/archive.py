"""The results file that is saved beside a model: a zip of JSON and raw arrays, never a pickle."""

import dataclasses
import json
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from bifurca.errors import ModelError
from bifurca.results import Chart, Field, Film, Measure, Mesh, Result, Series, Shape, Table
from bifurca.storage import replacing

FORMAT = 1
SUFFIX = ".bifurca-results"
MAX_BYTES = 4_000_000_000

_CLASSES = {each.__name__: each for each in (Chart, Field, Film, Measure, Mesh, Result, Series, Shape, Table)}


def results_path(model_path: Path) -> Path:
    return model_path.with_suffix(SUFFIX)


def write_results(path: Path, model_text: str, results: Sequence[Result]) -> None:
    """`model_text` is the model that was solved, by which outdated results are recognised."""
    packer = _Packer()
    roots = [packer.pack(result) for result in results]
    index = {"format": FORMAT, "model": model_text, "objects": packer.objects, "results": roots}
    with replacing(path) as draft, zipfile.ZipFile(draft, "w") as archive:
        archive.writestr("index.json", json.dumps(index), zipfile.ZIP_DEFLATED)
        archive.writestr("arrays.bin", bytes(packer.data))


def read_results(path: Path) -> tuple[str, tuple[Result, ...]]:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
                raise ModelError(f"It is larger than the limit of {MAX_BYTES // 10**9} GB.", source=path.name)
            index, data = json.loads(archive.read("index.json")), archive.read("arrays.bin")
        if index["format"] > FORMAT:
            raise ModelError("It is from a newer Bifurca.", source=path.name)
        objects: list[Any] = []
        for entry in index["objects"]:
            objects.append(_built(entry, objects, data))
        results = tuple(_unpacked(root, objects) for root in index["results"])
        for result in results:
            _check(result)
        return str(index["model"]), results
    except ModelError:
        raise
    except Exception:  # Damage can surface as almost any error of zipfile, json or numpy.
        raise ModelError("The file is damaged.", source=path.name) from None


class _Packer:
    """Objects are listed after what they hold, and each only once, so shapes still share their mesh."""

    def __init__(self) -> None:
        self.objects: list[dict[str, Any]] = []
        self.data = bytearray()
        self._numbers: dict[int, int] = {}

    def pack(self, value: Any) -> Any:
        if isinstance(value, np.ndarray) or type(value) in _CLASSES.values():
            if id(value) not in self._numbers:
                self.objects.append(self._entry(value))
                self._numbers[id(value)] = len(self.objects) - 1
            return {"object": self._numbers[id(value)]}
        if isinstance(value, Mapping):
            return {"table": {key: self.pack(item) for key, item in value.items()}}
        if isinstance(value, tuple):
            return {"tuple": [self.pack(item) for item in value]}
        if isinstance(value, list):
            return [self.pack(item) for item in value]
        return value.item() if isinstance(value, np.generic) else value

    def _entry(self, value: Any) -> dict[str, Any]:
        if isinstance(value, np.ndarray):
            self.data += bytes(-len(self.data) % 8)
            entry = {"class": "array", "type": value.dtype.str, "shape": value.shape, "at": len(self.data)}
            self.data += value.tobytes()
            return entry
        fields = {field.name: self.pack(getattr(value, field.name)) for field in dataclasses.fields(value)}
        return {"class": type(value).__name__, "fields": fields}


def _built(entry: dict[str, Any], objects: list[Any], data: bytes) -> Any:
    if entry["class"] == "array":
        count = int(np.prod(entry["shape"]))
        return np.frombuffer(data, np.dtype(entry["type"]), count, entry["at"]).reshape(entry["shape"])
    return _CLASSES[entry["class"]](
        **{name: _unpacked(item, objects) for name, item in entry["fields"].items()}
    )


def _unpacked(value: Any, objects: list[Any]) -> Any:
    match value:
        case {"object": number}:
            return objects[number]
        case {"table": table}:
            return {key: _unpacked(item, objects) for key, item in table.items()}
        case {"tuple": items}:
            return tuple(_unpacked(item, objects) for item in items)
        case list():
            return [_unpacked(item, objects) for item in value]
    return value


def _check(result: Result) -> None:
    """A cell that named a missing point would crash the renderer."""
    for mesh in {shape.mesh for shape in result.shapes}:
        for cells in (mesh.quads, mesh.bars, mesh.edges):
            if cells.size and not 0 <= cells.min() <= cells.max() < len(mesh.points):
                raise ValueError
    if any(shape.displacement.shape != shape.mesh.points.shape for shape in result.shapes):
        raise ValueError

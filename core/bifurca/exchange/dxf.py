"""The straight lines of a DXF drawing."""

import io
import logging
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError
from bifurca.exchange.wireframe import Wireframe, check_counts, joined_lines
from bifurca.model.fields import LARGEST
from bifurca.storage import read_bytes

_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}  # By the header's $INSUNITS.
_BINARY = b"AutoCAD Binary DXF"
_MOST_NESTING = 20
_BY_BLOCK = "0"  # Inside a block, this layer stands for that of the insert.

_Lines = tuple[Floats, list[str]]  # (n, 2, 3) ends, and each line's layer.


def read_dxf(path: Path) -> Wireframe:
    content = read_bytes(path)
    try:
        drawing = _drawing(content)
        reader = _Reader(drawing)
        with np.errstate(all="ignore"):  # Coordinates are checked below.
            lines, layers = reader.lines(drawing.modelspace(), 0)
        if not len(lines):
            raise ModelError(
                f"The drawing has no straight lines in its model space. {reader.omissions()}".strip()
            )
        if not (np.abs(lines) <= LARGEST).all():
            raise ModelError("Some coordinates are not finite numbers.")
        wireframe = joined_lines(lines, layers if len(set(layers)) > 1 else [""] * len(layers))
        wireframe.length_unit = _UNITS.get(drawing.header.get("$INSUNITS", 0), "")
    except ModelError as error:
        raise ModelError(error.reason, source=path.name) from None
    except Exception:  # ezdxf raises many kinds for a damaged file, not all of them its own.
        raise ModelError(
            "This is not a DXF drawing, or it is damaged. Export it again.", source=path.name
        ) from None
    wireframe.notes += filter(None, [reader.omissions()])
    return wireframe


def _drawing(content: bytes) -> Any:
    from ezdxf import recover  # It is slow to load.
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    if content.startswith(_BINARY):
        return Drawing.load(binary_tags_loader(content))
    if content.startswith(b"AC10"):
        raise ModelError("This is a DWG file. Save the drawing as DXF.")
    drawing = recover.read(io.BytesIO(content.removeprefix(b"\xef\xbb\xbf")))[0]
    if b"EOF" not in content[-4096:].upper():
        raise ModelError("The drawing is cut short: it has no EOF at its end. Export it again.")
    return drawing


class _Reader:
    def __init__(self, drawing: Any) -> None:
        self._drawing = drawing
        self._unseen = {
            layer.dxf.name.lower() for layer in drawing.layers if layer.is_off() or layer.is_frozen()
        }
        self._blocks: dict[str, _Lines] = {}
        self._left_out: Counter[str] = Counter()

    def omissions(self) -> str:
        listed = ", ".join(f"{count:,} {kind}" for kind, count in self._left_out.most_common(8))
        return f"Left out of the drawing: {listed}." if listed else ""

    def lines(self, entities: Iterable[Any], depth: int) -> _Lines:
        parts = [np.empty((0, 2, 3))]
        layers: list[str] = []
        for entity in entities:
            layer = entity.dxf.layer if entity.dxf.is_supported("layer") else _BY_BLOCK
            if layer.lower() in self._unseen and not (depth and layer == _BY_BLOCK):
                self._left_out["on hidden layers"] += 1
            elif entity.dxftype() == "INSERT":
                inner, inner_layers = self._block(entity.dxf.name, depth + 1)
                check_counts(0, len(layers) + len(inner) * entity.mcount)
                for copy in (entity.multi_insert() if entity.mcount > 1 else [entity]) if len(inner) else ():
                    matrix = np.array(list(copy.matrix44().rows()))
                    parts.append(inner @ matrix[:3, :3] + matrix[3, :3])
                    layers += [layer if each == _BY_BLOCK else each for each in inner_layers]
            elif own := [(start.xyz, end.xyz) for start, end in self._segments(entity)]:
                parts.append(np.array(own))
                layers += [layer] * len(own)
            check_counts(0, len(layers))
        return np.concatenate(parts), layers

    def _block(self, name: str, depth: int) -> _Lines:
        if depth > _MOST_NESTING:
            raise ModelError(f"The block “{name[:40]}” contains itself, or blocks are nested too deeply.")
        if name not in self._blocks:
            self._blocks[name] = self.lines(self._drawing.blocks.get(name, ()), depth)
        return self._blocks[name]

    def _segments(self, entity: Any) -> Iterator[tuple[Any, Any]]:
        kind = entity.dxftype()
        if kind == "LINE":
            yield entity.dxf.start, entity.dxf.end
        elif kind in ("LWPOLYLINE", "POLYLINE"):
            for part in entity.virtual_entities():
                yield from self._segments(part)
        elif kind == "3DFACE":
            corners = entity.wcs_vertices(close=True)
            edges = range(len(corners) - 1)
            yield from ((corners[i], corners[i + 1]) for i in edges if not entity.is_invisible_edge(i))
        else:
            self._left_out[kind] += 1

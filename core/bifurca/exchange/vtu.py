"""Shapes and their fields as a VTK unstructured grid, for ParaView."""

import base64
from collections.abc import Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement

import numpy as np
from numpy.typing import ArrayLike

from bifurca.results import Shape, words
from bifurca.storage import replacing

_LINE, _TRIANGLE, _QUAD = 3, 5, 9
_TYPES = {"Float64": "<f8", "Int64": "<i8", "UInt8": "u1"}


def write_vtu(path: Path, shape: Shape, others: Sequence[Shape] = ()) -> None:
    """The undeformed mesh, with `displacement` to warp it by. Other shapes on that mesh come by label."""
    mesh = shape.mesh
    distinct = mesh.quads != np.roll(mesh.quads, 1, axis=1)
    faces = distinct.sum(axis=1) >= 3
    sizes = np.concatenate([distinct[faces].sum(axis=1), np.full(len(mesh.bars), 2)])
    root = Element(
        "VTKFile", type="UnstructuredGrid", version="1.0", byte_order="LittleEndian", header_type="UInt64"
    )
    counts = {"NumberOfPoints": str(len(mesh.points)), "NumberOfCells": str(len(sizes))}
    piece = SubElement(SubElement(root, "UnstructuredGrid"), "Piece", counts)
    _array(SubElement(piece, "Points"), "points", mesh.points)
    cells = SubElement(piece, "Cells")
    corners = np.concatenate([mesh.quads[faces][distinct[faces]], mesh.bars.ravel()])
    _array(cells, "connectivity", corners, "Int64")
    _array(cells, "offsets", np.cumsum(sizes), "Int64")
    _array(cells, "types", np.array([_LINE, _TRIANGLE, _QUAD])[sizes - 2], "UInt8")
    on_points, on_cells = (
        SubElement(piece, "PointData", Vectors="displacement"),
        SubElement(piece, "CellData"),
    )
    _array(on_points, "displacement", shape.displacement)
    for field in shape.fields:
        name = words.heading(field.label, field.unit)
        if field.on_bars:
            _array(on_cells, name, np.concatenate([np.full(faces.sum(), np.nan), field.values]))
        else:
            _array(on_points, name, field.values)
    for other in others:
        if np.array_equal(other.mesh.points, mesh.points):
            _array(on_points, other.label, other.displacement)
    with replacing(path) as draft:
        ElementTree(root).write(draft, encoding="utf-8", xml_declaration=True)


def _array(parent: Element, name: str, values: ArrayLike, kind: str = "Float64") -> None:
    data = np.ascontiguousarray(values, _TYPES[kind])
    name = "".join(letter if letter.isprintable() else " " for letter in name)
    taken = {child.get("Name") for child in parent}
    while name in taken:
        name += "′"
    components = str(data.shape[1] if data.ndim > 1 else 1)
    array = SubElement(
        parent, "DataArray", type=kind, Name=name, NumberOfComponents=components, format="binary"
    )
    array.text = base64.b64encode(data.nbytes.to_bytes(8, "little") + data.tobytes()).decode()

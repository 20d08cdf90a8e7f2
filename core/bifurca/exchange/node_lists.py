"""Tables of supported nodes and of loaded nodes: bare lists, or with what is held and the forces."""

import numpy as np

from bifurca.errors import ModelError
from bifurca.exchange import headers
from bifurca.exchange.blocks import Block
from bifurca.exchange.lattice_columns import name_column, node_indices, vectors
from bifurca.exchange.numerals import identifier
from bifurca.exchange.wireframe import Wireframe
from bifurca.model.units import NEWTONS

_HELD = {"1", "x", "yes", "y", "true", "fixed", "fix", "held"}
_FREE = {"", "0", "-", "no", "n", "false", "free"}
_PINNED = (True, True, True, False, False, False)


def add_supports(wireframe: Wireframe, block: Block, index_of: dict[str, int]) -> None:
    block, nodes, columns = _layout(block, headers.FREEDOMS, index_of)
    if not any(column is not None for column in columns):
        wireframe.supports |= dict.fromkeys(nodes, _PINNED)
        return
    flags = [[False] * len(nodes) if column is None else _flags(block, column) for column in columns]
    wireframe.supports |= {node: tuple(held) for node, *held in zip(nodes, *flags, strict=True) if any(held)}


def add_loads(wireframe: Wireframe, block: Block, index_of: dict[str, int]) -> None:
    block, nodes, columns = _layout(block, ("fx", "fy", "fz"), index_of)
    if not any(column is not None for column in columns):
        wireframe.loads += [(node, None) for node in nodes]
        return
    forces, unit = vectors(block, columns, are_forces=True)
    wireframe.force_unit = wireframe.force_unit or unit
    forces *= NEWTONS[unit] / NEWTONS[wireframe.force_unit] if unit else 1
    wireframe.loads += [
        (node, tuple(each)) for node, each in zip(nodes, forces.tolist(), strict=True) if any(each)
    ]


def _layout(
    block: Block, meanings: tuple[str, ...], index_of: dict[str, int]
) -> tuple[Block, list[int], list[int | None]]:
    """Its rows, their nodes, and the column of each meaning."""
    if not block.header:
        first, *rest = block.filled
        if len(rest) not in (0, 3, len(meanings)):
            raise block.fault(0, f"Put headings above the columns: node, {', '.join(meanings)}.")
        return block, node_indices(block, first, index_of).tolist(), [*rest, *[None] * 6][: len(meanings)]
    columns = [block.column(meaning) for meaning in meanings]
    if not any(column is not None for column in columns):  # Headed x, y and z, under a telling title.
        columns[:3] = [block.column(axis) for axis in "xyz"]
    given = [column for column in columns if column is not None]
    if (names := name_column(block, min(given))) is not None:
        block = block.with_values_in(given)
        return block, node_indices(block, names, index_of).tolist(), columns
    if len(block.rows) != len(index_of):
        raise ModelError("Supports and loads need a column headed “node”.", source=block.source)
    return block, np.arange(len(index_of)).tolist(), columns


def _flags(block: Block, column: int) -> list[bool]:
    words = [identifier(cell) for cell in block.texts(column)]
    for row, word in enumerate(words):
        if word not in _HELD | _FREE:
            raise block.fault(row, f"column {column + 1}: Write 1 for held or 0 for free, not “{word[:40]}”.")
    return [word in _HELD for word in words]

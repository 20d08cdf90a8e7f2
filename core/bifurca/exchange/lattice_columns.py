"""Which columns of a table of nodes or members hold what, from its header or else from its numbers."""

from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.errors import ModelError
from bifurca.exchange import headers
from bifurca.exchange.blocks import Block, are_counted
from bifurca.exchange.numerals import is_number
from bifurca.model.units import METRES, NEWTONS


@dataclass(eq=False)
class Nodes:
    block: Block
    points: Floats  # (n, 3). A plane table lies in x and y.
    names: list[str] | None  # None if they are known by their order.
    unit: str
    notes: list[str]


@dataclass(eq=False)
class Members:
    block: Block
    ends: tuple[int, int]  # Columns.
    section: int | None = None
    area: int | None = None


def column_unit(block: Block, column: int, known: dict[str, float]) -> str:
    heading = block.header[column] if block.header else None
    if heading is None or not heading.unit:
        return ""
    if (unit := headers.known_unit(heading.unit)) not in known:
        raise ModelError(
            f"The unit of “{heading.text}” must be one of: {', '.join(known)}.", source=block.source
        )
    return unit


def vectors(block: Block, columns: list[int | None], are_forces: bool = False) -> tuple[Floats, str]:
    """In the unit of the first column that states one. A missing column is zero."""
    sizes, values = NEWTONS if are_forces else METRES, np.zeros((len(block.rows), len(columns)))
    units = {column: column_unit(block, column, sizes) for column in columns if column is not None}
    unit = next(filter(None, units.values()), "")
    for axis, column in enumerate(columns):
        if column is not None:
            factor = sizes[units[column]] / sizes[unit] if units[column] else 1.0
            values[:, axis] = factor * np.array(block.numbers(column, 0.0 if are_forces else None))
    return values, unit


def name_column(block: Block, before: int) -> int | None:
    """The column of node names that belongs to the values from `before` on."""
    named = block.columns("node") or block.columns("id")
    if named:
        return max((column for column in named if column < before), default=named[0])
    is_unknown = before > 0 and not block.header[before - 1].meaning and before - 1 in block.filled
    return before - 1 if is_unknown and _are_names(block.identifiers(before - 1)) else None


def nodes_of(block: Block, wanted: set[str]) -> Nodes:
    """`wanted` holds the names that the members use."""
    notes: list[str] = []
    if block.header:
        axes = [block.column(axis) for axis in "xyz"]
        given = [column for column in axes if column is not None]
        names = name_column(block, min(given))
        block = block.with_values_in(given + ([] if names is None else [names]))
    else:
        names, given = _guessed_node_columns(block, wanted, notes)
        axes = [*given, None, None][:3]
    points, unit = vectors(block, axes)
    unit = unit or next(filter(None, map(headers.unit_stated, reversed(block.titles))), "")
    return Nodes(block, points, None if names is None else block.identifiers(names), unit, notes)


def _are_names(identifiers: list[str]) -> bool:
    return all(each.isdigit() or (each and not is_number(each)) for each in identifiers)


def _guessed_node_columns(block: Block, wanted: set[str], notes: list[str]) -> tuple[int | None, list[int]]:
    columns = block.filled
    if len(columns) < 2:
        raise ModelError("A table of nodes needs two or three columns of coordinates.", source=block.source)
    for row, (_, cells) in enumerate(block.rows):
        if len(cells) != len(block.rows[0][1]):
            raise block.fault(
                row, f"It has {len(cells)} cells, but the first row has {len(block.rows[0][1])}."
            )
    first = block.identifiers(columns[0])
    named = len(columns) > 2 and _are_names(first)
    if named and len(columns) == 3 and all(each.isdigit() for each in first):
        by_order = wanted <= set(map(str, range(len(first) + 1)))
        is_flat = any(len(set(block.identifiers(column))) == 1 for column in columns[1:])
        named = wanted <= set(first) and not (by_order and (is_flat or not are_counted(first)))
        if named and by_order:
            notes.append(
                f"The first column of {block.source} counts the rows, so it is read as node numbers, and the "
                "structure as plane. If it is x, put the headings x, y, z above the table."
            )
    rest = columns[named:]
    if len(rest) > 3:
        if not named:
            raise block.fault(0, f"It has {len(columns)} numbers. Put x, y and z above their columns.")
        notes.append(f"In {block.source}, the columns after x, y and z are not read.")
    return columns[0] if named else None, rest[:3]


def member_readings(block: Block) -> list[Members]:
    """Without a header, the first column is a member's number or one of its ends."""
    if block.header:
        ends = block.column("from") or 0, block.column("to") or 0
        return [
            Members(block.with_values_in(list(ends)), ends, block.column("section"), block.column("area"))
        ]
    columns = block.filled
    if len(columns) < 2:
        raise ModelError("A table of members needs two columns of nodes.", source=block.source)
    readings = [Members(block, (columns[0], columns[1]), *columns[2:3])]
    if len(columns) > 2 and len(set(block.identifiers(columns[0]))) == len(block.rows):
        readings.insert(0, Members(block, (columns[1], columns[2]), *columns[3:4]))
    return readings


def node_indices(block: Block, column: int, index_of: dict[str, int]) -> Indices:
    indices = np.array([index_of.get(name, -1) for name in block.identifiers(column)], int)
    if (indices < 0).any():
        row = int(indices.argmin())
        cell = block.texts(column)[row][:40]
        reason = (
            f"There is no node “{cell}” among the {len(index_of):,} nodes." if cell else "A node is missing."
        )
        raise block.fault(row, f"column {column + 1}: {reason}")
    return indices

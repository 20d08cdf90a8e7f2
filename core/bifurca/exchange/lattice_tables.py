"""Tables of nodes and members, and perhaps of supports and loads, in any order and any number of files."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from bifurca.arrays import Indices
from bifurca.errors import ModelError
from bifurca.exchange import headers
from bifurca.exchange import lattice_columns as columns
from bifurca.exchange.blocks import Block, blocks_of
from bifurca.exchange.cells import read_sheets
from bifurca.exchange.headers import Role
from bifurca.exchange.lattice_columns import Members, Nodes, node_indices
from bifurca.exchange.node_lists import add_loads, add_supports
from bifurca.exchange.numerals import identifier, is_number
from bifurca.exchange.wireframe import Wireframe, check_counts, joined_lines
from bifurca.model.units import METRES

MAX_TABLES = 100
_MOST_UNNAMED = 4  # Each is tried as the nodes.
_ADVICE = "Put the headings “node, x, y, z” above the nodes, and “from, to” above the members."

_Sorted = dict[Role | None, list[Block]]


def read_tables(paths: Sequence[Path]) -> Wireframe:
    found: _Sorted = {role: [] for role in ("nodes", "members", "supports", "loads", None)}
    notes, count = [], 0
    for sheet in (sheet for path in paths for sheet in read_sheets(path)):
        before = count
        for count, block in enumerate(blocks_of(sheet), before + 1):
            if count > MAX_TABLES:
                raise ModelError(f"There are more than {MAX_TABLES} tables.", source=sheet.source)
            roles = _roles(block)
            notes += block.doubts()
            for role in roles:
                found[role].append(block)
            notes += [] if roles else [f"The list at line {block.rows[0][0]} of {block.source} is left out."]
        if count == before:
            notes.append(f"{sheet.source} has no table, and is left out.")
    _reclaim(found)
    try:
        wireframe = _sorted_out(found)
    except ModelError as error:
        source = error.source or ", ".join(path.name for path in paths[:4])
        raise ModelError(error.reason, source=source) from None
    wireframe.notes += notes
    return wireframe


def _roles(block: Block) -> Sequence[Role | None]:
    is_list = block.named in ("loads", "supports")
    if not block.header:
        return [block.named] if len(block.filled) > 1 or is_list else []
    # Forces and restraints are often headed x, y and z too.
    return [block.named] if is_list and block.roles == ["nodes"] else block.roles


def _reclaim(found: _Sorted) -> None:
    """With no nodes anywhere else, a name such as "fixed arch" did not mean a table of supports."""
    if found["nodes"] or found[None]:
        return
    role: Role
    for role in ("supports", "loads"):
        for block in tuple(found[role]):
            if block.roles == ["nodes"] or (not block.header and len(block.filled) > 1):
                found[role].remove(block)
                found["nodes" if block.header else None].append(block)


def _sorted_out(found: _Sorted) -> Wireframe:
    """Of tables that nothing names, the nodes are the one that the others make sense with."""
    nodes, members, unnamed = found["nodes"], found["members"], found[None]
    if members and all(block.columns("x1") and not block.columns("from") for block in members):
        return _from_end_points(members)
    if not members and len(nodes) > 1:  # A title such as "Nodes of each bar" misled us.
        nodes, unnamed = (
            [each for each in nodes if each.header],
            unnamed + [each for each in nodes if not each.header],
        )
    if not nodes and len(members) > 1:
        members, unnamed = [e for e in members if e.header], unnamed + [e for e in members if not e.header]
    if not (nodes or members or unnamed):
        raise ModelError(f"There is no table of nodes or members. {_ADVICE}")
    if len(nodes + members + unnamed) == 1 or not (nodes or unnamed) or not (members or unnamed):
        missing = "members" if nodes else "nodes" if members else "nodes or of members"
        raise ModelError(f"The table of {missing} is missing. Import the nodes and the members together.")
    if nodes:
        if members and unnamed:
            raise unnamed[0].fault(0, f"It is not clear what this table holds. {_ADVICE}")
        return _assembled(nodes, members or unnamed, found)
    if len(unnamed) > _MOST_UNNAMED:
        raise unnamed[0].fault(0, f"It is not clear what these tables hold. {_ADVICE}")
    readings, faults = [], []
    for block in sorted(unnamed, key=_share_of_whole_numbers):
        try:
            readings.append(
                _assembled([block], members + [each for each in unnamed if each is not block], found)
            )
        except ModelError as error:
            faults.append(error)
    if len(readings) > 1:
        readings = [each for each in readings if _is_sound(each.members, len(each.points))]
        faults.insert(0, ModelError(f"Either table could be the nodes. {_ADVICE}"))
    if len(readings) != 1:
        raise faults[0]
    return readings[0]


def _share_of_whole_numbers(block: Block) -> float:
    return float(np.mean([cell.isdigit() and cell != "0" for _, cells in block.rows[:200] for cell in cells]))


def _is_sound(members: Indices, count: int) -> bool:
    """Every node is used, and no member is doubled or joins a node to itself."""
    distinct = len(np.unique(np.sort(members, axis=1), axis=0)) == len(members)
    return distinct and len(np.unique(members)) == count and bool((members[:, 0] != members[:, 1]).all())


def _assembled(node_blocks: list[Block], member_blocks: list[Block], found: _Sorted) -> Wireframe:
    check_counts(sum(len(each.rows) for each in node_blocks if each not in member_blocks), 0)
    check_counts(0, sum(len(each.rows) for each in member_blocks))
    options = [columns.member_readings(block) for block in member_blocks]
    # Both readings of a table without a header take its second column for an end.
    ends = [(each[-1], each[-1].ends[len(each) - 1 :]) for each in options]
    wanted = {name for reading, own in ends for column in own for name in reading.block.identifiers(column)}
    tables = [columns.nodes_of(block, wanted) for block in node_blocks]
    unit = next((table.unit for table in tables if table.unit), "")
    points = np.vstack(
        [each.points * (METRES[each.unit] / METRES[unit] if each.unit else 1) for each in tables]
    )
    check_counts(len(points), 0)
    notes = [note for table in tables for note in table.notes]
    index_of, members, groups = _index_of(tables), [], []
    if tables[0].names is None and _count_from_zero(options, len(points)):
        index_of = {str(index): index for index in range(len(points))}
    if list(index_of) != list(map(str, range(1, len(points) + 1))):
        notes.append(
            f"Nodes are renumbered in the table's order: node “{next(iter(index_of))[:20]}” is now 1."
        )
    wireframe = Wireframe(points, np.empty((0, 2), int), [], length_unit=unit, notes=notes)
    for readings in options:
        reading, pairs = _chosen(readings, index_of)
        members.append(pairs)
        groups += _groups(reading, wireframe)
    wireframe.members, wireframe.groups = np.vstack(members), groups
    for block in found["supports"]:
        add_supports(wireframe, block, index_of)
    for block in found["loads"]:
        add_loads(wireframe, block, index_of)
    return wireframe


def _count_from_zero(options: list[list[Members]], count: int) -> bool:
    """Where the members are numbered from 0, the nodes need not be."""
    used = {name for each in options for end in each[0].ends for name in each[0].block.identifiers(end)}
    if not used <= set(map(str, range(count + 1))):
        used = {name for each in options for end in each[-1].ends for name in each[-1].block.identifiers(end)}
    return "0" in used


def _index_of(tables: list[Nodes]) -> dict[str, int]:
    index_of: dict[str, int] = {}
    for table in tables:
        if table.names is None and len(tables) > 1:
            raise table.block.fault(
                0, f"There are several tables of nodes, so each needs node numbers. {_ADVICE}"
            )
        for row, name in enumerate(table.names or map(str, range(1, len(table.points) + 1))):
            if name in index_of or not name:
                raise table.block.fault(
                    row, f"Node “{name[:40]}” is given twice." if name else "It has no number."
                )
            index_of[name] = len(index_of)
    return index_of


def _chosen(readings: list[Members], index_of: dict[str, int]) -> tuple[Members, Indices]:
    possible, faults = [], []
    for reading in readings:
        try:
            pairs = np.column_stack([node_indices(reading.block, end, index_of) for end in reading.ends])
            possible.append((reading, pairs))
        except ModelError as error:
            faults.append(error)
    if not possible:
        raise faults[0]
    if len(possible) > 1 or faults:
        # A slip in one reading must not make the other pass for right.
        possible = [each for each in possible if (each[1][:, 0] != each[1][:, 1]).all()] or possible[:1]
        if (
            faults
            and not _is_sound(possible[0][1], len(np.unique(possible[0][1])))
            and possible[0][0] is readings[1]
        ):
            raise faults[0]
    if len(possible) > 1:
        possible = [each for each in possible if _is_sound(each[1], len(index_of))]
        if len(possible) != 1:
            reason = (
                "The columns could be “member, from, to” or “from, to, section”. Put headings above them."
            )
            raise readings[0].block.fault(0, reason)
    return possible[0]


def _groups(reading: Members, wireframe: Wireframe) -> list[str]:
    block = reading.block
    names = [""] * len(block.rows) if reading.section is None else block.texts(reading.section)
    if not block.header and any(is_number(name) and not identifier(name).isdigit() for name in names):
        wireframe.notes.append(
            f"In {block.source}, the column after the ends is not read. Head it “area” if it is."
        )
        names = [""] * len(names)
    names = [f"section {identifier(name)}" if is_number(name) else name[:60] for name in names]
    if reading.area is None:
        return names
    wireframe.area_unit = columns.column_unit(block, reading.area, METRES)
    for row, area in enumerate(block.numbers(reading.area)):
        names[row] = names[row] or f"area {area:.12g}"
        if area <= 0:
            raise block.fault(row, "The area must be more than zero.")
        if wireframe.areas.setdefault(names[row], area) != area:
            raise block.fault(row, f"“{names[row]}” has another area on an earlier line.")
    return names


def _from_end_points(blocks: list[Block]) -> Wireframe:
    if len(blocks) > 1:
        raise blocks[1].fault(0, "Members that are given by their coordinates must all be in one table.")
    block, given = blocks[0], Wireframe(np.empty((0, 3)), np.empty((0, 2), int), [])
    check_counts(0, len(block.rows))
    ends, unit = columns.vectors(block, [block.column(name) for name in headers.END_POINTS])
    groups = _groups(Members(block, (0, 0), block.column("section"), block.column("area")), given)
    wireframe = joined_lines(ends.reshape(-1, 2, 3), groups)
    wireframe.length_unit, wireframe.areas, wireframe.area_unit = unit, given.areas, given.area_unit
    return wireframe

"""Changes to nodes and members. Each turns a generated structure into a free lattice first."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.errors import ModelError, Place
from bifurca.lattice.description import LatticeModel
from bifurca.lattice.freeing import as_free_lattice
from bifurca_gui.kinds.lattice import places
from bifurca_gui.kinds.lattice.places import MEMBERS, NODES, SECTIONS, SUPPORTS

_COINCIDENT = 1e-6  # Of the structure's size.


def with_node(model: LatticeModel, point: Floats, splitting: int | None = None) -> LatticeModel:
    """With `splitting`, that member becomes two that meet at the new node."""
    model = as_free_lattice(model)
    changes: dict[Place, Any] = {NODES: [*model.at(NODES), point.tolist()]}
    if splitting is not None:
        members, new = list(model.at(MEMBERS)), len(changes[NODES])
        start, end, *section = members[splitting]
        members[splitting] = (start, new, *section)
        changes[MEMBERS] = [*members, (new, end, *section)]
    return model.edited(changes)


def with_member(model: LatticeModel, start: int, end: int) -> LatticeModel:
    if (np.sort(places.frame(model).members, axis=1) == sorted((start, end))).all(axis=1).any():
        raise ModelError(f"A member joins nodes {start + 1} and {end + 1} already.")
    return as_free_lattice(model).with_item(MEMBERS, (start + 1, end + 1))


def moved(model: LatticeModel, nodes: Sequence[int], points: Floats) -> LatticeModel:
    model = as_free_lattice(model)
    rows = list(model.at(NODES))
    for node, point in zip(nodes, points.tolist(), strict=True):
        rows[node] = point
    return model.edited({NODES: rows})


def without(model: LatticeModel, nodes: Iterable[int], members: Iterable[int] = ()) -> LatticeModel:
    """A node takes its members with it."""
    model = as_free_lattice(model)
    successors = np.arange(len(model.at(NODES)))
    successors[list(nodes)] = -1
    return _renumbered(model, successors, set(members))


def tidied(model: LatticeModel) -> LatticeModel:
    """With coincident nodes merged, and without loose nodes, or doubled or zero-length members."""
    from scipy.spatial import KDTree  # It takes longer to import than the window takes to open.

    frame = places.frame(model)
    near = KDTree(frame.points).query_ball_point(frame.points, _COINCIDENT * frame.size)
    successors = np.array([min(group) for group in near], int)
    while (successors[successors] != successors).any():
        successors = successors[successors]
    ends = np.sort(successors[frame.members], axis=1)
    first = np.unique(ends, axis=0, return_index=True)[1]
    kept = first[ends[first, 0] != ends[first, 1]]
    successors[~np.isin(successors, ends[kept])] = -1
    tidy = _renumbered(model, successors, set(range(len(ends))) - set(kept.tolist()))
    if tidy == model:
        raise ModelError("There is nothing to tidy: no coincident or loose nodes, and no doubled members.")
    return tidy


def supported(model: LatticeModel, nodes: Sequence[int], fix: Sequence[str]) -> LatticeModel:
    """These nodes leave their supports, for a new one at the end of the list unless `fix` is empty."""
    model = as_free_lattice(model)
    frame, supports = places.frame(model), []
    for support in model.at(SUPPORTS):
        if len(rest := np.setdiff1d(frame.indices(support.nodes), nodes)):
            supports.append({"nodes": places.numbered(rest), "fix": support.fix})
    if fix:
        supports.append({"nodes": places.numbered(nodes), "fix": list(fix)})
    return model.edited({SUPPORTS: supports})


def with_section(model: LatticeModel, members: Iterable[int], name: str) -> LatticeModel:
    """An empty name stands for the structure's own section."""
    model = as_free_lattice(model)
    rows = list(model.at(MEMBERS))
    for member in members:
        rows[member] = (*rows[member][:2], name)
    return with_members(model, rows)


def with_members(model: LatticeModel, rows: Sequence[Sequence[Any]]) -> LatticeModel:
    """A section that is named for the first time starts as a copy of the structure's."""
    sections = dict(model.at(SECTIONS))
    known = {name.lower() for name in sections}
    for name in (str(row[2]) for row in rows if len(row) == 3 and row[2]):
        if name.lower() not in known:
            sections[name] = model.structure.section
            known.add(name.lower())
    return model.edited({MEMBERS: rows, SECTIONS: sections})


def members_of(model: LatticeModel, section: str) -> Indices:
    frame = places.frame(model)
    return np.flatnonzero(frame.section_of == list(frame.sections).index(section))


def without_section(model: LatticeModel, name: str) -> LatticeModel:
    return with_section(model, members_of(model, name), "").edited({(*SECTIONS, name): None})


def _renumbered(model: LatticeModel, successors: Indices, dropped_members: set[int]) -> LatticeModel:
    """Each node's successor is itself, the node that it merges into, or −1 if it goes."""
    stays = successors == np.arange(len(successors))
    new = [0, *np.where(successors < 0, 0, np.cumsum(stays)[successors]).tolist()]
    changes: dict[Place, Any] = {
        NODES: [node for node, kept in zip(model.at(NODES), stays, strict=True) if kept],
        MEMBERS: [
            (new[start], new[end], *section)
            for index, (start, end, *section) in enumerate(model.at(MEMBERS))
            if new[start] and new[end] and index not in dropped_members
        ],
    }
    emptied = []
    for place, numbers in model.node_references():
        if numbers == "all":
            continue
        left = list(dict.fromkeys(new[number] for number in numbers if new[number]))
        if place[-1] == "node":
            changes[place if left else place[:-1]] = left[0] if left else None
        else:
            changes[place] = left
            emptied += [place[:-1]] if numbers and not left else []
    model = model.edited(changes)
    for folder in {place[:-1] for place in emptied}:
        gone = {place[-1] for place in emptied if place[:-1] == folder}
        model = model.edited({folder: [item for i, item in enumerate(model.at(folder)) if i not in gone]})
    return model

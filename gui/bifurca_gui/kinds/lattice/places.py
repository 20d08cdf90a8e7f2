"""Nodes and members as places in a model, whether it lists them or generates them. They count from 0."""

from collections.abc import Iterable

from bifurca.arrays import Floats
from bifurca.errors import Place
from bifurca.lattice.description import LatticeModel
from bifurca.lattice.geometry import Frame, frame_of
from bifurca.lattice.structures import AnyStructure
from bifurca_gui.scene.drawing import Selection

NODES: Place = ("structure", "nodes")
MEMBERS: Place = ("structure", "members")
SUPPORTS: Place = ("structure", "supports")
SECTIONS: Place = ("structure", "sections")
IMPERFECTIONS: Place = ("structure", "imperfections")

_latest: list[tuple[AnyStructure, Frame]] = []


def frame(model: LatticeModel) -> Frame:
    """Every move of the pointer asks for it, so the last one is kept."""
    for structure, known in tuple(_latest):
        if structure is model.structure:
            return known
    made = frame_of(model.structure)
    _latest[:] = [(model.structure, made)]
    return made


def chosen(selection: Selection, folder: Place) -> list[int]:
    return [place[2] for place in selection if place[:-1] == folder and isinstance(place[2], int)]


def selecting(folder: Place, indices: Iterable[int]) -> Selection:
    return tuple((*folder, int(index)) for index in indices)


def numbered(indices: Iterable[int]) -> list[int]:
    """As a model names them."""
    return sorted(int(index) + 1 for index in indices)


def in_words(noun: str, numbers: Iterable[int] | str) -> str:
    """Such as "node 3", "12 nodes" or "all nodes"."""
    if isinstance(numbers, str):
        return f"all {noun}s"
    listed = list(numbers)
    return f"{noun} {listed[0]}" if len(listed) == 1 else f"{len(listed):,} {noun}s"


def position(model: LatticeModel, point: Floats) -> str:
    return f"({', '.join(f'{each + 0.0:.5g}' for each in point.round(9))}) {model.units.length}"


def described(model: LatticeModel, selection: Selection) -> tuple[str, str] | None:
    """A heading for the selected nodes and members, and a line of facts."""
    nodes, members, whole = chosen(selection, NODES), chosen(selection, MEMBERS), frame(model)
    counts = [in_words(noun, numbered(each)) for noun, each in (("node", nodes), ("member", members)) if each]
    if not counts:
        return None
    facts, unit = "Ctrl-click adds to them, and Shift-drag selects a box.", model.units.length
    if len(nodes) == 1 and not members:
        facts = f"At {position(model, whole.points[nodes[0]])}. Drag it to move it."
    elif len(members) == 1 and not nodes:
        start, end = whole.members[members[0]] + 1
        facts = f"From node {start} to {end}, {whole.lengths[members[0]]:.5g} {unit} long."
    return " and ".join(counts).capitalize(), facts

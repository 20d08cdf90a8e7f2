"""Nodes and members as places in a model, whether it lists them or generates them. They count from 0."""

from collections.abc import Iterable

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

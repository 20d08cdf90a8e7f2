"""The lines of the model tree, as data."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from bifurca.errors import Place
from bifurca.model.base import Model
from bifurca_gui.panels.forms.entries import Type, hints_of
from bifurca_gui.tools.workbench import Workbench

_MOST_ITEMS = 300  # In one folder. The rest are reached by clicking them in the viewport.


@dataclass(frozen=True)
class Node:
    place: Place
    label: str
    icon: str = ""
    help: str = ""
    children: tuple["Node", ...] = ()

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()


def outline(model: Model, workbench: Workbench[Any]) -> tuple[Node, ...]:
    def items(place: Place) -> tuple[Node, ...]:
        held = model.at(place)
        if isinstance(held, dict):
            return tuple(Node((*place, name), name) for name in list(held)[:_MOST_ITEMS])
        places = [(*place, index) for index in range(min(len(held), _MOST_ITEMS))]
        return tuple(Node(each, workbench.label(model, each, model.at(each))) for each in places)

    parts = []
    for name, info in type(model.structure).model_fields.items():
        place, label, folder = ("structure", name), info.title or name, Type.of_field(info).is_folder
        if name in workbench.own_nodes or (folder and not hints_of(info).get("hidden")):
            parts.append(Node(place, label, "", info.description or "", items(place) if folder else ()))
    materials = (
        Node(("materials", name), f"Material: {name}", "mdi6.layers-outline") for name in model.materials
    )
    return (
        Node((), "Title and units", "mdi6.file-document-outline"),
        *materials,
        Node(("structure",), model.structure.noun or "Structure", "mdi6.cube-outline", "", tuple(parts)),
        Node(
            ("loads",),
            "Loads",
            "mdi6.arrow-down-bold-outline",
            "A load factor multiplies them all.",
            items(("loads",)),
        ),
        Node(
            ("analyses",),
            "Analyses",
            "mdi6.chart-bell-curve-cumulative",
            "Solve runs them all.",
            items(("analyses",)),
        ),
    )


def node_at(nodes: tuple[Node, ...], place: Place) -> Node:
    """The deepest line that a place lies in."""
    holders = (each for node in nodes for each in node.walk() if place[: len(each.place)] == each.place)
    return max(holders, key=lambda node: len(node.place))

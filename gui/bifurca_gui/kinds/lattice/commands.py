"""What can be added to a lattice, and done to its selected nodes and members."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

from bifurca.errors import Place
from bifurca.lattice.description import LatticeModel
from bifurca.lattice.freeing import as_free_lattice
from bifurca.lattice.structures import Lattice
from bifurca_gui.kinds.lattice import defaults, edits, places, placing
from bifurca_gui.kinds.lattice.places import IMPERFECTIONS, MEMBERS, NODES, SECTIONS, chosen, numbered
from bifurca_gui.scene.drawing import Selection
from bifurca_gui.tools.pointing import Proposal
from bifurca_gui.tools.workbench import Command, addition

_MOST_SECTIONS = 8  # Offered as buttons. The rest are typed into the table of members.


def commands(model: LatticeModel, selection: Selection) -> Iterator[Command]:
    nodes, members = chosen(selection, NODES), chosen(selection, MEMBERS)
    on_selection = [
        *(_node_commands(model, nodes) if nodes else ()),
        *(_member_commands(model, members) if members else ()),
    ]
    yield from (replace(command, home=selection[0][:2]) for command in on_selection)
    yield from _structure_commands(model, selection)
    yield from _imperfection_commands(model)
    yield from _load_commands(model)
    yield from _analysis_commands(model)


def _edit(
    name: str,
    hint: str,
    icon: str,
    home: Place,
    make: Callable[[], LatticeModel],
    then: Selection | None = None,
) -> Command:
    return Command(name, hint, lambda: Proposal(name, make, then), home, icon)


def _node_commands(model: LatticeModel, nodes: list[int]) -> Iterator[Command]:
    load = addition(model, "Load the selected nodes", ("loads",), defaults.nodal_load(model, nodes))
    yield replace(load, hint="Put the same force on each.", icon="mdi6.arrow-down-bold")
    hint, pin = "Pin them. Then tick what is held.", partial(placing.supporting, model, nodes, placing.PINNED)
    yield Command("Support the selected nodes", hint, pin, NODES, "mdi6.triangle-outline")
    if places.frame(model).fixed[nodes].any():
        release = partial(placing.supporting, model, nodes, ())
        yield Command("Release the selected nodes", "Take their supports away.", release, NODES, "mdi6.close")
    moved = _moved(model, nodes)
    yield addition(model, "Put them out of place", IMPERFECTIONS, moved, "An imperfection that moves them.")


def _member_commands(model: LatticeModel, members: list[int]) -> Iterator[Command]:
    names = list(places.frame(model).sections)
    fresh = next(name for number in count(2) if (name := f"section {number}") not in map(str.lower, names))
    give, icon = partial(edits.with_section, model, members), "mdi6.circle-double"
    hint = "Give the selected members a section of their own."
    yield _edit("Give them a new section", hint, icon, MEMBERS, partial(give, fresh), ((*SECTIONS, fresh),))
    for name in names[:_MOST_SECTIONS] if len(names) > 1 else ():
        label = f"“{name[:20]}”".replace("&", "&&") if name else "the main section"
        yield _edit(f"Give them {label}", "For the selected members.", icon, MEMBERS, partial(give, name))


def _structure_commands(model: LatticeModel, selection: Selection) -> Iterator[Command]:
    home: Place = ("structure",)
    if not isinstance(model.structure, Lattice):
        hint = "Turn it into nodes and members that you can move, add and delete."
        yield _edit(
            "Make it a free lattice", hint, "mdi6.vector-polyline", home, partial(as_free_lattice, model)
        )
        return
    if model.structure.members:
        hint = "Merge coincident nodes. Remove loose nodes, and doubled or zero-length members."
        yield _edit("Tidy up", hint, "mdi6.broom", home, partial(edits.tidied, model), ())
    if (
        selection
        and (place := selection[0])[:-1] == SECTIONS
        and (name := str(place[-1])) in model.at(SECTIONS)
    ):

        def select() -> Proposal:
            return Proposal("", select=places.selecting(MEMBERS, edits.members_of(model, name)))

        yield Command("Select its members", "Show where it is used.", select, place, "mdi6.selection")
        remove, hint = partial(edits.without_section, model, name), "Its members get the main section."
        yield _edit("Delete this section", hint, "mdi6.delete-outline", place, remove, (SECTIONS,))


def _moved(model: LatticeModel, nodes: list[int]) -> dict[str, Any]:
    return {"kind": "moved", "nodes": numbered(nodes), "offset": [0, 0, -defaults.offset(model)]}


def _imperfection_commands(model: LatticeModel) -> Iterator[Command]:
    crown, size = defaults.crown(model), {"amplitude": defaults.offset(model)}
    uneven = {"kind": "uneven", "nodes": numbered(crown), "factor": 1.1}
    for noun, item, hint in (
        ("mode-shaped imperfection", {"kind": "mode"} | size, "Offsets in the shape of a buckling mode."),
        ("random imperfection", {"kind": "random"} | size, "Seeded random offsets of every free node."),
        ("moved nodes", _moved(model, crown), "Some nodes are out of place."),
        ("uneven load", uneven, "Some nodes carry more or less than their share."),
    ):
        yield addition(model, f"Add {noun}", IMPERFECTIONS, item, hint)


def _load_commands(model: LatticeModel) -> Iterator[Command]:
    snow = defaults.snow(model)
    for noun, load, hint in (
        ("nodal load", defaults.nodal_load(model, defaults.crown(model)), "A force on each of some nodes."),
        ("self-weight", "self-weight", "The members' weight, from the material's density."),
        ("snow", snow, "A load per area in plan, over the whole roof."),
        ("half-sided snow", snow | {"over": "half"}, "A load per area in plan, over half of the roof."),
    ):
        yield addition(model, f"Add {noun}", ("loads",), load, hint)


def _analysis_commands(model: LatticeModel) -> Iterator[Command]:
    sensitivity = {"kind": "sensitivity", "amplitudes": defaults.amplitudes(model)}
    for noun, analysis, hint in (
        ("equilibrium path", "path", "The load–displacement curve, with its critical points and branches."),
        ("imperfection sensitivity", sensitivity, "The peak load against the size of an imperfection."),
        ("buckling", "buckling", "The lowest linear buckling loads and their modes."),
        ("vibration", "vibration", "The lowest natural frequencies and their modes."),
        ("static analysis", "static", "Displacements, member forces and reactions."),
    ):
        yield addition(model, f"Add {noun}", ("analyses",), analysis, hint)

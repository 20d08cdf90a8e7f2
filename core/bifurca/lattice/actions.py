"""The loads on a lattice, and its imperfections."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field, PlainValidator

from bifurca.errors import ModelError
from bifurca.model.analyses import MAX_MODES
from bifurca.model.fields import Force, Length, Moment, Number, Quantity, Size, Stress, Whole
from bifurca.model.part import Part, Tagged
from bifurca.model.units import ANGLE

MAX_NODES = 100_000
NODE_NUMBER = Whole(1, MAX_NODES)
NodeNumber = Annotated[int, NODE_NUMBER]
Seed = Annotated[int, Whole(0, 2**31)]
XYZ: dict[str, Any] = {"items": ["x", "y", "z"]}


def _node_list(given: object) -> tuple[int, ...] | str:
    if isinstance(given, str) and given.strip().lower() == "all":
        return "all"
    if not isinstance(given, list | tuple) or len(given) > MAX_NODES:
        raise ModelError('This needs a list of node numbers, such as [1, 2, 3], or "all".')
    return tuple(NODE_NUMBER.read(each) for each in given)


Nodes = Annotated[tuple[NodeNumber, ...] | Literal["all"], PlainValidator(_node_list)]


class NodalLoad(Part):
    noun: ClassVar[str] = "Nodal load"

    kind: Literal["nodal"] = "nodal"
    nodes: Nodes = Field(title="Nodes", description="The numbers of the loaded nodes, or all.")
    force: tuple[Force, Force, Force] = Field(
        default=(0.0, 0.0, 0.0), title="Force", description="On each of them; z is up.", json_schema_extra=XYZ
    )
    moment: tuple[Moment, Moment, Moment] | None = Field(
        default=None,
        title="Moment",
        description="On each of them. It needs rigid joints.",
        json_schema_extra=XYZ | {"advanced": True},
    )


class SelfWeight(Part):
    noun: ClassVar[str] = "Self-weight"

    kind: Literal["self-weight"] = "self-weight"
    factor: Number = Field(default=1.0, title="Factor", description="Multiplies the members' own weight.")


class Snow(Part):
    noun: ClassVar[str] = "Snow"

    kind: Literal["snow"] = "snow"
    value: Stress = Field(title="Load", description="Downwards, per area in plan.")
    over: Literal["all", "half"] = Field(default="all", title="Over", description="All or half of the roof.")
    side: Annotated[float, Quantity(ANGLE)] = Field(
        default=0.0, title="Loaded side", description="Which half: 0° is the side of +x, and 90° that of +y."
    )
    nodes: Nodes = Field(
        default="all",
        title="Roof nodes",
        description="Those that carry the roof, such as the top layer. Each takes the area nearest to it.",
        json_schema_extra={"advanced": True},
    )
    opening: Size | None = Field(
        default=None,
        title="Opening",
        description="The diameter of a central ring with no roof inside it. A dome's oculus is one already.",
        json_schema_extra={"advanced": True},
    )
    width: Size | None = Field(
        default=None, title="Width", description="For an arch or a plane frame: the width of roof it carries."
    )


Load = Annotated[NodalLoad | SelfWeight | Snow, Tagged()]


class MovedNodes(Part):
    noun: ClassVar[str] = "Moved nodes"

    kind: Literal["moved"] = "moved"
    nodes: Nodes = Field(title="Nodes", description="The numbers of the nodes that are out of place.")
    offset: tuple[Length, Length, Length] = Field(
        title="Offset", description="How far each is from its ideal place.", json_schema_extra=XYZ
    )


class UnevenLoad(Part):
    noun: ClassVar[str] = "Uneven load"

    kind: Literal["uneven"] = "uneven"
    nodes: Nodes = Field(title="Nodes", description="The numbers of the nodes whose loads differ.")
    factor: Number = Field(title="Factor", description="Multiplies the loads on these nodes.")


class ModeImperfection(Part):
    noun: ClassVar[str] = "Mode-shaped imperfection"

    kind: Literal["mode"] = "mode"
    amplitude: Length = Field(title="Amplitude", description="The largest offset. Its sign picks the side.")
    of: Literal["buckling", "critical"] = Field(
        default="buckling",
        title="Taken from",
        description="The linear buckling modes, or those at the critical points of the perfect path.",
    )
    mode: Annotated[int, Whole(1, MAX_MODES)] = Field(
        default=1, title="Mode", description="The number of the mode, or of the critical point."
    )


class RandomImperfection(Part):
    noun: ClassVar[str] = "Random imperfection"

    kind: Literal["random"] = "random"
    amplitude: Length = Field(title="Amplitude", description="The largest offset of any node.")
    seed: Seed = Field(default=1, title="Seed", description="The same seed gives the same offsets.")


Imperfection = Annotated[MovedNodes | UnevenLoad | ModeImperfection | RandomImperfection, Tagged()]

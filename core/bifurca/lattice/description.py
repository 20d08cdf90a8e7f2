"""The model of a lattice, a dome or an arch, and its analyses."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from bifurca.errors import ModelError, Place
from bifurca.lattice.actions import Load, NodeNumber, Seed
from bifurca.lattice.geometry import node_count
from bifurca.lattice.structures import Arch, Dome, Lattice
from bifurca.model.analyses import MAX_MODES, Buckling, Static, Vibration
from bifurca.model.base import Model
from bifurca.model.fields import Whole
from bifurca.model.part import Part, Tagged
from bifurca.model.path import PathAnalysis, SensitivityStudy
from bifurca.model.sweep import Sweep

_MONITOR = "The displacement to plot. Left empty, it is the largest under a small load."


class Monitor(Part):
    noun: ClassVar[str] = "Monitor"

    node: NodeNumber = Field(default=1, title="Node", description="The number of the node to watch.")
    direction: Literal["x", "y", "z"] = Field(default="z", title="Direction", description="z is up.")


class LatticePath(PathAnalysis):
    monitor: Monitor | None = Field(default=None, title="Monitor", description=_MONITOR)


class LatticeSensitivity(SensitivityStudy):
    shape: Literal["critical", "buckling", "random", "given"] = Field(
        default="critical",
        title="Shape",
        description="The mode at a critical point of the perfect path, a linear buckling mode, random "
        "offsets, or the structure's own imperfections, scaled. The worse of its two signs counts.",
    )
    mode: Annotated[int, Whole(1, MAX_MODES)] = Field(
        default=1, title="Mode", description="The number of the critical point, or of the buckling mode."
    )
    seed: Seed = Field(default=1, title="Seed", description="Of the random offsets.")
    monitor: Monitor | None = Field(default=None, title="Monitor", description=_MONITOR)


class LatticeSweep(Sweep):
    analysis: Annotated[LatticePath | Buckling | Vibration | Static | LatticeSensitivity, Tagged()] = Field(
        default=LatticePath(branches=False), title="Analysis", description="What is solved for each value."
    )


LatticeAnalysis = Annotated[
    LatticePath | Buckling | Vibration | Static | LatticeSensitivity | LatticeSweep, Tagged()
]


class LatticeModel(Model):
    """Loose nodes, doubled members and missing supports pass here, as they must while a lattice is drawn.

    The solve names them.
    """

    structure: Annotated[Dome | Lattice | Arch, Tagged()]
    loads: tuple[Load, ...] = Field(default=(), max_length=100_000)
    analyses: tuple[LatticeAnalysis, ...] = Field(default=(), max_length=50)

    @model_validator(mode="after")
    def _nodes_exist(self) -> Self:
        count = node_count(self.structure)
        for place, nodes in self.node_references():
            if nodes != "all" and max(nodes, default=0) > count:
                raise ModelError(f"There is no node {max(nodes)}: the structure has {count}.", place)
        return self

    def node_references(self) -> Iterator[tuple[Place, Any]]:
        """Every place that names nodes, other than the members, with its numbers or "all"."""
        lists: dict[Place, tuple[Any, ...]] = {
            ("structure", "supports"): getattr(self.structure, "supports", ()),
            ("structure", "imperfections"): self.structure.imperfections,
            ("loads",): self.loads,
        }
        for place, items in lists.items():
            for index, item in enumerate(items):
                if hasattr(item, "nodes"):
                    yield (*place, index, "nodes"), item.nodes
        for index, analysis in enumerate(self.analyses):
            inner = ("analysis",) if isinstance(analysis, LatticeSweep) else ()
            if monitor := getattr(self.at(("analyses", index, *inner)), "monitor", None):
                yield ("analyses", index, *inner, "monitor", "node"), (monitor.node,)


MODEL = LatticeModel

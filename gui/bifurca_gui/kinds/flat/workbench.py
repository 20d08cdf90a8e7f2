"""What the workbench of every flat panel does alike."""

from bifurca.errors import Place
from bifurca.model.panel import UniformMembrane
from bifurca.model.part import Part
from bifurca_gui.tools.workbench import M, Workbench


class FlatWorkbench(Workbench[M]):
    view = (-10.0, 42.0)  # Higher than for other structures, since everything here is in one plane.
    own_nodes = folded_nodes = ("edges",)
    has_line_plots = True

    def label(self, model: M, place: Place, part: Part) -> str:
        if not isinstance(part, UniformMembrane):
            return super().label(model, place, part)
        names = [name.replace("_", " ") for name, value in part if name != "kind" and value]
        return f"Membrane: {', '.join(names)}" if names else part.noun

"""The second pane, which keeps one shape beside the current one."""

from dataclasses import replace

import numpy as np

from bifurca_gui.document.document import Document
from bifurca_gui.document.view import Pinned, View
from bifurca_gui.panels.forms.editors import Choice
from bifurca_gui.panels.viewport.pane import Pane
from bifurca_gui.panels.viewport.player import neighbours


def pin_for_comparison(document: Document, view: View) -> None:
    """Keep the shape in view, and go on to the most telling other one: a global mode beside a local one."""
    result, index = document.result, document.shape_index
    if document.solution is None or result is None or index is None:
        return
    view.set(pinned=Pinned(document.solution, document.result_index, index))
    group = result.shapes[index].group
    others = [each for each in neighbours(result, index) if each != index]
    others.sort(key=lambda each: (result.shapes[each].group == group, result.shapes[each].group != "global"))
    document.show(document.result_index, others[0] if others else index)


class PinnedPane(Pane):
    def __init__(self, view: View) -> None:
        super().__init__(view)
        self.choice = Choice()
        self.choice.setToolTip("The shape kept on this side. Edit and solve again to compare two variants.")
        self.choice.activated.connect(self._choose)
        self.choice.setParent(self.viewport)
        self.viewport.resized.connect(self._place_choice)

    def refresh(self, document: Document, other: Pane) -> None:
        look = self._view.look
        if look.pinned is None:
            return
        solution = look.pinned.solution
        portraits = solution.portraits[look.pinned.result_index]
        portrait = portraits.of(look.pinned.shape_index, look.field_label, look.amplitude)
        self.show_portrait(portrait, solution.model.units.length, outdated=False)
        if other.portrait is None:  # Beside the model, the section would leave no room for the shape.
            self.section.show_cut(None, None, "")
        is_current = solution is document.solution and not document.outdated
        if not is_current:
            self.caption.say(f"Before the edit. {portrait.caption}")
        self.choice.offer([shape.name for shape in portraits.result.shapes], look.pinned.shape_index)
        shared = other.portrait and (other.portrait.legend_title, other.portrait.limits)
        self.legend.setVisible(shared != (portrait.legend_title, portrait.limits))
        self.viewport.framing = None
        mine, theirs = self.viewport.stage.body, other.viewport.stage.body
        if not is_current and len(theirs):
            # A variant may have another size, or other units.
            scale = float(np.ptp(mine, axis=0).max() / np.ptp(theirs, axis=0).max())
            scale = 1.0 if 0.8 < scale < 1.1 else scale
            centres = [(points.min(axis=0) + points.max(axis=0)) / 2 for points in (mine, theirs)]
            self.viewport.framing = (centres[0] - scale * centres[1], scale)

    def _place_choice(self) -> None:
        width, height = min(self.viewport.width() - 70, 240), self.choice.sizeHint().height()
        self.choice.setGeometry(
            self.viewport.width() - width - 4, self.viewport.height() - height - 4, width, height
        )

    def _choose(self, index: int) -> None:
        if pinned := self._view.look.pinned:
            self._view.set(pinned=replace(pinned, shape_index=index))

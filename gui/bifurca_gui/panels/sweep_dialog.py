"""Asks which number to vary, and over what range."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from bifurca.errors import ModelError, Place, dotted
from bifurca.model.base import Model
from bifurca.model.parameters import Parameter, parameters
from bifurca.model.sweep import MAX_VALUES, Sweep
from bifurca_gui.document.document import Document
from bifurca_gui.panels.forms.editors import Choice
from bifurca_gui.panels.forms.typed import shown
from bifurca_gui.panels.qt import configured
from bifurca_gui.panels.theme import Text
from bifurca_gui.tools.pointing import Proposal
from bifurca_gui.tools.workbench import Command


def sweep_command(window: QWidget, document: Document) -> Command:
    def ask() -> Proposal | None:
        dialog = SweepDialog(window, document.model, document.selection[0])
        dialog.exec()
        dialog.deleteLater()
        return dialog.proposal

    return Command("Add sweep…", "Repeat an analysis while one number varies.", ask, ("analyses",))


class SweepDialog(QDialog):
    def __init__(self, parent: QWidget, model: Model, selected: Place) -> None:
        super().__init__(parent)
        configured(self, windowTitle="Add sweep")
        self._model = model
        self._parameters = list(parameters(model))
        self.proposal: Proposal | None = None
        self.parameter = Choice()
        self.parameter.setToolTip("The number that takes each value in turn.")
        self.parameter.addItems([each.heading for each in self._parameters])
        self.first, self.last = (
            configured(QLineEdit(), toolTip="The first value."),
            configured(QLineEdit(), toolTip="The last value."),
        )
        self.count = configured(
            QSpinBox(), minimum=2, maximum=MAX_VALUES, value=9, toolTip="How many values to solve."
        )
        self.log = configured(
            QCheckBox("In equal ratios, on log axes"), toolTip="For a range of several decades."
        )
        self.complaint = Text(colour="error")
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self._confirm)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        for label, widget in (
            ("Vary", self.parameter),
            ("From", self.first),
            ("To", self.last),
            ("Points", self.count),
        ):
            form.addRow(label, widget)
        form.addRow("", self.log)
        form.addRow(self.complaint)
        form.addRow(buttons)
        self.setMinimumWidth(420)
        self.parameter.setCurrentIndex(
            next(self._within(selected[:3]), next(self._within(("structure",)), 0))
        )
        self.parameter.currentIndexChanged.connect(self._suggest_range)
        self._suggest_range()

    @property
    def _chosen(self) -> Parameter:
        return self._parameters[self.parameter.currentIndex()]

    def _within(self, place: Place) -> Iterator[int]:
        return (
            index
            for index, each in enumerate(self._parameters)
            if place and each.place[: len(place)] == place
        )

    def _suggest_range(self) -> None:
        value = self._model.at(self._chosen.place) or 1
        self.first.setText(shown(value / 2))
        self.last.setText(shown(value * 2.0))

    def _confirm(self) -> None:
        try:
            model = self._model.with_item(("analyses",), self._sweep())
        except ModelError as error:
            self.complaint.say(error.reason)
            return
        self.proposal = Proposal("Add sweep", lambda: model, (("analyses", len(model.analyses) - 1),))
        self.accept()

    def _sweep(self) -> dict[str, object]:
        chosen, log = self._chosen, self.log.isChecked()
        first, last = (
            self._model.unit_system.parse(end.text(), chosen.dimension) for end in (self.first, self.last)
        )
        if log and min(first, last) <= 0:
            raise ModelError("Equal ratios need both ends above zero.")
        spaced = (np.geomspace if log else np.linspace)(first, last, self.count.value())
        values = dict.fromkeys(round(each) if chosen.whole else float(f"{each:.6g}") for each in spaced)
        sweep = {"kind": "sweep", "parameter": dotted(chosen.place), "values": list(values), "log": log}
        repeatable = (each for each in self._model.analyses if not isinstance(each, Sweep))
        return sweep | ({"analysis": analysis.to_data()} if (analysis := next(repeatable, None)) else {})

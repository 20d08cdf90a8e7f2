"""The settings of the export dialog. Only those that bear on the format and the subject are in sight."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QGridLayout, QLineEdit, QWidget

from bifurca.errors import ModelError
from bifurca.exchange import calculix
from bifurca.model.figure import FigureSettings, ShapeChoice
from bifurca.results import Table
from bifurca_gui.figures.animation import has_ffmpeg
from bifurca_gui.figures.export import all_tables, tables_of
from bifurca_gui.figures.subject import Subject
from bifurca_gui.panels.export.formats import FORMATS, PRESETS, Format
from bifurca_gui.panels.export.seen import PAPER
from bifurca_gui.panels.forms.editors import Choice
from bifurca_gui.panels.forms.typed import shown
from bifurca_gui.panels.theme import Text
from bifurca_gui.scene.camera import STANDARD_VIEWS

_CHOICES = {
    "format": ("Format", "What sort of file to write."),
    "view": ("View", "The saved view is that of the last export, so the same figure can be made again."),
    "show": ("Show", "What the figure is of."),
    "table": ("Data", "One table or chart, or all of them under each other."),
    "chart": ("Chart", "Which chart."),
    "shape": ("Shape", "Which mode or state."),
    "beside": ("Beside", "The other shape of the pair."),
    "field": ("Colour by", "The field that the colours stand for."),
    "preset": ("Size", "Sets the size, the resolution and the font together."),
}
_LINES = ("count", "width", "height", "dpi", "animation_dpi", "font_size")
_FLAGS = ("title", "legend", "caption", "greyscale", "transparent", "outline")
_Offers = list[tuple[str, Any]]


class Options(QWidget):
    changed = Signal()

    def __init__(self, subject: Subject, saved: FigureSettings | None) -> None:
        super().__init__()
        self.subject, self.format = subject, FORMATS[0]
        self._as_seen, self._saved = subject, saved
        self._view, self._table = "window", -1
        self._offers: dict[str, _Offers] = {}
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setVerticalSpacing(4)
        self.choices = {name: self._add_choice(name, *words) for name, words in _CHOICES.items()}
        self.lines = {name: self._add_line(name) for name in _LINES}
        self._form.insertRow(len(_CHOICES) - 1, *self._taken("count"))
        self._flag_grid = QGridLayout()
        self.flags = {name: self._add_flag(name, index) for index, name in enumerate(_FLAGS)}
        self._form.addRow(self._flag_grid)
        self.lines["caption_text"] = self._add_line("caption_text")
        self.lines["caption_text"].setPlaceholderText("automatic")
        self.fault = Text(colour="error")
        self._form.addRow(self.fault)
        self._refresh()

    @property
    def tables(self) -> list[Table]:
        return all_tables(self.subject) if self._table < 0 else [tables_of(self.subject)[self._table]]

    def finish_typing(self) -> bool:
        """Whether all that was typed is valid."""
        return all(self._type(name) for name in self.lines)

    def _add_choice(self, name: str, label: str, tip: str) -> Choice:
        box = Choice()
        box.setToolTip(tip)
        box.setAccessibleName(label)
        box.activated.connect(partial(self._choose, name))
        self._form.addRow(label, box)
        return box

    def _add_line(self, name: str) -> QLineEdit:
        info, line = FigureSettings.model_fields[name], QLineEdit()
        line.setToolTip(info.description or "")
        line.setAccessibleName(info.title or name)
        line.editingFinished.connect(partial(self._type, name))
        self._form.addRow(info.title or name, line)
        return line

    def _taken(self, name: str) -> tuple[QWidget, QWidget]:
        label = self._form.labelForField(self.lines[name])
        self._form.takeRow(self.lines[name])
        return label, self.lines[name]

    def _add_flag(self, name: str, index: int) -> QCheckBox:
        info = FigureSettings.model_fields[name]
        box = QCheckBox(info.title or name)
        box.setToolTip(info.description or "")
        box.clicked.connect(lambda on: self._set(**{name: on}))
        self._flag_grid.addWidget(box, index % 3, index // 3)
        return box

    def _type(self, name: str) -> bool:
        line = self.lines[name]
        if line.isModified() and line.isVisible():
            try:
                typed = self.subject.model.edited({"figure": {name: line.text().strip()}})
            except ModelError as error:
                self.fault.say(f"{line.accessibleName()}: {error.reason}")
                return False
            self._set(**{name: getattr(typed.figure, name)})
        return True

    def _choose(self, name: str, index: int) -> None:
        value, changes = self._offers[name][index][1], {}
        if name == "format":
            self.format = value
        elif name == "table":
            self._table = value
        elif name == "view":
            self._view, changes = value, self._view_settings(value)
        elif name == "preset":
            changes = PRESETS.get(value, {})
        else:
            changes = {name: value}
        if name == "show" and (value == "model") != (self._as_seen.content == "model"):
            changes |= {"crop": None, "cutaway": None}
        elif name == "show":
            changes |= {"crop": None, "cutaway": self._as_seen.settings.cutaway}
        elif name == "beside":
            self.subject = replace(self.subject, pinned=None if value else self._as_seen.pinned)
        self._set(**changes)

    def _view_settings(self, view: str) -> dict[str, Any]:
        if view in STANDARD_VIEWS:
            azimuth, elevation = self.subject.workbench.view if view == "3D" else STANDARD_VIEWS[view]
            return {"azimuth": azimuth, "elevation": elevation, "crop": None}
        if view == "saved" and self._saved:
            self.subject = replace(self.subject, pinned=None)
            return dict(self._saved)
        self.subject = replace(self.subject, pinned=self._as_seen.pinned)
        return {name: value for name, value in self._as_seen.settings if name not in PAPER}

    def _set(self, **changes: Any) -> None:
        self.subject = self.subject.showing(**changes)
        if self.format.sort in ("animation", "mesh") and self.subject.settings.show == "model":
            self.subject = self.subject.showing(show="shape", crop=None, cutaway=None)
        self._refresh()
        self.changed.emit()

    def _refresh(self) -> None:
        settings, sort = self.subject.settings, self.format.sort
        self._offers = self._general_offers()
        solved = settings.analysis <= len(self.subject.results)
        content = self.subject.content if solved else "model"
        self._offers |= self._result_offers() if solved else {"show": [("The model", "model")]}
        preset = next((name for name, each in PRESETS.items() if each.items() <= dict(settings).items()), "")
        current = {"format": self.format, "view": self._view, "table": self._table, "preset": preset}
        current |= {"show": content if solved else settings.show}
        wanted = _wanted(self.format, content)
        for name, box in self.choices.items():
            labels, values = zip(*self._offers.get(name) or [("", None)], strict=True)
            value = current[name] if name in current else getattr(settings, name)
            box.offer(list(labels), values.index(value) if value in values else 0)
            self._form.setRowVisible(box, name in wanted and (len(values) > 1 or name == "show"))
        for name, line in self.lines.items():
            line.setText(shown(getattr(settings, name)))
            self._form.setRowVisible(line, name in wanted)
        self.lines["caption_text"].setEnabled(settings.caption)
        for name, flag in self.flags.items():
            flag.setChecked(getattr(settings, name) and (name != "transparent" or sort == "picture"))
            flag.setEnabled(name in wanted)
            flag.setVisible(self.format.is_drawn)
        self.fault.say("")

    def _general_offers(self) -> dict[str, _Offers]:
        seen = self._as_seen
        shapes = bool(seen.results and seen.result.shapes)
        tables = bool(seen.results and tables_of(seen))
        possible = {
            "animation": shapes,
            "mesh": shapes,
            "tables": tables,
            "deck": calculix.covers(seen.model),
        }
        formats = [each for each in FORMATS if possible.get(each.sort, True)]
        lacking = {".mp4": "" if has_ffmpeg() else " (needs ffmpeg)"}
        saved = [("As saved with the model", "saved")] if self._saved else []
        return {
            "format": [(each.name + lacking.get(each.extension, ""), each) for each in formats],
            "view": [("As in the window", "window"), *saved, *((name, name) for name in STANDARD_VIEWS)],
            "preset": [*((name, name) for name in PRESETS), ("Custom", "")],
        }

    def _result_offers(self) -> dict[str, _Offers]:
        subject = self.subject
        shapes, charts = subject.result.shapes, subject.charts
        valid = subject.settings.shape <= len(shapes)
        first_chart = subject.showing(chart=1)
        contents = (
            ("One shape", "shape", shapes),
            ("Sheet of the first shapes", "modes", valid and len(subject.showing(count=2).modes()) > 1),
            ("Two shapes side by side", "pair", len(shapes) > 1 or self._as_seen.pinned),
            ("Chart with shapes", "path", charts and (first_chart.landmarks() or subject.result.films)),
            ("Chart", "chart", charts and self.format.sort != "animation"),
            ("The model", "model", self.format.sort != "animation"),
        )
        numbered = list(enumerate(shapes, 1))
        analysis = subject.settings.analysis
        automatic = "The earlier shape" if self._as_seen.pinned else "Automatic"
        return {
            "show": [(label, value) for label, value, possible in contents if possible],
            "table": [("Everything", -1), *((table.title, i) for i, table in enumerate(tables_of(subject)))],
            "chart": [(chart.title, number) for number, chart in enumerate(charts, 1)],
            "shape": [(shape.name, number) for number, shape in numbered],
            "beside": [
                (automatic, None),
                *((each.name, ShapeChoice(analysis=analysis, shape=n)) for n, each in numbered),
            ],
            "field": [(field.label, field.label) for field in subject.portrait().fields] if valid else [],
        }


def _wanted(form: Format, content: str) -> set[str]:
    if not form.is_drawn:
        return {"format", *{"tables": ["table"], "mesh": ["shape"]}.get(form.sort, [])}
    by_content = {
        "model": (),
        "shape": ("shape", "field", "outline"),
        "modes": ("count", "field", "outline"),
        "pair": ("shape", "beside", "field", "outline"),
        "path": ("count", "field", "outline"),
        "chart": ("chart",),
    }
    by_format = {".png": ("dpi", "transparent"), ".gif": ("animation_dpi",), ".mp4": ("animation_dpi",)}
    always = ("format", "view", "show", "preset", "width", "height", "font_size", "caption_text")
    flags = ("title", "legend", "caption", "greyscale")
    return {*always, *flags, *by_content[content], *by_format.get(form.extension, ["transparent"])}

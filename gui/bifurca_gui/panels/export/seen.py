"""What the window shows, as the subject of a figure."""

from dataclasses import replace
from typing import Any

import numpy as np

from bifurca.model.figure import FigureSettings, ShapeChoice
from bifurca.results import Chart
from bifurca_gui.document.editing import Editor
from bifurca_gui.document.view import Look
from bifurca_gui.figures.solid.view import Viewpoint
from bifurca_gui.figures.subject import Subject
from bifurca_gui.scene.camera import Camera
from bifurca_gui.scene.drawing import all_points

# The settings that carry over from the last figure. The rest say what is shown, and from where.
PAPER = (
    *("width", "height", "dpi", "animation_dpi", "font_size", "transparent", "greyscale"),
    *("title", "legend", "caption", "count"),
)
_NEARLY_ALL = 0.9  # A view that holds this much of the structure each way is not meant as a close-up.
_SLIVER = 1e-3


def seen(editor: Editor, look: Look, chart: Chart | None, aspect: float) -> Subject:
    """`aspect` is the width over the height of the 3D view."""
    document, solution = editor.document, editor.document.solution
    saved = document.model.figure or FigureSettings()
    settings = FigureSettings(**{name: getattr(saved, name) for name in PAPER})
    subject = Subject(document.model, editor.workbench, (), settings).showing(
        show="model",
        azimuth=round(look.camera.azimuth, 2),
        elevation=round(look.camera.elevation, 2),
        cutaway=look.result_cutaway if document.shows_result else look.model_cutaway,
        amplitude=look.amplitude,
        field=look.field_label,
        outline=look.outline,
    )
    if solution and (document.shows_result or not document.outdated):
        model = solution.model.model_copy(update={"title": document.model.title})
        subject = replace(subject, model=model, results=solution.results)
        subject = replace(subject, extra_charts=(look.chart,) if look.chart else ())
        subject = subject.showing(analysis=document.result_index + 1, shape=(document.shape_index or 0) + 1)
        if chart in subject.charts:
            subject = subject.showing(chart=subject.charts.index(chart) + 1)
    if not document.shows_result:
        points = all_points(editor.workbench.pieces(document.model))
        return subject.showing(crop=_crop(look.camera, aspect, points))
    subject = subject.showing(show="shape", crop=_crop(look.camera, aspect, subject.portrait().points()))
    if look.pinned is None:
        return subject
    pinned = look.pinned
    if pinned.solution is solution:
        beside = ShapeChoice(analysis=pinned.result_index + 1, shape=pinned.shape_index + 1)
        return subject.showing(show="pair", beside=beside)
    earlier = pinned.solution.portraits[pinned.result_index]
    portrait = earlier.of(pinned.shape_index, look.field_label, look.amplitude)
    return replace(subject, pinned=portrait).showing(show="pair")


def to_save(subject: Subject) -> dict[str, Any]:
    """Its settings as a file has them, without what only the window could show again."""
    if subject.pinned and subject.content == "pair":
        subject = subject.showing(show="shape")
    if subject.results and subject.settings.chart > len(subject.charts) - len(subject.extra_charts):
        subject = subject.showing(chart=1, show="auto" if subject.content == "chart" else subject.content)
    return subject.settings.to_data()


def _crop(camera: Camera, aspect: float, points: np.ndarray) -> tuple[float, ...] | None:
    low, size = Viewpoint(camera).window(points)
    middle, reach = camera.axes[:2] @ camera.target, camera.half_height * np.array([aspect, 1])
    corners = np.clip((np.array([middle - reach, middle + reach]) - low) / size, 0, 1).round(4)
    if not _SLIVER < (corners[1] - corners[0]).min() < _NEARLY_ALL:
        return None
    return tuple(corners.ravel().tolist())

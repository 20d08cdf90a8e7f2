"""A figure as the bytes of a PNG, SVG or PDF file, or as pixels."""

import io
from typing import Any

from PIL import Image

import bifurca
from bifurca.errors import ModelError
from bifurca.progress import UNWATCHED, Progress
from bifurca_gui.figures.lettering import printable
from bifurca_gui.figures.page import POINTS_PER_MM, Page, new_page
from bifurca_gui.figures.sheets import Moment, draw_figure
from bifurca_gui.figures.subject import Subject

MAX_PIXELS = 250_000_000  # A gigabyte while it is drawn: A0 at 400 dpi.
MAX_SIDE = 65_000
PROGRAM = f"Bifurca {bifurca.__version__}"


def pixel_size(width: float, height: float, dpi: float) -> tuple[int, int]:
    """From millimetres. Raises `ModelError` if it is too large to draw."""
    across, up = (max(round(side / 25.4 * dpi), 1) for side in (width, height))
    if across * up > MAX_PIXELS or max(across, up) > MAX_SIDE:
        raise ModelError(
            f"{across:,} × {up:,} pixels is past the limit of {MAX_PIXELS // 10**6} million, or of "
            f"{MAX_SIDE:,} on a side. Lower the resolution, or export SVG or PDF."
        )
    return across, up


def page_bytes(page: Page, form: str, *, title: str = "", transparent: bool = False) -> bytes:
    file = io.BytesIO()
    metadata: dict[str, Any] = {"Software" if form == "png" else "Creator": PROGRAM}
    metadata |= {"Title": printable(title)} if title else {}
    metadata |= {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(form, {})
    page.progress.check()
    page.figure.savefig(
        file,
        format=form,
        dpi=page.dpi or 72,
        facecolor="none" if transparent else page.palette.ground,
        metadata=None if form == "rgba" else metadata,
    )
    return file.getvalue()


def picture_bytes(subject: Subject, form: str, progress: Progress = UNWATCHED) -> bytes:
    dpi = subject.settings.dpi if form == "png" else None
    return _drawn(subject, form, dpi, progress, subject.settings.transparent, None)


def picture_image(
    subject: Subject, dpi: float, progress: Progress = UNWATCHED, moment: Moment | None = None
) -> Image.Image:
    settings = subject.settings
    transparent = settings.transparent and moment is None
    pixels = _drawn(subject, "rgba", dpi, progress, transparent, moment)
    return Image.frombytes("RGBA", pixel_size(settings.width, settings.height, dpi), pixels)


def _drawn(
    subject: Subject,
    form: str,
    dpi: float | None,
    progress: Progress,
    transparent: bool,
    moment: Moment | None,
) -> bytes:
    settings = subject.settings
    size = (settings.width * POINTS_PER_MM, settings.height * POINTS_PER_MM)
    if dpi:
        across, up = pixel_size(settings.width, settings.height, dpi)
        size = ((across + 0.01) * 72 / dpi, (up + 0.01) * 72 / dpi)  # Matplotlib rounds down.
    with new_page(size, settings.font_size, subject.palette, dpi, progress) as page:
        draw_figure(page, subject, moment)
        return page_bytes(page, form, title=subject.model.title, transparent=transparent)

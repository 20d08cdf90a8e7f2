"""Matplotlib settings that keep users' text as text, in any script."""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any

import matplotlib
from matplotlib import font_manager

from bifurca_gui.scene.palette import Palette

# DejaVu comes with matplotlib and has Greek. For Japanese, the system must have one of these.
_FALLBACK_FONTS = (
    "Noto Sans CJK JP",
    "IPAexGothic",
    "IPAGothic",
    "Yu Gothic",
    "Meiryo",
    "MS Gothic",
    "Hiragino Sans",
    "Arial Unicode MS",
)


@cache
def font_families() -> tuple[str, ...]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ("DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed))


def lettering(palette: Palette, points: float) -> AbstractContextManager[Any]:
    """Build and save a figure inside this."""
    settings: dict[Any, Any] = {
        "font.family": list(font_families()),
        "font.size": points,
        "axes.titlesize": points,
        "text.parse_math": False,
        "text.color": palette.ink,
        "axes.labelcolor": palette.ink,
        "axes.edgecolor": palette.faint,
        "axes.facecolor": "none",
        "xtick.color": palette.faint,
        "ytick.color": palette.faint,
        "xtick.labelcolor": palette.ink,
        "ytick.labelcolor": palette.ink,
        "grid.color": palette.grid,
        "svg.fonttype": "none",
        "pdf.fonttype": 42,
    }
    return matplotlib.rc_context(settings)

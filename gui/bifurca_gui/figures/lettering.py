"""Matplotlib settings that keep users' text as text, in any script."""

import logging
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.textpath import text_to_path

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
    "Hiragino Sans GB",
    "Noto Sans JP",
    "TakaoGothic",
    "VL Gothic",
    "Droid Sans Fallback",
    "Arial Unicode MS",
)
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")  # XML can't hold most of them.
# A line may break after a space, or after any Japanese character, but not before a closing mark.
_UNBROKEN = re.compile(r"[\u2e80-\uffef][、。，．）」ー]* *|[^ \u2e80-\uffef]+ *| +")
# Nor does it break within "n = 3", or between a number and its unit.
_BOUND = re.compile(r"(?<==) | (?==)|(?<=\d) (?=%|[kMG]?(?:N|Pa|Hz)\b|[cm]?m\b|[kp]si\b)")
# Matplotlib's settings belong to the process, so only one thread may draw at a time.
_DRAWING = threading.RLock()
# It would warn at every bold title that a fallback font has no bold.
logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)


@cache
def font_families() -> tuple[str, ...]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ("DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed))


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


@lru_cache(maxsize=8192)
def text_width(text: str, points: float, bold: bool = False) -> float:
    font = font_manager.FontProperties(
        family=list(font_families()), weight="bold" if bold else "normal", size=points
    )
    return float(text_to_path.get_text_width_height_descent(printable(text), font, ismath=False)[0])


def wrapped(text: str, width: float, points: float, bold: bool = False) -> list[str]:
    """Lines no wider than `width` points. A word that is wider by itself is broken."""
    lines: list[str] = []
    room = 0.0
    for word in _UNBROKEN.findall(_BOUND.sub("\xa0", printable(text).strip())):
        for part in word if text_width(word.rstrip(), points, bold) > width else [word]:
            if not lines or text_width(part.rstrip(), points, bold) > room:
                lines.append("")
                room = width
            lines[-1] += part
            room -= text_width(part + "|", points, bold) - text_width("|", points, bold)
    return [line.rstrip().replace("\xa0", " ") for line in lines]


def shortened(text: str, width: float, points: float) -> str:
    """One line of at most about this width."""
    lines = wrapped(text, width - points, points)
    return text if len(lines) < 2 or text_width(text, points) <= width else f"{lines[0]}…"


def is_drawing_elsewhere() -> bool:
    """Whether `lettering` would wait for another thread. The window then draws a moment later."""
    if not _DRAWING.acquire(blocking=False):
        return True
    _DRAWING.release()
    return False


@contextmanager
def lettering(palette: Palette, points: float) -> Iterator[None]:
    """Build and save a figure inside this."""
    settings: dict[Any, Any] = {
        "font.family": [*font_families(), "sans-serif"],
        "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],  # For viewers of an SVG that lack the first.
        "font.size": points,
        "axes.titlesize": points,
        "text.parse_math": False,
        "text.usetex": False,
        "savefig.bbox": "standard",  # Whatever the user's matplotlibrc says, the size is the one asked for.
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
        "svg.hashsalt": "bifurca",  # The same figure gives the same file.
        "pdf.fonttype": 42,
    }
    with _DRAWING, matplotlib.rc_context(settings):
        yield

"""Keys to the colours of a 3D view."""

from collections.abc import Sequence

from matplotlib.ticker import MaxNLocator

from bifurca.results import words
from bifurca_gui.figures.lettering import text_width
from bifurca_gui.figures.page import Box, Page
from bifurca_gui.figures.solid.scenery import band_colours
from bifurca_gui.scene.drawing import Piece, Role
from bifurca_gui.scene.portrait import Portrait

# In font sizes.
_BAR_LENGTH, _BAR_HEIGHT, _TICK, _GAP = 24, 0.75, 0.25, 1.0
_ROLE_NAMES: dict[Role, str] = {
    "core": "Core",
    "stiffener": "Stiffeners",
    "diaphragm": "Diaphragms",
    "transverse": "Transverse stiffeners",
    "support": "Supports",
    "load": "Loads",
}


def draw_scale(page: Page, box: Box, portrait: Portrait) -> Box:
    """A colour bar along the foot of a box. Returns what is left of the box."""
    font, (low, high) = page.font, portrait.limits
    overhang = max(text_width(_label(each), font) for each in (low, high)) / 2
    title = text_width(portrait.legend_title, font) + _GAP * font
    in_line = title + _BAR_LENGTH * 0.7 * font + overhang < box.width
    lead = max(title, overhang) if in_line else overhang
    length = max(min(_BAR_LENGTH * font, box.width - lead - overhang), font)
    left = box.middle - (lead + length + overhang) / 2 + lead
    bar = Box(left, box.bottom + page.line + _TICK * font, length, _BAR_HEIGHT * font)
    colours = band_colours(portrait, page.palette)
    for index, colour in enumerate(colours):  # Each runs on under the next, so no seam shows.
        page.rectangle(bar.trimmed(left=length * index / len(colours)), facecolor=colour, linewidth=0)
    page.rectangle(bar, fill=False, edgecolor=page.palette.faint, linewidth=0.4, zorder=2)
    for value, x in _ticks(low, high, bar, font):
        page.rule((x, bar.bottom), (x, bar.bottom - _TICK * font), page.palette.faint, 0.5)
        page.write(x, box.bottom, _label(value), ha="center")
    rest = box.trimmed(bottom=bar.top - box.bottom + font / 3)
    if not in_line:
        return page.paragraph(rest, portrait.legend_title, at_top=False)
    page.write(left - _GAP * font, bar.bottom - font / 4, portrait.legend_title, ha="right")
    return rest.trimmed(bottom=font / 3)


def _ticks(low: float, high: float, bar: Box, font: float) -> list[tuple[float, float]]:
    """Both ends, since they are the extremes, then zero and the round values that have room."""
    round_values = sorted(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high), key=abs)
    placed: list[tuple[float, float]] = []
    for value in (high, low, *(each for each in round_values if low < each < high)):
        value = 0.0 if abs(value) < 1e-9 * (high - low) else float(value)
        x = bar.left + bar.width * (value - low) / (high - low)
        width = text_width(_label(value), font)
        if all(abs(x - at) > (width + text_width(_label(other), font) + font) / 2 for other, at in placed):
            placed.append((value, x))
    return placed


def _label(value: float) -> str:
    digits, _, exponent = words.number(value, 3).partition("e")
    digits = digits.rstrip("0").rstrip(".") if "." in digits else digits
    return (f"{digits}e{exponent}" if exponent else digits).replace("-", "−")


def draw_roles(page: Page, box: Box, pieces: Sequence[Piece]) -> Box:
    """Swatches for the parts of a model, along the foot of a box. Returns what is left of the box."""
    font, present = page.font, {piece.role for piece in pieces}
    roles = [role for role in _ROLE_NAMES if role in present]
    spots, rest = flowed(page, box, [1.2 * font + text_width(_ROLE_NAMES[role], font) for role in roles])
    for role, (x, foot) in zip(roles, spots, strict=True):
        swatch = Box(x, foot + 0.3 * font, 0.8 * font, 0.8 * font)
        page.rectangle(
            swatch, facecolor=page.palette.roles[role], edgecolor=page.palette.faint, linewidth=0.4
        )
        page.write(x + 1.2 * font, foot, _ROLE_NAMES[role])
    return rest


def flowed(page: Page, box: Box, widths: Sequence[float]) -> tuple[list[tuple[float, float]], Box]:
    """Where entries start when set in centred lines at the foot of a box, and what is left of the box."""
    gap = _GAP * page.font
    rows: list[list[float]] = []
    for width in widths:
        if not rows or sum(rows[-1]) + width > box.width:
            rows.append([])
        rows[-1].append(width + gap)
    spots = [
        (box.middle - (sum(row) - gap) / 2 + sum(row[:index]), box.bottom + (len(rows) - number) * page.line)
        for number, row in enumerate(rows, 1)
        for index in range(len(row))
    ]
    return spots, box.trimmed(bottom=len(rows) * page.line)

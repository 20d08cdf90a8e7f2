"""The palette for print without colour."""

from dataclasses import replace

from matplotlib.colors import to_hex, to_rgb

from bifurca_gui.scene.palette import LIGHT, Palette

_LUMINANCE = (0.299, 0.587, 0.114)


def _grey(colour: str) -> str:
    level = sum(weight * part for weight, part in zip(_LUMINANCE, to_rgb(colour), strict=True))
    return to_hex((level, level, level))


GREY = replace(
    LIGHT,
    ink="#000000",
    faint=_grey(LIGHT.faint),
    grid=_grey(LIGHT.grid),
    curves=("#000000", "#777777", "#3c3c3c", "#a0a0a0"),
    roles={role: _grey(colour) for role, colour in LIGHT.roles.items()}
    | {"diaphragm": "#ececec", "load": "#505050"},
)


def is_grey(palette: Palette) -> bool:
    return palette is GREY

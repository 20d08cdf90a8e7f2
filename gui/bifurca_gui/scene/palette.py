"""Every colour, for the light and the dark scheme. The curves use Okabe and Ito's colour-blind-safe hues."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

# Pale where nothing moves, so that the shading still shows the form there.
MAGNITUDE_MAP = "YlGnBu"
BAR_MAP = "viridis"  # Magnitudes on a lattice, whose thin bars would vanish if they were pale.
SIGNED_MAP = "coolwarm"
_DARKEST_BAR = 0.27  # Below this, they would vanish on a dark ground.


@cache
def colour_map(name: str) -> Any:
    from matplotlib import colormaps, colors  # The start page shouldn't wait for it.

    shares = np.linspace(_DARKEST_BAR if name == BAR_MAP else 0, 1, 256)
    return colors.ListedColormap(colormaps[name](shares), name)


@dataclass(frozen=True)
class Palette:
    ground: str
    ink: str
    faint: str
    grid: str
    accent: str
    warning: str
    error: str
    curves: tuple[str, ...]
    roles: dict[str, str]

    def curve(self, index: int | None) -> str:
        return self.faint if index is None else self.curves[index % len(self.curves)]


_ROLES = {
    "wall": "#b9c6d3",
    "core": "#e6d7a8",
    "stiffener": "#56b4e9",
    "diaphragm": "#e6b450",
    "transverse": "#f0d878",
    "bar": "#8194a7",
    "node": "#55677a",
    "support": "#009e73",
    "load": "#d55e00",
    "handle": "#0072b2",
    "selected": "#ee6fb4",
    "ghost": "#b84ddb",
}

LIGHT = Palette(
    ground="#ffffff",
    ink="#1f2933",
    faint="#6b7785",
    grid="#e1e5ea",
    accent="#0b69b7",
    warning="#8a5300",
    error="#c0281c",
    curves=("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#1f2933"),
    roles=_ROLES,
)
DARK = Palette(
    ground="#1e2227",
    ink="#e4e8ec",
    faint="#9aa5b1",
    grid="#363c44",
    accent="#5aaef2",
    warning="#f0b95a",
    error="#ff8577",
    curves=("#56b4e9", "#f08a3c", "#2fc89b", "#e39ac4", "#f0d042", "#3d8fd1", "#e4e8ec"),
    roles=_ROLES | {"wall": "#93a3b4", "bar": "#a9b8c7", "node": "#d0d9e2", "handle": "#56b4e9"},
)

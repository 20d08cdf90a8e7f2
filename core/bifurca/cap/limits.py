"""Where the theory ends, in words for the user. The window shows them too, so this imports no scipy."""

from bifurca.cap.description import CapModel
from bifurca.results.words import number

MAX_LAMBDA = 150
# Beyond these, shear through the thickness lowers the loads by a per cent or more.
_THICKNESS_TO_RADIUS, _THICKNESS_TO_BASE = 1 / 50, 1 / 12
_RISE_TO_BASE = 1 / 4  # Reissner's bound for a shallow shell: a rise of an eighth of the span.


def is_thick(model: CapModel) -> bool:
    cap = model.structure
    return cap.thickness > min(_THICKNESS_TO_RADIUS * cap.radius, _THICKNESS_TO_BASE * cap.base_radius)


def is_deep(model: CapModel) -> bool:
    return model.structure.rise > _RISE_TO_BASE * model.structure.base_radius


def thickness_warnings(model: CapModel) -> tuple[str, ...]:
    if not is_thick(model):
        return ()
    cap = model.structure
    return (
        f"The cap is too thick for thin-shell theory: R/h is {number(cap.radius / cap.thickness, 3)} and "
        f"a/h is {number(cap.base_radius / cap.thickness, 3)}, where it needs {1 / _THICKNESS_TO_RADIUS:g} "
        f"and {1 / _THICKNESS_TO_BASE:g}. Shear through the wall is left out, so these results are too high.",
    )


def depth_warnings(model: CapModel) -> tuple[str, ...]:
    if not is_deep(model):
        return ()
    cap = model.structure
    return (
        f"The cap is too deep to count as shallow: its rise is {number(cap.rise / cap.base_radius, 2)} "
        f"of its base radius, above {_RISE_TO_BASE:g}. The theory holds for moderate rotations only, so "
        "trust the first critical loads, but not the path far beyond them.",
    )

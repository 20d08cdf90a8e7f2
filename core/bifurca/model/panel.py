"""What plates and sandwich panels share: four named edges, and loads in their own plane."""

import math
from typing import ClassVar, Literal

from pydantic import Field

from bifurca.errors import ModelError
from bifurca.model.fields import ForcePerLength
from bifurca.model.part import Part

EdgeName = Literal["left", "right", "bottom", "top"]

# For each edge: the coordinate that is constant on it (0 along a, 1 along b), and its value as a fraction.
EDGES: dict[EdgeName, tuple[int, int]] = {"left": (0, 0), "right": (0, 1), "bottom": (1, 0), "top": (1, 1)}
MAX_LOADS = 100


class UniformMembrane(Part):
    noun: ClassVar[str] = "Membrane load"

    kind: Literal["membrane"] = "membrane"
    nx: ForcePerLength = Field(
        default=0, title="nx", description="Force per length along x. Compression is positive."
    )
    ny: ForcePerLength = Field(
        default=0, title="ny", description="Force per length along y. Compression is positive."
    )
    nxy: ForcePerLength = Field(
        default=0, title="nxy", description="Shear per length. Positive stretches the diagonal x = y."
    )


def principal_compressions(nx: float, ny: float, nxy: float) -> tuple[float, float]:
    """The larger first."""
    mean, radius = (nx + ny) / 2, math.hypot((nx - ny) / 2, nxy)
    # Round-off must not turn a pure tension at an angle into a slight compression.
    larger, smaller = (each if abs(each) > 1e-12 * radius else 0.0 for each in (mean + radius, mean - radius))
    return larger, smaller


def check_proportions(a: float, b: float, limit: float) -> None:
    if max(a / b, b / a) > limit:
        raise ModelError(
            f"One side is {max(a / b, b / a):.3g} times the other. Keep that under {limit:g}: "
            "a longer panel behaves no differently.",
            ("a" if a > b else "b",),
        )


def rigid_motions(held: set[EdgeName], kept_from_turning: set[EdgeName], skewed: bool = False) -> list[str]:
    """In words, how a flat panel can move without straining, given the edges that restrain it."""
    directions = {EDGES[edge][0] for edge in kept_from_turning}
    if len(held) > 1:
        return []
    if held:
        (edge,) = held
        # On a skew plate, a turn about one edge also turns the neighbouring edges about themselves.
        is_stopped = EDGES[edge][0] in directions or (skewed and bool(directions))
        return [] if is_stopped else [f"rotation about the {edge} edge"]
    turns = [["rotation about x", "rotation about y"], ["one rotation"], []][len(directions)]
    return ["translation along z", *turns]


def refuse_rigid_motions(motions: list[str]) -> None:
    if motions:
        raise ModelError(
            f"It can move as a rigid body: {', '.join(motions)}. Support two edges, or clamp one.",
            ("structure", "edges"),
        )

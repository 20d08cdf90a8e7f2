"""Values for new loads and imperfections, in proportion to the lattice."""

from typing import Any

import numpy as np

from bifurca.lattice.actions import NodalLoad
from bifurca.lattice.description import LatticeModel
from bifurca.model.units import FORCE, STRESS, Dimension, UnitSystem
from bifurca_gui.kinds.lattice import places

# Shares of the span. Design codes for lattice shells ask for an imperfection of 1/300 of it.
_USUAL_OFFSET = 1 / 1000
_STUDIED_OFFSETS = (1 / 10_000, 1 / 3000, 1 / 1000, 1 / 500, 1 / 300)


def _usual(model: LatticeModel, dimension: Dimension) -> float:
    """About 1 kN, or 1 kPa."""
    return float(f"{model.unit_system.converted(1, dimension, UnitSystem('m', 'kN')):.1g}")


def _of_span(model: LatticeModel, share: float) -> float:
    points = places.frame(model).points
    span = float(np.ptp(points, axis=0).max()) if len(points) else 0.0
    return float(f"{share * (span or 1):.2g}")


def offset(model: LatticeModel) -> float:
    return _of_span(model, _USUAL_OFFSET)


def amplitudes(model: LatticeModel) -> list[float]:
    return [_of_span(model, share) for share in _STUDIED_OFFSETS]


def force(model: LatticeModel) -> tuple[float, float, float]:
    earlier = (
        load.force for load in reversed(model.loads) if isinstance(load, NodalLoad) and any(load.force)
    )
    return next(earlier, (0.0, 0.0, -_usual(model, FORCE)))


def nodal_load(model: LatticeModel, nodes: list[int]) -> dict[str, Any]:
    return {"kind": "nodal", "nodes": places.numbered(nodes), "force": force(model)}


def snow(model: LatticeModel) -> dict[str, Any]:
    width = {"width": _of_span(model, 0.2)} if places.frame(model).planar else {}
    return {"kind": "snow", "value": _usual(model, STRESS)} | width


def crown(model: LatticeModel) -> list[int]:
    """The highest node, or ring."""
    return np.flatnonzero(places.frame(model).rings == 0).tolist()

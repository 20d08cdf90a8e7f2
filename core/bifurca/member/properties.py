"""The area and second moments of a section, with each wall as a line of its own thickness."""

import math
from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats
from bifurca.member.planar import Point


@dataclass(frozen=True)
class Properties:
    area: float
    centroid: Point
    iy: float  # ∫ z² dA, about the centroid.
    iz: float  # ∫ y² dA.
    iyz: float  # ∫ y·z dA.

    @property
    def principal(self) -> tuple[float, float]:
        """The larger and the smaller second moment."""
        mean, radius = (self.iy + self.iz) / 2, math.hypot((self.iy - self.iz) / 2, self.iyz)
        return mean + radius, mean - radius

    @property
    def radius_of_gyration(self) -> float:
        """About the weaker axis."""
        return math.sqrt(max(self.principal[1], 0) / self.area)


def properties_of(segments: Floats, thicknesses: Floats, *, own_bending: bool = True) -> Properties:
    """Without `own_bending`, the t³ terms are left out, as they are from membrane stresses."""
    along = segments[:, 1] - segments[:, 0]
    widths = np.linalg.norm(along, axis=1)
    areas = widths * thicknesses
    centroid = areas @ segments.mean(axis=1) / areas.sum()
    through = own_bending * along[:, ::-1] * [1, -1] * (thicknesses / widths)[:, None]
    arms = (segments.mean(axis=1) - centroid, along / math.sqrt(12), through / math.sqrt(12))
    (iz, iyz), (_, iy) = np.sum([(areas * arm.T) @ arm for arm in arms], axis=0).tolist()
    return Properties(float(areas.sum()), (float(centroid[0]), float(centroid[1])), iy, iz, iyz)

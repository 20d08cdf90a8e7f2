"""A parallel-projection camera that keeps z upright. The window, picking and figures all use this one."""

from dataclasses import dataclass, field, replace

import numpy as np

from bifurca.arrays import Floats

Pixels = tuple[float, float]

# Azimuth and elevation in degrees. At (0, 0), x runs to the right and z up.
STANDARD_VIEWS = {"3D": (-32.0, 24.0), "Front": (0.0, 0.0), "Top": (0.0, 90.0), "End": (-90.0, 0.0)}
_FIT_MARGIN = 1.14


@dataclass(frozen=True, eq=False)
class Camera:
    azimuth: float = STANDARD_VIEWS["3D"][0]
    elevation: float = STANDARD_VIEWS["3D"][1]
    target: Floats = field(default_factory=lambda: np.zeros(3))
    half_height: float = 1.0  # In the model's units.

    @property
    def axes(self) -> Floats:
        """Three rows: to the right, up, and towards the eye."""
        turn, tilt = np.radians([self.azimuth, self.elevation])
        right = np.array([np.cos(turn), np.sin(turn), 0])
        towards = np.array([np.sin(turn) * np.cos(tilt), -np.cos(turn) * np.cos(tilt), np.sin(tilt)])
        return np.array([right, np.cross(towards, right), towards])

    def fitted(self, points: Floats, aspect: float) -> "Camera":
        """Looking the same way, with these points filling a view of this width over height."""
        if not len(points):
            return self
        seen = points @ self.axes.T
        low, high = seen.min(axis=0), seen.max(axis=0)
        width, height, depth = high - low
        half_height = _FIT_MARGIN * max(height, width / aspect, 1e-3 * depth) / 2
        return replace(self, target=(low + high) / 2 @ self.axes, half_height=float(half_height) or 1.0)

    def pixel(self, size: Pixels) -> float:
        """The length in the model that one pixel covers."""
        return 2 * self.half_height / max(size[1], 1)

    def project(self, points: Floats, size: Pixels) -> Floats:
        """Pixels from the left, pixels from the top, and nearness to the eye in pixels."""
        seen = (points - self.target) @ self.axes.T / self.pixel(size)
        return seen * [1, -1, 1] + [size[0] / 2, size[1] / 2, 0]

    def under(self, position: Pixels, size: Pixels) -> Floats:
        """The point under a pixel, at the depth of the target."""
        offset = np.array([position[0] - size[0] / 2, size[1] / 2 - position[1], 0])
        return self.target + self.pixel(size) * offset @ self.axes

    def turned(self, azimuth: float, elevation: float) -> "Camera":
        tilt = float(np.clip(self.elevation + elevation, -90, 90))
        return replace(self, azimuth=(self.azimuth + azimuth + 180) % 360 - 180, elevation=tilt)

    def panned(self, by: Pixels, size: Pixels) -> "Camera":
        return replace(self, target=self.under((size[0] / 2 - by[0], size[1] / 2 - by[1]), size))

    def zoomed(self, factor: float, position: Pixels, size: Pixels) -> "Camera":
        """Closer by this factor, with the point under `position` staying where it is."""
        anchor = self.under(position, size)
        return replace(
            self, target=anchor + (self.target - anchor) / factor, half_height=self.half_height / factor
        )

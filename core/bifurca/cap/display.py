"""States and modes as whole shells to draw, with their plots along the meridian."""

import math
from functools import cache

import numpy as np

from bifurca.arrays import Floats
from bifurca.cap.description import CapModel
from bifurca.cap.frusta import Meridian
from bifurca.cap.polar import by_point, polar_mesh
from bifurca.cap.profile import Profile
from bifurca.cap.shell import Deformation
from bifurca.model.units import FORCE_PER_LENGTH
from bifurca.results import Chart, Field, Mesh, Series, Shape
from bifurca.results.words import heading

_MODE_QUADS, _STATE_QUADS = 12_000, 5_000
_SECTORS_PER_WAVE = 16
_CONTOURS = 12  # Over both signs. A state deflects only one way, so it gets twice as many.


class Display:
    """All states share one mesh, which is fitted to `waves`. Each mode gets one fitted to itself."""

    def __init__(self, model: CapModel, meridian: Meridian, waves: int = 0, half_waves: int = 0) -> None:
        self.model, self.waves = model, waves
        self._rings = max(24, math.ceil(2.5 * model.geometric_parameter), 6 * half_waves)
        self._profile = cache(lambda rings: Profile(model, meridian, rings))
        self._mesh = cache(self._mesh_of)
        self.along = self._profile(2 * self._rings)

    def state(self, deformation: Deformation, imperfection: Deformation | None = None) -> Shape:
        mesh, profile, angles = self._mesh(*self._grid(self.waves, _STATE_QUADS))
        motion, forces = (
            profile.motion(deformation, angles),
            profile.forces(deformation, angles, imperfection),
        )
        cap, unit = self.model.structure, self.model.unit_system.label(FORCE_PER_LENGTH)
        fields = (
            Field("Deflection", by_point(-motion[..., 2]), self.model.units.length, contours=2 * _CONTOURS),
            Field("Meridional force Ns", by_point(forces[..., 0]), unit, contours=_CONTOURS),
            Field("Hoop force Nθ", by_point(forces[..., 1]), unit, contours=_CONTOURS),
        )
        return Shape(
            "",
            "",
            mesh,
            _cartesian(motion, profile, angles),
            is_mode=False,
            fields=fields,
            charts=self._state_charts(deformation, imperfection),
            natural_amplitude=float(np.clip(0.7 * cap.rise, 0.06 * cap.base_radius, 0.12 * cap.base_radius)),
        )

    def mode(self, deformation: Deformation, label: str = "", caption: str = "") -> Shape:
        waves = deformation.waves
        mesh, profile, angles = self._mesh(*self._grid(waves, _MODE_QUADS))
        motion = profile.motion(deformation, angles)
        motion /= np.linalg.norm(motion, axis=-1).max()
        crest = self.along.motion(
            deformation, np.array([deformation.turned * -np.pi / (2 * (waves or np.inf))])
        )
        line = Series("", self.along.radii, -crest[:, 0, 2] / np.linalg.norm(crest, axis=-1).max())
        return Shape(
            label,
            caption,
            mesh,
            _cartesian(motion, profile, angles),
            fields=(Field("Deflection", by_point(-motion[..., 2]), "relative", contours=_CONTOURS),),
            charts=(self._chart("Mode along the meridian", "Deflection (relative)", [line]),),
            group=f"n = {waves}",
            natural_amplitude=self.model.structure.base_radius
            * min(0.07, 0.45 / max(waves, self._rings / 6)),
        )

    def _state_charts(self, deformation: Deformation, imperfection: Deformation | None) -> tuple[Chart, ...]:
        waves = deformation.harmonics[1] if len(deformation.harmonics) > 1 else 0
        angles = np.array([0.0, np.pi / waves] if waves else [0.0])
        forces = self.along.forces(deformation, angles, imperfection)
        deflections = -self.along.motion(deformation, angles)[..., 2]

        def lines(name: str, values: Floats, colour: int) -> list[Series]:
            labels = [f"{name} at θ = {np.degrees(angle):.3g}°" if waves else name for angle in angles]
            return [
                Series(label, self.along.radii, values[:, i], "dashed" if i else "solid", colour=colour)
                for i, label in enumerate(labels)
            ]

        units = self.model.unit_system
        return (
            self._chart(
                "Forces along the meridian",
                heading("Force, tension +", units.label(FORCE_PER_LENGTH)),
                lines("Ns", forces[..., 0], 0) + lines("Nθ", forces[..., 1], 1),
            ),
            self._chart(
                "Deflection along the meridian",
                heading("Deflection", units.length),
                lines("w", deflections, 0),
            ),
        )

    def _chart(self, title: str, y_label: str, series: list[Series]) -> Chart:
        return Chart(
            title, heading("Distance from the axis", self.model.units.length), y_label, tuple(series)
        )

    def _grid(self, waves: int, quads: int) -> tuple[int, int]:
        """Rings and sectors. Where both can't have their fill, each gives way by the same share."""
        sectors = max(64, _SECTORS_PER_WAVE * waves)
        share = min(1.0, math.sqrt(quads / (sectors * self._rings)))
        period = 4 * max(waves, 1)
        sectors = period * max(1, round(share * sectors / period))
        return max(12, min(self._rings, quads // sectors)), sectors

    def _mesh_of(self, rings: int, sectors: int) -> tuple[Mesh, Profile, Floats]:
        profile = self._profile(rings)
        mesh = polar_mesh(profile.radii, profile.sample.heights, sectors)
        return mesh, profile, 2 * np.pi * np.arange(sectors) / sectors


def _cartesian(motion: Floats, profile: Profile, angles: Floats) -> Floats:
    u, v, w = np.moveaxis(motion, -1, 0)
    cos, sin = np.cos(profile.sample.angles)[:, None], np.sin(profile.sample.angles)[:, None]
    across = (u * cos + w * sin + 1j * v) * np.exp(1j * angles)
    return by_point(np.stack([across.real, across.imag, w * cos - u * sin], axis=-1))

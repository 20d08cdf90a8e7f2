"""Harmonics that are coupled to one another, with the angles at which their energy is summed."""

from functools import cached_property
from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.cap.assembly import Assembly, numbered
from bifurca.cap.frusta import PER_ELEMENT, Meridian
from bifurca.cap.wall import GRADIENT_SINES, Wall, round_the_cap, volume_matrix


class FourierSeries:
    """Coefficients go by (element, harmonic, unknown), fields by (element, point, angle, component)."""

    def __init__(
        self, wall: Wall, meridian: Meridian, harmonics: tuple[int, ...], angles: Floats, turned: bool = False
    ) -> None:
        self.harmonics = harmonics
        self.numbers = numbered(meridian, harmonics)
        self.assembly = Assembly(self.numbers.reshape(meridian.elements, -1))
        operators = [meridian.gauss.operators(n) for n in harmonics]
        areas = [meridian.areas / (2 if n else 1) for n in harmonics]
        self.bending = np.stack(list(map(wall.bending_stiffness, operators, areas)), axis=1)
        self.volume = np.stack(list(map(volume_matrix, operators, areas)), axis=1)
        self.normal = np.stack([each.motion[..., 2, :] for each in operators], axis=1)
        self._gradient = np.stack([each.gradient for each in operators], axis=1)
        self._flat = self._gradient.reshape(*self.numbers.shape[:2], -1, PER_ELEMENT)
        self._areas = meridian.areas[..., None, None] / len(angles)
        self._round = round_the_cap(harmonics, angles, GRADIENT_SINES, turned)

    @cached_property
    def _pairs(self) -> Floats:
        return np.einsum("tja,tkb->abtjk", self._round, self._round).reshape(5, 5, len(self._round), -1)

    def coefficients(self, state: Floats) -> Floats:
        return self.assembly.blocks(state).reshape(self.numbers.shape)

    def gradient(self, coefficients: Floats, angles: Floats | None = None) -> Floats:
        amplitudes = times(self._flat, coefficients).reshape(self._gradient.shape[:-1])
        waves = self._round if angles is None else round_the_cap(self.harmonics, angles, GRADIENT_SINES)
        return (amplitudes.transpose(0, 3, 2, 1) @ waves.T).transpose(0, 2, 3, 1)

    def forces(self, stresses: Floats) -> Floats:
        """On each coefficient, from the membrane energy's derivative by the gradient."""
        amplitudes = (self._areas * stresses).transpose(0, 3, 1, 2) @ self._round.transpose(2, 0, 1)
        return (amplitudes.transpose(0, 3, 2, 1).reshape(*self.numbers.shape[:2], 1, -1) @ self._flat)[
            :, :, 0
        ]

    def stiffness(self, moduli: Floats, pressure: float) -> Any:
        """Summed round the cap first, for each pair of harmonics, and then along the meridian."""
        elements, count, points = self._gradient.shape[:3]
        weighted = (self._areas[..., None] * moduli).reshape(elements * points, -1, 5, 5)
        paired = weighted.transpose(2, 3, 0, 1) @ self._pairs
        paired = paired.reshape(5, 5, elements, points, count, count).transpose(2, 5, 3, 4, 0, 1)
        right = paired.reshape(elements, count, points, -1, 5) @ self._gradient
        right = right.reshape(elements, count, points, count, 5, -1).transpose(0, 3, 2, 4, 1, 5)
        blocks = self._flat.swapaxes(-1, -2) @ right.reshape(elements, count, 5 * points, -1)
        blocks = blocks.reshape(elements, count, PER_ELEMENT, count, PER_ELEMENT)
        linear = self.bending + pressure * self.volume
        for index in range(count):
            blocks[:, index, :, index] += linear[:, index]
        return self.assembly.matrix(blocks)


def midpoints(count: int, span: float) -> Floats:
    """Over half a period, they sum cos kθ exactly for every k under twice their count."""
    return span * (np.arange(count) + 0.5) / count


def times(matrices: Floats, vectors: Floats) -> Floats:
    return (matrices @ vectors[..., None])[..., 0]

"""The lowest mode of a kind that isn't among the first few.

The member is solved again with its section confined to a few shapes of that kind, so that the modes of
the other kinds, however many lie lower, aren't there. That makes it an approximation.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.member.geometry import geometry_of
from bifurca.member.mesh.across import Across
from bifurca.member.mesh.along import Along
from bifurca.member.mesh.assembly import platings_of
from bifurca.member.mesh.blocks import STRESS_TERMS, StripHalf, field_roots, scattered
from bifurca.member.mesh.bulkhead import Bulkhead, Plating
from bifurca.member.mesh.frame import locate
from bifurca.member.mesh.strip import FIELDS, B
from bifurca.member.mesh.supports import holding_of
from bifurca.member.search.design import degree_for
from bifurca.member.search.families import Families, Family
from bifurca.member.search.refinement import Search, Stage
from bifurca.member.search.shares import kind_of
from bifurca.numerics.eigen import MatrixPencil, lowest_positive

_WINDOW = 12  # A longer member is solved only over this many half-waves, where they are most loaded.
_WAVES_IN_BLOCK = 4
_ACROSS_WAVES = 1.3
_END_WEAKNESS = {"clamped": 0.9, "pinned": 1.1, "free": 2.0}
_CANDIDATES = {"local": 1, "distortional": 3, "global": 1}


@dataclass(frozen=True, eq=False)
class KindMode:
    factor: float
    across: Across
    along: Along
    walls: Floats  # By function along, and unknown across.


class KindFinder:
    def __init__(self, search: Search, stage: Stage) -> None:
        self.stage, self.designer, self.ceiling = stage, search.problem.designer, search.ceiling
        self.model, self.progress = search.problem.model, search.problem.progress
        frame = self.designer.frame
        divisions = [
            self.designer.division(flat, _ACROSS_WAVES * number, 0)
            for flat, number in zip(frame.flats, self.designer.half_wave_across(), strict=True)
        ]
        self.across = Across(
            frame, divisions, self.model.structure.section, self.model.material, poisson=False
        )
        solved = stage.assembly.across
        self._samples = solved.sample(*locate(solved.frame, self.across.quadrature.points)[:2])
        self._places = search.survey.places
        along, sideways, shear = stage.compression_at(self._samples, self._places)
        self._severity = along + (np.maximum(sideways, 0) + abs(shear)) / 2
        self.families = Families(self.across, self._severity.max(axis=0), self.ceiling)
        self._bulkheads: dict[Plating, Bulkhead] = {}

    def lowest(self, kind: str) -> KindMode | None:
        modes = (self._lowest_in(family, kind) for family in self._families(kind) if family)
        return next((mode for mode in modes if mode), None)

    def _lowest_in(self, family: Family, kind: str) -> KindMode | None:
        self.progress.check()
        window = self._window(family) if kind != "global" else (0.0, self.model.structure.length)
        along = self._along(family.half_wave, window)
        basis = np.hstack([family.in_plane, family.warping])
        first, last = (along.first[along.station_at(x)] for x in window)
        free = np.zeros((along.size, basis.shape[1]), bool)
        free[first : last + 1] = True
        for row in {first, last} - {0, along.size - 1}:
            free[row, : family.in_plane.shape[1]] = False
        kept = np.flatnonzero(free)
        pencil = MatrixPencil(*(each[kept][:, kept] for each in self._matrices(basis, along, window, kind)))
        modes = lowest_positive(pencil, _CANDIDATES[kind], self.progress, ceiling=self.ceiling)
        for value, vector in zip(modes.values, modes.vectors.T, strict=True):
            amplitudes = np.zeros(free.shape)
            amplitudes[free] = vector
            walls = amplitudes @ basis.T
            if (
                kind_of(self.families.classifier.squares((along.quadrature[0] @ walls).T) @ along.weights)
                == kind
            ):
                return KindMode(float(value), self.across, along, walls)
        return None

    def _families(self, kind: str) -> Iterable[Family | None]:
        geometry = geometry_of(self.model.structure)
        if kind == "local":
            return self.families.local(self.designer.widest, self.designer.longest_bay)
        if kind == "global":
            return [self.families.rigid(self._longest_between(geometry.supports))]
        longest = self._longest_between((*geometry.supports, *geometry.diaphragms))
        return [self.families.distortional(self.designer.widest, longest)]

    def _longest_between(self, parts: tuple) -> float:
        return float(np.diff(sorted([0, self.model.structure.length, *(each.x for each in parts)])).max())

    def _window(self, family: Family) -> tuple[float, float]:
        length, reach = self.model.structure.length, _WINDOW * family.half_wave
        if reach >= length:
            return 0.0, length
        ends = np.array(self.designer.bay_ends)
        motion = (self.families.classifier.measure @ family.in_plane).reshape(2, len(self.across.widths), -1)
        work = self._severity @ (motion**2).sum(axis=(0, 2))
        # Bays too short for the wave hinder it.
        work *= np.minimum(np.diff(ends)[np.searchsorted(ends, self._places) - 1] / family.half_wave, 1)
        # Other things being equal, walls buckle first at an end that lets them turn.
        for place, end in zip((0, -1), self.model.structure.ends, strict=True):
            work[place] *= _END_WEAKNESS[end]
        centre = self._places[work.argmax()]
        start = min(max(centre - reach / 2, 0), length - reach)
        nearest = (float(ends[abs(ends - x).argmin()]) for x in (start, start + reach))
        first, last = (
            end if abs(end - x) < reach / 4 else x
            for end, x in zip(nearest, (start, start + reach), strict=True)
        )
        return first, last

    def _along(self, half_wave: float, window: tuple[float, float]) -> Along:
        cuts = np.array(sorted(self.designer.cuts))
        cuts = np.union1d(cuts, [x for x in window if abs(cuts - x).min() > 1e-3 * half_wave])
        stations, degrees = [0.0], []
        for start, end in pairwise(cuts):
            count = (end - start) / half_wave * (window[0] < (start + end) / 2 < window[1])
            blocks = max(int(np.ceil(count / _WAVES_IN_BLOCK)), 1)
            stations += np.linspace(start, end, blocks + 1)[1:].tolist()
            degrees += [degree_for(1.6 * count / blocks) + 1 + (count > 0.3) if count else 1] * blocks
        return Along(np.array(stations), np.array(degrees))

    def _matrices(
        self, basis: Floats, along: Along, window: tuple[float, float], kind: str
    ) -> tuple[Any, Any]:
        across, width = self.across, basis.shape[1]
        samples = across.quadrature
        strains = np.array([each @ basis for each in across.strains])
        roots = (
            field_roots(samples.thicknesses).reshape(-1, 1) * np.sqrt(np.tile(across.widths, FIELDS))[:, None]
        )
        shapes = np.array([each @ basis * roots for each in (samples.values, samples.slopes)])
        shapes = shapes.reshape(2, FIELDS, -1, width).transpose(0, 2, 1, 3)
        products = shapes.swapaxes(2, 3)[:, None] @ shapes[None]
        elastic = StripHalf(strains.swapaxes(1, 2)[:, None] @ strains[None], products)
        loaded = StripHalf(0 * elastic.stiffness, products)
        first, last = (along.station_at(x) for x in window)
        forces = self.stage.compression_at(self._samples, along.points)
        stiffness, weight = [], []
        for block in range(first, last):
            numbers = np.arange(width * along.first[block], width * (along.first[block + 1] + 1))
            mine = forces[:, along.first_point[block] : along.first_point[block + 1]]
            size = along.lengths[block], int(along.degrees[block])
            stiffness.append((elastic.matrix(*size), numbers))
            weight.append((loaded.matrix(*size, STRESS_TERMS, -mine), numbers))

        def at(station: int) -> np.ndarray:
            return width * along.first[station] + np.arange(width)

        for station, springs in holding_of(
            self.model.structure, across, along, self.model.material.E
        ).springs.items():
            stiffness.append((basis.T @ (springs @ basis), at(station)))
        if kind == "global":
            # A stiffener that carries a load from above tips over with the section.
            twist = across.areas @ samples.field(B) @ basis / across.areas.sum()
            for x, work in self._bulkhead_work:
                weight.append((work * np.outer(twist, twist), at(along.station_at(x))))
        else:
            condensed: dict[Plating, Floats] = {}
            for station, plating in platings_of(self.model.structure, along):
                if first <= station <= last:
                    if plating not in condensed:
                        condensed[plating] = self._bulkhead(plating).condensed(basis)
                    stiffness.append((condensed[plating], at(station)))
        return scattered(stiffness, width * along.size), scattered(weight, width * along.size)

    def _bulkhead(self, plating: Plating) -> Bulkhead:
        if plating not in self._bulkheads:
            self._bulkheads[plating] = Bulkhead(plating, self.across, self.model.material, 3, 0)
        return self._bulkheads[plating]

    @cached_property
    def _bulkhead_work(self) -> list[tuple[float, float]]:
        assembly = self.stage.assembly
        return [
            (assembly.along.stations[placed.station], float((forces[:2] * placed.bulkhead.areas).sum()))
            for placed, forces in zip(assembly.bulkheads, self.stage.weights.bulkheads, strict=True)
        ]

"""How the path engine's presentation sees a cap."""

from dataclasses import replace

from bifurca.arrays import Floats
from bifurca.cap.description import CapModel
from bifurca.cap.display import Display
from bifurca.cap.shell import Deformation
from bifurca.cap.stations import CROWN, Critical, Station
from bifurca.model.units import STRESS
from bifurca.results import Chart, Shape
from bifurca.results.words import heading, quantity
from bifurca.stability.presentation import PathView
from bifurca.stability.records import CriticalPoint, Point


class CapView(PathView):
    """It labels states by their pressure, since λ is the cap's own parameter, and modes by their harmonic."""

    def __init__(self, display: Display, imperfection: Deformation | None = None) -> None:
        self.model = model = display.model

        def state_shape(point: Point) -> Shape:
            assert isinstance(point, Station)
            return display.state(point.deformation, imperfection)

        def mode_shape(critical: CriticalPoint, pick: Floats) -> Shape:
            assert isinstance(critical, Critical)
            return display.mode(critical.deformations[int(pick.argmax())])

        super().__init__(
            CROWN,
            heading("Crown deflection", model.units.length),
            state_shape,
            mode_shape,
            load_words=lambda load_factor: pressure_words(model, load_factor),
            reference_load=model.classical_pressure / model.pressure if model.pressure > 0 else None,
            reference_label="Classical pressure",
        )

    def state(self, point: Point) -> Shape:
        return replace(super().state(point), label=f"p = {pressure_words(self.model, point.load_factor, 4)}")

    def mode(self, critical: CriticalPoint, index: int, label: str) -> Shape:
        assert isinstance(critical, Critical)
        shape = super().mode(critical, index, label)
        return replace(shape, caption=f"{waves_words(critical.harmonic)}. {shape.caption}")


def pressure_words(model: CapModel, load_factor: float, digits: int = 3) -> str:
    return quantity(load_factor * model.pressure, STRESS, model.unit_system, digits)


def waves_words(harmonic: int) -> str:
    if not harmonic:
        return "Axisymmetric (n = 0)"
    return f"{harmonic} wave{'s' * (harmonic > 1)} round the cap (n = {harmonic})"


def pressure_heading(model: CapModel, label: str = "Pressure") -> str:
    return heading(label, model.unit_system.label(STRESS))


def in_pressure(chart: Chart, model: CapModel, label: str = "Pressure") -> Chart:
    """A chart of load factors as one of pressures."""
    series = tuple(replace(each, y=each.y * model.pressure) for each in chart.series)
    return replace(chart, y_label=pressure_heading(model, label), series=series)

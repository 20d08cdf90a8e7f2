"""A plate's bending as contours, a table of probes, and words."""

import math

import numpy as np

from bifurca.arrays import Floats
from bifurca.model.units import LENGTH
from bifurca.plate.bending import Bending, State
from bifurca.plate.description import Membrane, PlateModel
from bifurca.plate.geometry import position
from bifurca.results import Field, Measure, Result, Shape, Table, words
from bifurca.results.panels import along_z, grid_mesh, von_mises

_CONTOURS = 12
_TRACE = 0.01  # Negative values smaller than this much of the largest don't need a hue of their own.
_STROKE_SPACING = 4  # In cells of the grid.
# Beyond this deflection, in thicknesses, membrane action stiffens a plate noticeably.
_LINEAR_LIMIT = 0.5


def bending_result(model: PlateModel, bending: Bending, error: float) -> Result:
    length, moment = model.units.length, f"{model.units.force}·{model.units.length}/{model.units.length}"
    probes = _probes(bending.probed)
    columns = (
        "Probe",
        "of a",
        "of b",
        f"w ({length})",
        f"m1 ({moment})",
        f"m2 ({moment})",
        "Angle (°)",
    )
    rows = tuple(
        (
            index + 1,
            *at,
            probe["w"],
            *("unbounded" if probe[key] is None else probe[key] for key in ("m1", "m2")),
            probe["angle"],
        )
        for index, (at, probe) in enumerate(zip(bending.survey.probes.tolist(), probes, strict=True))
    )
    deflection = words.quantity(bending.headline, LENGTH, model.unit_system, 4)
    summary = f"The largest deflection is {deflection}"
    measures = {"deflection": Measure("Largest deflection", bending.headline, length)}
    if bending.peak_moment is not None:
        summary += f", and the largest moment {words.number(bending.peak_moment)} {moment}"
    summary += f", {words.accuracy(error)}."
    if bending.survey.unbounded:
        summary += f" Moments are unbounded {_listed(list(bending.survey.unbounded))}."
    for key, unit in (("w", length), ("m1", moment), ("m2", moment)) if probes else ():
        value = probes[0][key]
        measures[key] = Measure(f"{key} at the first probe", math.nan if value is None else value, unit)
    return Result(
        "static",
        summary,
        {"probes": probes, "largest_deflection": bending.headline, "largest_moment": bending.peak_moment},
        error_estimate=error,
        warnings=_warnings(model, bending),
        measures=measures,
        tables=(Table("Probes", columns, rows),) if rows else (),
        shapes=(_shape(model, bending, f"Bending, with a largest deflection of {deflection}.", moment),),
    )


def _listed(places: list[str]) -> str:
    if len(places) > 4:
        places = [*places[:3], f"at {len(places) - 3} more points"]
    return " and ".join(filter(None, (", ".join(places[:-1]), places[-1])))


def _probes(state: State) -> list[dict[str, float | None]]:
    keys = ("w", "m1", "m2", "angle", "mx", "my", "mxy")
    table = np.vstack([state.w, state.principal, np.degrees(state.direction), state.moments]).T.tolist()
    return [
        {key: None if math.isnan(each) else each for key, each in zip(keys, row, strict=True)}
        for row in table
    ]


def _warnings(model: PlateModel, bending: Bending) -> tuple[str, ...]:
    thickness = model.structure.thickness
    warnings = words.yield_warnings(
        6 * von_mises(bending.field.moments.reshape(3, -1).T) / thickness**2, model
    )
    if abs(bending.headline) > _LINEAR_LIMIT * thickness:
        warnings += (
            f"The deflection is {words.number(abs(bending.headline) / thickness, 2)} times the thickness. "
            "Linear theory holds up to about half of it; beyond that, membrane action may stiffen the plate.",
        )
    if any(isinstance(load, Membrane) for load in model.loads):
        warnings += ("Membrane loads play no part in this first-order analysis of bending.",)
    return warnings


def _shape(model: PlateModel, bending: Bending, caption: str, unit: str) -> Shape:
    points = position(model.structure, bending.survey.xi[:, None], bending.survey.eta)
    state = bending.field

    def field(label: str, values: Floats, unit: str, strokes: Floats | None = None) -> Field:
        signed = bool(np.nanmin(values) < -_TRACE * np.nanmax(values))
        return Field(
            label, values.ravel().astype(np.float32), unit, signed, contours=_CONTOURS, strokes=strokes
        )

    fields = (
        field("Deflection w", state.w, model.units.length),
        field("Principal moment m1", state.principal[0], unit, _strokes(points, state.direction)),
        field("Principal moment m2", state.principal[1], unit, _strokes(points, state.direction + np.pi / 2)),
        *(
            field(f"Moment {name}", each, unit)
            for name, each in zip(("mx", "my", "mxy"), state.moments, strict=True)
        ),
    )
    return Shape(
        "Bending", caption, grid_mesh(points), along_z(-state.w.ravel()), is_mode=False, fields=fields
    )


def _strokes(points: Floats, angles: Floats) -> Floats:
    chosen = (slice(_STROKE_SPACING // 2, -1, _STROKE_SPACING),) * 2
    centres, turns = points[chosen].reshape(-1, 3), angles[chosen].ravel()
    area = np.ptp(points[:, 0, 0]) * np.ptp(points[0, :, 1])
    arms = 0.3 * np.sqrt(area / len(turns)) * np.column_stack([np.cos(turns), np.sin(turns), 0 * turns])
    return np.stack([centres - arms, centres + arms], axis=1)[np.isfinite(turns)].astype(np.float32)

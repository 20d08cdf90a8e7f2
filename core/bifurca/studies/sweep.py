"""Repeats one analysis while a number of the model varies."""

import time
from dataclasses import replace
from typing import Any

import numpy as np

from bifurca.analysis import run_analysis
from bifurca.errors import ModelError, SolveError, Stopped
from bifurca.kinds import model_from_data
from bifurca.model.base import Model
from bifurca.model.fields import Quantity, Reading
from bifurca.model.parameters import Parameter
from bifurca.model.sweep import Sweep
from bifurca.progress import Progress
from bifurca.results import Result
from bifurca.studies.curves import Curve, sweep_result
from bifurca.tasks import outcomes

_OFFER_SECONDS = 0.4


def run_sweep(model: Model, index: int, progress: Progress) -> Result:
    """`index` is the sweep's among the model's analyses. Stop gives the points so far."""
    start = offered = time.perf_counter()
    sweep: Sweep = model.analyses[index]
    try:
        variants, parameter, values = _plan(model, sweep)
    except ModelError as error:
        raise ModelError(error.reason, ("analyses", index, *error.place)) from None
    curves = [Curve(label, [None] * len(values)) for label in variants]
    tasks = [(variant.to_data(), parameter.place, value) for variant in variants.values() for value in values]

    def so_far() -> Result:
        return replace(sweep_result(sweep, parameter, values, curves), seconds=time.perf_counter() - start)

    try:
        progress.report(0, f"Solving {len(tasks)} points")
        for done, (task, outcome) in enumerate(outcomes(_solve_point, tasks, progress), 1):
            if isinstance(outcome, Exception):
                reason = (
                    str(outcome) if isinstance(outcome, SolveError) else f"Its worker failed: {outcome!r}"
                )
                outcome = Result(
                    sweep.analysis.kind, f"No result. {reason}", warnings=(reason,), complete=False
                )
            curves[task // len(values)].results[task % len(values)] = outcome
            if time.perf_counter() - offered > _OFFER_SECONDS:
                progress.partial(so_far)
                offered = time.perf_counter()
            progress.report(done / len(tasks), f"Solved {done} of {len(tasks)} points")
    except Stopped:
        pass
    return so_far()


def _plan(model: Model, sweep: Sweep) -> tuple[dict[str, Model], Parameter, list[float]]:
    variants = {} if sweep.variants else {"": sweep.repeated(model)}
    for number, variant in enumerate(sweep.variants):
        try:
            if variant.label in variants:
                raise ModelError("Two variants have this label.")
            variants[variant.label] = sweep.repeated(model, variant)
        except ModelError as error:
            raise ModelError(str(error), ("variants", number)) from None
    try:
        parameter, *_ = map(sweep.varied, variants.values())
    except ModelError as error:
        raise ModelError(error.reason, ("parameter",)) from None
    try:
        values = [
            Quantity(parameter.dimension).read(each, Reading(model.unit_system)) for each in sweep.values
        ]
    except ModelError as error:
        raise ModelError(error.reason, ("values",)) from None
    return variants, parameter, values


def _solve_point(task: tuple[dict[str, Any], Any, float], progress: Progress) -> Result:
    data, place, value = task
    model = model_from_data(data).edited({place: value})
    result = run_analysis(model, model.analyses[0], progress)
    # One shape for each point is what the chart can show, and all of them would fill the memory.
    shapes = [shape for shape in result.shapes if shape.is_mode] or result.shapes[-1:]
    kept = tuple(replace(shape, displacement=shape.displacement.astype(np.float32)) for shape in shapes[:1])
    return replace(result, shapes=kept, films=(), charts=(), tables=())

"""Overall buckling beside face wrinkling and shear crimping, and which of them comes first."""

import math
from collections.abc import Iterator
from dataclasses import replace

from bifurca.model.units import STRESS
from bifurca.results import Measure, Result, Table, words
from bifurca.results.panels import Loading, von_mises
from bifurca.sandwich.description import SandwichModel
from bifurca.sandwich.section import (
    FOAM_MODULUS_RATIO,
    WRINKLING_COEFFICIENT,
    Section,
    closed_form_factor,
    crimping_factor,
    membrane_forces,
    wrinkling_factor,
)

OVERALL, WRINKLING, CRIMPING = "overall buckling", "face wrinkling", "shear crimping"
_OUTSTAND_K = 0.425  # Of a long plate with one edge hinged and the other free.


def with_local_failures(result: Result, model: SandwichModel, loading: Loading, overall_modes: int) -> Result:
    """The result's modes after the first `overall_modes` are crimping."""
    if not result.load_factors:
        nothing = ("failure", "failure_load_factor", "wrinkling_load_factor", "crimping_load_factor")
        return replace(result, values={**result.values, **dict.fromkeys(nothing)})
    section, forces = Section.of(model), membrane_forces(model)
    factors = {
        CRIMPING: crimping_factor(section, forces),
        OVERALL: result.load_factors[0],
        WRINKLING: wrinkling_factor(model, forces),
    }
    failure = min(factors, key=lambda name: factors[name])
    kinds = [OVERALL if index < overall_modes else CRIMPING for index in range(len(result.load_factors))]
    (modes,) = result.tables
    rows = tuple((*row, kind) for row, kind in zip(modes.rows, kinds, strict=True))
    failures = Table(
        "Failures",
        ("Failure", *modes.columns[1:], "From"),
        tuple(
            (
                name.capitalize() + (" (governs)" if name == failure else ""),
                factors[name],
                *loading.figures(factors[name]),
                formula,
            )
            for name, formula in _formulas(model).items()
        ),
    )
    exact = closed_form_factor(model, forces)
    stress = factors[failure] * von_mises(forces[None]) / loading.thickness
    return replace(
        result,
        summary=_summary(result, model, loading, factors, failure),
        values={
            **result.values,
            "failure": failure,
            "failure_load_factor": factors[failure],
            "wrinkling_load_factor": factors[WRINKLING],
            "crimping_load_factor": factors[CRIMPING],
        },
        governing=failure,
        warnings=(*words.yield_warnings(stress, model), *_outstand_warnings(model, factors[failure])),
        method=" Wrinkling and crimping are checked against the larger principal compression.",
        measures={
            "failure_load_factor": Measure("Governing load factor", factors[failure]),
            **result.measures,
            "load_factor": Measure(OVERALL.capitalize(), factors[OVERALL]),
            "wrinkling": Measure(WRINKLING.capitalize(), factors[WRINKLING]),
            "crimping": Measure(CRIMPING.capitalize(), factors[CRIMPING]),
            **({} if exact is None else {"k_closed_form": Measure("Closed form", loading.figures(exact)[2])}),
        },
        tables=(replace(modes, columns=(*modes.columns, "Kind"), rows=rows), failures),
        shapes=tuple(
            replace(
                shape,
                group=kind,
                caption=shape.caption
                + ("" if kind == OVERALL else " Crimping has no one shape; this is a sketch."),
            )
            for shape, kind in zip(result.shapes, kinds, strict=True)
        ),
    )


def _formulas(model: SandwichModel) -> dict[str, str]:
    panel = model.structure
    assumed = "" if panel.core_modulus else f", with Ec = {FOAM_MODULUS_RATIO:g}·G"
    return {
        OVERALL: "the lowest mode",
        WRINKLING: f"σ = {WRINKLING_COEFFICIENT:g}·∛(Ef·Ec·G){assumed}",
        CRIMPING: "N = G·tc" if panel.shear_depth == "core" else "N = G·(tc + tf)²/tc",
    }


def _summary(
    result: Result, model: SandwichModel, loading: Loading, factors: dict[str, float], failure: str
) -> str:
    accuracy = words.accuracy(result.error_estimate or 0)
    text = f"{failure.capitalize()} governs at {loading.in_words(factors[failure], model)}, "
    text += f"ε = {words.number(Section.of(model).epsilon, 3)}"
    if failure == WRINKLING:
        text += f". Overall buckling would need a factor of {words.number(factors[OVERALL])}"
    text += f", {accuracy}."
    if result.reversed_load_factor is not None and -result.reversed_load_factor < 0.999 * factors[OVERALL]:
        text += f" The reversed load buckles it at a factor of {words.number(-result.reversed_load_factor)}."
    return text


def _outstand_warnings(model: SandwichModel, factor: float) -> Iterator[str]:
    panel, material, forces = model.structure, model.material, membrane_forces(model)
    modulus = _OUTSTAND_K * math.pi**2 * material.E / (12 * (1 - material.nu**2))
    for number, bar in enumerate(panel.stiffeners, 1):
        outstand, stress = (
            (bar.height - panel.depth) / 2,
            factor * forces[1 - bar.axis] / (2 * panel.face_thickness),
        )
        if outstand > 0 and (limit := modulus * (bar.thickness / outstand) ** 2) < stress:
            yield (
                f"Stiffener {number} is so slender that it may buckle on its own first, from about "
                f"{words.quantity(limit, STRESS, model.unit_system)}. The model keeps its section rigid."
            )

import pytest

import bifurca
from bifurca import ModelError
from bifurca.model.parameters import parameters
from bifurca.progress import Progress
from bifurca.solving import results_of
from tests.samples import PLATE_STRESS, box, plate_sweep


def factors(results):
    return [result.load_factors[0] for result in results]


def test_a_plate_buckles_with_the_cube_of_its_thickness():
    (sweep,) = bifurca.solve(plate_sweep([5, "1 cm", 20]))
    data = sweep.to_json()
    assert data["values"] == [5, 10, 20]
    assert [each["load_factors"][0] for each in data["results"]] == pytest.approx(
        [PLATE_STRESS / 8, PLATE_STRESS, 8 * PLATE_STRESS], rel=1e-3
    )
    assert sweep.complete
    assert sweep.charts[0].series[0].shapes == (0, 1, 2)


def test_a_point_that_fails_keeps_the_others():
    (sweep,) = bifurca.solve(plate_sweep([10, -1, 20]))
    assert [result.complete for result in sweep.results] == [True, False, True]
    assert not sweep.complete
    assert "1 of 3 points failed" in sweep.summary
    assert any("must be more than 0" in warning for warning in sweep.warnings)


def test_stop_keeps_the_points_so_far():
    reports = []
    progress = Progress(lambda *report: reports.append(report), stop_requested=lambda: len(reports) > 2)
    (sweep,) = results_of(plate_sweep([10, 11, 12, 13, 14]), progress)
    assert [result is not None for result in sweep.results] == [True, True, False, False, False]
    assert not sweep.complete
    assert sweep.summary.startswith("Stopped after 2 of 5")


def test_each_variant_has_its_own_curve():
    variants = [{"label": "Steel"}, {"label": "Half as stiff", "changes": {"materials.steel.E": 102500}}]
    (sweep,) = bifurca.solve(plate_sweep([10, 12], variants=variants))
    steel, soft = (factors(variant["results"]) for variant in sweep.variants)
    assert soft == pytest.approx([each / 2 for each in steel])
    assert {"Steel", "Half as stiff"} <= {series.label for series in sweep.charts[0].series}


def test_a_sweep_means_the_same_in_other_units():
    variants = [{"label": "Long", "changes": {"structure.a": 1500}}]
    model = plate_sweep([8, 12], variants=variants)
    here, there = (bifurca.solve(each)[0] for each in (model, model.in_units("m", "kN")))
    assert there.to_json()["values"] == [0.008, 0.012]
    assert factors(there.results) == pytest.approx(factors(here.results), rel=1e-6)


@pytest.mark.parametrize(
    ("parameter", "reason"),
    [
        ("structure.thicknes", "Did you mean “thickness”"),
        ("structure.edges", "single number"),
        ("loads.2.nx", "1 to 1"),
    ],
)
def test_a_wrong_parameter_is_named(parameter, reason):
    with pytest.raises(ModelError, match=f"analyses.1.parameter: .*{reason}"):
        bifurca.solve(plate_sweep([1], parameter))


def test_every_number_is_offered_by_its_label():
    model = box().with_item(("structure", "stiffeners"), {"count": 2, "height": 80, "thickness": 10})
    offered = {each.heading for each in parameters(model)}
    assert {
        "Length (mm)",
        "Stiffeners 1: height (mm)",
        "Stiffeners 1: count",
        "Young's modulus (MPa)",
    } <= offered

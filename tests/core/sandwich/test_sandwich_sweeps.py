from itertools import groupby

import pytest

import bifurca
from bifurca_resources import FOLDER


def swept(name):
    (result,) = bifurca.solve(bifurca.load(FOLDER / "examples" / f"{name}.toml"))
    return result


def test_k_follows_the_closed_form_over_the_aspect_ratios():
    series = swept("sandwich-aspect-sweep").charts[0].series
    assert series[-1].label == "Closed form"
    assert series[0].y == pytest.approx(series[-1].y, rel=2e-3)


def test_a_stiffening_core_passes_through_all_three_failures():
    failures = [
        failure for failure, _ in groupby(each.failure for each in swept("sandwich-core-sweep").results)
    ]
    assert failures == ["shear crimping", "face wrinkling", "overall buckling"]

import pytest

from tests.verification.cases import cases


@pytest.mark.parametrize("case", list(cases()), ids=lambda case: case.name)
def test_agrees_with_the_reference(case):
    comparisons = case.comparisons()
    assert comparisons
    for key, reference, ours in comparisons:
        wanted = pytest.approx(reference, rel=case.tolerance) if isinstance(reference, float) else reference
        assert ours == wanted, key

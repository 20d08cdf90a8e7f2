import pytest

from tests.verification.honesty import KINDS, run_trial


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_the_error_estimate_holds_on_a_random_model(kind, seed):
    trial = run_trial(kind, seed)
    assert trial.honest, trial
    assert not trial.dangerous, trial

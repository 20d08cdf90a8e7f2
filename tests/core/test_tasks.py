import os
import time
from pathlib import Path

import pytest

from bifurca import tasks
from bifurca.errors import SolveError, Stopped
from bifurca.progress import UNWATCHED, Progress
from bifurca.solving import results_of
from tests.samples import PLATE_STRESS, plate_sweep


def square_and_process(task, progress):
    if task == "fail":
        raise SolveError("It failed.")
    if task == "die":
        os._exit(1)
    if task == "hang":
        time.sleep(600)
    if isinstance(task, Path):
        if not task.exists():
            task.touch()
            os._exit(1)
        return "second try", os.getpid()
    return task**2, os.getpid()


@pytest.fixture
def always_a_pool(monkeypatch):
    monkeypatch.setattr(tasks, "WORTH_A_POOL_SECONDS", -1)


@pytest.fixture(scope="module")
def scheduler():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=60, **options) as cluster:
        yield cluster.scheduler_address


@pytest.mark.usefixtures("always_a_pool")
def test_a_pool_outlives_a_task_that_fails_and_a_worker_that_dies():
    found = dict(tasks.outcomes(square_and_process, [2, "fail", "die", 3], UNWATCHED))
    assert (found[0][0], found[3][0]) == (4, 9)
    assert found[0][1] != os.getpid()
    assert str(found[1]) == "It failed."
    assert isinstance(found[2], Exception)


@pytest.mark.usefixtures("always_a_pool")
def test_stop_ends_workers_that_are_busy():
    asked = iter([False] * 5)
    with pytest.raises(Stopped):
        list(
            tasks.outcomes(
                square_and_process, ["hang"] * 2, Progress(stop_requested=lambda: next(asked, True))
            )
        )


def test_a_cluster_gives_the_same_sweep(scheduler):
    (sweep,) = results_of(plate_sweep([10, 20]), Progress(scheduler=scheduler))
    assert [each.load_factors[0] for each in sweep.results] == pytest.approx(
        [PLATE_STRESS, 8 * PLATE_STRESS], rel=1e-3
    )


def test_a_cluster_repeats_the_task_of_a_worker_that_dies(scheduler, tmp_path):
    found = dict(tasks.outcomes(square_and_process, [2, tmp_path / "died", 3], Progress(scheduler=scheduler)))
    assert [found[index][0] for index in range(3)] == [4, "second try", 9]

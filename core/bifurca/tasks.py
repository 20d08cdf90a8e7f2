"""Independent tasks, spread over this machine's cores or over a Dask cluster."""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from bifurca.errors import ModelError, SolveError
from bifurca.progress import UNWATCHED, Progress

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

# Workers take about a second to start, so a study that will be over sooner stays in this process.
WORTH_A_POOL_SECONDS = 3.0
_POLL_SECONDS = 0.03
_IN_WORKER = "BIFURCA_WORKER"
_WORKER_ENVIRONMENT = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", _IN_WORKER), "1"
)


def outcomes(
    work: Callable[[Task, Progress], Outcome], tasks: Sequence[Task], progress: Progress
) -> Iterator[tuple[int, Outcome | Exception]]:
    """Yield each task's index and outcome as it ends. One that fails yields its error, and the rest go on.

    `work` is a module-level function. Stop is raised from the iteration, and ends the workers.
    """
    if progress.scheduler:
        with _cluster(progress.scheduler) as client:
            yield from _gathered(
                {i: client.submit(_attempt, work, task, pure=False) for i, task in enumerate(tasks)}, progress
            )
        return
    start = time.perf_counter()
    for index, task in enumerate(tasks):
        remaining = len(tasks) - index
        expected = (time.perf_counter() - start) / max(index, 1) * remaining
        if expected > WORTH_A_POOL_SECONDS and remaining > 1 and _IN_WORKER not in os.environ:
            yield from _in_pool(work, dict(list(enumerate(tasks))[index:]), progress)
            return
        progress.check()
        yield index, _attempt(work, task, progress.silent())


def _attempt(
    work: Callable[[Task, Progress], Outcome], task: Task, progress: Progress = UNWATCHED
) -> Outcome | Exception:
    try:
        return work(task, progress)
    except (ModelError, SolveError) as error:
        return SolveError(str(error))


def _in_pool(
    work: Callable[[Task, Progress], Outcome], tasks: dict[int, Task], progress: Progress
) -> Iterator[tuple[int, Outcome | Exception]]:
    import loky  # Unlike the standard pool, it doesn't run the user's script again, and can end its workers.

    pool = loky.ProcessPoolExecutor(min(loky.cpu_count(), len(tasks)), env=_WORKER_ENVIRONMENT)
    casualties = {}
    try:
        futures = {index: pool.submit(_attempt, work, task) for index, task in tasks.items()}
        for index, outcome in _gathered(futures, progress):
            if isinstance(outcome, loky.BrokenProcessPool) and len(tasks) > 1:
                casualties[index] = tasks[index]
            else:
                yield index, outcome
    finally:
        pool.shutdown(wait=True, kill_workers=True)
    # A worker that dies takes the whole pool with it. Alone, only the task at fault fails again.
    for index, task in casualties.items():
        yield from _in_pool(work, {index: task}, progress)


def _gathered(futures: dict[int, Any], progress: Progress) -> Iterator[tuple[int, Any]]:
    while futures:
        progress.check()
        for index in [index for index, future in futures.items() if future.done()]:
            future = futures.pop(index)
            try:
                outcome = future.result()
            except Exception as error:
                outcome = error
            yield index, outcome
        time.sleep(_POLL_SECONDS)


@contextmanager
def _cluster(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise ModelError(
            'A cluster needs Dask. Install Bifurca with its extra: pip install ".[cluster]"'
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ModelError(f"There is no Dask scheduler at {address}: {error}") from None
    with client:
        yield client

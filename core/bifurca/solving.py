"""The one way to solve a model, for the window, the command line and scripts."""

from collections.abc import Iterator

from bifurca.analysis import run_analysis
from bifurca.errors import ModelError
from bifurca.model.base import Model
from bifurca.model.sweep import Sweep
from bifurca.progress import UNWATCHED, Progress
from bifurca.results import Result
from bifurca.studies.sweep import run_sweep


def solve(model: Model) -> list[Result]:
    """Run every analysis of a model, and return one result for each.

    Bad input raises `ModelError`. An analysis that can't finish returns a result whose `complete` is
    false and whose `summary` says why.
    """
    return list(results_of(model, UNWATCHED))


def results_of(model: Model, progress: Progress) -> Iterator[Result]:
    if not model.analyses:
        raise ModelError("There is nothing to solve. Add an analysis.", ("analyses",))
    share = 1 / len(model.analyses)
    for index, analysis in enumerate(model.analyses):
        own = progress.within(index * share, (index + 1) * share)
        own.check()
        yield (
            run_sweep(model, index, own)
            if isinstance(analysis, Sweep)
            else run_analysis(model, analysis, own)
        )

"""Running one analysis of any kind of structure."""

import time
from dataclasses import replace

from threadpoolctl import threadpool_limits

from bifurca.errors import SolveError
from bifurca.kinds import solver_of
from bifurca.model.analyses import Analysis
from bifurca.model.base import Model
from bifurca.progress import Progress
from bifurca.results import Result


def run_analysis(model: Model, analysis: Analysis, progress: Progress) -> Result:
    """A failure comes back as an incomplete result that says why. Bad input and Stop are raised."""
    start = time.perf_counter()
    solver = solver_of(model)  # This loads SciPy's own BLAS, so the limit applies to it too.
    try:
        # The pools of NumPy and SciPy wait on each other's cores: two threads double the time of a solve.
        with threadpool_limits(1):
            result = solver(model, analysis, progress)
    except SolveError as error:
        result = _failure(analysis, str(error))
    except MemoryError:
        result = _failure(
            analysis, "There is not enough memory. Loosen the tolerance, or simplify the model."
        )
    return replace(result, seconds=time.perf_counter() - start)


def _failure(analysis: Analysis, reason: str) -> Result:
    return Result(analysis.kind, f"No result. {reason}", warnings=(reason,), complete=False)

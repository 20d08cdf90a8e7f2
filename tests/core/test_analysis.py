from threadpoolctl import threadpool_info, threadpool_limits

from bifurca.progress import Progress
from bifurca.solving import results_of
from tests.samples import box


def test_an_analysis_runs_on_one_blas_thread_and_gives_the_others_back():
    def threads():
        return {pool["num_threads"] for pool in threadpool_info()}

    seen = set()
    with threadpool_limits(2):
        list(results_of(box(), Progress(lambda *_: seen.update(threads()))))
        assert 2 in threads()
    assert seen == {1}

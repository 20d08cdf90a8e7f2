"""Solves the document's model beside the window, and hands the results to the document."""

from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from bifurca.errors import ModelError
from bifurca.model.base import Model
from bifurca.progress import Progress
from bifurca.results import Result
from bifurca.solving import results_of
from bifurca_gui.document.document import Document, Solution
from bifurca_gui.jobs.job import Job

# A solver deep in one library call can't hear Stop. After this it is left to end unheard.
_STOP_PATIENCE_MS = 600
_EDIT_PAUSE_MS = 120
QUICK_SECONDS = 1.0


class Solver(QObject):
    started = Signal()
    progressed = Signal(float, str)
    ended = Signal(bool)  # Whether the user asked for this solve and it gave results.
    refused = Signal(ModelError)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._job: Job | None = None
        self._automatic = False
        self.model = document.model  # The one that was last sent to be solved.
        self.as_i_edit = False
        self.was_stopped = False
        self._patience = QTimer(self, singleShot=True, interval=_STOP_PATIENCE_MS)
        self._patience.timeout.connect(self._give_up)
        self._pause = QTimer(self, singleShot=True, interval=_EDIT_PAUSE_MS)
        self._pause.timeout.connect(lambda: self._start(automatic=True))
        document.changed.connect(self._follow_edit)
        document.opened.connect(self._give_up)

    @property
    def running(self) -> bool:
        return self._job is not None

    @property
    def is_quick(self) -> bool:
        solution = self._document.solution
        return solution is not None and all(
            result.complete and result.seconds < QUICK_SECONDS for result in solution.results
        )

    def solve(self) -> None:
        self._start(automatic=False)

    def stop(self) -> None:
        if self._job and not self._patience.isActive():
            self.was_stopped = True
            self._job.requestInterruption()
            self._patience.start()

    def shut_down(self) -> None:
        self._pause.stop()
        self._let_go()
        for job in self.findChildren(Job):
            job.wait()

    def _follow_edit(self) -> None:
        if self.as_i_edit and (self._document.outdated or self.running):
            self._pause.start()

    def _start(self, automatic: bool) -> None:
        self._pause.stop()
        self._let_go()
        model = self.model = self._document.model
        self._automatic, self.was_stopped = automatic, False
        self._job = Job(lambda progress: _solution(model, progress), self)
        self._job.progressed.connect(self._tell)
        self._job.partial.connect(self._take_partial)
        self._job.finished.connect(self._finish)
        self._job.start()
        self.started.emit()

    def _let_go(self) -> None:
        self._patience.stop()
        if self._job:
            self._job.requestInterruption()
            self._job = None

    def _give_up(self) -> None:
        self._pause.stop()
        if self._job:
            self._let_go()
            self.ended.emit(False)

    def _tell(self, fraction: float, activity: str) -> None:
        if self._job and self.sender() is self._job:
            self.progressed.emit(fraction, activity)

    def _take_partial(self, solution: Solution) -> None:
        if self._job and self.sender() is self._job and not self._automatic:
            last = solution.results[-1]
            newest = last.films[0].shapes[-1] if last.films and last.films[0].shapes else 0
            self._document.set_solution(solution, len(solution.results) - 1, newest)

    def _wanted(self, solution: Solution) -> int:
        """The result of the analysis that is selected, or else the first."""
        match self._document.selection[0]:
            case ("analyses", int(index), *_) if index < len(solution.results):
                return index
        return 0

    def _finish(self) -> None:
        job = self.sender()
        if not isinstance(job, Job):
            return
        job.wait()
        job.deleteLater()
        if job is not self._job:
            return
        self._let_go()
        document = self._document
        if job.outcome:
            stay = self._automatic and document.result_index < len(job.outcome.results)
            place = (
                (document.result_index, document.shape_index or 0) if stay else (self._wanted(job.outcome), 0)
            )
            document.set_solution(job.outcome, *place)
        self.ended.emit(job.outcome is not None and not self._automatic)
        if isinstance(job.error, ModelError):
            self.refused.emit(job.error)
        elif job.error:
            raise job.error


def _solution(model: Model, progress: Progress) -> Solution:
    results: list[Result] = []

    def offer(*unfinished: Result) -> None:
        if progress.on_partial:
            so_far = (*results, *(replace(result, complete=False) for result in unfinished))
            progress.on_partial(Solution(model, so_far))  # type: ignore[arg-type]

    for result in results_of(model, replace(progress, on_partial=offer)):
        results.append(result)
        if len(results) < len(model.analyses):
            offer()
    return Solution(model, tuple(results))

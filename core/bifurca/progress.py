"""How long work tells of its progress and learns that it should stop."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from bifurca.errors import Stopped

if TYPE_CHECKING:
    from bifurca.results import Result


@dataclass(frozen=True)
class Progress:
    on_report: Callable[[float, str], None] | None = None
    on_partial: Callable[[Result], None] | None = None
    stop_requested: Callable[[], bool] | None = None
    scheduler: str | None = None  # The address of a Dask cluster for independent tasks.
    start: float = 0.0
    end: float = 1.0

    def check(self) -> None:
        """Raise `Stopped` if the user asked for that. Call it several times a second."""
        if self.stop_requested and self.stop_requested():
            raise Stopped

    def report(self, fraction: float, activity: str) -> None:
        self.check()
        if self.on_report:
            self.on_report(self._overall(fraction), activity)

    def partial(self, build: Callable[[], Result]) -> None:
        """Offer the result so far. It is built only if someone is watching."""
        if self.on_partial:
            self.on_partial(build())

    def within(self, start: float, end: float) -> Progress:
        """The progress of a step that takes this share of the work."""
        return replace(self, start=self._overall(start), end=self._overall(end))

    def silent(self) -> Progress:
        """For inner work that can be stopped, but whose reports would mislead."""
        return replace(self, on_report=None, on_partial=None)

    def _overall(self, fraction: float) -> float:
        return self.start + min(max(fraction, 0.0), 1.0) * (self.end - self.start)


UNWATCHED = Progress()

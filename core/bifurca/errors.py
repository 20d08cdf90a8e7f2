"""What can go wrong, in the three ways that callers tell apart."""

from __future__ import annotations

from typing import Any

Place = tuple[str | int, ...]
"""The keys that lead to a value in a model, with list items counted from 0."""


def dotted(place: Place) -> str:
    """A place as users read and write it, with list items counted from 1."""
    return ".".join(str(key + 1) if isinstance(key, int) else key for key in place)


class ModelError(ValueError):
    """Bad input. A validator gives `place` relative to its own part, and the model completes it."""

    def __init__(self, reason: str, place: Place = (), *, source: str = "", illustration: Any = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.place = place
        self.source = source
        # A result that shows the fault, such as the motion of a mechanism.
        self.illustration = illustration

    def __str__(self) -> str:
        return ": ".join(filter(None, (self.source, dotted(self.place), self.reason)))


class SolveError(RuntimeError):
    """The input is sound, but the analysis could not finish."""


class Stopped(Exception):
    """The user asked for the work to end."""

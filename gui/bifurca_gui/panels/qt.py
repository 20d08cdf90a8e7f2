"""Shorthand for setting up widgets."""

from typing import Any, TypeVar

from PySide6.QtCore import QObject

Configured = TypeVar("Configured", bound=QObject)


def configured(target: Configured, **properties: Any) -> Configured:
    """Qt's constructors take these too, but its type stubs leave the inherited ones out."""
    for name, value in properties.items():
        getattr(target, f"set{name[0].upper()}{name[1:]}")(value)
    return target

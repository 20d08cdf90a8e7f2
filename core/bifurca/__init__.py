"""Buckling and vibration of plates, box columns and domes. Only the names in `__all__` are public."""

from bifurca.errors import ModelError
from bifurca.files import load, save
from bifurca.solving import solve

__version__ = "0.1.0"
__all__ = ["ModelError", "__version__", "load", "save", "solve"]

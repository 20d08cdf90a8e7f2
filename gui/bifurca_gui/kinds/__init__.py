"""The workbench of each kind of structure: a folder here, named as the kind's package in the core.

Its `workbench.py` has `WORKBENCH`. It imports no widgets until a dialog is opened, since exports and
reports use it without a display.
"""

from importlib import import_module
from typing import Any

from bifurca.kinds import PACKAGES
from bifurca.model.base import Model
from bifurca_gui.tools.workbench import Workbench


def workbench_of(model: Model) -> Workbench[Any]:
    return import_module(f"bifurca_gui.kinds.{PACKAGES[model.structure.kind]}.workbench").WORKBENCH

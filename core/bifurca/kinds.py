"""The kinds of structure. A new one is a package and a line here.

Its package has `description.MODEL`, a subclass of `Model`, and `solver.solve(model, analysis, progress)`,
which returns a `Result`. Each is imported when first needed, which keeps start-up short.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from bifurca.errors import ModelError
from bifurca.model.base import FORMAT, Model
from bifurca.model.part import Tagged, lookup
from bifurca.progress import Progress
from bifurca.results import Result

PACKAGES = {
    "member": "member",
    "plate": "plate",
    "sandwich": "sandwich",
    "dome": "lattice",
    "arch": "lattice",
    "lattice": "lattice",
    "cap": "cap",
}


def model_from_data(data: dict[str, Any]) -> Model:
    """A validated model from the tables of a model file."""
    version = lookup(data, "format")
    if isinstance(version, int) and version > FORMAT:
        raise ModelError(
            f"This file has format {version}, from a newer Bifurca. Update the program to open it."
        )
    structure = lookup(data, "structure")
    if not isinstance(structure, dict):
        raise ModelError("There is no [structure] table, so this is not a Bifurca model.")
    try:
        kind = Tagged().tag_of(structure, PACKAGES)
    except ModelError as error:
        raise ModelError(error.reason, ("structure", "kind")) from None
    model_class: type[Model] = import_module(f"bifurca.{PACKAGES[kind]}.description").MODEL
    return model_class.from_data(data)


def solver_of(model: Model) -> Callable[[Any, Any, Progress], Result]:
    return import_module(f"bifurca.{PACKAGES[model.structure.kind]}.solver").solve

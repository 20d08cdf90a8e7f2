"""Turns a generated dome or arch into a free lattice."""

from typing import Any

import numpy as np

from bifurca.errors import Place
from bifurca.lattice.actions import Snow
from bifurca.lattice.description import LatticeModel
from bifurca.lattice.geometry import frame_of
from bifurca.lattice.structures import FREEDOMS, Lattice


def as_free_lattice(model: LatticeModel) -> LatticeModel:
    """The same structure with the same node numbers and loads, as nodes and members that can be edited."""
    structure = model.structure
    if isinstance(structure, Lattice):
        return model
    frame = frame_of(structure)
    names = list(frame.sections)
    kept = ("material", "joints", "section", "shear_deformation", "imperfections", "mesh")
    lattice = {name: getattr(structure, name) for name in kept} | {
        "kind": "lattice",
        "plane": "xz" if frame.planar else None,
        "nodes": frame.points.tolist(),
        "members": [
            [*ends, names[place]]
            for ends, place in zip((frame.members + 1).tolist(), frame.section_of, strict=True)
        ],
        "sections": {name: frame.sections[name] for name in names[1:]},
        "supports": [
            {
                "nodes": (np.flatnonzero((frame.fixed == held).all(axis=1)) + 1).tolist(),
                "fix": [name for name, is_held in zip(FREEDOMS, held, strict=True) if is_held],
            }
            for held in np.unique(frame.fixed[frame.fixed.any(axis=1)], axis=0)
        ],
    }
    changes: dict[Place, Any] = {("structure",): lattice}
    for index, load in enumerate(model.loads):
        if isinstance(load, Snow) and not load.opening and (oculus := getattr(structure, "oculus", 0)):
            changes["loads", index, "opening"] = oculus
    return model.edited(changes)

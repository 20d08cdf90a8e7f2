"""Solving a lattice, a dome or an arch."""

from dataclasses import replace
from typing import Any

from bifurca.lattice import faults, linear
from bifurca.lattice.description import LatticeModel
from bifurca.lattice.geometry import frame_of
from bifurca.lattice.imperfections import offsets_of
from bifurca.lattice.paths import path
from bifurca.lattice.refinement import Job
from bifurca.lattice.sensitivity import sensitivity
from bifurca.lattice.system import check_unknowns
from bifurca.progress import Progress
from bifurca.results import Result

_ANALYSES: dict[str, Any] = {
    "static": linear.static,
    "buckling": linear.buckling,
    "vibration": linear.vibration,
    "path": path,
    "sensitivity": sensitivity,
}


def solve(model: LatticeModel, analysis: Any, progress: Progress) -> Result:
    progress.report(0, "Checking the structure")
    job = Job(model, frame_of(model.structure))
    if model.structure.joints == "rigid":  # An error estimate takes at least two divisions.
        check_unknowns(model, job.frame, model.structure.mesh.divisions if model.structure.mesh else 2)
    faults.check(model, job.frame)
    if analysis.kind != "sensitivity":  # A study starts from the perfect shape.
        job = replace(job, offsets=offsets_of(job, progress))
    return _ANALYSES[analysis.kind](job, analysis, progress)

"""The analyses of a spherical cap."""

from bifurca.cap.description import CapModel, CapPath, CapSensitivity
from bifurca.cap.limits import MAX_LAMBDA
from bifurca.cap.path import solve_path
from bifurca.cap.sensitivity import solve_sensitivity
from bifurca.cap.vibration import solve_vibration
from bifurca.errors import ModelError
from bifurca.model.analyses import Vibration
from bifurca.progress import Progress
from bifurca.results import Result
from bifurca.results.words import number


def solve(model: CapModel, analysis: CapPath | CapSensitivity | Vibration, progress: Progress) -> Result:
    slenderness = model.geometric_parameter
    if slenderness > MAX_LAMBDA:
        thinnest = model.structure.thickness * (slenderness / MAX_LAMBDA) ** 2
        raise ModelError(
            f"The cap is too thin to solve: λ is {number(slenderness, 3)}, and the most is {MAX_LAMBDA}. "
            f"Make it at least {number(1.005 * thinnest, 3)} thick, or flatter.",
            ("structure", "thickness"),
        )
    if isinstance(analysis, Vibration):
        return solve_vibration(model, analysis, progress)
    if not model.pressure:
        raise ModelError("No pressure acts on the cap. Add one.", ("loads",))
    if isinstance(analysis, CapSensitivity):
        return solve_sensitivity(model, analysis, progress)
    return solve_path(model, analysis, progress)

"""The analyses of a member."""

from bifurca.member.analyses.buckling import solve_buckling
from bifurca.member.analyses.signature import solve_signature
from bifurca.member.analyses.static import solve_static
from bifurca.member.analyses.vibration import solve_vibration
from bifurca.member.description import MemberBuckling, MemberModel, MemberStatic, MemberVibration, Signature
from bifurca.progress import Progress
from bifurca.results import Result


def solve(
    model: MemberModel,
    analysis: MemberBuckling | MemberVibration | MemberStatic | Signature,
    progress: Progress,
) -> Result:
    if isinstance(analysis, MemberBuckling):
        return solve_buckling(model, analysis, progress)
    if isinstance(analysis, MemberVibration):
        return solve_vibration(model, analysis, progress)
    if isinstance(analysis, MemberStatic):
        return solve_static(model, analysis, progress)
    return solve_signature(model, analysis, progress)

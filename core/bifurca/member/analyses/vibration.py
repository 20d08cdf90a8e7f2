"""Natural frequencies of the unloaded member."""

import numpy as np

from bifurca.member.analyses import modal, wording
from bifurca.member.description import MemberModel, MemberVibration
from bifurca.member.search.design import Designer
from bifurca.member.search.refinement import Problem, Search
from bifurca.member.search.shares import kind_of, mode_shares
from bifurca.progress import Progress
from bifurca.results import Measure, Result, Table, words


def solve_vibration(model: MemberModel, analysis: MemberVibration, progress: Progress) -> Result:
    model.mass_density()
    solution, unknowns = modal.lowest_modes(
        Search(Problem(model, analysis, Designer(model, loaded=False), progress))
    )
    progress.report(0.9, "Drawing the modes")
    frequencies = (np.sqrt(solution.modes.values) / (2 * np.pi)).tolist()
    shares = mode_shares(solution.stage.assembly, solution.modes.vectors)
    captions = [
        f"Mode {index + 1}: {kind_of(share)} vibration at {words.number(frequency)} Hz."
        for index, (frequency, share) in enumerate(zip(frequencies, shares, strict=True))
    ]
    rows = tuple(
        (index + 1, frequencies[index], *modal.share_cells(share)) for index, share in enumerate(shares)
    )
    warnings = wording.convergence_warnings(solution.error, analysis.tolerance)
    if (loose := solution.stage.assembly.holding.mixes.shape[1]) > 3:
        warnings += (f"The member is free to move in {loose} rigid ways. Those, at 0 Hz, are not listed.",)
    return Result(
        analysis.kind,
        f"The lowest natural frequency is {words.number(frequencies[0])} Hz, in a {kind_of(shares[0])} mode, "
        f"{wording.accuracy_in_words(solution.error)}",
        {"frequencies": frequencies} | modal.share_values(shares),
        unknowns,
        error_estimate=solution.error,
        warnings=warnings,
        method=modal.method_of(solution),
        governing=kind_of(shares[0]),
        measures={"frequency": Measure("Lowest frequency", frequencies[0], "Hz")},
        tables=(
            Table(
                "Natural modes",
                ("Mode", "Frequency (Hz)", "Kind", *modal.SHARE_COLUMNS),
                rows,
                tuple(range(len(rows))),
            ),
        ),
        shapes=tuple(modal.mode_shapes(solution, shares, captions)),
    )

"""Writes the table of reference cases into docs/verification.md: python -m tests.verification.table"""

from pathlib import Path

from tests.verification.cases import cases

PAGE = Path(__file__).parents[2] / "docs" / "verification.md"
HEADER = "| Case | Source | Value | Reference | Ours | Error | Allowed |\n"


def row(case):
    """The number that is furthest from its reference; or, if the case has none, the first label."""
    comparisons = case.comparisons()
    numbers = [each for each in comparisons if isinstance(each[1], float)]
    key, reference, ours = max(numbers, key=lambda each: abs(each[2] / each[1] - 1), default=comparisons[0])
    name = key[0] + "".join(
        f"[{part}]" if str(part).lstrip("-").isdigit() else f".{part}" for part in key[1:]
    )
    if numbers:
        figures = (
            f"{reference:.7g}",
            f"{ours:.7g}",
            f"{100 * (ours / reference - 1):+z.3f} %",
            f"{100 * case.tolerance:g} %",
        )
    else:
        figures = (reference, ours, "", "")
    return "| " + " | ".join((case.name, case.source.split(";")[0], f"`{name}`", *figures)) + " |\n"


def main():
    introduction = PAGE.read_text("utf-8").partition(HEADER)[0]
    PAGE.write_text(introduction + HEADER + "|---" * 7 + "|\n" + "".join(map(row, cases())), "utf-8")


if __name__ == "__main__":
    main()

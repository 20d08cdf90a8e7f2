"""Results as text for a terminal."""

from bifurca.results import Result, Table, words


def result_text(result: Result) -> str:
    blocks = [result.summary, *(_table_text(table) for table in result.tables)]
    blocks += [f"Warning: {warning}" for warning in result.warnings]
    blocks.append(f"{result.unknowns:,} unknowns, {result.seconds:.1f} s")
    return "\n\n".join(blocks)


def _table_text(table: Table) -> str:
    lines = [table.columns, *([words.cell(value) for value in row] for row in table.rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    rows = ("  ".join(text.rjust(width) for text, width in zip(line, widths, strict=True)) for line in lines)
    return "\n".join([table.title, *rows])

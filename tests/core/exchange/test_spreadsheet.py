import csv
import math

import numpy as np

from bifurca.exchange.spreadsheet import chart_table, clipboard_text, write_csv
from bifurca.results import Chart, Series, Table


def read(tables, folder):
    write_csv(folder / "a.csv", tables)
    with (folder / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_numbers_keep_every_digit_and_text_stays_text(tmp_path):
    rows = (
        (-1 / 3, "=SUM(A1)"),
        (np.float32(0.5), 'σ, "座屈"\n5%'),
        (math.nan, " @x"),
        (None, "-y"),
        (7, "+1"),
    )
    assert read([Table("Modes", ("λ", "=Name"), rows)], tmp_path) == [
        ["λ", "'=Name"],
        [repr(-1 / 3), "'=SUM(A1)"],
        ["0.5", 'σ, "座屈"\n5%'],
        ["", "' @x"],
        ["", "'-y"],
        ["7", "'+1"],
    ]
    assert (tmp_path / "a.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_further_tables_follow_under_their_titles(tmp_path):
    curve = Series("", np.array([1, np.nan, 2]), np.array([3, np.nan, 4]))
    chart = Chart("Path", "w", "λ", (curve,))
    assert read([Table("Modes", ("Mode",), ((1,),)), chart_table(chart)], tmp_path) == [
        ["Mode", "", ""],
        ["1", "", ""],
        ["", "", ""],
        ["Chart: Path", "", ""],
        ["Curve", "w", "λ"],
        ["Curve 1", "1.0", "3.0"],
        ["Curve 1", "2.0", "4.0"],
    ]
    assert clipboard_text(chart) == "Curve\tw\tλ\nCurve 1\t1.0\t3.0\nCurve 1\t2.0\t4.0\n"

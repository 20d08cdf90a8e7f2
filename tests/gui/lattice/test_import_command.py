import pytest

import bifurca
from bifurca_gui.command import main


@pytest.fixture
def tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "n.txt").write_text("0 0 0.3\n3 0 0\n0 3 0\n-3 0 0\n0 -3 0\n")
    (tmp_path / "m.txt").write_text("1 2\n1 3\n1 4\n1 5\n")
    return ["import", "m.txt", "n.txt"]


def test_the_model_is_written_says_what_it_assumes_and_runs(tables, capsys):
    assert main([*tables, "-o", "roof.toml"]) == 0
    said = capsys.readouterr().err
    assert all(f"{topic}: " in said for topic in ("Units", "Supports", "Joints", "Section", "Loads"))
    assert main(["run", "roof.toml"]) == 0
    assert "limit point" in capsys.readouterr().out


def test_flags_settle_what_would_be_assumed(tables):
    flags = ["--length-unit", "ft", "--force-unit", "lbf", "--joints", "rigid", "--supports", "2-4"]
    assert main([*tables, "-o", "roof.toml", *flags]) == 0
    model = bifurca.load("roof.toml")
    assert (model.units.length, model.units.force, model.structure.joints) == ("ft", "lbf", "rigid")
    assert model.structure.supports[0].nodes == (2, 3, 4)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (["absent.csv", "-o", "roof.toml"], "can't be read"),
        (["-o", "n.txt"], "would overwrite"),
        (["-o", "roof.toml", "--supports", "4-2"], "like 1-30"),
        (["plan.dxf", "-o", "roof.toml"], "by itself"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(tables, tmp_path, capsys, more, message):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert main([*tables, *more]) == 2
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before

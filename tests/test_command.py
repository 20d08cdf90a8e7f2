import json
import os
import subprocess
import sys

import pytest
from PIL import Image

import bifurca
from bifurca_gui.command import main
from tests.samples import BOX, PLATE, PLATE_STRESS, plate_sweep

NO_DISPLAY = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "plate.toml").write_text(PLATE)
    return path


def python(*arguments, **environment):
    return subprocess.run(
        [sys.executable, *arguments], capture_output=True, text=True, env=NO_DISPLAY | environment
    )


def test_run_prints_json_alone_and_loads_neither_qt_nor_vtk(file):
    run = python("-X", "importtime", "-m", "bifurca_gui", "run", file, "--json")
    (result,) = json.loads(run.stdout)["results"]
    assert result["load_factors"] == pytest.approx([PLATE_STRESS], rel=1e-3)
    assert {"kind", "unknowns", "seconds", "error_estimate", "warnings"} <= set(result)
    assert "scipy" in run.stderr
    assert not any(name in run.stderr for name in ("PySide6", "vtk", "matplotlib"))


def test_run_prints_the_answer_in_words_and_a_table(file, capsys):
    assert main(["run", str(file)]) == 0
    printed = capsys.readouterr().out
    assert "74.1" in printed.splitlines()[0]
    assert "Load factor" in printed


def test_bad_input_is_status_2_with_the_cause(tmp_path, capsys):
    (file := tmp_path / "loose.toml").write_text(BOX.replace("pinned", "free"))
    assert main(["run", str(file), "--json"]) == 2
    printed = capsys.readouterr()
    assert not printed.out
    assert "ends" in printed.err


def test_an_unfinished_analysis_is_status_3_and_prints_what_it_reached(tmp_path, capsys):
    bifurca.save(plate_sweep([10, -1]), tmp_path / "sweep.toml")
    assert main(["run", str(tmp_path / "sweep.toml"), "--json"]) == 3
    assert json.loads(capsys.readouterr().out)["results"][0]["results"][0]["load_factors"]


def test_export_needs_no_display(file, tmp_path):
    assert python("-m", "bifurca_gui", "export", file, tmp_path / "mode.png").returncode == 0
    assert len(Image.open(tmp_path / "mode.png").getcolors(10**6)) > 200


@pytest.mark.parametrize(
    ("out", "options", "reason"),
    [
        ("mode.bmp", [], "must end in"),
        ("mode.png", ["--mode", "9"], "9"),
        ("no/mode.png", [], "can't be written"),
    ],
)
def test_an_export_that_cannot_be_made_says_why_and_leaves_nothing(file, out, options, reason, capsys):
    assert main(["export", str(file), str(file.parent / out), *options]) == 2
    assert reason in capsys.readouterr().err
    assert list(file.parent.iterdir()) == [file]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
def test_no_display_is_explained():
    run = python("-m", "bifurca_gui")
    assert run.returncode == 4
    assert "There is no display" in run.stderr
    assert "Traceback" not in run.stderr


def test_version(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"Bifurca {bifurca.__version__}\n"


def test_the_public_names_are_the_promised_ones():
    assert set(bifurca.__all__) >= {"ModelError", "__version__", "load", "save", "solve"}

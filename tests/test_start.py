import subprocess
import sys

import pytest

import start

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="system packages are Linux's matter")


@pytest.fixture
def commands(monkeypatch, tmp_path):
    """What the script would run, with a scratch folder for its .venv."""
    ran = []

    def call(command, **_):
        ran.append(" ".join(map(str, command)))
        start.PYTHON.touch()
        return 0

    monkeypatch.setattr(subprocess, "call", call)
    monkeypatch.setattr(start, "VENV", tmp_path)
    monkeypatch.setattr(start, "PYTHON", tmp_path / "python")
    monkeypatch.setattr(start.obstacles, "missing_packages", list)
    return ran


def test_the_first_start_installs_the_locked_versions_and_the_second_nothing(commands):
    start.main(["--version"])
    assert any("--requirement" in command and "run.txt" in command for command in commands)
    commands.clear()
    start.main(["run", "model.toml", "--json"])
    assert commands == [f"{start.PYTHON} -P -m bifurca_gui run model.toml --json"]


def test_with_no_display_it_says_why_and_draws_the_example(commands, monkeypatch, capsys):
    monkeypatch.setattr(start.obstacles, "missing_display", lambda: "There is no display.")
    assert start.main([]) == 0
    assert "There is no display." in capsys.readouterr().out
    assert f"export {start.EXAMPLE}" in commands[-1]
    assert start.EXAMPLE.exists()


@linux_only
@pytest.mark.parametrize(
    ("user", "agrees", "installer"),
    [(0, False, "apt-get"), (1000, True, "sudo apt-get"), (1000, False, None)],
)
def test_system_packages_are_installed_at_once_as_root_and_else_after_asking(
    commands, monkeypatch, capsys, user, agrees, installer
):
    monkeypatch.setattr("os.geteuid", lambda: user)
    monkeypatch.setattr("shutil.which", lambda name: name)
    monkeypatch.setattr(start, "agreed", lambda _: agrees)
    start.install_system_packages(["libegl1"])
    assert "libegl1" in capsys.readouterr().err
    assert commands[1:] == ([f"{installer} install -y --no-install-recommends libegl1"] if installer else [])


def test_it_needs_the_standard_library_alone():
    assert subprocess.run([sys.executable, "-S", "-c", "import start"], cwd=start.ROOT).returncode == 0

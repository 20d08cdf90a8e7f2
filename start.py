"""Sets Bifurca up in .venv, and runs it. It needs only Python 3.11 or later.

python start.py             open the window
python start.py test ...    run the tests; the rest goes to pytest
python start.py ...         the rest goes to the bifurca command
"""

from __future__ import annotations

import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
EXAMPLE = ROOT / "resources" / "bifurca_resources" / "examples" / "box-column.toml"
TEST_PROGRAMS = {"Xvfb": "xvfb", "xauth": "xauth"}

sys.path.insert(0, str(ROOT / "gui"))
from bifurca_gui import obstacles  # noqa: E402  (It uses the standard library alone.)


def main(arguments: list[str]) -> int:
    testing = arguments[:1] == ["test"]
    opening = not arguments or (len(arguments) == 1 and Path(arguments[0]).is_file())
    install_system_packages(missing_system_packages(window=testing or opening, tests=testing))
    make_environment("checks" if testing else "run")
    if testing:
        side_by_side = [] if arguments[1:] else ["-n", str(min(os.cpu_count() or 1, 4))]
        return subprocess.call([PYTHON, "-m", "pytest", *side_by_side, *arguments[1:]], cwd=ROOT)
    if not arguments and (reason := obstacles.missing_display()):
        return solve_without_a_window(reason)
    return bifurca(*arguments)


def bifurca(*arguments: str | Path) -> int:
    command = [str(each) for each in (PYTHON, "-P", "-m", "bifurca_gui", *arguments)]
    return subprocess.call(command)


def solve_without_a_window(reason: str) -> int:
    picture = Path("box-column.png").resolve()
    print(f"No window can open. {reason}\nSolving the box column example instead.\n", flush=True)
    status = bifurca("run", EXAMPLE) or bifurca("export", EXAMPLE, picture)
    if status == 0:
        print(f"\nIts first mode is drawn in {picture}")
    return status


def missing_system_packages(window: bool, tests: bool) -> list[str]:
    if sys.platform != "linux":
        return []
    packages = obstacles.missing_packages() if window else []
    if tests:
        packages += [package for program, package in TEST_PROGRAMS.items() if not shutil.which(program)]
    if not PYTHON.exists() and importlib.util.find_spec("ensurepip") is None:
        packages.append(f"python3.{sys.version_info.minor}-venv")
    return packages


def install_system_packages(packages: list[str]) -> None:
    """If that can't be done, the set-up goes on: solving and exporting need none of them."""
    if not packages:
        return
    say(f"These system packages are missing: {' '.join(packages)}")
    if not shutil.which("apt-get"):
        say("Those are their names on Debian. Install their equivalents with your package manager.")
        return
    is_root = os.geteuid() == 0
    apt = ["apt-get"] if is_root else ["sudo", "apt-get"]
    install = [*apt, "install", "-y", "--no-install-recommends", *packages]
    if not is_root and not (shutil.which("sudo") and agreed("Install them now, with sudo?")):
        say(f"To install them later: {' '.join(install)}")
        return
    unattended = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
    subprocess.call([*apt, "update", "-qq"], stdout=sys.stderr)
    if subprocess.call(install, stdout=sys.stderr, env=unattended):
        say(f"They were not installed. To try again: {' '.join(install)}")


def agreed(question: str) -> bool:
    try:
        return sys.stdin.isatty() and input(f"{question} [Y/n] ").strip().lower() in ("", "y", "yes")
    except EOFError:
        return False


def make_environment(purpose: str) -> None:
    """A stamp records what was installed, so the next start does nothing."""
    lock, stamp = ROOT / "requirements" / f"{purpose}.txt", VENV / f"{purpose}.stamp"
    recipe = lock.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    digest = hashlib.sha256(recipe).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    say("Setting up .venv. This takes a few minutes, the first time only.")
    if not PYTHON.exists() or subprocess.call([PYTHON, "-m", "pip", "--version"], stdout=subprocess.DEVNULL):
        step("make .venv", sys.executable, "-m", "venv", "--clear", VENV)
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    step("install the libraries", *pip, "--requirement", lock)
    step("install Bifurca", *pip, "--no-deps", "--editable", ROOT)
    stamp.write_text(digest)


def step(purpose: str, *command: str | Path) -> None:
    if subprocess.call(command, stdout=sys.stderr):
        sys.exit(f"Could not {purpose}: see the message above. Run this again to go on from here.")


def say(text: str) -> None:
    """On standard error, so that `start.py run --json` prints JSON alone."""
    print(text, file=sys.stderr, flush=True)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Bifurca needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

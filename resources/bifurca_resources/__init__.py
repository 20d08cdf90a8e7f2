"""The files that come with the program: templates, examples, the icon and the manual."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).parent
ICON = FOLDER / "icon.svg"

_TEMPLATES = {
    "box": "Box column",
    "girder": "Girder or section",
    "plate": "Skew plate",
    "sandwich": "Sandwich panel",
    "dome": "Dome",
    "arch": "Arch or frame",
    "cap": "Spherical cap",
}
_KIND_ORDER = ("member", "plate", "sandwich", "dome", "arch", "lattice", "arch", "cap")


@dataclass(frozen=True)
class Sample:
    title: str
    path: Path

    @property
    def picture(self) -> Path:
        return self.path.with_suffix(".png")


def templates() -> list[Sample]:
    """What File > New offers."""
    return [Sample(title, FOLDER / "templates" / f"{name}.toml") for name, title in _TEMPLATES.items()]


def examples() -> list[Sample]:
    files = {path: tomllib.loads(path.read_text(encoding="utf-8")) for path in FOLDER.glob("examples/*.toml")}
    order = sorted(files, key=lambda path: (_KIND_ORDER.index(files[path]["structure"]["kind"]), path.stem))
    return [Sample(files[path]["title"], path) for path in order]


def manual_folder() -> Path:
    """A wheel carries a copy of `docs`. A checkout has the original."""
    packed = FOLDER / "manual"
    return packed if packed.is_dir() else FOLDER.parent.parent / "docs"

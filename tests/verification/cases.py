"""Model files with independently computed answers. Each folder's `expected.toml` names the sources."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

import bifurca

FOLDER = Path(__file__).parent / "cases"
GROUPS = ("box", "member", "plate", "sandwich", "lattice", "cap")


@dataclass(frozen=True)
class Case:
    name: str
    file: Path
    source: str
    tolerance: float
    expected: dict

    def comparisons(self):
        """(key, reference, ours) for every expected value."""
        result = bifurca.solve(bifurca.load(self.file))[0]
        assert result.complete, result.summary
        return list(_paired(self.expected, result.to_json(), ()))


def cases():
    for group in GROUPS:
        for name, entry in tomllib.loads((FOLDER / group / "expected.toml").read_text("utf-8")).items():
            file = FOLDER / group / entry.pop("file", f"{name}.toml")
            yield Case(f"{group}/{name}", file, entry.pop("source"), entry.pop("tolerance"), entry)


def _paired(reference, ours, key):
    if not isinstance(reference, dict | list):
        yield key, reference, ours
        return
    for name, item in reference.items() if isinstance(reference, dict) else enumerate(reference):
        yield from _paired(item, ours[int(name) if isinstance(ours, list) else name], (*key, name))

"""What the headings and titles of a table say that it holds."""

import re
from dataclasses import dataclass
from typing import Literal

from bifurca.model.units import METRES, NEWTONS

Role = Literal["nodes", "members", "supports", "loads"]

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
END_POINTS = ("x1", "y1", "z1", "x2", "y2", "z2")

_NODE = "(?:node|joint|point|nd|jt|pt|n|p|knoten|noeud|nœud|nodo|nudo|節点|節点番号|端)"
_MEMBER = "(?:member|element|elem|bar|beam|frame|line|edge|stab|barre|barra|部材|要素)"
_NUMBER = "(?:id|no|nr|num|number|name|label|tag|index|番号|名)"
_COORDINATE = "(?:coord|coordinate|coordinates|global|pos|position|koordinate|座標)?"


def _end(words: str, short: str) -> str:
    return f"{_NODE}?(?:{words}){_NODE}?{_NUMBER}?|(?:{_NODE}|end)(?:{short})|(?:{short})(?:{_NODE}|end)"


_MEANINGS = {
    **{axis: f"{_COORDINATE}{axis}{_COORDINATE}" for axis in "xyz"},
    **{f"{axis}1": f"{axis}[1i]|start{axis}|{axis}start" for axis in "xyz"},
    **{f"{axis}2": f"{axis}[2j]|end{axis}|{axis}end" for axis in "xyz"},
    **{f"f{axis}": f"(?:f|p|force|load){axis}" for axis in "xyz"},
    **{f"u{axis}": f"(?:u|t|d|fix|fixed|restraint){axis}|u{n}" for n, axis in enumerate("xyz", 1)},
    **{f"r{axis}": f"(?:r|rot|fixr){axis}|r{n}" for n, axis in enumerate("xyz", 1)},
    "from": _end("from|start|begin|first|source|i|von|anfang|始点|始", "1|a|i"),
    "to": _end("to|end|second|target|j|nach|bis|ende|終点|終", "2|b|j"),
    "node": f"{_NODE}s?{_NUMBER}?",
    "id": f"{_MEMBER}{_NUMBER}?|{_NUMBER}|n°|nº",
    "section": f"(?:section|sect|sec|crosssection|profile|property|prop|group|querschnitt|断面){_NUMBER}?",
    "area": "area|a|sectionarea|crosssectionalarea|断面積",
}
_MEANING = re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in _MEANINGS.items()))
_UNITS = {unit.lower(): unit for unit in (*METRES, *NEWTONS)} | {"inch": "in", "feet": "ft", "kips": "kip"}
_UNIT = re.compile(
    r"\s*[(\[](?:in )?([^()\[\]]*)[)\]]\s*$|(?: in |[\s_/,]+)(mm|cm|m|in|ft|kn|kgf|tf|lbf|kip)\^?2?$"
)
_STATED_UNIT = re.compile(
    r"(?:units?|lengths?|単位)\W{1,4}(mm|cm|m|in|ft)\b|(?:\bin |[(\[])(mm|cm|m|ft)\b(?!/)"
)
_ROLE_WORDS: dict[Role, str] = {
    "loads": r"load|force|荷重",
    "supports": r"support|restrain|fix(?!ture)|pinned|boundar|\bbcs?\b|lager|支点|拘束",
    "members": r"member|elem|connect|\bconn\b|\bbars?\b|edge|topolog|inciden|st[aä]e?be?\b|部材|要素",
    "nodes": r"node|joint|coord|point|vert(ex|ices)|knoten|節点|座標",
}
_LONGEST = 80


@dataclass(frozen=True)
class Heading:
    text: str
    meaning: str = ""
    unit: str = ""  # As it is written, in lower case and without its power.


def heading(cell: str) -> Heading:
    text = cell[:_LONGEST].lower().strip()
    unit = _UNIT.search(text)
    name = re.sub(r"[\W_]", "", text[: unit.start()] if unit else text)
    match = _MEANING.fullmatch(name)
    meaning = (match.lastgroup or "") if match else "id" if text == "#" else ""
    return Heading(cell[:_LONGEST], meaning, bare_unit(unit[1] or unit[2] or "") if unit else "")


def bare_unit(text: str) -> str:
    return re.sub(r"[\s()\[\]^2-]", "", text.lower())


def known_unit(text: str) -> str:
    """As a model spells it, or empty."""
    return _UNITS.get(text, "")


def roles_of(meanings: set[str]) -> list[Role]:
    """There are two where tables stand side by side, or where a node's row has its load."""
    has_node = bool(meanings & {"node", "id", "x"})
    found: dict[Role, bool] = {
        "nodes": "x" in meanings and bool(meanings & {"y", "z"}),
        "members": meanings >= {"from", "to"} or meanings >= {"x1", "x2"},
        "supports": has_node and bool(meanings & set(FREEDOMS)),
        "loads": has_node and bool(meanings & {"fx", "fy", "fz"}),
    }
    return [role for role, is_there in found.items() if is_there]


def role_named(title: str) -> Role | None:
    """ "Loaded nodes" are loads, but "Nodes and members" tells nothing."""
    text = re.sub(r"[_\d]", " ", title[: 4 * _LONGEST].lower())
    named = [role for role, words in _ROLE_WORDS.items() if re.search(words, text)]
    return named[0] if len(named) == 1 or (len(named) == 2 and "members" not in named) else None


def unit_stated(title: str) -> str:
    match = _STATED_UNIT.search(title[: 4 * _LONGEST].lower())
    return (match[1] or match[2]) if match else ""

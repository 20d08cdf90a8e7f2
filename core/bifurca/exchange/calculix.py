"""A member as a CalculiX deck of quadratic shells, for a second opinion."""

from pathlib import Path

from bifurca.errors import ModelError
from bifurca.model.base import Model
from bifurca.storage import replacing


def covers(model: Model) -> bool:
    return model.structure.kind == "member"


def write_deck(model: Model, path: Path, element_size: float | None = None) -> None:
    """Without a size, the mesh is as fine as CalculiX can solve in some seconds."""
    # The window asks `covers` of every model, and shouldn't have to load the mesher for that.
    from bifurca.exchange.shells.cards import deck_text
    from bifurca.member.description import MemberModel

    if not isinstance(model, MemberModel):
        raise ModelError(f"Only a member can be written as a CalculiX deck, not a {model.structure.kind}.")
    text = deck_text(model, element_size)
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace", newline="\n")

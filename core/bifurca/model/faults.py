"""Pydantic's findings as one error in the user's words."""

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from bifurca.errors import ModelError, Place

_REASONS = {
    "missing": "This is missing.",
    "tuple_type": "This needs a list, in square brackets.",
    "model_type": "This needs a table, in curly brackets.",
    "dict_type": "This needs a table, in curly brackets.",
    "string_type": "This needs text, in quotes.",
    "bool_type": "This needs true or false.",
    "bool_parsing": "This needs true or false.",
    "literal_error": "This must be {expected}.",
    "too_long": "This can have at most {max_length} entries, not {actual_length}.",
    "too_short": "This needs at least {min_length} entries, not {actual_length}.",
    "string_too_long": "This can have at most {max_length} characters.",
    "recursion_loop": "This is nested too deeply.",
}


def first_fault(error: ValidationError) -> ModelError:
    findings = error.errors(include_url=False, include_input=False)
    # Every branch of a union reports; the one that got furthest is the one that the user meant.
    first = _place(findings[0])
    rivals = [each for each in findings if _place(each)[: len(first)] == first]
    finding = max(rivals, key=lambda each: (len(_place(each)), each["type"] == "value_error"))
    context = finding.get("ctx", {})
    if isinstance(cause := context.get("error"), ModelError):
        return ModelError(cause.reason, _place(finding) + cause.place)
    reason = _REASONS[finding["type"]].format(**context) if finding["type"] in _REASONS else finding["msg"]
    return ModelError(reason, _place(finding))


def _place(finding: ErrorDetails) -> Place:
    return tuple(key for key in finding["loc"] if not _names_a_union_branch(key))


def _names_a_union_branch(key: str | int) -> bool:
    return isinstance(key, str) and ("[" in key or key in ("str", "int", "float", "bool"))

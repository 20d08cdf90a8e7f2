"""Numbers as people type them: `2.05e5`, `0,3`, `1000/3`. Nothing is ever evaluated as code."""

import ast
import math
import operator
import re
import unicodedata
import warnings
from collections.abc import Callable

from bifurca.errors import ModelError

MAX_CHARACTERS = 200

_OPERATORS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_SIGNS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "÷": "/", "π": "pi"})
_SUPERSCRIPTS = re.compile(r"[⁻⁰¹²³⁴-⁹]+")
_ONE_OR_A_THOUSAND = re.compile(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\d.,eE])")
_GROUPED_BY_COMMAS = re.compile(r"(?<![\d.,])\d{1,3}((,\d{3})+\.\d*|(,\d{3}){2,})(?![\d,])")
_GROUPED_BY_POINTS = re.compile(r"(?<![\d.,])\d{1,3}((\.\d{3})+,\d*|(\.\d{3}){2,})(?![\d.])")
_GROUPING_SPACE = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_LEADING_ZEROS = re.compile(r"(?<![\d.])0+(?=\d)")


def plain(text: str) -> str:
    """Typographic signs, superscripts and full-width characters as their ASCII equivalents."""
    if len(text) > MAX_CHARACTERS:
        raise ModelError(f"A value can have at most {MAX_CHARACTERS} characters.")
    raised = _SUPERSCRIPTS.sub(lambda match: "^" + match[0], text)
    return unicodedata.normalize("NFKC", raised).translate(_SIGNS).strip()


def evaluate(text: str) -> float:
    """The value of a number, or of arithmetic with + − * / ^, brackets, `pi` and `sqrt`."""
    source = _with_decimal_points(plain(text)).replace("^", "**").lower()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # The parser warns of `1if` and its like.
            tree = ast.parse(_LEADING_ZEROS.sub("", source), mode="eval")
        value = _value(tree.body)
    except ZeroDivisionError:
        raise ModelError(f"“{text}” divides by zero.") from None
    except OverflowError:
        value = math.inf
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise ModelError(f"“{text}” is not a number. Write it like 12, 2.05e5, 0,3 or 1000/3.") from None
    if not math.isfinite(value):
        raise ModelError(f"“{text}” is too large.")
    return value


def _with_decimal_points(text: str) -> str:
    text = _GROUPING_SPACE.sub("", text)
    text = _GROUPED_BY_COMMAS.sub(lambda match: match[0].replace(",", ""), text)
    text = _GROUPED_BY_POINTS.sub(lambda match: match[0].replace(".", "").replace(",", "."), text)
    if match := _ONE_OR_A_THOUSAND.search(text):
        whole, decimal = match[0].replace(",", ""), match[0].replace(",", ".")
        raise ModelError(f"“{match[0]}” could mean {whole} or {decimal}. Write one of those.")
    return text.replace(",", ".")


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
            return float(number)
        case ast.Name(id="pi"):
            return math.pi
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_value(operand)
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return _value(operand)
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(left), _value(right))
        case ast.Call(func=ast.Name(id="sqrt"), args=[argument], keywords=[]):
            return math.sqrt(_value(argument))
    raise ValueError

